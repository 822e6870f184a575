cimport cython

from bfcalc.core.spans cimport Source, Span

cdef int _REFUSED


cdef class Token(Span):
    cdef public str kind

cdef class _Entry:
    cdef _Entry below
    cdef object value
    cdef Py_ssize_t depth, start, state

cdef class _Spliced:
    cdef readonly list children

cdef class _Reduction:
    cdef str origin
    cdef Py_ssize_t length
    cdef tuple kept
    cdef bint passes_through, is_unit
    cdef object build

    cdef _Entry reduced(self, _Entry stack, Span span)
    @cython.locals(index=Py_ssize_t)
    cdef _value(self, list backwards, Span span)

cdef class Parser:
    cdef object _tables, _scan, _find_slip
    cdef dict _reserved, _spelt
    cdef frozenset _ignored
    cdef list[dict] _actions
    cdef list[_Reduction] _reductions
    cdef Py_ssize_t _line_resumes
    cdef set _openers, _accepting
    cdef tuple _continuers

    cdef Py_ssize_t _action(self, _Entry stack, str symbol) except? -1
