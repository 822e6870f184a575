cimport cython

cimport bfcalc.calculi.factor.machine.encoding as encoding
cimport bfcalc.calculi.factor.machine.control as control
from bfcalc.calculi.factor.machine.executor cimport Executor
from bfcalc.calculi.factor.machine.heap cimport Heap, word
from bfcalc.calculi.factor.machine.reducer cimport Reducer


@cython.final
cdef class Normaliser:
    cdef Heap heap
    cdef Reducer reducer
    cdef Executor executor
    cdef long long cutoff, nodes_left, layers_left, layers
    cdef word floor
    cdef readonly word repeating

    @cython.locals(heap=Heap)
    cpdef int evaluate(self) except -1

    @cython.locals(heap=Heap, node=word, status=int, index=word)
    cpdef int normalise(self) except -1

    cdef inline bint is_marked(self, word node) noexcept

    @cython.locals(heap=Heap, unary=word, fields=word, size=word, index=word)
    cdef inline visit(self, word node)

    cdef count_layers(self, word packed)

    @cython.locals(first=word)
    cdef inline word head(self, word node) noexcept

    @cython.locals(first=word, index=word)
    cpdef list parts(self, word node)

    cdef inline word width(self, word first) noexcept

    @cython.locals(head=word)
    cdef inline word unary(self, word node) noexcept

    @cython.locals(unary=word, times=word)
    cpdef tuple run(self, word node)
