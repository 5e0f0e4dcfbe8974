"""
The p-canonical basis of ``forms/p_canonical.hpp``, on words of generators numbered from 0.
"""

from cpython.exc cimport PyErr_CheckSignals
from libc.stdint cimport int32_t, int64_t, uint32_t, uint64_t
from libcpp.vector cimport vector

from .core cimport Job, Letter, Word, job
from .engine cimport Kernel, account, draw_on

cdef extern from "forms/p_canonical.hpp" namespace "deodhar" nogil:
    cdef struct Term "deodhar::forms::Term":
        uint32_t x
        int32_t degree
        int64_t count

    cdef cppclass Elements:
        uint32_t product(const Word& word) except +
        Word word(uint32_t x) except +

    cdef cppclass Core "deodhar::forms::PCanonical":
        Core(vector[int] bonds, vector[vector[int]] cartan, uint64_t p, const Word& killed, bint deduces) except +
        Elements& elements()
        vector[uint32_t] journal(size_t first) except +
        void free_caches()
        vector[Term] lower_terms(uint32_t w) except +
        void restore(uint32_t w, const vector[Term]& lower) except +
        vector[uint32_t] list(int length, size_t most, Job&) except +
        void compute(const vector[uint32_t]& wanted, Job&) except +
        vector[Term] product(uint32_t w, Letter s, Job&) except +

draw_on(account())


cdef class PCanonical(Kernel):
    """
    The p-canonical basis of the antispherical module that kills the letters ``J``.

    A combination is given back as a dictionary from elements to ``{power of v: coefficient}``, with each
    element made once by ``make_element`` from its normal word.  ``report`` may read the journal.
    """

    cdef object make_element

    def __cinit__(self, vector[int] bonds, vector[vector[int]] cartan, uint64_t p, J, make_element=tuple, bint deduces=True):
        self.rank = cartan.size()
        self.owner.own(new Core(bonds, cartan, p, self.load(J), deduces))
        self.make_element, self.answers = make_element, {}

    cdef Core* core(self) except NULL:
        return <Core*>self.opened()

    def free_caches(self):
        """Free all but the results."""
        self.core().free_caches()
        self.answers = {}

    cdef uint32_t number(self, word) except 0:
        return self.core().elements().product(self.load(word))

    cdef object as_element(self, uint32_t x):
        element = self.answers.get(x)
        if element is None:
            PyErr_CheckSignals()
            element = self.answers[x] = self.make_element(self.core().elements().word(x))
        return element

    cdef dict add_terms(self, dict combination, const vector[Term]& terms):
        for i in range(terms.size()):
            combination.setdefault(self.as_element(terms[i].x), {})[terms[i].degree] = terms[i].count
        return combination

    cdef dict known_expansion(self, uint32_t w):
        return self.add_terms({self.as_element(w): {0: 1}}, self.core().lower_terms(w))

    def expansion(self, w):
        """The p-canonical element of w, in the canonical basis."""
        cdef vector[uint32_t] wanted = [self.number(w)]
        self.core().compute(wanted, job(self.threads, self.report))
        return self.known_expansion(wanted[0])

    def product(self, w, Letter s):
        """The p-canonical element of w times C'_s, in the p-canonical basis."""
        return self.add_terms({}, self.core().product(self.number(w), self.load([s])[0], job(self.threads, self.report)))

    def count(self, int length, size_t most):
        """The number of elements up to this length; 0 if it is more than ``most``."""
        return self.core().list(length, most, job(self.threads, self.report)).size()

    def elements_up_to(self, int length, size_t most):
        """Those elements, the shortest first."""
        return [self.as_element(x) for x in self.core().list(length, most, job(self.threads, self.report))]

    def changed(self, int length, size_t most):
        """Compute the basis up to this length, and give the expansions that have more than one term."""
        cdef vector[uint32_t] found = self.core().list(length, most, job(self.threads, self.report))
        self.core().compute(found, job(self.threads, self.report))
        return {self.as_element(w): self.known_expansion(w) for w in found if self.core().lower_terms(w).size()}

    def journal(self, size_t first):
        """What was computed, from this record on: a word, and the ``(word, power, coefficient)`` of its lower terms."""
        cdef Elements* elements = &self.core().elements()
        return [(elements.word(w), [(elements.word(term.x), term.degree, term.count) for term in self.core().lower_terms(w)])
                for w in self.core().journal(first)]

    def restore(self, records):
        """Take over the records of a journal."""
        cdef vector[Term] terms
        cdef Term term
        for w, lower in records:
            PyErr_CheckSignals()
            terms.clear()
            for x, term.degree, term.count in lower:
                term.x = self.number(x)
                terms.push_back(term)
            self.core().restore(self.number(w), terms)
