from bfcalc.calculi.factor.surface.tree cimport Name
from bfcalc.core.lexing cimport Token
from bfcalc.core.parsing cimport Parser
from bfcalc.core.spans cimport Source, Span


cdef class FactorParser(Parser):
    cdef object _workspace
    cdef Py_ssize_t _stop
    cdef set _names, _keywords
    cdef list _unanswered
    cdef bint _may_bind_function

    cpdef tuple parse(self, Source source, Py_ssize_t position, str start, Py_ssize_t stop)
    cpdef bint begins_statement(self, Token token)
