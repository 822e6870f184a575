"""The machine's memory, and its two-generation copying collector.

One array holds a nursery, small enough to stay in the cache, and then the old nodes. New nodes are
young: they are made in one half of the nursery. A minor collection copies the young nodes that are
alive, and a major one copies all that is alive to another array. Both drop links on the way.

A minor collection does not look at the old nodes, so those that have been overwritten since the
last one are recorded. For example, with capitals for old nodes:

    before   stack: c      A = link to b (recorded)    b = Succ Zero    c = Pair b K    d = S K
    after    stack: c'     A = link to B               B = Succ Zero    c' = Pair B K

The recorded A reaches b, so b is copied among the old nodes as B, and its first two cells become
`MOVED, B`. The stack reaches c, which is copied to the nursery's other half. Scanning that copy
finds that b has moved, and writes B in its place. Nothing reaches d, so it is never looked at.

Why does c stay young? Whatever an old node refers to becomes old. So once one cell of a lazy list
is old, all the rest of the list would follow it, even if the program has long since dropped it.

The stack has every root. A constant is always old, and lives as long as some block that can reach
it does, so a list that a definition names is freed as it is consumed.

A large number is a Python object, which a table holds under the index of its packed node. After a
collection, the table keeps only the entries of nodes that were moved, under their new indices.
"""

from __future__ import annotations

from typing import Any

from bfcalc.calculi.factor.machine import encoding
from bfcalc.calculi.factor.machine.encoding import (
    BLACK_HOLE,
    BYTES_PER_CELL_CHARGED,
    CLOSURE,
    CONSTANTS,
    EPOCH,
    FEW,
    INERT,
    INSPECT,
    LINK,
    LOOKAHEAD,
    MOVED,
    REGISTERS,
    SIZE,
    SPELLING,
)
from bfcalc.core import memory
from bfcalc.core.memory import Cells


def _marks_for(cells: memoryview) -> memoryview:
    return memory.allocate(len(cells) // (2 * memory.CELL_BYTES) + 1).cast("B")


class Heap:
    def __init__(
        self, nursery: int, size: int, stack_size: int, earlier: Heap | None = None
    ) -> None:
        """It takes over the arrays of an `earlier` heap with the same nursery, if they will do."""
        if earlier is not None and len(earlier.cell_array) >= size:
            self.cell_array: memoryview = earlier.cell_array
            self.stack_array: memoryview = earlier.stack_array
            self.written_array: memoryview = earlier.written_array
        else:
            spare = 0 if earlier is None else nursery  # for an image that goes on growing
            self.cell_array = memory.allocate(size + spare)
            self.stack_array = memory.allocate(stack_size)
            self.written_array = memory.allocate(nursery)
        self.nursery = nursery  # its size, and so the index of the first old node
        self.moving_below = nursery  # a collection moves only the nodes below this
        self.bottom = self.top = 0  # of the young nodes, which are in one half of the nursery
        self.old_top = nursery
        self.cells = self.to_cells = memory.pointer(self.cell_array)
        self.stack = memory.pointer(self.stack_array)
        self.sp = 0
        self.clean = 0  # below this, the stack refers only to old nodes
        # Old nodes that were overwritten, and so may refer to young ones.
        self.written = memory.pointer(self.written_array)
        self.written_count = 0
        # The normaliser's marks, a byte for each two cells. They are made when it first needs them.
        self.mark_array: memoryview | None = None
        self.marking = False
        self.young_objects: dict[int, Any] = {}
        self.old_objects: dict[int, Any] = {}
        self.old_object_bytes = 0
        self.charged = 0  # cells of room that work on objects has used up since the last collection
        self.permanent = 0  # a block whose constants are always kept, if there is one
        self.epoch = 0  # how many major collections there have been
        self.is_major = False
        self.staying_below = 0  # a node below this stays young when it is moved
        # The machine pauses once `top` passes `room`, `sp` passes `deepest`, or `fuel` is spent.
        self.room = self.deepest = self.fuel = 0

    def attach(self, code: Cells, blocks: Cells, registers: Cells, arities: Cells) -> None:
        """To be called whenever the program has grown, since its arrays may have moved."""
        self.code = memory.pointer(code)
        self.blocks = memory.pointer(blocks)
        self.registers = memory.pointer(registers)
        self.arities = memory.pointer(arities)

    def follow(self, node: int) -> int:
        """The end of a chain of links. The chain is shortened for next time."""
        end = node
        while end >= 0 and self.cells[end] == LINK:
            end = self.cells[end + 1]
        while node != end:
            following = self.cells[node + 1]
            # An old node may not be made to refer to a young one without being recorded.
            if node < self.nursery or not 0 <= end < self.nursery:
                self.cells[node + 1] = end
            node = following
        return end

    def record(self, node: int) -> None:
        """Notes that an old node was overwritten. That uses up room, so the list cannot fill."""
        self.written[self.written_count] = node
        self.written_count += 1
        self.room -= 1

    def link(self, node: int, value: int) -> None:
        """Overwrites a node with a link to a young one."""
        self.cells[node], self.cells[node + 1] = LINK, value
        if node >= self.nursery:
            self.record(node)

    # Objects

    def keep_large(self, node: int, value: Any) -> None:
        self.young_objects[node] = value
        self.charge(node)

    def large(self, node: int) -> Any:
        if self.cells[node] != SPELLING:  # only a little of a string is read at a time
            self.charge(node)
        return self.young_objects[node] if node < self.nursery else self.old_objects[node]

    def charge(self, node: int) -> None:
        """Uses up room, so that work on large numbers brings on a pause and a collection."""
        cells = self.cells[node + 1] // BYTES_PER_CELL_CHARGED
        self.charged += cells
        self.room -= cells

    def sweep_objects(self, objects: dict[int, Any], nursery: int) -> None:
        """Enters again those of the objects whose nodes have been moved."""
        for node, value in objects.items():
            if self.cells[node] == MOVED:
                copy = self.cells[node + 1]
                if copy < nursery:
                    self.young_objects[copy] = value
                else:
                    self.old_objects[copy] = value
                    self.old_object_bytes += self.to_cells[copy + 1]
        self.charged = 0

    # Collecting

    def size(self, first: int) -> int:
        """The cells in a node, given its first."""
        if encoding.is_application(first) or encoding.is_inert(first):
            return 2  # and so has a link, and a black hole once it has been copied
        if encoding.is_data(first):
            return 1 + encoding.fields_of(first)
        return 1 + encoding.is_closure(first) + self.blocks[encoding.block_of(first) + SIZE]

    def move(self, node: int) -> int:
        """Copies a node, if this collection moves it and has not yet. Returns where it is now."""
        while 0 <= node < self.moving_below:
            first = self.cells[node]
            if first == MOVED:
                return self.cells[node + 1]
            if first == LINK:
                end = self.follow(node)
                # An old link to a node that stays young is kept, since only it has been recorded.
                if node < self.nursery or not 0 <= end < self.staying_below:
                    node = end
                    continue
            size = self.size(first)
            if node < self.staying_below:
                copy, self.top = self.top, self.top + size
            else:
                copy, self.old_top = self.old_top, self.old_top + size
            self.to_cells[copy], self.to_cells[copy + 1] = first, self.cells[node + 1]
            for index in range(2, size):
                self.to_cells[copy + index] = self.cells[node + index]
            self.cells[node], self.cells[node + 1] = MOVED, copy
            # No zero is copied, because a page of marks that is never written takes no memory.
            if self.marking and self.marks[node >> 1]:
                self.to_marks[copy >> 1] = self.marks[node >> 1]
            return copy
        return node

    def move_parts(self, node: int) -> int:
        """Moves the nodes that a copy refers to, and updates it. Returns the copy's size."""
        first = self.to_cells[node]
        size = self.size(first)
        if first >= 0:
            self.to_cells[node] = self.move(first)
        elif encoding.is_packed(first):  # its cells are not references
            return size
        elif encoding.is_inert(first):
            self.to_cells[node] = self.move(first - INERT) + INERT
        elif first == BLACK_HOLE:  # only two cells were copied, so its room is now 1
            self.to_cells[node + 1] = -1
        elif encoding.has_block(first) and self.is_major:
            self.move_constants(encoding.block_of(first))
        for index in range(node + 1, node + size):
            if self.is_major:
                memory.prefetch(self.cells, self.to_cells[index + LOOKAHEAD])
            copy = self.old_top
            self.to_cells[index] = self.move(self.to_cells[index])
            self.move_rest(copy)
        return size

    def move_rest(self, copy: int) -> None:
        """Moves the chain of last fields from a new copy, so a list stays beside its elements."""
        while copy < self.old_top and not encoding.is_packed(self.to_cells[copy]):
            end = self.old_top
            if self.to_cells[copy] > CLOSURE:  # it is not a closure, a thunk or inert
                for index in range(copy + 1, end - 1):
                    self.move(self.to_cells[index])
            copy = self.old_top
            self.move(self.to_cells[end - 1])

    def move_constants(self, block: int) -> None:
        """Moves the constants that a block's code can reach, once in each major collection."""
        if self.blocks[block + EPOCH] != self.epoch:
            self.blocks[block + EPOCH] = self.epoch
            first = block + REGISTERS + max(FEW, self.blocks[block + SIZE])
            for index in range(first, first + self.blocks[block + CONSTANTS]):
                register = self.blocks[index]
                if self.registers[register] < 0:  # it is a bundle of more constants
                    self.move_constants(encoding.block_of(self.registers[register]))
                elif self.registers[register + 1] != self.epoch:
                    self.registers[register + 1] = self.epoch
                    self.registers[register] = self.move(self.registers[register])

    def scan(self, old: int) -> None:
        """Cheney's scan, of the young nodes that have been moved, and the old ones from `old`."""
        young = self.bottom
        while old < self.old_top or young < self.top:
            while old < self.old_top:
                old += self.move_parts(old)
            while young < self.top:
                young += self.move_parts(young)

    def move_stack(self, stay_young: bool) -> None:
        old = self.old_top
        if self.is_major and self.permanent:
            self.move_constants(self.permanent)
        self.staying_below = self.nursery if stay_young else 0
        for index in range(self.clean, self.sp + 1):
            cell = self.stack[index]
            if cell >= 0:
                self.stack[index] = self.move(cell)
            elif encoding.is_code_frame(cell) and self.is_major:
                self.move_constants(encoding.block_of(cell))
        self.scan(old)
        self.staying_below = 0

    def collect_young(self, stay_young: bool) -> None:
        old, bottom, top = self.old_top, self.bottom, self.top
        self.bottom = self.top = self.nursery // 2 - bottom
        for index in range(self.written_count):
            self.move_parts(self.written[index])
        self.written_count = 0
        self.scan(old)
        self.move_stack(stay_young)
        young, self.young_objects = self.young_objects, {}
        self.sweep_objects(young, self.nursery)
        if not stay_young:
            self.clean = self.sp
        if self.marking:
            marks = self.marks  # with a local variable, the C compiler makes the loop a memset
            for index in range(bottom >> 1, top >> 1):
                marks[index] = 0

    def collect_all(self, target: memoryview, nursery: int, stay_young: bool) -> None:
        """Copies all that is alive to `target`, which is to have a nursery of the given size."""
        marks = _marks_for(target) if self.marking else None
        written = self.written_array if nursery == self.nursery else memory.allocate(nursery)
        if marks is not None:
            self.to_marks = memory.byte_pointer(marks)
        self.to_cells = memory.pointer(target)
        self.moving_below, self.old_top = self.old_top, nursery
        clean = self.clean if stay_young else self.sp
        self.bottom = self.top = self.clean = 0
        self.epoch += 1
        self.is_major = True
        self.move_stack(stay_young)
        self.is_major = False
        objects = self.old_objects | self.young_objects
        self.young_objects, self.old_objects, self.old_object_bytes = {}, {}, 0
        self.sweep_objects(objects, nursery)
        count, self.written_count = self.written_count, 0
        for index in range(count if stay_young else 0):
            if self.cells[self.written[index]] == MOVED:
                self.record(self.cells[self.written[index] + 1])
        self.cell_array, self.cells, self.clean = target, self.to_cells, clean
        if marks is not None:
            self.mark_array, self.marks = marks, self.to_marks
        self.written_array, self.written = written, memory.pointer(written)
        self.nursery = self.moving_below = nursery

    def start_marking(self) -> None:
        self.mark_array = _marks_for(self.cell_array)
        self.marks = self.to_marks = memory.byte_pointer(self.mark_array)
        self.marking = True

    # The stack

    def grow_stack(self, size: int) -> None:
        larger = memory.allocate(size)
        larger[: self.sp + 1] = self.stack_array[: self.sp + 1]
        self.stack_array, self.stack = larger, memory.pointer(larger)

    def waiting_nodes(self) -> int:
        """A lower bound on the nodes that wait for a value, in the top spine or for an F or E."""
        index = self.sp - 1
        while self.stack[index] >= 0:
            index -= 1
        spine, inspections = self.sp - 1 - index, 0
        for index in range(self.sp):
            inspections += self.stack[index] == INSPECT
        return max(spine, inspections)
