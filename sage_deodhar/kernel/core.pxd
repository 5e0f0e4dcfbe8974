# What every binding needs: a job with its threads, reports and interrupts, and words that are checked.
from libc.stdint cimport uint16_t
from libcpp.vector cimport vector

ctypedef uint16_t Letter
ctypedef vector[uint16_t] Word

cdef extern from "runtime/python.hpp" namespace "deodhar":
    cdef cppclass Job:
        pass

    cdef cppclass Vector[T]:
        T* data()
        size_t size() const
        T& operator[](size_t)

    # Only as an argument of a function with `except +`, which then runs without the GIL.
    Job job "deodhar::PythonJob"(int threads, object report)
    bytearray as_bytearray[Values](const Values& values)


cdef inline Word load_word(word, size_t rank) except *:
    cdef Word letters = word
    for s in letters:
        if s >= rank:
            raise ValueError(f"there is no generator number {s}")
    return letters
