cimport cython

from bfcalc.core cimport memory
from bfcalc.core.lexing cimport Lexer, Token
from bfcalc.core.limits cimport tick
from bfcalc.core.reductions cimport Entry, Reduction
from bfcalc.core.spans cimport Source, Span, stretch


cdef class Parser:
    cdef object _tables, _find_slip
    cdef Lexer _lexer
    cdef frozenset _ignored
    cdef int *_actions
    cdef dict _columns, _starts
    cdef list[Reduction] _reductions
    cdef Py_ssize_t _line_resumes, _accepting
    cdef set _openers
    cdef tuple _continuers

    @cython.locals(
        action=Py_ssize_t, column=Py_ssize_t, end=Py_ssize_t, deepest=Py_ssize_t, read=list,
        doubtful=frozenset, token=Token, stack=Entry, begins_line=bint,
    )
    cpdef tuple parse(self, Source source, Py_ssize_t position, str start, Py_ssize_t stop)

    cdef Token _token(self, Source source, Py_ssize_t position, Py_ssize_t stop)
    cpdef Py_ssize_t skip_gap(self, Source source, Py_ssize_t position)
    cpdef bint begins_statement(self, Token token)

    @cython.locals(action=Py_ssize_t, column=Py_ssize_t, state=Py_ssize_t, below=Entry)
    cpdef bint _takes(self, Entry stack, str kind)
