from bfcalc.calculi.factor.surface.syntax cimport Apply, Leaf, Match, Syntax
from bfcalc.calculi.factor.type_forms cimport Applied, Arrow, Forall, Meta, Rigid, Type
from bfcalc.calculi.factor.types.context cimport Context

cdef Type _opened(Context context, Type type)
cdef bint _loses_nothing(Type result, Type expected)
