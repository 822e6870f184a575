from bfcalc.calculi.factor.surface.syntax cimport Leaf, Syntax
from bfcalc.calculi.factor.terms cimport Term
from bfcalc.calculi.factor.type_forms cimport Type
from bfcalc.calculi.factor.types.solver cimport Solver
from bfcalc.core cimport twins

cdef long FUEL_PER_NODE


cdef class Context:
    cdef readonly Solver solver
    cdef readonly object strategy
    cdef object _new_printer
    cdef public dict variables, whole_types, samples, local_types, type_variables, setbacks, telling
    cdef public list cases, postponed
    cdef public bint has_refined, defaults_only
    cdef public long recursions
    cdef set _fuelled

    cpdef check(self, Syntax syntax, Type expected)
    cpdef fuel_for(self, source, twins.Count size)
    cpdef Type type_of_leaf(self, Leaf leaf)
    cpdef bind(self, Term variable, Type type)
