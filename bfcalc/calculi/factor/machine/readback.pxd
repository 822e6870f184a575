from bfcalc.calculi.factor.terms cimport App, Repeated, Term, Var


cdef class Reader:
    cdef readonly dict origins
    cdef object _normaliser, _marks, _most
    cdef dict _meanings, _failures, _done, _entered
    cdef set _in_scope
    cdef long _read_again
