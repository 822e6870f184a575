from bfcalc.calculi.factor.surface.syntax cimport Leaf, Syntax
from bfcalc.calculi.factor.terms cimport Term, Var
from bfcalc.core.spans cimport Span


cdef Leaf _built_in(str name, Span span)

cdef class TopLevel:
    cdef object _workspace
    cdef dict _scope, _stand_ins
    cdef public bint tests_for_nat
    cdef public object unary
    cdef readonly list untyped
    cdef readonly dict whole_types

    cpdef Syntax find(self, str name, Span span)
    cdef bint is_run_of_operators(self, str name)
    cpdef list[Span] spelt_out(self, Span argument)
    cpdef bint is_constant(self, str name)
    cpdef bint is_constructor(self, str name)
    cdef Leaf _leaf(self, binding, Span span)

cdef class Scope:
    cdef object _workspace
    cdef bint _open
    cdef dict _locals
    cdef readonly object warn, prelude
    cdef readonly TopLevel top_level
    cdef readonly list defining
    cdef readonly dict unknowns
    cdef readonly set used

    cdef bind(self, list[Var] variables)
    cdef unbind(self, list[Var] variables)
    cpdef Syntax meaning(self, Span span)
    cpdef list[Span] spelt_out(self, Span argument)

cpdef str check_definable(Span name)
