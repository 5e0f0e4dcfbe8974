"""
The recursion of ``recursion/engine.hpp``, on words of generators numbered from 0.

A ``module`` is a pair: the letters of `J`, and whether it is the antispherical module.
"""

from cpython.exc cimport PyErr_CheckSignals
from libc.stdint cimport uint32_t
from libcpp cimport bool
from libcpp.vector cimport vector

from .core cimport Job, Word, job, load_word
from .store cimport as_int, as_ints, coefficients

cdef extern from "recursion/engine.hpp" namespace "deodhar":
    Account* core_account "deodhar::Budget::account"
    cpdef size_t memory_used()  # by the whole kernel, in bytes
    cpdef void allow_memory(size_t allowed)  # past this, the kernel raises MemoryError
    cpdef bool has_avx2()

ALGEBRA = (), False


cdef Account* account() noexcept:
    return core_account


cdef list coefficients_of_term(Combination* combination, size_t term):
    return as_ints(combination.coefficient(term, 0), combination.coefficients(term), combination.limbs())


cdef class Kernel:
    """It owns one object of C++.  One call may run at a time, and ``report(finished, found)`` hears of long work."""

    #: How many answers are kept as Python objects.
    objects = 0

    def close(self):
        """Free the memory now: a traceback may keep this object alive."""
        self.owner.reset()
        self.answers = {}

    def free_caches(self):
        """Free what is only there to save work.  This is called when memory runs short."""

    cdef void* opened(self) except NULL:
        if not self.owner.get():
            raise ValueError("the kernel is closed")
        return self.owner.get()

    cdef Word load(self, word) except *:
        return load_word(word, self.rank)


cdef class Engine(Kernel):
    """
    The columns of one group with one weight function.

    Answers are made by ``make_element`` from a normal word and by ``make_polynomial`` from a list of coefficients, mostly
    once each.  An empty ``floor`` is the identity, and any other lies below ``w``.
    """

    def __cinit__(self, int rank, vector[int] bonds, make_element=tuple, make_polynomial=tuple, int bits=32,
                  weights=None, bint portable=False):
        self.owner.own(new Core(rank, bonds, weights or (), bits, portable))
        self.rank, self.make_element, self.make_polynomial, self.answers = rank, make_element, make_polynomial, {}

    cdef Core* core(self) except NULL:
        return <Core*>self.opened()

    @property
    def bits(self):
        """The present width of the coefficients."""
        return self.core().bits()

    @property
    def objects(self):
        return sum(map(len, self.answers.values()))

    cdef ModuleKey key_of(self, tuple module) except *:
        cdef ModuleKey key
        key.J = self.load(module[0])
        key.is_signed = module[1]
        return key

    cdef dict known(self, kind):
        """The answers that were made so far, by their numbers: the elements of a module, or the "polynomials"."""
        if self.numbered_at != self.core().starts():
            self.answers, self.numbered_at = {}, self.core().starts()
        return self.answers.setdefault(kind, {})

    cdef object as_element(self, dict known, const ModuleKey& key, uint32_t x):
        element = known.get(x)
        if element is None:
            PyErr_CheckSignals()
            element = known[x] = self.make_element(self.core().word(key, x))
        return element

    cdef object as_polynomial(self, dict known, uint32_t p):
        polynomial = known.get(p)
        if polynomial is None:
            PyErr_CheckSignals()
            polynomial = known[p] = self.make_polynomial(coefficients(&self.core().polynomials(), p))
        return polynomial

    def polynomial(self, x, w, bint whole_column=True, tuple module=ALGEBRA):
        """P_{x,w}, where x <= w.  Without ``whole_column``, only what this x needs is computed."""
        p = self.core().polynomial(self.key_of(module), self.load(x), self.load(w), whole_column, job(self.threads, self.report))
        return self.as_polynomial(self.known("polynomials"), p)

    def interval(self, w, floor, size_t most, tuple module=ALGEBRA, bint with_polynomials=False):
        """The x in [floor, w], and their P_{x,w} if so asked; none if they number more than ``most``."""
        cdef ModuleKey key = self.key_of(module)
        entries = self.core().interval(key, self.load(w), self.load(floor), most, with_polynomials, job(self.threads, self.report))
        elements, polynomials = self.known(module), self.known("polynomials")
        return ([self.as_element(elements, key, entries[i].x) for i in range(entries.size())],
                [self.as_polynomial(polynomials, entries[i].polynomial) for i in range(entries.size() * with_polynomials)])

    def extremal(self, w):
        """The x with all descents of w, longest first, and their P_{x,w}."""
        found = self.core().extremal(self.load(w), job(self.threads, self.report))
        known, elements = self.known("polynomials"), []
        for i in range(found.size()):
            PyErr_CheckSignals()
            elements.append(self.make_element(found[i].word))
        return elements, [self.as_polynomial(known, found[i].polynomial) for i in range(found.size())]

    def edges(self, w):
        """For each x < w with a mu: a reduced word, and mu(x,w)."""
        found = self.core().edges(self.key_of(ALGEBRA), self.load(w), job(self.threads, self.report))
        return [(found[i].word, as_int(found[i].mu)) for i in range(found.size())]

    def inverse_column(self, w, floor, tuple module=ALGEBRA, bint only_floor=False):
        """The x >= floor with a nonzero Q_{x,w}, and those polynomials."""
        cdef ModuleKey key = self.key_of(module)
        column = self.core().inverse_column(key, self.load(w), self.load(floor), only_floor, job(self.threads, self.report))
        known, made, elements, polynomials = self.known(module), {}, [], []
        for i in range(column.size()):
            PyErr_CheckSignals()
            elements.append(self.as_element(known, key, column.coset(i)))
            values = tuple(coefficients_of_term(&column, i))
            if values not in made:
                made[values] = self.make_polynomial(list(values))
            polynomials.append(made[values])
        return elements, polynomials

    def r_polynomial(self, x, w, bint counts_rises, size_t most):
        """Its coefficients, as ``r_polynomials.hpp`` describes them; ``None`` past ``most`` elements."""
        result = self.core().r_polynomial(self.load(x), self.load(w), counts_rises, most, job(self.threads, self.report))
        return coefficients_of_term(&result, 0) if result.size() else None
