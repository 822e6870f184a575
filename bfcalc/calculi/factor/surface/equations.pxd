from bfcalc.calculi.factor.surface.functions cimport Functions
from bfcalc.calculi.factor.surface.scoping cimport Scope, check_definable
from bfcalc.calculi.factor.surface.syntax cimport Annotated, Apply, Leaf, Recursive, Syntax
from bfcalc.calculi.factor.terms cimport Var
from bfcalc.core.spans cimport Span


cdef class Equations:
    cdef Scope _scope
    cdef Functions _functions
    cdef object _annotations, _term

    cdef group(self, binding)
    cdef str _name_defined(self, equation)
    cdef _as_declared(self, equation, value)
