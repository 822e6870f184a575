"""Takes a reference to its value, passing between the reducer and compiled code.

The loop holds one reference. If that is not yet a value, the reducer or the executor works on it.
If it is a value, it goes to the frame on top of the stack, which says what to do next.
"""

from __future__ import annotations

from bfcalc.calculi.factor.machine import encoding
from bfcalc.calculi.factor.machine.encoding import (
    BLACK_HOLE,
    BOTTOM,
    DONE,
    LOOPS,
    NOTHING,
    PAUSED,
    REMEMBER,
    STOP,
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
        first = cells[value] if value >= 0 else K  # an atom is a value, and so is `K a`
        frame, pc = stack[heap.sp], STOP
        is_closure = encoding.is_closure(first)

        if first == BLACK_HOLE:
            status = LOOPS
        elif encoding.is_thunk(first):
            pc = executor.force(heap, cells, registers, value)
        elif encoding.is_application(first) and first != K and not is_reduced:
            heap.sp += 1
            stack[heap.sp] = value
            if reducer.reduce() != DONE:
                return reducer.status
            value, is_reduced = stack[heap.sp], True
            heap.sp -= 1

        elif encoding.is_code_frame(frame) or frame == UPDATE:
            pc = executor.give(heap, cells, registers, value)
        elif is_closure and frame >= 0:
            # The application may be shared, so it is called with one argument, and then updated.
            heap.sp -= 1
            registers[0] = cells[frame + 1]
            executor.start_update(heap, cells, frame, 1)
            pc = executor.enter(heap, value, 1)
        # Any other frame wants a closure's combinator, which its second cell has once it is made.
        elif is_closure and cells[value + 1] == BLACK_HOLE:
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
        else:  # an INSPECT frame has its value, or an application's function has been evaluated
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
