from bfcalc.calculi.factor.surface.desugar cimport desugar
from bfcalc.calculi.factor.surface.resolve cimport Resolver
from bfcalc.calculi.factor.surface.syntax cimport Syntax
from bfcalc.calculi.factor.type_forms cimport Forall
from bfcalc.core.recursion cimport unwind


cdef class Definer:
    cdef object _workspace
    cdef list _type_names, _prelude_types
    cdef dict _prelude

    cdef _definition(self, str name, Syntax syntax, Resolver resolver, bint excused)
