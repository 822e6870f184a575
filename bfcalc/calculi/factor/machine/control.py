"""Takes a reference to its value, passing between the reducer and compiled code.

There is one reference in hand. If that is not a value it is entered, and if it is, it goes to the
frame on top of the stack.
"""

from __future__ import annotations

from bfcalc.calculi.factor.machine.encoding import (
    BLACK_HOLE,
    BOTTOM,
    CLOSURE,
    DONE,
    LAST_ATOM,
    LAST_HEADER,
    LOOPS,
    NOTHING,
    PAUSED,
    REMEMBER,
    STOP,
    THUNK,
    UPDATE,
    K,
)
from bfcalc.calculi.factor.machine.executor import Executor
from bfcalc.calculi.factor.machine.heap import Heap
from bfcalc.calculi.factor.machine.reducer import Reducer


def evaluate(heap: Heap, reducer: Reducer, executor: Executor) -> int:
    """Replaces the reference on top of the stack by its value, or pauses on the way."""
    cells, stack, registers = heap.cells, heap.stack, heap.registers
    value, is_reduced, status = stack[heap.sp], False, PAUSED
    heap.sp -= 1
    while status == PAUSED and executor.has_room(heap):
        heap.clean = min(heap.clean, heap.sp)
        value = executor.followed(heap, cells, value)
        first, frame, pc = cells[value] if value >= 0 else K, stack[heap.sp], STOP
        is_closure = THUNK < first <= CLOSURE

        if first == BLACK_HOLE:
            status = LOOPS
        elif LAST_HEADER < first <= THUNK:
            pc = executor.force(heap, cells, registers, value)
        elif first >= LAST_ATOM and first != K and not is_reduced:  # an atom or `K a` is a value
            heap.sp += 1
            stack[heap.sp] = value
            if reducer.reduce() != DONE:
                return reducer.status
            value, is_reduced = stack[heap.sp], True
            heap.sp -= 1

        elif frame <= THUNK or frame == UPDATE:
            pc = executor.give(heap, cells, registers, value)
        elif is_closure and frame >= 0:  # the application may be shared, so it is a call by itself
            heap.sp -= 1
            registers[0] = cells[frame + 1]
            executor.start_update(heap, cells, frame, 1)
            pc = executor.enter(heap, value, 1)
        elif is_closure and cells[value + 1] == BLACK_HOLE:  # from here, something looks inside it
            status = LOOPS
        elif is_closure and cells[value + 1] != NOTHING:
            value, is_reduced = cells[value + 1], True
        elif is_closure:
            cells[value + 1], registers[0] = BLACK_HOLE, value
            heap.sp += 2
            stack[heap.sp - 1], stack[heap.sp] = value, REMEMBER
            pc = executor.enter(heap, value, 0)
        elif frame == REMEMBER:
            heap.sp -= 2
            closure = stack[heap.sp + 1]
            executor.overwrite(heap, cells, closure, cells[closure], value)
        elif frame == BOTTOM:
            status = DONE
        else:  # an inspection is over, or an application is to be tried again
            heap.sp -= 1
            if frame >= 0:
                value, is_reduced = frame, False

        if pc != STOP:
            value, is_reduced = executor.execute(heap, pc), False
        if executor.missing:
            return executor.missing
    heap.sp += 1
    stack[heap.sp] = value
    heap.clean = min(heap.clean, heap.sp)
    return status
