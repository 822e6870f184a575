cimport cython

from bfcalc.core cimport memory

cdef Py_ssize_t MOVED


@cython.final
cdef class Collector:
    cdef tuple _arrays
    cdef int *_source
    cdef int *_target
    cdef Py_ssize_t low, high
    cdef readonly Py_ssize_t free

    @cython.locals(stack=cython.p_int, at=Py_ssize_t, entry=Py_ssize_t)
    cpdef void keep_stack(self, entries, Py_ssize_t start, Py_ssize_t stop)

    @cython.locals(pairs=cython.p_int, number=Py_ssize_t)
    cpdef void keep_pairs(self, updated, Py_ssize_t count)

    @cython.locals(at=Py_ssize_t)
    cpdef void keep_cells(self, Py_ssize_t start, Py_ssize_t stop)

    cpdef void finish(self, Py_ssize_t at)

    cdef inline void _keep(self, Py_ssize_t at) noexcept

    @cython.locals(source=cython.p_int, target=cython.p_int, copy=Py_ssize_t)
    cdef inline Py_ssize_t _move(self, Py_ssize_t pair) noexcept
