cimport cython

from bfcalc.calculi.factor.surface.syntax cimport Annotated, Apply, Leaf, Let, Literal, Match, Quotation, Syntax
from bfcalc.calculi.factor.type_forms cimport Type
from bfcalc.calculi.factor.types.applications cimport check_application
from bfcalc.calculi.factor.types.context cimport Context
from bfcalc.core.recursion cimport unwind


cdef class Inference:
    cdef Syntax _syntax
    cdef object _type_variables, _printer
    cdef dict _whole_types
    cdef readonly Context _context
    cdef bint _has_opened_written

    @cython.locals(context=Context)
    cpdef Type statement(self)
    cdef Context _new_context(self, strategy)

cdef class _Rules(Context):
    cpdef check(self, Syntax syntax, Type expected)
