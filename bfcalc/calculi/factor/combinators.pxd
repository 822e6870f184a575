from bfcalc.calculi.factor.terms cimport App, Atom, Function, Knot, Named, Quote, Repeated, Term, Var


cdef class Translator:
    cdef object _holes
    cdef public bint keeps_combinators, keeps_knots
    cdef long _built
    cdef dict _translated, _expanded, _quoted

    cdef Term _at_hand(self, Term term)
