cimport cython

from bfcalc.calculi.factor.machine.program cimport Program
from bfcalc.calculi.factor.terms cimport App, Atom, Function, Knot, Named, Quote, Repeated, Term, Var
from bfcalc.core cimport memory


cdef class Image:
    cdef readonly Program program
    cdef readonly object base, cells, root
    cdef bint _flat, _has_functions, _has_unknowns
    cdef dict _known

    cdef cython.py_int _node(self, list[cython.py_int] cells)
    cdef _applied(self, list[cython.py_int] cells)
