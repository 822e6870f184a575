cimport cython

from bfcalc.core.spans cimport Span


cdef class Entry:
    cdef Entry below
    cdef object value
    cdef Py_ssize_t depth, start, state

cdef class _Spliced:
    cdef readonly list children

cdef class Reduction:
    cdef str origin
    cdef Py_ssize_t length
    cdef tuple kept
    cdef bint passes_through, is_unit
    cdef object build

    cdef Entry reduced(self, Entry stack, Span span)
    @cython.locals(index=Py_ssize_t)
    cdef _value(self, list backwards, Span span)
