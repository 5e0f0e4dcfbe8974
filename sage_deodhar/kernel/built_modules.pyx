"""The construction of ``representations/built_module.hpp``."""

from libc.stdint cimport int64_t, uint32_t
from libcpp.map cimport map
from libcpp.pair cimport pair
from libcpp.vector cimport vector

from .core cimport Job, job
from .engine cimport account, draw_on

ctypedef vector[int64_t] Weight
ctypedef pair[size_t, size_t] Counts

cdef extern from "representations/built_module.hpp" namespace "deodhar" nogil:
    cdef cppclass BuiltModule:
        BuiltModule(vector[Weight] roots, uint32_t p, uint32_t modulus, int powers, Weight top) except +
        map[Weight, Counts] multiplicities(const vector[Weight]& depths, Job&) except +

draw_on(account())


def weight_multiplicities(vector[Weight] roots, uint32_t p, uint32_t modulus, int powers, Weight top, vector[Weight] depths,
                          int threads, report):
    """For each dominant weight down to any of the depths: its multiplicity, and how many Weyl factors start there."""
    sizes = {roots.size(), top.size()}
    for row in roots:
        sizes.add(row.size())
    for row in depths:
        sizes.add(row.size())
    if len(sizes) > 1 or top.empty():
        raise ValueError("each root and each depth must have as many entries as the weight")
    if not 2 <= p <= modulus <= 2**31 or not 1 <= powers <= 16:
        raise ValueError("the modulus must be a power of a prime, at most 2^31, and there must be 1 to 16 divided powers")
    cdef BuiltModule* module = new BuiltModule(roots, p, modulus, powers, top)
    try:
        found = module.multiplicities(depths, job(threads, report))
    finally:
        del module
    return {tuple(entry.first): entry.second for entry in found}
