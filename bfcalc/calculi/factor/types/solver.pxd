cimport cython

from bfcalc.calculi.factor.type_forms cimport Arrow, Forall, Meta, Scheme, Type
from bfcalc.calculi.factor.types.facts cimport Facts
from bfcalc.calculi.factor.types.unknowns cimport Unknowns, is_abbreviation, same_declaration


cdef class Solver(Unknowns):
    cdef public Facts facts
    cdef readonly bint has_opened_written
    cdef bint _uses_covariance, _opens_abbreviations, _keeps_written
    cdef set _trying

    cpdef bint is_solvable(self, Type type)
    @cython.locals(found=Type, expected=Type)
    cdef advance(self, list[tuple[Type, Type]] pending)
    cpdef bint ends_in_quantifier(self, Type type)
    cdef Type _as_solution(self, Type type)
    cdef bint _at_once(self, Type one, Type other)
