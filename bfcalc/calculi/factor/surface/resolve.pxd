from bfcalc.calculi.factor.surface.equations cimport Equations
from bfcalc.calculi.factor.surface.functions cimport Functions
from bfcalc.calculi.factor.surface.scoping cimport Scope, TopLevel
from bfcalc.calculi.factor.surface.syntax cimport Apply, Let, Quotation, Syntax
from bfcalc.calculi.factor.surface.tree cimport Application, Name
from bfcalc.calculi.factor.terms cimport Var
from bfcalc.core.limits cimport tick
from bfcalc.core.spans cimport Span, between


cdef class Resolver:
    cdef readonly Scope scope
    cdef readonly TopLevel top_level
    cdef readonly object annotations
    cdef Functions _functions

    cpdef group(self, binding)
