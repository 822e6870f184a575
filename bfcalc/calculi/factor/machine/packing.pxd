cimport cython
from libc.stdint cimport int64_t

cimport bfcalc.calculi.factor.machine.encoding as encoding
cimport bfcalc.core.memory as memory
from bfcalc.calculi.factor.machine.heap cimport Heap, word


@cython.final
cdef class Operation:
    cdef object function, in_pieces
    cdef readonly word arity, left, right, result, then
    cdef readonly bint right_first


@cython.final
cdef class Packer:
    cdef Heap heap
    cdef list operations
    cdef double one_piece
    cdef word spelling, debt, length
    cdef readonly word nought
    cdef word positive, negative, one, even, odd, zero, succ
    cdef word no_bits, bit0, bit1, text, nil, cons, pair

    @cython.locals(operation=Operation)
    cdef bint is_right_first(self, word index) noexcept

    @cython.locals(operation=Operation)
    cdef bint needs_other(self, word index, word first) except -1

    @cython.locals(operation=Operation, first=word, second=word, holder=word)
    cdef word result(self, word index, word left, word right) except -2

    @cython.locals(text=str, end=word, rest=word, head=word, index=word)
    cdef word spell(self, word holder, word start) except -2

    @cython.locals(bits=word, head=word)
    cdef word pack(self, word kind, value) except -2

    @cython.locals(node=word)
    cdef word small(self, word kind, int64_t value) noexcept

    @cython.locals(end=word)
    cdef word character(self, word code_point) noexcept

    @cython.locals(node=word)
    cdef word large(self, word header, word head, value, word size) except -2

    @cython.locals(cells=cython.p_int, node=word)
    cdef inline word node(self, word header, word first, word second) noexcept

    @cython.locals(node=word)
    cdef inline word unary(self, word constructor, word argument) noexcept

    cpdef value(self, word node)

    @cython.locals(node=word)
    cdef double bits_in(self, word reference) noexcept

    @cython.locals(kind=word, value=int64_t)
    cdef word head(self, word node) noexcept

    @cython.locals(kind=word, value=int64_t)
    cdef word argument(self, word node) except -2

    cdef word unpacked(self, word node) except -2

    @cython.locals(rest=int64_t)
    cdef word peeled(self, word node, word constructor, word layers) noexcept

    @cython.locals(cells=cython.p_int)
    cdef bint are_equal(self, word left, word right) except -1

    @cython.locals(node=word, end=word, packed=word)
    cdef known(self, word kind, word reference)

    cdef inline bint is_packed_as(self, word kind, word node) noexcept

    @cython.locals(sign=word)
    cdef integer(self, word node)

    @cython.locals(
        items=word, node=word, head=word, _=word,
        value=int64_t, bit=int64_t, higher=int64_t, end=int64_t,
    )
    cdef code_point(self, word string)

    @cython.locals(end=word, start=word, word_of_bits=int64_t, bit=int64_t, _=word, piece=object)
    cdef digits(self, word node)

    @cython.locals(is_short=bint, landmark=word, head=word)
    cdef word chain(self, word node, word first, word second) noexcept

    @cython.locals(first=word)
    cdef word constructor(self, word node) noexcept

    cdef inline word field(self, word node, word number) noexcept
