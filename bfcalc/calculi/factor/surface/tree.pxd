from bfcalc.core.spans cimport Span


cdef class Name:
    cdef readonly Span span

cdef class Application:
    cdef readonly Span span
    cdef readonly object function, argument
