from bfcalc.calculi.factor.terms cimport Term, Var
from bfcalc.calculi.factor.type_forms cimport Type
from bfcalc.core.spans cimport Span


cdef class Syntax:
    cdef public Span span

cdef class Leaf(Syntax):
    cdef public Term term
    cdef public Type type

cdef class Literal(Syntax):
    cdef public Term term
    cdef public Syntax sample

cdef class Apply(Syntax):
    cdef public Syntax function, argument

cdef class Quotation(Syntax):
    cdef public Syntax quoted

cdef class Annotated(Syntax):
    cdef public Syntax term
    cdef public Type type
    cdef public tuple scoped

cdef class Match(Syntax):
    cdef public list clauses
    cdef public Syntax default
    cdef public str owner

cdef class Recursive(Syntax):
    cdef public Var var
    cdef public Syntax body

cdef class Let(Syntax):
    cdef public Var var
    cdef public Syntax value, body

cpdef tuple spine(Syntax syntax)
