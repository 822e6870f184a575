"""A call-by-need machine for System F-omega-mu-i: Krivine's, with updates, that also passes types.

    control              top of the stack     next
    x                                         x's closure; push an update unless it is a value
    e1 e2                                     e1; push a closure of e2
    e T                                       e; push T, with its substitution delayed
    unfold F T e                              e; push the unfolding
    fold F T e                                a FOLDED value that holds a closure of e
    a numeral                                 zero's code, or a successor's with the numeral before
    a value              an update            the same; overwrite the closure with the value
    \\x:T. e              a closure            e, with x bound to it             (a step)
    /\\X:K. e             a type               e, with X bound to it             (a step)
    FOLDED               an unfolding         the closure that it holds         (a step)
    STUCK                anything else        STUCK, with that added to its spine

The code is well typed, so no other pair meets.
"""

from __future__ import annotations

from bfcalc.calculi.fomega.machine.encoding import (
    APPLY,
    BOUNDARY,
    CLOSED_TYPE,
    CODE,
    DEFINITION,
    EMPTY,
    ENVIRONMENT,
    FOLD,
    LAMBDA,
    NUMERAL,
    STUCK,
    TYPE_LAMBDA,
    TYPE_VARIABLE,
    TYPES,
    VALUE,
    VARIABLE,
)
from bfcalc.calculi.fomega.machine.heap import Code, Heap


class Machine:
    def __init__(self, heap: Heap) -> None:
        self.heap = heap
        self.fuel = 0  # how many more steps it may take
        # For the code of each folded value that is known to be a `succ n`, the code of its `n`.
        self.predecessors: dict[Code, Code] = {}
        self.to_skip = 0  # how many more successors `run` may pass

    def start(self, closure: int) -> None:
        self.heap.push(BOUNDARY)
        self.heap.push(-closure)
        self.heap.control = closure

    def has_room(self) -> bool:
        return self.heap.free < self.heap.last_cell and self.heap.top < self.heap.last_entry

    def run(self) -> bool:
        """Whether `control` reached weak head normal form, before the fuel or the room ran out.

        While `to_skip` allows, a result `succ n` gives way to `n`, which is evaluated in turn
        unless it is a literal. So a large number is counted without leaving compiled code.
        """
        heap = self.heap
        while self._reduce():
            code = self.predecessors.get(heap.code_of(heap.control)) if self.to_skip else None
            if code is None:
                return True
            contents = heap.cells[heap.cells[heap.control + ENVIRONMENT] + VALUE]
            heap.control = self.suspend(code, heap.cells[contents + ENVIRONMENT], EMPTY)
            self.to_skip -= 1
            if not self.to_skip or heap.code_of(heap.control).tag == NUMERAL:
                return True
            self.start(heap.control)
        return False

    def suspend(self, code: Code, environment: int, types: int) -> int:
        """A closure for the code: the existing one, if the code is only a name."""
        heap = self.heap
        if code.tag == VARIABLE:
            return heap.value_at(environment, code.index)
        if code.tag == DEFINITION:
            closure = heap.definitions.get(code, EMPTY)
            if closure == EMPTY:
                closure = heap.definitions[code] = heap.close(code.first, EMPTY, EMPTY)
            return closure
        if code.tag <= STUCK:
            return heap.close(code, environment, types)
        if code.tag == TYPE_VARIABLE:
            return heap.image_of(code, types)
        return heap.close(code, EMPTY, EMPTY if code.tag == CLOSED_TYPE else types)

    def _reduce(self) -> bool:
        heap = self.heap
        cells, stack, top = heap.cells, heap.stack, heap.top
        closure, is_done = heap.control, False
        code = heap.code_of(closure)
        environment, types = cells[closure + ENVIRONMENT], cells[closure + TYPES]
        while heap.free < heap.last_cell and top < heap.last_entry:
            tag, entry = code.tag, stack[top]
            if tag == APPLY:
                top += 1
                stack[top] = self.suspend(code.second, environment, types)
                code = code.first
                continue
            if tag <= DEFINITION:
                closure = self.suspend(code, environment, types)
            elif tag == FOLD:
                environment = heap.extend(EMPTY, self.suspend(code.first, environment, types))
                code = code.second
                continue
            elif tag == NUMERAL:
                value = ~environment if environment < 0 else code.index
                if value:
                    environment = heap.extend(EMPTY, heap.close(code, ~(value - 1), EMPTY))
                    code = code.first
                else:
                    code, environment = code.second, EMPTY
                continue
            elif entry == BOUNDARY:
                top, is_done = top - 1, True
                break
            elif entry < 0:
                top -= 1
                heap.overwrite(-entry, code, environment, types)
                continue
            elif tag == STUCK:
                top -= 1
                environment = heap.extend(environment, entry)
                continue
            elif not self.fuel:
                break
            else:
                self.fuel -= 1
                top -= 1
                if tag == LAMBDA:
                    environment = heap.extend(environment, entry)
                    code = code.first
                    continue
                if tag == TYPE_LAMBDA:
                    types = heap.bind(code, entry, types)
                    code = code.first
                    continue
                closure = cells[environment + VALUE]
            code = heap.codes[cells[closure + CODE]]
            environment, types = cells[closure + ENVIRONMENT], cells[closure + TYPES]
            if code.tag < LAMBDA:
                top += 1
                stack[top] = -closure
                cells[closure + ENVIRONMENT] = EMPTY  # so that what it no longer needs can be freed
        heap.top, heap.control = top, heap.close(code, environment, types)
        return is_done
