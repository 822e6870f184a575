cimport cython


cdef class Source:
    cdef public object name, path
    cdef public str text, written
    cdef public list rewritings, _line_starts


cdef class Span:
    cdef public Source source
    cdef public Py_ssize_t start, end

@cython.locals(span=Span)
cpdef Span stretch(Source source, Py_ssize_t start, Py_ssize_t end)
cpdef Span between(Span first, Span last)
