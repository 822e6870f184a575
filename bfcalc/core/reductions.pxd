cimport cython

from bfcalc.core.spans cimport Source, Span


cdef class Entry:
    cdef Entry below
    cdef object value
    cdef Py_ssize_t depth, start, state

cdef class _Spliced:
    cdef readonly list children

cdef class Reduction:
    cdef Py_ssize_t origin, length
    cdef tuple kept
    cdef bint passes_through, splices, is_unit
    cdef object build

    cdef Entry reduced(self, Entry stack, Source source, cython.py_int end)

cdef list _spliced(list parts)
