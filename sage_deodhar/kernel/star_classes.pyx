"""The left cells of a simply laced group from one of each star class, on words of generators numbered from 0."""

from libc.stdint cimport uint32_t, uint64_t
from libcpp.vector cimport vector

from .core cimport Job, Vector, Word, job, load_word
from .engine cimport Kernel, account, draw_on

cdef extern from "cells/star_class_search.hpp" namespace "deodhar::cells" nogil:
    cdef cppclass WeylOrbit:
        int rank()
        uint64_t product(const Word& word)
        Word word(uint64_t w) except +

    cdef cppclass Core "deodhar::cells::StarClasses":
        Core(int rank, const vector[int]& bonds) except +
        const WeylOrbit group
        void add(const Word& involution, const vector[Word]& seeds, Job&) except +
        uint32_t count()
        uint32_t cell_of(uint64_t w, Job&) except +
        Word involution(uint32_t cell) except +
        Word first_member(uint32_t cell, Job&) except +
        Vector[uint64_t] members(uint32_t cell, uint32_t begin, uint32_t end, Job&) except +

    cdef struct FoundClass:
        Word involution
        vector[Word] seeds
        long a_value
        uint32_t size
        uint32_t cells
        vector[uint32_t] descent_counts

    vector[FoundClass] add_induced_classes(Core& classes, const vector[int]& bonds, const Word& word, Job&) except +

draw_on(account())


cdef class StarClasses(Kernel):
    """For a finite group of rank at most 8.  The words that come back are lexicographically first, as tuples."""

    cdef vector[int] bonds

    def __cinit__(self, int rank, vector[int] bonds):
        if rank < 1 or bonds.size() != <size_t>(rank * rank):
            raise ValueError("the Coxeter matrix has the wrong size")
        self.owner.own(new Core(rank, bonds))
        self.rank, self.bonds = rank, bonds

    cdef Core* core(self) except NULL:
        return <Core*>self.opened()

    cdef int check(self, uint32_t cell) except -1:
        if cell >= self.core().count():
            raise IndexError(f"there is no cell number {cell}")
        return 0

    def add(self, involution, seeds):
        """Add the class of a cell, from its involution and a member of each orbit of left star operations."""
        self.core().add(self.load(involution), [self.load(seed) for seed in seeds], job(1, self.report))

    def induce(self, word):
        """Add the classes that the cell of a word without the last letter induces, and describe the new ones."""
        return add_induced_classes(self.core()[0], self.bonds, load_word(word, self.rank - 1), job(self.threads, self.report))

    def count(self):
        return self.core().count()

    def cell_of(self, word):
        return self.core().cell_of(self.core().group.product(self.load(word)), job(1, None))

    def involution(self, uint32_t cell):
        self.check(cell)
        return tuple(self.core().involution(cell))

    def first_member(self, uint32_t cell):
        self.check(cell)
        return tuple(self.core().first_member(cell, job(1, None)))

    def members(self, uint32_t cell, uint32_t begin, uint32_t end):
        """Some members by their numbers, which correspond in the cells of one class."""
        self.check(cell)
        cdef Vector[uint64_t] found = self.core().members(cell, begin, end, job(1, None))
        return [tuple(self.core().group.word(found[u])) for u in range(found.size())]
