cimport cython
from libc.stdint cimport int64_t

cimport bfcalc.calculi.factor.machine.encoding as encoding
from bfcalc.calculi.factor.machine.heap cimport Heap, word
from bfcalc.calculi.factor.machine.packing cimport Packer
from bfcalc.calculi.factor.machine.reducer cimport Reducer
from bfcalc.core cimport memory

# These passes of GCC's keep addresses in registers that the loop cannot spare. Without them it runs
# an eighth fewer instructions.
cdef extern from *:
    """
    #if defined(__GNUC__) && !defined(__clang__)
    #pragma GCC optimize("no-tree-slsr,no-ivopts,no-tree-fre,no-tree-pre,no-tree-dominator-opts")
    #endif
    """


# A method that may raise says so by returning -2, which is neither an address nor a reference.
@cython.final
cdef class Executor:
    cdef object __weakref__
    cdef Heap heap
    cdef Packer packer
    cdef word nought
    cdef Reducer reducer
    cdef int missing
    cdef readonly word wanted, wanted_arguments

    @cython.locals(cells=cython.p_int, code=cython.p_int, registers=cython.p_int, instruction=int)
    cdef word execute(self, Heap heap, word pc) except -2

    @cython.locals(subject=word, again=word, fields=word, branches=word, value=word, shape=word)
    cdef inline word case(self, Heap heap, int *cells, int *code, int *registers, word pc) except -2

    @cython.locals(
        subject=word, again=word, parts=word, if_atom=word, if_compound=word, value=word
    )
    cdef inline word split(self, Heap heap, int *cells, int *code, int *registers, word pc) except -2

    @cython.locals(
        function=word, again=word, if_true=word, if_false=word, otherwise=word, value=word, shape=word
    )
    cdef inline word select(self, Heap heap, int *cells, int *code, int *registers, word pc) noexcept

    @cython.locals(target=word, header=word, count=word, sources=word, node=word)
    cdef inline word new(self, Heap heap, int *cells, int *code, int *registers, word pc) noexcept

    @cython.locals(header=word, count=word, sources=word, node=word)
    cdef inline word construct(self, Heap heap, int *cells, int *code, int *registers, word pc) noexcept

    @cython.locals(target=word, function=word, argument=word)
    cdef inline word apply(self, Heap heap, int *code, int *registers, word pc) noexcept

    @cython.locals(target=word, source=word)
    cdef inline word move(self, int *code, int *registers, word pc) noexcept

    @cython.locals(header=word, count=word, sources=word, first=word, following=word)
    cdef inline word push(self, Heap heap, int *code, int *registers, word pc) noexcept

    @cython.locals(start=word, entry=word, moves=word)
    cdef inline word jump(self, Heap heap, int *code, int *registers, word pc) noexcept

    @cython.locals(function=word, again=word, count=word, moves=word, value=word)
    cdef inline word call(self, Heap heap, int *cells, int *code, int *registers, word pc) except -2

    @cython.locals(source=word, value=word, first=word)
    cdef inline word return_(self, Heap heap, int *cells, int *code, int *registers, word pc) noexcept

    @cython.locals(low=word)
    cdef inline word count(self, int *code, int *registers, word pc) noexcept

    @cython.locals(
        operation=word, left=word, right=word, again=word, source=word, target=word, following=word,
        result=word, waiting=word
    )
    cdef inline word compute(
        self, Heap heap, int *cells, int *code, int *registers, word pc
    ) except -2

    @cython.locals(
        operation=word, left=word, right=word, again=word, source=word, if_true=word, if_false=word,
        m=int64_t, n=int64_t, waiting=word, result=word
    )
    cdef inline word test(self, Heap heap, int *cells, int *code, int *registers, word pc) except -2

    @cython.locals(operation=word, first=word, again=word, source=word, following=word)
    cdef inline word demand(
        self, Heap heap, int *cells, int *code, int *registers, word pc
    ) except -2

    @cython.locals(
        operation=word, left=word, right=word, target=word, if_done=word, otherwise=word,
        result=word
    )
    cdef inline word speculate(
        self, Heap heap, int *cells, int *code, int *registers, word pc
    ) noexcept

    @cython.locals(
        subject=word, again=word, wanted=int64_t, if_equal=word, if_different=word, otherwise=word,
        value=int64_t
    )
    cdef inline word numeral(
        self, Heap heap, int *cells, int *code, int *registers, word pc
    ) noexcept

    @cython.locals(
        again=word, pending=word, false=word, left=word, right=word, verdict=word,
        stack=cython.p_int, sp=word, is_over=bint
    )
    cdef word compare(self, Heap heap, int *cells, int *code, int *registers, word pc) except -2

    @cython.locals(header=word, other=word, index=word)
    cdef inline word compare_heads(
        self, Heap heap, int *cells, int *registers, word left, word right, word pending
    ) except -2

    @cython.locals(holder=word, start=word)
    cdef word spell(self, Heap heap, int *cells, int *registers) except -2

    cdef inline int64_t small(self, Heap heap, int *cells, word reference) noexcept

    @cython.locals(m=int64_t, n=int64_t, result=int64_t, node=word)
    cdef inline word small_result(
        self, Heap heap, int *cells, word operation, word left, word right
    ) noexcept

    @cython.locals(cells=cython.p_int, first=word, other=word)
    cdef word wait_for_operands(
        self, Heap heap, word operation, word left, word right, word again
    ) except -2

    @cython.locals(value=int64_t)
    cdef inline bint needs_other(self, Heap heap, int *cells, word operation, word first) except -1

    @cython.locals(value=word)
    cdef inline bint is_ready(self, Heap heap, int *cells, word reference) noexcept

    @cython.locals(value=word)
    cdef word wait_for(self, Heap heap, word again, word reference) noexcept

    @cython.locals(
        value=word, again=word, constructor=word, layers=word, target=word, if_peeled=word,
        otherwise=word,
    )
    cdef word peel(self, Heap heap, int *cells, int *code, int *registers, word pc) noexcept

    cdef word pause(self, Heap heap, word block) noexcept

    cdef word inspect(self, Heap heap, word again, word value) noexcept

    cdef bint is_factorable(self, word value) noexcept

    @cython.locals(block=word, entry=word)
    cdef inline word enter(self, Heap heap, word closure, word arguments) noexcept

    @cython.locals(node=word, index=word)
    cdef inline word applied(self, Heap heap, word head, word count) except -2

    @cython.locals(node=word)
    cdef inline word application(self, Heap heap, word function, word argument) noexcept

    @cython.locals(head=word, count=word, node=word, index=word)
    cdef word flattened(self, Heap heap, word value) except -2

    @cython.locals(index=word)
    cdef inline word gather(
        self, int *to, word at, int *registers, int *names, word first, word count
    ) noexcept

    @cython.locals(index=word)
    cdef inline void scatter(
        self, int *registers, int *blocks, word block, int *source, word at
    ) noexcept

    @cython.locals(index=word)
    cdef inline void copy(self, int *to, word at, int *source, word first, word count) noexcept

    @cython.locals(index=word, target=word, source=word)
    cdef inline void move_arguments(self, int *code, int *registers, word moves) noexcept

    cdef inline bint has_room(self, Heap heap) noexcept

    @cython.locals(size=word, sp=word)
    cdef inline void push_frame(self, Heap heap, int *registers, word block) noexcept

    @cython.locals(stack=cython.p_int, blocks=cython.p_int, sp=word, block=word)
    cdef inline word give(self, Heap heap, int *cells, int *registers, word value) noexcept

    @cython.locals(blocks=cython.p_int, block=word, index=word)
    cdef inline word force(self, Heap heap, int *cells, int *registers, word thunk) noexcept

    @cython.locals(stack=cython.p_int, sp=word)
    cdef inline void start_update(self, Heap heap, int *cells, word node, word room) noexcept

    @cython.locals(stack=cython.p_int, sp=word, node=word)
    cdef inline word place_for_result(self, Heap heap, int *cells, word fields) noexcept

    cdef inline void overwrite(self, Heap heap, int *cells, word node, word first, word second) noexcept

    @cython.locals(end=word)
    cdef inline word followed(self, Heap heap, int *cells, word node) noexcept

    @cython.locals(first=word, second=word)
    cdef inline word shape_of(self, Heap heap, int *cells, word value) noexcept

    @cython.locals(header=word, fields=word, node=word)
    cdef inline word extended(self, Heap heap, int *cells, word head, word count) except -2
