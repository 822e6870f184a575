cimport cython

from bfcalc.calculi.factor.terms cimport (
    App, Atom, Constructor, Function, Knot, Named, Operator, Quote, Term, Unknown, Var,
)
from bfcalc.core.layout cimport Cat


cdef class Printer:
    cdef object _is_taken, _unicode, _arrow, _knot_names, _unfolder, _whole
    cdef dict _pieces, _names
    cdef set _free_names

    cdef _new_piece(self, Term term, cython.py_int context)

cdef class FoldingPrinter(Printer):
    cdef object _literals, _find_name
    cdef dict _unquoted

    cdef _new_piece(self, Term term, cython.py_int context)
    cdef Term _quoted_by(self, Term term)
