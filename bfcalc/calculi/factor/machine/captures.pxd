cimport cython

from bfcalc.calculi.factor.terms cimport App, Atom, Function, Named, Quote, Term, Unknown, Var
from bfcalc.core cimport twins


cdef class Captures:
    cdef dict _captured, _nodes

    cdef list[Term] of(self, Function function)
    cdef cython.py_int nodes(self, Function function)

cdef bint _is_literal(Term term)
cpdef bint is_inert(Term term)
cpdef abstraction(Term term)
cpdef first_matched(Function function, twins.Count arguments)
