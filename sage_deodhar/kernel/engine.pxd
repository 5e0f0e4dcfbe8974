# The base class of every binding, and the engine.  An extension that calls the engine includes recursion/engine.hpp.
#
# The memory budget is the engine's.  Every other extension that counts memory calls draw_on(account()) at its import.
from libc.stdint cimport uint32_t, uint64_t
from libcpp.vector cimport vector

from .core cimport Job, Word
from .store cimport Integer, Polynomials

cdef extern from "runtime/memory.hpp" namespace "deodhar" nogil:
    cdef cppclass Account:
        pass

    void draw_on(Account*)

cdef extern from "<memory>" nogil:
    cdef cppclass Owner "std::shared_ptr<void>":
        void* get()
        void reset()
        void own "reset"[T](T*) except +

cdef extern from * namespace "deodhar" nogil:
    """
    namespace deodhar { class Engine; struct ModuleKey; struct WordTerm; }
    """
    cdef cppclass ModuleKey:
        Word J
        bint is_signed

    cdef struct Entry:
        uint32_t x
        uint32_t polynomial

    cdef cppclass WordTerm:
        Word word
        uint32_t polynomial
        Integer mu

    cdef cppclass Combination:
        size_t size()
        uint32_t coset(size_t term)
        size_t coefficients(size_t term)
        size_t limbs()
        const uint64_t* coefficient(size_t term, size_t degree)

    cdef cppclass Core "deodhar::Engine":
        Core(int rank, vector[int] bonds, vector[int] weights, int bits, bint portable) except +
        const Polynomials& polynomials()
        int bits()
        int starts()
        uint32_t polynomial(const ModuleKey&, const Word& x, const Word& w, bint whole_column, Job&) except +
        vector[Entry] interval(const ModuleKey&, const Word& w, const Word& floor, size_t most, bint with_polynomials, Job&) except +
        Word word(const ModuleKey&, uint32_t x) except +
        vector[WordTerm] extremal(const Word& w, Job&) except +
        vector[WordTerm] edges(const ModuleKey&, const Word& w, Job&) except +
        Combination inverse_column(const ModuleKey&, const Word& w, const Word& floor, bint only_floor, Job&) except +
        Combination r_polynomial(const Word& x, const Word& w, bint counts_rises, size_t most, Job&) except +


cdef Account* account() noexcept


cdef class Kernel:
    cdef Owner owner
    cdef size_t rank
    cdef public int threads
    cdef public object report
    cdef dict answers  # the Python objects that were made for its numbers

    cdef void* opened(self) except NULL
    cdef Word load(self, word) except *


cdef class Engine(Kernel):
    cdef int numbered_at
    cdef object make_element, make_polynomial

    cdef Core* core(self) except NULL
    cdef ModuleKey key_of(self, tuple module) except *
    cdef dict known(self, kind)
    cdef object as_element(self, dict known, const ModuleKey& key, uint32_t x)
    cdef object as_polynomial(self, dict known, uint32_t p)
