cimport cython
from libc.stdint cimport int64_t

cimport bfcalc.calculi.factor.machine.encoding as encoding
cimport bfcalc.core.memory as memory

ctypedef Py_ssize_t word


@cython.final
cdef class Heap:
    cdef public object cell_array, stack_array, mark_array, written_array
    cdef int *cells
    cdef int *to_cells
    cdef int *stack
    cdef int *written
    cdef unsigned char *marks
    cdef unsigned char *to_marks
    cdef int *code
    cdef int *blocks
    cdef int *registers
    cdef int *arities
    cdef public word nursery, bottom, top, old_top, sp, clean, written_count, room, deepest, fuel
    cdef word moving_below, staying_below, epoch
    cdef public word permanent
    cdef dict young_objects, old_objects
    cdef readonly int64_t old_object_bytes
    cdef readonly word charged
    cdef bint marking, is_major

    @cython.locals(end=word, following=word)
    cpdef word follow(self, word node) noexcept

    cdef void record(self, word node) noexcept

    cdef void link(self, word node, word value) noexcept

    cdef keep_large(self, word node, value)

    cdef large(self, word node)

    @cython.locals(cells=word)
    cdef void charge(self, word node) noexcept

    @cython.locals(node=word, copy=word)
    cdef sweep_objects(self, dict objects, word nursery)

    cdef inline word size(self, word first) noexcept

    @cython.locals(first=word, end=word, copy=word, size=word, index=word)
    cdef inline word move(self, word node) noexcept

    @cython.locals(first=word, size=word, index=word, copy=word)
    cdef inline word move_parts(self, word node) noexcept

    @cython.locals(end=word, index=word)
    cdef inline void move_rest(self, word copy) noexcept

    @cython.locals(first=word, index=word, register=word)
    cdef void move_constants(self, word block) noexcept

    @cython.locals(young=word)
    cdef void scan(self, word old) noexcept

    @cython.locals(old=word, index=word, cell=word)
    cdef void move_stack(self, bint stay_young) noexcept

    @cython.locals(old=word, bottom=word, top=word, index=word, marks=cython.p_uchar)
    cpdef collect_young(self, bint stay_young)

    @cython.locals(clean=word, count=word, index=word)
    cpdef collect_all(self, target, word nursery, bint stay_young)

    @cython.locals(index=word, spine=word, inspections=word)
    cpdef word waiting_nodes(self) noexcept
