cimport cython

from bfcalc.core cimport memory

ctypedef Py_ssize_t word


@cython.final
cdef class Code:
    cdef readonly int tag, index
    cdef word number
    cdef readonly object source, type
    cdef readonly Code first, second


@cython.final
cdef class Heap:
    cdef readonly object cell_array, stack_array
    cdef int *cells
    cdef int *stack
    cdef readonly word free, top, last_cell, last_entry, control
    cdef readonly dict definitions
    cdef readonly list codes
    cdef dict _numbers

    cpdef void push(self, word entry) noexcept
    cpdef word pop(self) noexcept

    @cython.locals(cells=cython.p_int, node=word)
    cdef inline word _node(self, word first, word second, word third, word fourth) noexcept

    @cython.locals(number=word)
    cdef word number_of(self, Code code) except -1

    cpdef Code code_of(self, word node)
    cpdef word close(self, Code code, word environment, word types) except -1
    cdef void overwrite(self, word closure, Code code, word environment, word types) except *

    @cython.locals(cells=cython.p_int, span=word, jump=word)
    cpdef word extend(self, word rest, word value) noexcept

    @cython.locals(cells=cython.p_int)
    cpdef word value_at(self, word environment, word index) noexcept

    cpdef word bind(self, Code binder, word image, word rest) except -1

    @cython.locals(cells=cython.p_int, near=word, passed=word, image=word)
    cdef word image_of(self, Code variable, word types) except -1

    @cython.locals(
        source=cython.p_int, cells=cython.p_int, stack=cython.p_int, at=word, entry=word, node=word,
    )
    cpdef collect(self, target)

    @cython.locals(copy=word)
    cdef inline word _moved(self, int *source, word node) noexcept
