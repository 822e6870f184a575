cimport cython

from bfcalc.machine.heap cimport Heap

cdef int Y, K, S, F, E, NO_MATCH, NOTHING, LINK, INERT, UNBOUNDED, HEADER, SPLIT, BUILD
cdef int DONE, PAUSED, STUCK, LOOPS, FAILED, NEEDS_COMBINATOR, CUT, HEAD_NORMAL, VISITED


@cython.final
cdef class Reducer:
    cdef Heap heap
    cdef int[::1] code, arities, entries, registers
    cdef bint fuse
    cdef public bint evaluating
    cdef public int floor, base, wanted
    cdef public long long steps, visited

    @cython.locals(count=int)
    cdef inline bint is_factorable(self, int node) noexcept

    @cython.locals(
        heap=Heap, cells=int[::1], stack=int[::1], code=int[::1], registers=int[::1],
        steps=cython.longlong, status=int, fused_k=int,
        sp=Py_ssize_t, top=Py_ssize_t, base=Py_ssize_t, clean=Py_ssize_t, nursery=Py_ssize_t,
        deepest=Py_ssize_t, count=Py_ssize_t, pc=Py_ssize_t, captured=Py_ssize_t,
        index=Py_ssize_t, target=Py_ssize_t, chosen=Py_ssize_t,
        node=Py_ssize_t, left=Py_ssize_t, right=Py_ssize_t, argument=Py_ssize_t, inner=Py_ssize_t,
    )
    cpdef int evaluate(self, long long until) except -1

    @cython.locals(heap=Heap, node=int, status=int, index=int)
    cpdef int normalise(self, long long until, long long cutoff) except -1
