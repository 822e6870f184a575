"""The inner loop of the lambda machine. code.py describes what it works on."""

from __future__ import annotations

from collections.abc import Sequence

from bfcalc.calculi.untyped.machine.code import (
    BINDER,
    BOUNDARY,
    ENTER_CONSTANT,
    ENTER_VARIABLE,
    FOLLOW,
    FOLLOW_CODE,
    GRAB,
    LONGEST_RUN,
    PUSH_CLOSURE,
    PUSH_CONSTANT,
    PUSH_COPIED,
    PUSH_TRIMMED,
    PUSH_VARIABLE,
    RECORD,
    REGISTERS,
    RUN,
    RUN_CODE,
    STUCK,
    STUCK_CODE,
    UNWIND,
    UNWIND_CODE,
)
from bfcalc.core import memory
from bfcalc.core.memory import Cells

# The most that one instruction allocates and pushes. It remembers and writes one thing at most.
MOST_ALLOCATED = 6
MOST_PUSHED = 2


class Reducer:
    """The registers. `run` checks no bounds: its caller grants only the fuel there is room for."""

    def __init__(self, nursery: int, old: int, first_bound: int, under_binders: bool) -> None:
        self.nursery = nursery  # where each region starts
        self.old = old
        self.free = nursery
        self.top = 0
        self.lowest = 0  # the stack below this has not changed since the last collection
        self.remembered = 0  # how many pairs outside the nursery have been updated since then
        self.under_binders = under_binders
        self.finished = False
        self.first_bound = first_bound
        self.arguments = 0  # those unwound so far
        self.records = 0
        self.nodes = 0  # of the normal form so far, a run counting as one application
        self.repeats = 0  # the other applications of runs

    def run(self, arrays: Sequence[Cells], fuel: int) -> int:
        """Runs at most `fuel` instructions, and returns how many were beta steps."""
        cells, stack = memory.pointer(arrays[0]), memory.pointer(arrays[1])
        updated, out = memory.pointer(arrays[2]), memory.pointer(arrays[3])
        code, env = cells[REGISTERS], cells[REGISTERS + 1]
        free, top, lowest = self.free, self.top, self.lowest
        steps = 0
        while fuel > 0:
            fuel -= 1
            operation = cells[code]

            if operation <= STUCK:
                entry = stack[top]
                if entry > 0:
                    top -= 1
                    cells[free] = entry
                    cells[free + 1] = env
                    env = free
                    free += 2
                    if operation == GRAB:
                        code += 2
                        steps += 1
                elif entry < 0:
                    top -= 1
                    self._update(cells, updated, -entry, code, env)
                elif not self.under_binders:
                    self.finished = True
                    break
                elif operation == STUCK:
                    code = UNWIND_CODE
                elif cells[code + 1] < 0:
                    code, env = UNWIND_CODE, cells[code + 1]
                else:  # go under the binder, with a stuck variable for its argument
                    cells[free] = STUCK_CODE
                    cells[free + 1] = -(self.first_bound + self.records)
                    cells[free + 2] = free
                    cells[free + 3] = env
                    env = free + 2
                    free += 4
                    self._write(out, BINDER, code, 0)
                    self.nodes += 1
                    code += 2
                lowest = min(lowest, top)
                continue

            if operation == PUSH_CLOSURE:
                cells[free] = cells[code + 1]
                cells[free + 1] = env
                top += 1
                stack[top] = free
                free += 2
                code += 2
                continue

            if operation == PUSH_VARIABLE:
                top += 1
                stack[top] = cells[_drop(cells, env, cells[code + 1])]
                code += 2
                continue

            if operation == ENTER_VARIABLE:
                closure = cells[_drop(cells, env, cells[code + 1])]
            elif operation == PUSH_COPIED:
                cells[free] = cells[code + 1]
                cells[free + 1] = free + 2
                cells[free + 2] = cells[_drop(cells, env, cells[code + 2])]
                top += 1
                stack[top] = free
                if cells[code + 3] < 0:
                    cells[free + 3] = 0
                    free += 4
                else:
                    cells[free + 3] = free + 4
                    cells[free + 4] = cells[_drop(cells, env, cells[code + 3])]
                    cells[free + 5] = 0
                    free += 6
                code += 4
                continue
            elif operation == PUSH_TRIMMED:
                cells[free] = cells[code + 1]
                cells[free + 1] = 0 if cells[code + 2] < 0 else _drop(cells, env, cells[code + 2])
                top += 1
                stack[top] = free
                free += 2
                code += 4
                continue
            elif operation == PUSH_CONSTANT:
                top += 1
                stack[top] = cells[code + 1]
                code += 2
                continue
            elif operation == ENTER_CONSTANT:
                closure = cells[code + 1]
            elif operation == FOLLOW:
                closure = env
            elif operation == UNWIND:
                if env > 0:  # the argument waits its turn under a boundary of its own
                    stack[top + 1] = cells[env]
                    top += 2
                    stack[top] = BOUNDARY
                    env = cells[env + 1]
                    self.arguments += 1
                    continue
                self._write_application(out, -env)
                if top == 0:
                    self.finished = True
                    break
                closure = stack[top - 1]
                top -= 2
                lowest = min(lowest, top)
            elif operation == RUN:
                operands = cells[env + 1]
                top += 1
                if cells[env] == -1:
                    stack[top] = cells[cells[operands + 1]]
                else:
                    cells[free] = cells[env] + 1
                    cells[free + 1] = operands
                    cells[free + 2] = RUN_CODE
                    cells[free + 3] = free
                    stack[top] = free + 2
                    free += 4
                closure = cells[operands]
            else:  # START_RUN
                cells[free] = stack[top - 1]
                cells[free + 1] = 0
                cells[free + 2] = stack[top]
                cells[free + 3] = free
                cells[free + 4] = -cells[code + 1]
                cells[free + 5] = free + 2
                code, env = RUN_CODE, free + 4
                free += 6
                top -= 2
                lowest = min(lowest, top)
                continue

            code, env = cells[closure], cells[closure + 1]
            if cells[code] > STUCK and code != FOLLOW_CODE:
                if stack[top] < 0:  # a tail call: the thunk that is waiting gets the same value
                    self._update(cells, updated, closure, FOLLOW_CODE, -stack[top])
                else:
                    cells[closure + 1] = 0  # a running thunk must not keep its env alive
                    top += 1
                    stack[top] = -closure

        cells[REGISTERS], cells[REGISTERS + 1] = code, env
        self.free, self.top, self.lowest = free, top, lowest
        return steps

    def _update(self, cells: Cells, updated: Cells, thunk: int, code: int, env: int) -> None:
        cells[thunk] = code
        cells[thunk + 1] = env
        if thunk >= self.old or thunk < self.nursery:
            updated[self.remembered] = thunk
            self.remembered += 1

    def _write_application(self, out: Cells, variable: int) -> None:
        last = (self.records - 1) * RECORD
        if (
            self.arguments == 1
            and last >= 0
            and out[last] == variable
            and out[last + 1] == 1
            and out[last + 2] < LONGEST_RUN
        ):
            out[last + 2] += 1
            self.repeats += 1
        else:
            self._write(out, variable, self.arguments, 1)
            self.nodes += 1 + self.arguments
        self.arguments = 0

    def _write(self, out: Cells, first: int, second: int, third: int) -> None:
        at = self.records * RECORD
        out[at], out[at + 1], out[at + 2] = first, second, third
        self.records += 1


def _drop(cells: Cells, env: int, count: int) -> int:
    while count > 0:
        env = cells[env + 1]
        count -= 1
    return env
