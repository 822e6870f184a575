from bfcalc.calculi.factor.surface.syntax cimport Annotated, Apply, Leaf, Let, Literal, Match, Quotation, Syntax
from bfcalc.calculi.factor.type_forms cimport Type
from bfcalc.calculi.factor.types.context cimport Context


cdef class _Rules(Context):
    cdef dict _samples

    cpdef check(self, Syntax syntax, Type expected)
