cimport cython

from bfcalc.core cimport memory
from bfcalc.core.lexing cimport Lexer, Token
from bfcalc.core.reductions cimport Entry, Reduction
from bfcalc.core.spans cimport Source, Span


cdef class Parser:
    cdef object _tables, _find_slip
    cdef Lexer _lexer
    cdef frozenset _ignored
    cdef int *_actions
    cdef dict _columns
    cdef list[Reduction] _reductions
    cdef Py_ssize_t _line_resumes, _accepting
    cdef set _openers
    cdef tuple _continuers

    @cython.locals(action=Py_ssize_t, column=Py_ssize_t, end=Py_ssize_t)
    cpdef tuple parse(self, Source source, cython.py_int position, str start, cython.py_int stop)

    @cython.locals(action=Py_ssize_t, column=Py_ssize_t, state=Py_ssize_t, below=Entry)
    cpdef bint _takes(self, Entry stack, str kind)
