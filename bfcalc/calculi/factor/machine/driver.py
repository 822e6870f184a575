"""Drives the machine in slices: compiles, collects, and keeps to the budget between them."""

from __future__ import annotations

from collections.abc import Callable
from typing import TYPE_CHECKING
from weakref import proxy

from bfcalc.calculi.factor import COMPILED
from bfcalc.calculi.factor.machine.encoding import (
    BOTTOM,
    LOOPS,
    MOST_CELLS,
    NEEDS_CODE,
    NEEDS_ENTRY,
    PAUSED,
)
from bfcalc.calculi.factor.machine.executor import Executor
from bfcalc.calculi.factor.machine.heap import Heap
from bfcalc.calculi.factor.machine.loader import Image
from bfcalc.calculi.factor.machine.normaliser import Normaliser
from bfcalc.calculi.factor.machine.packing import Packer
from bfcalc.calculi.factor.machine.reducer import Reducer
from bfcalc.calculi.factor.machine.shortcuts import OPERATIONS
from bfcalc.core.errors import LimitError
from bfcalc.core.limits import MEGABYTE, current_budget
from bfcalc.core.memory import CELL_BYTES, allocate

if TYPE_CHECKING:
    from bfcalc.calculi.factor.machine.compiler import Compiler

NURSERY_CELLS = 1 << 16
# Code checks for room only at calls and returns, so the nursery and the stack have this much slack
# beyond their limits. It grows if some code could need more.
SLACK_CELLS = 1 << 14
SLICE_STEPS = 2_000_000 if COMPILED else 5_000

# The old nodes may grow to GROWTH times what survived the last major collection. If the live data
# had doubled, the next one would probably free little, so they may grow to FAST_GROWTH times.
GROWTH, FAST_GROWTH = 3, 8
SPARE_NURSERIES = 8  # they may also grow by this many nurseries
SPARE_OBJECT_BYTES = 4 * MEGABYTE  # old large numbers may double, and grow by this too
PROMOTIONS = 24  # if many nodes have stayed young, all become old for this many collections
GRACE = 256  # one part in this many of the nursery is held back: see `_make_room`


def nursery_size(room: int, slack: int = SLACK_CELLS) -> int:
    return 2 * (room + slack)


class Machine:
    """One evaluation of an image. The image's `base` is the size of the nursery.

    If the image has been run before, this takes the compiler and memory of that `earlier` run.
    """

    def __init__(self, image: Image, fuse: bool, earlier: Machine | None = None) -> None:
        self.program = image.program
        self._room, self._slack = image.base // 2 - SLACK_CELLS, SLACK_CELLS
        self._alive = len(image.cells)  # cells that survived the last major collection
        self._promoted = 0  # cells that the last minor collection made old
        self._growth = GROWTH
        self._object_limit = SPARE_OBJECT_BYTES  # for the old large numbers, in bytes
        self._promotions_due = 0  # collections to come in which nothing stays young
        self._held_back = 0  # cells
        loaded = image.base + len(image.cells)
        self._reserve(2 * len(image.cells))
        self._old_limit = loaded + SPARE_NURSERIES * self._room
        self._spare_cells: memoryview = earlier._spare_cells if earlier else allocate(1)
        size, used = self._old_limit + 2 * image.base, earlier.heap if earlier else None
        self.heap: Heap = Heap(image.base, size, 2 * self._slack, used)
        heap = self.heap
        heap.cell_array[image.base : loaded] = memoryview(image.cells)
        heap.old_top = loaded
        self.packer = Packer(heap, self.program.library_atoms(), OPERATIONS, self.program.spelling)
        self._attach()
        self.reducer = Reducer(heap, self.packer, fuse)
        self._executor = Executor(heap, self.packer, self.reducer)
        self.normaliser = Normaliser(heap, self.reducer, self._executor)
        self.root = image.root
        self.has_moved_constants = False
        self._compiler: Compiler | None = earlier._compiler if earlier else None
        if self._compiler is not None:
            self._compiler.serve(proxy(self._executor))

    @property
    def root(self) -> int:
        return self.reducer.resolved(self.heap.stack_array[0])

    @root.setter
    def root(self, reference: int) -> None:
        self.heap.stack_array[0] = reference

    @property
    def top(self) -> int:
        return self.heap.stack_array[self.heap.sp]

    def normalise(self, cutoff: int, most_steps: int | None = None) -> int:
        self.normaliser.start(self.root, min(cutoff, MOST_CELLS))
        return self._run(self.normaliser.normalise, most_steps)

    def evaluate(self) -> int:
        self.normaliser.start(self.root, 0)
        return self._run(self.normaliser.evaluate, None)

    def _run(self, go_on: Callable[[], int], steps_left: int | None) -> int:
        heap, budget = self.heap, current_budget()
        while True:
            wanted = SLICE_STEPS if steps_left is None else min(SLICE_STEPS, steps_left)
            heap.fuel = fuel = budget.allowance(wanted)
            self._set_bounds()
            while (status := go_on()) in (NEEDS_CODE, NEEDS_ENTRY):
                self._compile(status)
            budget.spend(fuel - heap.fuel, self._nodes())
            if steps_left is not None:
                steps_left -= fuel - heap.fuel
            if status != PAUSED or (steps_left is not None and steps_left <= 0):
                return status
            if heap.sp + 1 >= heap.deepest:
                if heap.waiting_nodes() > self._nodes():  # so some node waits for itself
                    return LOOPS
                self._grow_stack()
            elif heap.top > heap.room:
                self._make_room()

    def _attach(self) -> None:
        program = self.program
        self.heap.attach(program.code, program.blocks, program.registers, program.arities)
        self.heap.permanent = program.permanent

    def _set_bounds(self) -> None:
        heap = self.heap
        used_up = self._held_back + heap.written_count + heap.charged
        heap.room = heap.bottom + self._room - used_up
        heap.deepest = len(heap.stack_array) - self._slack

    def _new_compiler(self) -> Compiler:
        from bfcalc.calculi.factor.machine.compiler import Compiler

        # The compiler is full of cycles, and must not keep the heap until Python collects them.
        return Compiler(self.program, proxy(self._executor))

    def _compile(self, status: int) -> None:
        executor = self._executor
        compiler = self._compiler = self._compiler or self._new_compiler()
        if status == NEEDS_CODE:
            block = compiler.fill_stub(executor.wanted)
        else:
            block = compiler.add_entry(executor.wanted, executor.wanted_arguments)
        self._attach()
        if compiler.slack <= self._slack:
            executor.resume_at(block)
        else:
            self._slack = 2 * compiler.slack
            self._grow_stack()
            executor.resume_at(block)
            self._collect_all(stay_young=False)
            self._set_bounds()

    # Memory

    def _nodes(self) -> int:
        """An upper bound on the nodes in the heap, since each has at least two cells."""
        return (self.heap.top - self.heap.bottom + self.heap.old_top - self.heap.nursery + 1) // 2

    def _grow_stack(self) -> None:
        heap = self.heap
        self._reserve(heap.old_top - heap.nursery + 3 * heap.sp)
        if heap.sp > MOST_CELLS:
            raise _full(3 * MOST_CELLS)
        heap.grow_stack(2 * (heap.sp + self._slack))

    def _make_room(self) -> None:
        # It is a bad time to collect when one part of a result is finished and the next not begun.
        # The result is old, and ends in a thunk that holds the lazy list which it is made from. All
        # the rest of that list would become old too. So run on until the thunk is a black hole.
        if self._held_back and self.heap.stack_array[self.heap.sp - 1] == BOTTOM:
            self._held_back = 0
        else:
            self._collect()
            self._held_back = self._room // GRACE

    def _collect(self) -> None:
        # A dead old node that was overwritten keeps its young successors alive in a minor
        # collection. Where little is really alive, a major one copies less.
        heap, stay_young = self.heap, not self._promotions_due
        is_full = heap.old_top > self._old_limit or heap.old_object_bytes > self._object_limit
        if is_full or self._promoted > self._alive:
            self._collect_all(stay_young)
        else:
            before = heap.old_top
            heap.collect_young(stay_young)
            self._promoted = heap.old_top - before
        if self._promotions_due:
            self._promotions_due -= 1
        elif heap.top - heap.bottom + heap.written_count + heap.sp - heap.clean > self._room // 4:
            self._promotions_due = PROMOTIONS

    def _collect_all(self, stay_young: bool) -> None:
        heap, nursery = self.heap, nursery_size(self._room, self._slack)
        spare = SPARE_NURSERIES * self._room
        # While it copies, it needs room for everything twice, and for the marks too.
        copies = 2 if heap.mark_array is None else 3
        allowed = max(0, current_budget().max_bytes // CELL_BYTES - heap.sp) // copies
        most = min(allowed, MOST_CELLS - 3 * nursery)
        used = 2 * self._nodes()
        size = 3 * nursery + max(used, min(most, self._growth * used + spare))
        target = self._spare_cells if len(self._spare_cells) >= size else allocate(size + spare)
        # A small array is worth keeping, since its pages are warm. A large one goes back.
        self._spare_cells = heap.cell_array if used < 2 * spare else allocate(1)
        heap.collect_all(target, nursery, stay_young)
        self.has_moved_constants = True
        alive = heap.old_top - nursery
        self._growth = FAST_GROWTH if alive > 2 * self._alive else GROWTH
        self._old_limit = nursery + min(most, self._growth * alive + spare, size - 3 * nursery)
        self._alive = alive + heap.sp
        self._object_limit = 2 * heap.old_object_bytes + SPARE_OBJECT_BYTES
        self._reserve(heap.old_object_bytes // CELL_BYTES)
        self._promoted -= self._promoted // 64 + 1  # so that a minor collection is tried again
        if alive > max(nursery, 0.9 * most):
            self._reserve(copies * (allowed + 1) + heap.sp if most == allowed else 0)
            raise _full(copies * MOST_CELLS)

    def _reserve(self, cells: int) -> None:
        current_budget().reserve(cells * CELL_BYTES)


def _full(cells: int) -> LimitError:
    megabytes = cells * CELL_BYTES // MEGABYTE
    return LimitError(f"stopped at {megabytes:,} MB of memory, the most the machine can use")
