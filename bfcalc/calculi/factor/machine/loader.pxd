cimport cython

from bfcalc.calculi.factor.terms cimport App, Atom, Function, Named, Repeated, Term, Var


cdef class Image:
    cdef readonly object program, base, cells, root
    cdef bint _flat, _has_functions, _has_unknowns
    cdef dict _known

    cdef _applied(self, list[cython.py_int] cells)
