from bfcalc.calculi.factor.surface.scoping cimport TopLevel
from bfcalc.calculi.factor.terms cimport App, Operator, Term, Var
from bfcalc.core.recursion cimport unwind
from bfcalc.core.spans cimport Span


cdef class PatternReader:
    cdef TopLevel _names
    cdef object _read_type
    cdef dict _annotations
    cdef readonly dict variables
    cdef readonly bint has_declared_numeral

    cpdef list[Var] bound(self)
    cpdef read(self, written)
    cdef Term _number(self, number, type)
    cdef Term _name(self, Span span, bint quoted)

cdef Term _normal(Term term, Span span, bint quoted)
