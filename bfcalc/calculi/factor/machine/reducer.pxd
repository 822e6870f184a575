cimport cython

cimport bfcalc.calculi.factor.machine.encoding as encoding
from bfcalc.calculi.factor.machine.heap cimport Heap, word
from bfcalc.calculi.factor.machine.packing cimport Packer


@cython.final
cdef class Reducer:
    cdef Heap heap
    cdef Packer packer
    cdef bint fuse
    cdef int status

    @cython.locals(
        heap=Heap, cells=cython.p_int, stack=cython.p_int,
        sp=word, top=word, fuel=word, deepest=word, s=word, k=word,
        head=word, left=word, right=word, inner=word, f=word, g=word, x=word,
    )
    cdef int reduce(self) except -1

    @cython.locals(index=word)
    cdef inline bint has_arguments(self, word sp, word count) noexcept

    @cython.locals(root=word)
    cdef inline void overwrite(
        self, Heap heap, int *cells, int *stack, word sp, word left, word right
    ) noexcept

    cdef inline word inspect(self, word sp, word operand) noexcept

    @cython.locals(stack=cython.p_int, is_header=bint, is_inert=bint, is_failure=bint)
    cdef inline word leave_frame(self, word head, word sp) noexcept

    @cython.locals(combinator=word)
    cpdef word resolved(self, word node) noexcept

    @cython.locals(count=word)
    cdef inline bint is_factorable(self, word node) noexcept

    @cython.locals(first=word, fields=word, copy=word, index=word)
    cdef inline word left(self, word node) noexcept

    @cython.locals(first=word)
    cdef inline word right(self, word node) except -2
