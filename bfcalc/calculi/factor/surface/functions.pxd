from bfcalc.calculi.factor.surface.patterns cimport PatternReader
from bfcalc.calculi.factor.surface.scoping cimport Scope
from bfcalc.calculi.factor.surface.syntax cimport Match, Syntax
from bfcalc.calculi.factor.terms cimport Term, Var
from bfcalc.core.spans cimport Span, between


cdef class Functions:
    cdef Scope _scope
    cdef object _annotations, _show
    cdef public str owner

    cpdef tuple pattern(self, written)
