from bfcalc.calculi.factor.type_forms cimport Applied, Arrow, Forall, Meta, Rigid, Type


cdef class Facts:
    cdef readonly dict below, above, atoms
    cdef readonly long count
    cdef public bint used
    cdef set _assumed
    cdef list _frozen
