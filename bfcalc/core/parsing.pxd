from bfcalc.core.reductions cimport Entry, Reduction
from bfcalc.core.spans cimport Source, Span

cdef int _REFUSED


cdef class Token(Span):
    cdef public str kind

cdef class Parser:
    cdef object _tables, _scan, _find_slip
    cdef dict _reserved, _spelt
    cdef frozenset _ignored
    cdef list[dict] _actions
    cdef list[Reduction] _reductions
    cdef Py_ssize_t _line_resumes
    cdef set _openers, _accepting
    cdef tuple _continuers

    cdef Py_ssize_t _action(self, Entry stack, str symbol) except? -1
