from bfcalc.calculi.factor.surface.syntax cimport Apply, Leaf, Match, Syntax, spine
from bfcalc.calculi.factor.type_forms cimport Applied, Arrow, Forall, Meta, Rigid, Type
from bfcalc.calculi.factor.types.context cimport Context

cpdef check_application(Context context, Apply syntax, Type expected)
cdef tuple _in_order(Context context, list arguments, Type result, Type expected)
cdef Type _opened(Context context, Type type)
cdef bint _loses_nothing(Type result, Type expected)
