"""Runs the lambda machine in short slices. Between them it makes room, and heeds the budget."""

from __future__ import annotations

from array import array

from bfcalc.calculi.untyped.machine.code import PAIR, RECORD, REGISTERS, Program
from bfcalc.calculi.untyped.machine.collector import Collector
from bfcalc.calculi.untyped.machine.reducer import MOST_ALLOCATED, MOST_PUSHED, Reducer
from bfcalc.core.errors import LimitError, LoopError
from bfcalc.core.limits import current_budget
from bfcalc.core.memory import CELL_BYTES, allocate

NURSERY_CELLS = 1 << 20  # 4 MB, which stays in cache
REPEATS_PER_NODE = 20  # runs may hold this many applications for each node that the cutoff allows

_ADDRESSES = (1 << 31) - 1
_OLD_GROWTH = 3  # the old pairs are collected when they have grown by this factor
_LOOKUPS_PER_SLICE = 1 << 25
_SLICES_PER_SNAPSHOT = 16
_SNAPSHOT_CELLS = 400
_SNAPSHOTS_KEPT = 1000


class Machine:
    def __init__(
        self, program: Program, under_binders: bool = True, nursery_cells: int = NURSERY_CELLS
    ) -> None:
        self._program = program
        nursery = len(program.cells)
        old = nursery + nursery_cells
        self.reducer = Reducer(nursery, old, program.free_variables + 1, under_binders)
        self._nursery_cells = nursery_cells
        self._old_free = old
        self._old_limit = self._limit_for(0)
        self._live = 0  # the cells that survived the last full collection
        self._spare = allocate(1)
        self._fuel = max(1, nursery_cells // MOST_ALLOCATED)
        self._fuel = min(self._fuel, 1 + _LOOKUPS_PER_SLICE // (1 + program.deepest_variable))
        self.cells = allocate(self._old_limit + 2 * nursery_cells)
        self.cells[:nursery] = array("i", program.cells)
        self.stack = allocate(nursery_cells)
        self._updated = allocate(2 * self._fuel)
        self._out = allocate(RECORD * self._fuel)
        self._snapshots: set[tuple[int, ...]] = set()
        self.collections = [0, 0]  # of the nursery, and of everything

    @property
    def output(self) -> memoryview:
        return self._out[: self.reducer.records * RECORD]

    def run(self, cutoff: int, most_steps: int | None = None) -> bool:
        """Runs to the end or for `most_steps`. False if the normal form outgrows the cutoff."""
        budget, reducer = current_budget(), self.reducer
        taken = slices = 0
        while not reducer.finished and taken != most_steps:
            fuel = budget.allowance(self._make_room())
            fuel = fuel if most_steps is None else min(fuel, most_steps - taken)
            steps = reducer.run((self.cells, self.stack, self._updated, self._out), fuel)
            if reducer.nodes > cutoff or reducer.repeats > cutoff * REPEATS_PER_NODE:
                budget.steps += steps
                return False
            budget.spend(steps, self._heap_cells // PAIR)
            taken += steps
            slices += 1
            if most_steps is None and slices % _SLICES_PER_SNAPSHOT == 0:
                self._refuse_loop()
        return True

    # Memory

    @property
    def _heap_cells(self) -> int:
        reducer = self.reducer
        return reducer.free - reducer.nursery + self._old_free - reducer.old

    def _reserve(self, more_cells: int) -> None:
        in_use = self._old_free + self.reducer.top + self.reducer.records * RECORD
        current_budget().reserve((in_use - self._nursery_cells + more_cells) * CELL_BYTES)

    def _make_room(self) -> int:
        """How many instructions can run with no check."""
        reducer, fuel = self.reducer, self._fuel
        nearly_full = reducer.old - reducer.free < max(MOST_ALLOCATED, self._nursery_cells // 4)
        if nearly_full or reducer.remembered > fuel:
            # A dead old thunk keeps alive the whole lazy stream that it was updated with. So while
            # little is live, collecting everything is cheaper than collecting the nursery.
            little_is_live = self._live + reducer.top + reducer.nursery < self._nursery_cells // 2
            if little_is_live or self._old_free > self._old_limit:
                self._collect_everything()
            else:
                self._collect_nursery()
        self.stack = self._grown(self.stack, reducer.top + 1, fuel * MOST_PUSHED)
        self._out = self._grown(self._out, reducer.records * RECORD, fuel * RECORD)
        return min(fuel, (reducer.old - reducer.free) // MOST_ALLOCATED)

    def _grown(self, cells: memoryview, used: int, wanted: int) -> memoryview:
        if used + wanted <= len(cells):
            return cells
        self._reserve(used)
        larger = allocate(4 * (used + wanted))
        larger[:used] = cells[:used]
        return larger

    def _collect_nursery(self) -> None:
        reducer, cells = self.reducer, self.cells
        collector = Collector(cells, cells, reducer.nursery, reducer.old, self._old_free)
        collector.keep_pairs(self._updated, reducer.remembered)
        self._collect(collector, cells, reducer.lowest, self._old_free)
        self.collections[0] += 1
        self._reserve(0)

    def _collect_everything(self) -> None:
        reducer = self.reducer
        self._reserve(self._heap_cells)
        wanted = self._limit_for(self._heap_cells) + 2 * self._nursery_cells
        target = self._spare
        if len(target) < wanted:
            target = allocate(min(_ADDRESSES, 2 * wanted))
        if self._heap_cells < 2 * self._nursery_cells:  # fresh pages cost more than such a copy
            self._spare = self.cells
        else:
            self._spare = allocate(1)
        target[: reducer.nursery] = self.cells[: reducer.nursery]
        collector = Collector(self.cells, target, reducer.nursery, self._old_free, reducer.old)
        collector.keep_cells(self._program.constants, reducer.nursery)
        self._collect(collector, target, 0, reducer.old)
        self._live = self._heap_cells
        self._old_limit = self._limit_for(self._live)
        self.collections[1] += 1
        if self._old_free + self._nursery_cells > self._old_limit:
            raise LimitError("stopped at the machine's limit of 8 GB of closures")

    def _collect(self, collector: Collector, target: memoryview, lowest: int, first: int) -> None:
        reducer = self.reducer
        collector.keep_cells(REGISTERS, REGISTERS + PAIR)
        collector.keep_stack(self.stack, lowest, reducer.top + 1)
        collector.finish(first)
        self.cells, self._old_free = target, collector.free
        reducer.free, reducer.lowest, reducer.remembered = reducer.nursery, reducer.top, 0

    def _limit_for(self, live_cells: int) -> int:
        """Where the old pairs may grow to. The room pays for the next look at every root."""
        reducer = self.reducer
        room = _OLD_GROWTH * (live_cells + self._nursery_cells) + reducer.top + reducer.nursery
        return min(reducer.old + room, _ADDRESSES - 3 * self._nursery_cells)

    # Loops

    def _refuse_loop(self) -> None:
        """A state that comes twice, with a beta step between, will come for ever."""
        snapshot = self._snapshot()
        if snapshot in self._snapshots:
            raise LoopError("the term loops: its evaluation returns to an earlier state")
        if len(self._snapshots) > _SNAPSHOTS_KEPT:
            self._snapshots.clear()
        if snapshot is not None:
            self._snapshots.add(snapshot)

    def _snapshot(self) -> tuple[int, ...] | None:
        """The state with its pairs numbered as they are met, unless it is large."""
        reducer, cells, constants = self.reducer, self.cells, self._program.constants
        if reducer.top > _SNAPSHOT_CELLS:
            return None
        stack = self.stack[: reducer.top + 1].tolist()
        state = [cells[REGISTERS], cells[REGISTERS + 1], *map(abs, stack)]
        numbers: dict[int, int] = {}
        for at, cell in enumerate(state):
            if cell >= constants:
                if cell not in numbers:
                    numbers[cell] = cell if cell < reducer.nursery else reducer.old + len(numbers)
                    state += cells[cell : cell + PAIR]
                state[at] = numbers[cell]
            if at > _SNAPSHOT_CELLS:
                return None
        progress = (reducer.nodes, reducer.repeats, reducer.arguments, reducer.top)
        return (*progress, *(entry < 0 for entry in stack), *state)
