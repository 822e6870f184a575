"""Runs the machine in slices. Between them it makes room, and keeps to the budget."""

from __future__ import annotations

import sys
from typing import NamedTuple

from bfcalc.calculi.fomega import COMPILED
from bfcalc.calculi.fomega.machine.compiler import compiled
from bfcalc.calculi.fomega.machine.encoding import (
    EMPTY,
    ENVIRONMENT,
    NODE,
    READ_AS,
    REST,
    SLACK,
    TYPES,
    UNFOLDING,
    VALUE,
)
from bfcalc.calculi.fomega.machine.heap import Code, Heap
from bfcalc.calculi.fomega.machine.reducer import Machine
from bfcalc.calculi.fomega.substitution import Substitution
from bfcalc.calculi.fomega.terms import Term, TypeApply, rebuilt
from bfcalc.calculi.fomega.type_forms import Type, substitute
from bfcalc.core.errors import LimitError
from bfcalc.core.limits import current_budget
from bfcalc.core.memory import CELL_BYTES, allocate
from bfcalc.core.recursion import Rec, unwind

FIRST_CELLS = 1 << 18  # 1 MB, which stays in cache
_SLICE = 1 << (20 if COMPILED else 14)  # steps between looks at the limits
_GROWTH = 3  # the heap may grow to so many times what the last collection had to look at
_ADDRESSES = (1 << 31) - 1


class Closure(NamedTuple):
    """A closure's cells. The two addresses are good until the machine next runs."""

    code: Code
    environment: int
    types: int

    @property
    def number(self) -> int:
        """The value of a NUMERAL."""
        return ~self.environment if self.environment < 0 else self.code.index


class Evaluator:
    """A machine that answers to the budget.

    The printer's own runs are not `counted` among the user's steps.
    """

    def __init__(self, counted: bool = True) -> None:
        self.heap = Heap(allocate(FIRST_CELLS))
        self.machine = Machine(self.heap)
        self._counted = counted
        self._issued = 0  # the fuel that has yet to be charged for, whether it is used or not
        self._spare = allocate(1)  # the array that the last collection emptied
        self._types: list[Type] = []  # those that have been read back
        self._substitutions: list[Substitution] = []

    def load(self, term: Term) -> int:
        return self.machine.suspend(unwind(compiled(term, {}, 0)), EMPTY, EMPTY)

    def force(self, closure: int, most_steps: int = sys.maxsize) -> int:
        """Evaluates the closure to weak head normal form, unless the steps run out.

        It returns a closure for what it came to. Any other address that is not on the stack is
        no longer good, since the collector may have run.
        """
        machine = self.machine
        machine.start(closure)
        while not machine.run():
            if not machine.has_room():
                self._make_room()
            elif most_steps:
                self.settle()
                fuel = min(_SLICE, most_steps)
                fuel = current_budget().allowance(fuel) if self._counted else fuel
                machine.fuel = self._issued = fuel
                most_steps -= fuel
            else:
                break
        return self.heap.control

    def skip_successors(self, closure: int, most: int) -> tuple[int, int]:
        """Passes up to `most` known successors. Gives their number, and what is under them."""
        self.machine.to_skip = most
        rest = self.force(closure)
        skipped, self.machine.to_skip = most - self.machine.to_skip, 0
        return skipped, rest

    def hold(self, closure: int) -> None:
        """Keeps a closure on the stack, where the collector finds it, until `heap.pop`."""
        if self.heap.top >= self.heap.last_entry:
            self.heap.grow_stack()
        self.heap.push(closure)

    def settle(self) -> None:
        """Charges the budget for the steps taken so far."""
        used, self._issued = self._issued - self.machine.fuel, self.machine.fuel
        if self._counted:
            current_budget().spend(used, self.heap.free // NODE)
        else:
            current_budget().poll()

    def _make_room(self) -> None:
        heap, budget = self.heap, current_budget()
        self.settle()
        if heap.top >= heap.last_entry:
            budget.reserve((heap.free + 2 * heap.top) * CELL_BYTES)
            heap.grow_stack()
        if heap.free < heap.last_cell:
            return
        self._collect(len(heap.cell_array))
        wanted = _GROWTH * (heap.free + heap.top + len(heap.definitions))
        if wanted > len(heap.cell_array):
            needed = heap.free + heap.free // 4 + 2 * SLACK
            if needed > _ADDRESSES:
                raise LimitError("stopped at the machine's limit of 8 GB of closures")
            budget.reserve(2 * needed * CELL_BYTES)  # a collection takes two arrays
            most = min(budget.max_bytes // (2 * CELL_BYTES), _ADDRESSES)
            size = min(max(wanted, 2 * len(heap.cell_array)), most)
            if size > len(heap.cell_array):
                self._collect(size)

    def _collect(self, size: int) -> None:
        target = self._spare if len(self._spare) == size else allocate(size)
        self._spare = self.heap.cell_array
        self.heap.collect(target)

    # Looking at the heap

    def closure(self, address: int) -> Closure:
        cells = self.heap.cell_array
        return Closure(
            self.heap.code_of(address), cells[address + ENVIRONMENT], cells[address + TYPES]
        )

    def applied(self, term: Term, argument: int) -> Rec[Term]:
        """The term applied to a closure that holds a type or an unfolding."""
        code, _, types = self.closure(argument)
        if code.tag == UNFOLDING:
            return rebuilt(code.source, (yield self.substitution(types)), term)
        return TypeApply(term, (yield self._type(argument)))

    def substitution(self, node: int) -> Rec[Substitution | None]:
        """Each node is read once, and then notes what it was read as, so sharing is kept."""
        cells = self.heap.cell_array
        if node == EMPTY:
            return None
        if not cells[node + READ_AS]:
            image = yield self._type(cells[node + VALUE])
            rest = yield self.substitution(cells[node + REST])
            cells[node + READ_AS] = ~len(self._substitutions)
            self._substitutions.append(Substitution(self.heap.code_of(node).type, image, rest))
        return self._substitutions[~cells[node + READ_AS]]

    def _type(self, node: int) -> Rec[Type]:
        cells = self.heap.cell_array
        if not cells[node + READ_AS]:
            code, _, types = self.closure(node)
            type = substitute(code.type, (yield self.substitution(types)))
            cells[node + READ_AS] = ~len(self._types)
            self._types.append(type)
        return self._types[~cells[node + READ_AS]]
