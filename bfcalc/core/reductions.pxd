cimport cython

from bfcalc.core cimport twins
from bfcalc.core.spans cimport Source, stretch


cdef class Entry:
    cdef Entry below
    cdef object value
    cdef Py_ssize_t depth, start, state

cdef class _Spliced:
    cdef readonly list children

@cython.final
cdef class Reduction:
    cdef Py_ssize_t origin, length
    cdef tuple kept
    cdef bint passes_through, splices, is_unit
    cdef object build

    @cython.locals(children=list, first=Entry)
    cdef Entry reduced(self, Entry stack, Source source, Py_ssize_t end)

@cython.locals(children=list)
cdef list _spliced(list parts)
