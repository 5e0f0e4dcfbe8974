"""
The W-graphs and left cells of ``cells/``, on words of generators numbered from 0.

Tables come and go as ``bytes``.  ``report(finished, found)`` is called during long work.
"""

from cpython.bytes cimport PyBytes_FromStringAndSize
from libc.stdint cimport int32_t, int64_t, uint8_t, uint32_t
from libcpp.pair cimport pair
from libcpp.vector cimport vector

from .core cimport Job, Vector, Word, as_bytearray, job, load_word
from .engine cimport Kernel, account, draw_on

cdef extern from "cells/calls.hpp" namespace "deodhar::cells" nogil:
    cdef cppclass WGraph:
        int rank
        Vector[uint8_t] descents
        Vector[int32_t] arcs
        uint32_t size()

    cdef cppclass LeadingTerm:
        long degree
        vector[pair[uint32_t, int64_t]] coefficients

    cdef cppclass OneCell:
        vector[Word] members
        WGraph graph

    cdef cppclass FiniteGroup "deodhar::FiniteGroup":
        Word word(uint32_t w) except +
        uint32_t product(const Word& word)

    cdef cppclass Core "deodhar::cells::LeftCells":
        Core(int rank, vector[int] bonds, vector[int] weights, Word alphabet, Job&) except +
        const FiniteGroup& elements()
        uint32_t count()
        uint32_t cell_of(uint32_t w)
        uint32_t star_class(uint32_t cell)
        uint32_t member(uint32_t cell, uint32_t u)
        uint32_t size(uint32_t cell) except +
        Word first_member(uint32_t cell) except +
        WGraph graph(uint32_t cell) except +
        Vector[uint32_t] two_sided_pairs(Job&) except +

    WGraph read_graph(uint32_t size, int rank, const char* descents, const char* arcs, size_t count) except +
    void write_arcs(const WGraph& graph, char* arcs)
    WGraph graph_of_shape(vector[int] column_lengths, Job&) except +
    Vector[uint32_t] strong_components(const WGraph& graph, Job&) except +
    int32_t trace(const WGraph& graph, const Word& word, Job&) except +
    vector[int64_t] hecke_trace(const WGraph& graph, vector[int] weights, const Word& word, Job&) except +
    OneCell cell_of_word(int rank, vector[int] bonds, vector[int] weights, const Word& word, Job&) except +
    LeadingTerm leading_term(const WGraph& graph, vector[int] weights, Word word, uint32_t u, Job&) except +
    LeadingTerm leading_product(const Core& cells, uint32_t x, uint32_t y, Job&) except +
    LeadingTerm distinguished_term(const Core& cells, uint32_t cell, Job&) except +
    vector[pair[Word, uint32_t]] classes_of(int rank, vector[int] bonds, Job&) except +

cdef size_t ARC_BYTES = 20

draw_on(account())


cdef tuple as_tables(const WGraph& graph):
    cdef bytes arcs = PyBytes_FromStringAndSize(NULL, ARC_BYTES * graph.arcs.size())
    write_arcs(graph, arcs)
    return graph.size(), PyBytes_FromStringAndSize(<char*>graph.descents.data(), graph.descents.size()), arcs


cdef class Graph:
    """
    A W-graph.  ``descents`` has a byte for each vertex and letter.

    ``arcs`` has five numbers of 32 bits for each arc: source, target, letter, degree and coefficient.
    """

    cdef WGraph graph

    def __cinit__(self, uint32_t size, int rank, bytes descents not None, bytes arcs not None):
        if len(descents) != size * <Py_ssize_t>rank:
            raise ValueError("the table of descents has the wrong size")
        self.graph = read_graph(size, rank, descents, arcs, len(arcs) // ARC_BYTES)

    def components(self):
        """The number of the strong component of each vertex.  Arcs go to lower or equal numbers."""
        return as_bytearray(strong_components(self.graph, job(1, None)))

    def trace(self, word):
        """The trace of an element of the group, with the sign -1 on descents."""
        return trace(self.graph, load_word(word, self.graph.rank), job(1, None))

    def hecke_trace(self, vector[int] weights, word):
        """The coefficients of the trace of T_w, with the eigenvalues q^L and -1, and -1 on descents."""
        if weights.size() != <size_t>self.graph.rank:
            raise ValueError("the weights do not fit the graph")
        return hecke_trace(self.graph, weights, load_word(word, self.graph.rank), job(1, None))

    def leading_term(self, vector[int] weights, word, uint32_t vertex):
        """The degree of T_w times the vertex, and the vertices with their coefficients there."""
        if vertex >= self.graph.size() or weights.size() != <size_t>self.graph.rank:
            raise ValueError("the vertex or the weights do not fit the graph")
        cdef LeadingTerm term = leading_term(self.graph, weights, load_word(word, self.graph.rank), vertex, job(1, None))
        return term.degree, term.coefficients


cdef class LeftCells(Kernel):
    """The left cells of a finite group, in the order of the first words of their shortest members."""

    def __cinit__(self, int rank, vector[int] bonds, vector[int] weights, alphabet, int threads=1, report=None):
        if sorted(alphabet) != list(range(rank)):
            raise ValueError("the alphabet must have each letter once")
        self.owner.own(new Core(rank, bonds, weights, alphabet, job(threads, report)))
        self.rank = rank

    cdef Core* core(self) except NULL:
        return <Core*>self.opened()

    cdef uint32_t element(self, word) except? 0:
        return self.core().elements().product(self.load(word))

    cdef tuple with_words(self, LeadingTerm term):
        return term.degree, [(self.core().elements().word(z.first), z.second) for z in term.coefficients]

    def cell_of(self, word):
        return self.core().cell_of(self.element(word))

    def sizes_and_star_classes(self):
        """The size of each cell, and a number that it shares with those to which star operations join it."""
        cells = range(self.core().count())
        return [self.core().size(cell) for cell in cells], [self.core().star_class(cell) for cell in cells]

    def members(self, uint32_t cell):
        """Reduced words, in the order of the graph's vertices."""
        return [self.core().elements().word(self.core().member(cell, u)) for u in range(self.core().size(cell))]

    def first_member(self, uint32_t cell):
        """The first word of the shortest members, whose letters are positions in the alphabet."""
        return self.core().first_member(cell)

    def leading_product(self, x, y):
        """The degree of T_x y in the module of the cell of y, and the members with their coefficients there."""
        return self.with_words(leading_product(self.core()[0], self.element(x), self.element(y), job(1, None)))

    def distinguished_term(self, uint32_t cell):
        """``leading_product(d, d)`` for the distinguished involution d."""
        return self.with_words(distinguished_term(self.core()[0], cell, job(1, None)))

    def graph(self, uint32_t cell):
        """The size, the descents and the arcs, as ``Graph`` takes them."""
        return as_tables(self.core().graph(cell))

    def two_sided_pairs(self):
        """The pairs of the cell of some w with that of its inverse, and with that of each longer s w."""
        return as_bytearray(self.core().two_sided_pairs(job(1, None)))


def one_cell(int rank, vector[int] bonds, vector[int] weights, word, int threads=1, report=None):
    """The members of the left cell of an element of a finite group, and its W-graph as ``Graph`` takes it."""
    cell = cell_of_word(rank, bonds, weights, load_word(word, rank), job(threads, report))
    return cell.members, as_tables(cell.graph)


def tableau_graph(vector[int] column_lengths, report=None):
    """The W-graph on the standard tableaux of a shape, as ``Graph`` takes it."""
    return as_tables(graph_of_shape(column_lengths, job(1, report)))


def conjugacy_classes(int rank, vector[int] bonds):
    """A shortest word and the size of each class of a finite group."""
    return classes_of(rank, bonds, job(1, None))
