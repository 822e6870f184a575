cimport cython

from bfcalc.core cimport memory

cdef Py_ssize_t GRAB, STUCK, PUSH_VARIABLE, PUSH_CLOSURE, PUSH_TRIMMED, PUSH_COPIED, PUSH_CONSTANT
cdef Py_ssize_t ENTER_VARIABLE, ENTER_CONSTANT, FOLLOW, RUN, UNWIND
cdef Py_ssize_t REGISTERS, STUCK_CODE, FOLLOW_CODE, RUN_CODE, UNWIND_CODE
cdef Py_ssize_t BOUNDARY, BINDER, RECORD, LONGEST_RUN


@cython.final
cdef class Reducer:
    cdef public Py_ssize_t nursery, old, free, top, lowest, remembered
    cdef public Py_ssize_t first_bound, arguments, records
    cdef public long long nodes, repeats
    cdef public bint under_binders, finished

    @cython.locals(
        cells=cython.p_int, stack=cython.p_int, updated=cython.p_int, out=cython.p_int,
        code=Py_ssize_t, env=Py_ssize_t, free=Py_ssize_t, top=Py_ssize_t, lowest=Py_ssize_t,
        steps=Py_ssize_t, operation=Py_ssize_t, entry=Py_ssize_t, closure=Py_ssize_t,
        operands=Py_ssize_t,
    )
    cpdef Py_ssize_t run(self, arrays, Py_ssize_t fuel)

    cdef inline void _update(
        self, int *cells, int *updated, Py_ssize_t thunk, Py_ssize_t code, Py_ssize_t env
    ) noexcept

    @cython.locals(last=Py_ssize_t)
    cdef inline void _write_application(self, int *out, Py_ssize_t variable) noexcept

    @cython.locals(at=Py_ssize_t)
    cdef inline void _write(
        self, int *out, Py_ssize_t first, Py_ssize_t second, Py_ssize_t third
    ) noexcept


cdef Py_ssize_t _drop(int *cells, Py_ssize_t env, Py_ssize_t count) noexcept
