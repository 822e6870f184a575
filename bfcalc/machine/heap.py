"""The combinator machine's memory, and its two-generation copying collector.

One array holds a nursery, small enough to stay in the cache, and then the old nodes. A minor
collection moves what is alive in the nursery to the end of the old nodes. A major one moves all
that is alive to a new array. Both drop indirections on the way.
"""

from __future__ import annotations

from bfcalc.machine.encoding import INERT, LINK, MOVED
from bfcalc.machine.memory import allocate

MOST_CELLS = (1 << 31) - 2
GROWTH = 3  # the old nodes may grow to this many times what survived the last major collection


class Heap:
    def __init__(self, nursery: int, loaded: int) -> None:
        """The caller writes `loaded` cells, from index `nursery` on."""
        self.nursery = nursery
        self.top = 0  # where the next young node goes
        self.old_top = nursery + loaded
        self.old_limit = self.old_top + 16 * nursery
        self.cells = allocate(self.old_limit + nursery)
        # The stack has every root. Below `clean` it refers only to old nodes.
        self.stack = allocate(1024)
        self.sp = 0
        self.clean = 0
        # Old nodes that were overwritten, and so may refer to young ones.
        self.written = allocate(nursery + 4)
        self.written_count = 0
        # One cell for each node, used only while normalising.
        self.marks = allocate(len(self.cells) // 2)
        self.marking = False
        self.to_cells = self.cells
        self.to_marks = self.marks
        self.moving_below = nursery

    def move(self, node: int) -> int:
        while 0 <= node < self.moving_below:
            left = self.cells[node]
            if left == MOVED:
                return self.cells[node + 1]
            if left == LINK:
                node = self.follow(node)
                continue
            copy = self.old_top
            self.old_top = copy + 2
            self.to_cells[copy] = left
            self.to_cells[copy + 1] = self.cells[node + 1]
            self.cells[node] = MOVED
            self.cells[node + 1] = copy
            if self.marking:
                self.to_marks[copy >> 1] = self.marks[node >> 1]
            return copy
        return node

    def follow(self, node: int) -> int:
        """The end of a chain of indirections, which is shortened for next time."""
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

    def move_parts(self, node: int) -> None:
        left = self.to_cells[node]
        if left >= 0:
            self.to_cells[node] = self.move(left & ~INERT) | (left & INERT)
        self.to_cells[node + 1] = self.move(self.to_cells[node + 1])

    def move_reachable(self, scan: int) -> None:
        """Cheney's scan, from the stack and from the nodes already copied after `scan`."""
        for index in range(self.clean, self.sp + 1):
            self.stack[index] = self.move(self.stack[index])
        while scan < self.old_top:
            self.move_parts(scan)
            scan += 2
        self.clean = self.sp
        self.top = 0
        self.written_count = 0

    def collect_young(self) -> None:
        scan = self.old_top
        used = self.top
        for index in range(self.written_count):
            self.move_parts(self.written[index])
        self.move_reachable(scan)
        if self.marking:
            for index in range(used >> 1):
                self.marks[index] = 0

    def collect_all(self, nursery: int, most: int) -> None:
        """Follows `collect_young`. The old nodes will next be collected at `most`, or sooner."""
        most = min(most, MOST_CELLS - nursery)
        spare = 16 * nursery
        size = nursery + GROWTH * (self.old_top - self.nursery) + spare
        self.to_cells = allocate(min(size, max(most, size // GROWTH + spare)) + nursery)
        self.to_marks = allocate(len(self.to_cells) // 2)
        self.moving_below = self.old_top
        self.old_top = nursery
        self.clean = 0
        self.move_reachable(nursery)
        self.cells = self.to_cells
        self.marks = self.to_marks
        if nursery != self.nursery:
            self.written = allocate(nursery + 4)
        self.nursery = self.moving_below = nursery
        self.old_limit = min(most, nursery + GROWTH * (self.old_top - nursery) + spare)

    def grow_stack(self) -> None:
        larger = allocate(2 * len(self.stack))
        for index in range(self.sp + 1):
            larger[index] = self.stack[index]
        self.stack = larger
