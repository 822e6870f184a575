cdef class Source:
    cdef public object name, path
    cdef public str text, written
    cdef public list rewritings, _line_starts


cdef class Span:
    cdef public Source source
    cdef public Py_ssize_t start, end
