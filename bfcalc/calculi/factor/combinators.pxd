from bfcalc.calculi.factor.terms cimport App, Atom, Function, Knot, Named, Quote, Repeated, Term, Var
from bfcalc.core cimport twins
from bfcalc.core.recursion cimport unwind


cdef class Translator:
    cdef dict _holes, _translated, _expanded, _quoted
    cdef public bint keeps_combinators, keeps_knots
    cdef long _built

    cdef Term _at_hand(self, Term term)
    cdef _extension(self, Term pattern, Term s, Term r)
    cpdef abstract(self, Var x, Term term)
    cpdef count(self, twins.Count nodes)

cdef Term _without_s(Var x, Term t)
cdef Term _rebuilt(App term, Term left, Term right)
