"""
Group arithmetic and the loops along a word, on tuples of integers.

Generators are numbered from 0.  An element is a tuple: its one-line notation in
a symmetric group, and its lexicographically first reduced word in any other.  A
mask, its defects and its signs are ``bytes`` of zeros and ones.
"""

from cpython.exc cimport PyErr_CheckSignals
from libc.stdint cimport int64_t, uint16_t
from libcpp.string cimport string
from libcpp.vector cimport vector

ctypedef uint16_t Letter
ctypedef vector[uint16_t] Word

cdef extern from "groups/words.hpp" namespace "deodhar" nogil:
    cdef struct Neighbour "deodhar::MinimalRoots::Neighbour":
        Letter letter

    cdef cppclass MinimalRoots:
        MinimalRoots(int rank, vector[int] bonds) except +
        const vector[Neighbour]& neighbours(Letter s)
        bint is_crystallographic()
        void reflect_weight(int64_t* weight, Letter s)

    bint multiply(const MinimalRoots& roots, Word& x, Letter s) except +
    bint has_right_descent(const MinimalRoots& roots, const Word& x, Letter s)
    bint bruhat_le(const MinimalRoots& roots, Word x, const Word& w) except +


cdef tuple as_tuple(const Word& x):
    return tuple([x[i] for i in range(x.size())])


cdef class Arithmetic:
    """The loops that are the same in every Coxeter group."""

    cdef readonly int rank
    cdef readonly tuple identity

    cdef Word load(self, tuple x) except *:
        raise NotImplementedError

    cdef bint is_descent(self, const Word& x, Letter s) noexcept:
        return False

    cdef bint step(self, Word& x, Letter s) except -1:
        """Replace x by x s, and tell whether that is longer."""
        raise NotImplementedError

    cdef bint is_below(self, const Word& x, const Word& w) except -1:
        raise NotImplementedError

    cdef Letter letter(self, int s) except? 0:
        if not 0 <= s < self.rank:
            raise ValueError(f"there is no generator number {s}")
        return s

    cdef int check_lengths(self, tuple word, bytes flags) except -1:
        if len(word) != len(flags):
            raise ValueError("a mask must be as long as its word")

    def product(self, word):
        """The product of the generators in the word."""
        cdef Word x = self.load(self.identity)
        for s in word:
            self.step(x, self.letter(s))
        return as_tuple(x)

    def first_unreduced(self, word):
        """The index of the first letter that shortens the product, or -1."""
        cdef Word x = self.load(self.identity)
        for index, s in enumerate(word):
            if not self.step(x, self.letter(s)):
                return index
        return -1

    def times(self, tuple x, int s):
        cdef Word y = self.load(x)
        self.step(y, self.letter(s))
        return as_tuple(y)

    def has_descent(self, tuple x, int s):
        return self.is_descent(self.load(x), self.letter(s))

    def descents(self, tuple x):
        cdef Word y = self.load(x)
        return [s for s in range(self.rank) if self.is_descent(y, s)]

    def le(self, tuple x, tuple w):
        """Bruhat order."""
        return self.is_below(self.load(x), self.load(w))

    def inverse(self, tuple x):
        return self.product(self.word(x)[::-1])

    def children(self, tuple x, tuple top=None):
        """The x s <= top whose first right descent is s.  These edges span each Bruhat ideal."""
        cdef Word y = self.load(x), bound
        cdef int s, t
        if top is not None:
            bound = self.load(top)
        found = []
        for s in range(self.rank):
            if self.is_descent(y, s):
                continue
            self.step(y, s)
            t = 0
            while not self.is_descent(y, t):
                t += 1
            if t == s and (top is None or self.is_below(y, bound)):
                found.append(as_tuple(y))
            self.step(y, s)
        return found

    def evaluate(self, tuple word, bytes bits):
        """The value of a mask, and its defects."""
        self.check_lengths(word, bits)
        cdef Word x = self.load(self.identity)
        cdef string defects = bits
        cdef Py_ssize_t j
        for j in range(len(word)):
            if defects[j]:
                defects[j] = not self.step(x, self.letter(word[j]))
            else:
                defects[j] = self.is_descent(x, self.letter(word[j]))
        return as_tuple(x), <bytes>defects

    def with_signs(self, tuple word, bytes signs):
        """The mask that has a plus sign exactly at the ones of ``signs``."""
        self.check_lengths(word, signs)
        cdef Word x = self.load(self.identity)
        cdef string bits = signs
        cdef Py_ssize_t j
        cdef Letter s
        for j in range(len(word)):
            s = self.letter(word[j])
            bits[j] = (bits[j] != 0) != self.is_descent(x, s)
            if bits[j]:
                self.step(x, s)
        return <bytes>bits

    def with_defects(self, tuple word, bytes defects, tuple value):
        """The mask with these defects and this value, or None: [JW2013], Section 3."""
        self.check_lengths(word, defects)
        cdef Word x = self.load(value)
        cdef string bits = defects
        cdef Py_ssize_t j
        cdef Letter s
        for j in range(len(word) - 1, -1, -1):
            s = self.letter(word[j])
            bits[j] = (bits[j] != 0) != self.is_descent(x, s)
            if bits[j]:
                self.step(x, s)
        return <bytes>bits if x == self.load(self.identity) else None

    def prefixes(self, tuple word, bytes bits, lengths):
        """The values of the prefixes of a mask that have these increasing lengths."""
        self.check_lengths(word, bits)
        cdef Word x = self.load(self.identity)
        cdef Py_ssize_t j = 0, length
        values = []
        for length in lengths:
            while j < length:
                if bits[j]:
                    self.step(x, self.letter(word[j]))
                j += 1
            values.append(as_tuple(x))
        return values


cdef class PermutationArithmetic(Arithmetic):
    """The permutations of 1, ..., n.  Generator s swaps the entries at the indices s and s + 1."""

    def __cinit__(self, int n):
        if not 0 <= n < 2**16:
            raise ValueError(f"permutations of {n} are too large")
        self.rank = max(n - 1, 0)
        self.identity = tuple(range(1, n + 1))

    cdef Word load(self, tuple x) except *:
        cdef Word y = Word(len(self.identity))
        cdef size_t i
        if len(x) != len(self.identity):
            raise ValueError("the permutation has the wrong size")
        for i in range(y.size()):
            y[i] = x[i]
            if not 1 <= y[i] <= y.size():
                raise ValueError("not a permutation")
        return y

    cdef bint is_descent(self, const Word& x, Letter s) noexcept:
        return x[s] > x[s + 1]

    cdef bint step(self, Word& x, Letter s) except -1:
        cdef Letter first = x[s]
        x[s] = x[s + 1]
        x[s + 1] = first
        return x[s] > first

    cdef bint is_below(self, const Word& x, const Word& w) except -1:
        # excess[q] is r_x(p, q) - r_w(p, q), row by row.  In S_100 this is 500 times as fast as the test on words.
        cdef vector[int] excess = vector[int](x.size() + 1)
        cdef size_t p
        cdef int q
        for p in range(x.size()):
            for q in range(x[p], w[p]):
                excess[q] += 1
            for q in range(w[p], x[p]):
                excess[q] -= 1
                if excess[q] < 0:
                    return False
        return True

    def length(self, tuple x):
        cdef Word y = self.load(x)
        cdef size_t i, j, inversions = 0
        for j in range(y.size()):
            for i in range(j):
                inversions += y[i] > y[j]
        return inversions

    def inverse(self, tuple x):
        cdef Word y = self.load(x)
        cdef Word inverse = y
        cdef size_t i
        for i in range(y.size()):
            inverse[y[i] - 1] = i + 1
        return as_tuple(inverse)

    def word(self, tuple x):
        """The lexicographically first reduced word."""
        cdef Word y = self.load(self.inverse(x)), word
        cdef int i, s
        for i in range(self.rank):
            s = i
            while s >= 0 and self.is_descent(y, s):
                self.step(y, s)
                word.push_back(s)
                s -= 1
        return as_tuple(word)


cdef enum:
    LONG_WORD = 64  # from here on, the heights are quicker than the minimal roots
    LARGEST_HEIGHT = 1 << 30


cdef class WordArithmetic(Arithmetic):
    """The group with this Coxeter matrix, given row after row, with 0 for infinity."""

    cdef MinimalRoots* roots

    def __cinit__(self, int rank, vector[int] bonds):
        self.roots = new MinimalRoots(rank, bonds)
        self.rank = rank
        self.identity = ()

    def __dealloc__(self):
        del self.roots

    cdef Word load(self, tuple x) except *:
        cdef Word y = Word(len(x))
        cdef size_t i
        for i in range(y.size()):
            y[i] = self.letter(x[i])
        return y

    cdef bint is_descent(self, const Word& x, Letter s) noexcept:
        return has_right_descent(self.roots[0], x, s)

    cdef bint step(self, Word& x, Letter s) except -1:
        if x.size() % 256 == 255:
            PyErr_CheckSignals()
        return multiply(self.roots[0], x, s)

    cdef bint is_below(self, const Word& x, const Word& w) except -1:
        return bruhat_le(self.roots[0], x, w)

    cdef bint reflect(self, vector[int64_t]& heights, Letter s) noexcept:
        """Turn the heights of x(rho) into those of s x(rho), and tell whether they are still small."""
        self.roots.reflect_weight(heights.data(), s)
        return -LARGEST_HEIGHT < heights[s] < LARGEST_HEIGHT

    def product(self, word):
        """A long word takes linear time if there is a Cartan matrix: the negative heights are the left descents."""
        word = tuple(word)
        if len(word) < LONG_WORD or not self.roots.is_crystallographic():
            return Arithmetic.product(self, word)
        cdef vector[int64_t] heights = vector[int64_t](self.rank, 1)
        cdef Word x
        cdef int s
        for s in reversed(<tuple>word):
            if not self.reflect(heights, self.letter(s)):
                return Arithmetic.product(self, word)
        s = 0
        while s < self.rank:
            if heights[s] > 0:
                s += 1
                continue
            x.push_back(s)
            if not self.reflect(heights, s):
                return Arithmetic.product(self, word)
            if not self.roots.neighbours(s).empty():  # only a neighbour can have become a descent
                s = min(s, self.roots.neighbours(s)[0].letter)
        return as_tuple(x)

    def first_unreduced(self, word):
        word = tuple(word)
        if len(word) < LONG_WORD or not self.roots.is_crystallographic():
            return Arithmetic.first_unreduced(self, word)
        cdef vector[int64_t] heights = vector[int64_t](self.rank, 1)
        for index, s in enumerate(word):
            if heights[self.letter(s)] < 0:
                return index
            if not self.reflect(heights, s):
                return Arithmetic.first_unreduced(self, word)
        return -1

    def length(self, tuple x):
        return len(x)

    def word(self, tuple x):
        return x
