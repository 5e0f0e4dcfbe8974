"""The table of ``tables/``.  Elements are numbers, and arrays come as their bytes."""

from cpython.bytearray cimport PyByteArray_AS_STRING, PyByteArray_FromStringAndSize
from libc.stdint cimport int64_t, uint16_t, uint32_t, uint64_t
from libcpp.algorithm cimport copy
from libcpp.pair cimport pair
from libcpp.vector cimport vector

from .core cimport Job, Vector, Word, as_bytearray, job
from .engine cimport Kernel, account, draw_on
from .store cimport Polynomials, coefficients

ctypedef pair[uint32_t, uint64_t] Frequency

cdef extern from "tables/parts.hpp" namespace "deodhar" nogil:
    cdef struct Edge:
        pass

    cdef struct Pair:
        pass

    cdef cppclass Part:
        Vector[uint32_t] tops
        Vector[uint64_t] starts, offsets, frequencies
        Vector[int64_t] coefficients
        Vector[Edge] edges

    cdef cppclass ShortlexList:
        uint32_t length(uint32_t x) const
        uint32_t number(const Word& word) const
        Word word(uint32_t x) except +

    cdef cppclass Core "deodhar::TableInParts":
        Core(int rank, vector[int] bonds, vector[int] weights, int bits, bint portable) except +
        bint list_elements(uint32_t longest, size_t most, Job&) except +
        uint32_t size()
        ShortlexList& elements()
        size_t class_count()
        Word class_descents(size_t i)
        size_t class_size(size_t i)
        vector[Word] representative(const Word& x, const Word& w) except +
        const Polynomials& polynomials()
        Vector[Frequency]* frequencies(bint sorted, Job&) except +
        Vector[Edge] edges(Job&) except +
        Vector[Pair] pairs(size_t& position, size_t count, bint only_extremal, Job&) except +
        Part part(size_t i, Job&) except +
        void move_pairs(const Part&, uint32_t* xs, uint32_t* places, Job&) except +
        void clear()

draw_on(account())


cdef class Table(Kernel):
    """``list_elements`` comes first."""

    def __cinit__(self, int rank, vector[int] bonds, weights=None, int bits=32, bint portable=False):
        self.owner.own(new Core(rank, bonds, weights or (), bits, portable))
        self.rank = rank

    cdef Core* core(self, bint is_listed=True) except NULL:
        if is_listed and not (<Core*>self.opened()).size():
            raise ValueError("the elements of the table are not listed")
        return <Core*>self.opened()

    def list_elements(self, uint32_t longest, size_t most):
        """The number of elements up to that length; 0 if it is more than ``most``."""
        if self.core(False).size():
            raise ValueError("the elements are listed already")
        fits = self.core(False).list_elements(longest, most, job(self.threads, self.report))
        return self.core().size() if fits else 0

    def word(self, uint32_t x):
        if x >= self.core().size():
            raise IndexError("there is no such element")
        return tuple(self.core().elements().word(x))

    def words(self, size_t first, size_t stop):
        return [self.word(x) for x in range(first, min(stop, self.core().size()))]

    def word_arrays(self):
        """All normal words: where each starts and the last ends, in 64 bits, and their letters, in 16."""
        cdef uint32_t x, size = self.core().size()
        cdef Word word
        offsets = PyByteArray_FromStringAndSize(NULL, 8 * (<size_t>size + 1))
        cdef uint64_t* starts = <uint64_t*>PyByteArray_AS_STRING(offsets)
        starts[0] = 0
        for x in range(size):
            starts[x + 1] = starts[x] + self.core().elements().length(x)
        letters = PyByteArray_FromStringAndSize(NULL, 2 * starts[size])
        for x in range(size):
            word = self.core().elements().word(x)
            copy(word.begin(), word.end(), <uint16_t*>PyByteArray_AS_STRING(letters) + starts[x])
        return offsets, letters

    def number(self, word):
        """The number of the element that has this reduced word."""
        cdef uint32_t x = self.core().elements().number(self.load(word))
        if x >= self.core().size():
            raise IndexError("there is no such element")
        return x

    def representative(self, x, w):
        """The left descents, x and w of the extremal pair of :meth:`part` with the same polynomial.  It needs no listing."""
        return tuple([tuple(word) for word in self.core(False).representative(self.load(x), self.load(w))])

    cdef Vector[Frequency]* summary(self, bint sorted) except NULL:
        return self.core().frequencies(sorted, job(self.threads, self.report))

    def counts(self):
        """The number of distinct polynomials, and that of the pairs."""
        cdef Vector[Frequency]* found = self.summary(False)
        cdef uint64_t pairs = 0
        for i in range(found.size()):
            pairs += found.data()[i].second
        return found.size(), pairs

    def polynomials(self, size_t first, size_t stop):
        """The coefficients of these among the sorted polynomials."""
        cdef Vector[Frequency]* found = self.summary(True)
        return [coefficients(&self.core().polynomials(), found.data()[i].first) for i in range(first, min(stop, found.size()))]

    def frequencies(self):
        """The number of pairs that have each of the sorted polynomials."""
        cdef Vector[Frequency]* found = self.summary(True)
        return [found.data()[i].second for i in range(found.size())]

    def edges(self):
        """Rows of five 64-bit integers: x, w, s, the power of v, and the factor."""
        return as_bytearray(self.core().edges(job(self.threads, self.report)))

    def pairs(self, size_t position, size_t count, bint extremal=False):
        """Rows of three 32-bit integers, x, w and the polynomial, for some columns from this one on; and the next column."""
        found = self.core().pairs(position, count, extremal, job(self.threads, self.report))
        return as_bytearray(found), position

    def parts(self):
        """The left descents and the size of each descent class, the most costly first."""
        return [(tuple(self.core().class_descents(i)), self.core().class_size(i)) for i in range(self.core().class_count())]

    def part(self, size_t i, bint with_pairs=True):
        """
        One descent class, computed alone, as arrays.  The table forgets what it had computed before.

        ``w`` has the kept columns (``tables/descent_pairs.hpp``), and ``starts`` where each begins in ``x`` and
        ``polynomial``.  The sorted polynomials begin at their ``offsets`` in ``coefficients``.  Over all parts, the
        ``frequencies`` add up to those of the table, and the ``edges`` unite to its edges.
        """
        try:
            part = self.core().part(i, job(self.threads, self.report))
            arrays = {
                "w": as_bytearray(part.tops),
                "starts": as_bytearray(part.starts),
                "offsets": as_bytearray(part.offsets),
                "coefficients": as_bytearray(part.coefficients),
                "frequencies": as_bytearray(part.frequencies),
                "edges": as_bytearray(part.edges),
            }
            if with_pairs:
                for name in "x", "polynomial":
                    arrays[name] = PyByteArray_FromStringAndSize(NULL, 4 * part.starts[part.tops.size()])
                xs, places = <uint32_t*>PyByteArray_AS_STRING(arrays["x"]), <uint32_t*>PyByteArray_AS_STRING(arrays["polynomial"])
                self.core().move_pairs(part, xs, places, job(self.threads, self.report))
            return arrays
        finally:
            self.core().clear()
