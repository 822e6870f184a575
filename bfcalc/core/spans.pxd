cdef class Source:
    cdef public str name, text, written, path
    cdef public list rewritings, _line_starts


cdef class Span:
    cdef public Source source
    cdef public Py_ssize_t start, end
