"""
Arithmetic in a Hecke algebra and its modules, and structure constants: see ``products/``.

A Laurent polynomial is a pair: its lowest power, and the coefficients from there on.  An element is a pair too: the
name of its basis, and a list of pairs of a reduced word and a Laurent polynomial.
"""

from cpython.bytes cimport PyBytes_FromStringAndSize
from cpython.exc cimport PyErr_CheckSignals
from libc.stdint cimport int32_t, int64_t, uint32_t, uint64_t
from libcpp.vector cimport vector

from .core cimport Job, Letter, Vector, Word, as_bytearray, job
from .engine cimport Core, Engine, Kernel, ModuleKey, account, draw_on
from .store cimport as_ints

cdef extern from "products/calls.hpp" namespace "deodhar::products" nogil:
    cdef enum Basis:
        kT, kC, kCp, kD, kDp, kBp, kGoldman

    cdef enum Outcome:
        kAnswered, kTooManyTerms, kIdealTooLarge

    cdef cppclass Laurent:
        int64_t low()
        size_t size()
        size_t limbs()
        const uint64_t* coefficient(size_t i)

    cdef cppclass NamedTerm:
        Word word
        Laurent coefficient

    cdef cppclass Operand:
        Basis basis
        void add(const Word& word, int64_t low, const uint64_t* coefficients, size_t size, size_t limbs) except +

    cdef cppclass Question:
        ModuleKey key
        int64_t exponent
        size_t most

    cdef cppclass Answer:
        Outcome outcome
        vector[NamedTerm] terms

    Answer core_change_basis "deodhar::products::change_basis"(Core&, const Question&, const Operand&, Basis, Job&) except +
    Answer core_multiply "deodhar::products::multiply"(Core&, const Question&, const Operand&, const Operand&, Job&) except +

cdef extern from "products/structure_constants.hpp" namespace "deodhar::products" nogil:
    cdef cppclass OtherTerm "deodhar::products::OtherBasis::Term":
        Word target
        int32_t power
        int64_t factor

    cdef cppclass OtherBasis:
        int (*call)(void*, const Word&, Letter, vector[OtherTerm]&) except -1
        void* context

    cdef cppclass LeftGraph:
        uint32_t size()
        uint32_t factors()
        Word word(uint32_t x) except +
        uint32_t representative(uint32_t x)

    cdef cppclass Summary:
        int64_t count, largest

    cdef cppclass ListedRow:
        Summary summary
        Vector[uint32_t] triples
        Vector[int64_t] coefficients, starts

    cdef cppclass CoreConstants "deodhar::products::StructureConstants":
        LeftGraph graph
        vector[Summary] summaries(const vector[uint32_t]& ys, Job&) except +
        Summary total(Job&) except +
        vector[ListedRow] rows(const vector[uint32_t]& ys, Job&) except +

    CoreConstants* make_constants "deodhar::products::StructureConstants::make"(
        Core&, uint32_t longest, const Word* y, size_t most, OtherBasis, Job&) except +

    cdef cppclass DistinctPolynomials:
        DistinctPolynomials() except +
        uint32_t size()
        uint32_t number(const int64_t* coefficients, size_t count) except +
        uint32_t length(uint32_t number)
        int64_t coefficient(uint32_t number, size_t k)
        Vector[uint32_t] sorted(Job&) except +

draw_on(account())

BASES = {"T": kT, "C": kC, "Cp": kCp, "D": kD, "Dp": kDp, "Bp": kBp, "Goldman": kGoldman}


class TooManyTerms(Exception):
    """A sum, or a set of elements that it needs, is past the limit that was given."""


class IdealTooLarge(TooManyTerms):
    """A Bruhat ideal is past that limit."""


cdef int load_operand(Engine engine, tuple element, Operand* operand) except -1:
    cdef vector[int64_t] small
    cdef size_t limbs
    cdef bytes wide
    operand.basis = BASES[element[0]]
    for word, (low, coefficients) in element[1]:
        try:
            small = coefficients
        except OverflowError:
            limbs = max([int(c).bit_length() for c in coefficients]) // 64 + 1
            wide = b"".join([int(c).to_bytes(8 * limbs, "little", signed=True) for c in coefficients])
            operand.add(engine.load(word), low, <const uint64_t*><const char*>wide, len(coefficients), limbs)
        else:
            operand.add(engine.load(word), low, <const uint64_t*>small.data(), small.size(), 1)
    return 0


cdef Question question_of(Engine engine, tuple module, int64_t exponent, size_t most) except *:
    cdef Question question
    question.key = engine.key_of(module)
    question.exponent = exponent
    question.most = most
    return question


cdef tuple unloaded(Engine engine, Answer& answer, make_coefficient):
    cdef Laurent* polynomial
    cdef dict made = {}
    if answer.outcome != kAnswered:
        raise IdealTooLarge if answer.outcome == kIdealTooLarge else TooManyTerms
    elements, coefficients = [], []
    for i in range(answer.terms.size()):
        PyErr_CheckSignals()
        polynomial = &answer.terms[i].coefficient
        key = polynomial.low(), polynomial.limbs(), PyBytes_FromStringAndSize(
            <const char*>polynomial.coefficient(0), 8 * polynomial.limbs() * polynomial.size())
        coefficient = made.get(key)
        if coefficient is None:
            values = as_ints(polynomial.coefficient(0), polynomial.size(), polynomial.limbs())
            coefficient = made[key] = make_coefficient(polynomial.low(), values)
        elements.append(engine.make_element(answer.terms[i].word))
        coefficients.append(coefficient)
    return elements, coefficients


def change_basis(Engine engine not None, tuple module, int64_t exponent, size_t most, make_coefficient, tuple element, str target):
    """
    The elements and the coefficients of an element in another basis, by increasing length.

    q is this power of the variable.  ``make_coefficient(low, coefficients)`` is called once for each distinct one.
    """
    cdef Question question = question_of(engine, module, exponent, most)
    cdef Basis basis = BASES[target]
    cdef Operand operand
    load_operand(engine, element, &operand)
    answer = core_change_basis(engine.core()[0], question, operand, basis, job(engine.threads, engine.report))
    return unloaded(engine, answer, make_coefficient)


def multiply(Engine engine not None, tuple module, int64_t exponent, size_t most, make_coefficient, tuple left, tuple right):
    """As ``change_basis``, for an element of the module times one of the algebra, in the basis of the first."""
    cdef Question question = question_of(engine, module, exponent, most)
    cdef Operand first, second
    load_operand(engine, left, &first)
    load_operand(engine, right, &second)
    answer = core_multiply(engine.core()[0], question, first, second, job(engine.threads, engine.report))
    return unloaded(engine, answer, make_coefficient)


cdef int call_other_basis(void* terms_of, const Word& x, Letter s, vector[OtherTerm]& terms) except -1 with gil:
    cdef OtherTerm term
    for word, power, factor in (<object>terms_of)(x, s):
        term.target = word
        term.power = power
        term.factor = factor
        terms.push_back(term)
    return 0


cdef class Rows(Kernel):
    """
    The rows of structure constants for the x up to a length, and for one y or all of the same range.

    For another basis than C', ``terms_of(x, s)`` lists the triples (z, power, factor) of its x times C'_s.
    """

    #: How many elements are numbered, and how many of them, which come first, are an x.
    cdef readonly uint32_t size, factors

    def __cinit__(self, Engine engine not None, uint32_t longest, y, size_t most, terms_of=None):
        cdef Word word = engine.load(y or ())
        cdef const Word* given = NULL
        cdef OtherBasis basis
        if y is not None:
            given = &word
        if terms_of is not None:
            basis.call = call_other_basis
            basis.context = <void*>terms_of
        self.owner.own(make_constants(engine.core()[0], longest, given, most, basis, job(engine.threads, engine.report)))
        if not self.owner.get():
            raise TooManyTerms
        self.size = self.core().graph.size()
        self.factors = self.core().graph.factors()

    cdef CoreConstants* core(self) except NULL:
        return <CoreConstants*>self.opened()

    cdef vector[uint32_t] checked(self, numbers) except *:
        cdef vector[uint32_t] found = numbers
        for x in found:
            if x >= self.size:
                raise IndexError(f"there is no element number {x}")
        return found

    def words(self, numbers):
        cdef vector[uint32_t] xs = self.checked(numbers)
        return [tuple(self.core().graph.word(xs[i])) for i in range(xs.size())]

    def representatives(self):
        """For each x, one that a symmetry of the diagram takes to it, and that is not after it."""
        return [self.core().graph.representative(x) for x in range(self.factors)]

    def total(self):
        """The number of nonzero constants and the largest coefficient, if no y was given."""
        found = self.core().total(job(self.threads, self.report))
        return found.count, found.largest

    def summaries(self, numbers):
        """The same for the row of each of these y."""
        found = self.core().summaries(self.checked(numbers), job(self.threads, self.report))
        return [(found[i].count, found[i].largest) for i in range(found.size())]

    def rows(self, numbers):
        """For each y: the largest coefficient, and the bytes of the three arrays of a ``ListedRow``."""
        found = self.core().rows(self.checked(numbers), job(self.threads, self.report))
        return [(found[i].summary.largest, as_bytearray(found[i].triples), as_bytearray(found[i].coefficients),
                 as_bytearray(found[i].starts)) for i in range(found.size())]


cdef class Distinct(Kernel):
    """The polynomials of many rows, each once.  One is its parity, and then half of its coefficients."""

    def __cinit__(self):
        self.owner.own(new DistinctPolynomials())

    cdef DistinctPolynomials* core(self) except NULL:
        return <DistinctPolynomials*>self.opened()

    def __len__(self):
        return self.core().size()

    def numbers(self, const int64_t[::1] coefficients, const int64_t[::1] starts):
        """The numbers of the polynomials of a row, as bytes.  Those that are new are added."""
        cdef vector[uint32_t] found
        cdef Py_ssize_t i
        for i in range(starts.shape[0] - 1):
            if not 0 <= starts[i] < starts[i + 1] <= coefficients.shape[0]:
                raise ValueError("a polynomial lies outside the coefficients")
            found.push_back(self.core().number(&coefficients[starts[i]], starts[i + 1] - starts[i]))
        return as_bytearray(found)

    def sorted(self):
        """The numbers by degree, and then by the coefficients from the top, as bytes."""
        return as_bytearray(self.core().sorted(job(1, self.report)))

    def polynomial(self, uint32_t number):
        if number >= self.core().size():
            raise IndexError(f"there is no polynomial number {number}")
        return [self.core().coefficient(number, k) for k in range(self.core().length(number))]
