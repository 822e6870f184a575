cimport cython

from bfcalc.calculi.fomega.machine.heap cimport Code, Heap, word


@cython.final
cdef class Machine:
    cdef readonly Heap heap
    cdef readonly dict predecessors
    cdef public long long fuel, to_skip

    cpdef void start(self, word closure) noexcept
    cpdef bint has_room(self) noexcept

    @cython.locals(heap=Heap, code=Code, contents=word)
    cpdef bint run(self) except -1

    @cython.locals(heap=Heap, closure=word)
    cpdef word suspend(self, Code code, word environment, word types) except -1

    @cython.locals(
        heap=Heap, cells=cython.p_int, stack=cython.p_int, code=Code, tag=int, is_done=bint,
        top=word, closure=word, environment=word, types=word, entry=word, value=word,
    )
    cdef bint _reduce(self) except -1
