cimport cython

from bfcalc.core.spans cimport Source, Span


cdef class Token(Span):
    cdef public str kind

@cython.locals(token=Token)
cdef Token _token(Source source, Py_ssize_t start, Py_ssize_t end, str kind)

@cython.final
cdef class Lexer:
    cdef object _match
    cdef dict _keywords, _spelt

    @cython.locals(end=Py_ssize_t, first=Py_UCS4)
    cpdef Token token(self, Source source, Py_ssize_t start, Py_ssize_t stop)
    cpdef Token matched(self, Source source, Py_ssize_t start, Py_ssize_t stop)

cdef bint _is_in_word(Py_UCS4 each) noexcept
