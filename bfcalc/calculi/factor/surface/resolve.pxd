from bfcalc.calculi.factor.surface.scoping cimport Scope, TopLevel
from bfcalc.calculi.factor.surface.syntax cimport Apply, Let, Quotation, Syntax
from bfcalc.calculi.factor.surface.tree cimport Application, Name
from bfcalc.calculi.factor.terms cimport Var
from bfcalc.core.spans cimport Span


cdef class Resolver:
    cdef readonly Scope scope
    cdef readonly TopLevel top_level
    cdef readonly object annotations
    cdef object _functions
