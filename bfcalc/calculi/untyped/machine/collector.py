"""Cheney's copying collector for the lambda machine, whose objects are all pairs.

Addresses from `low` up to `high` are condemned. What the roots reach is copied from `source` to
`target`, from `free` on. The two are the same array when only the nursery is collected.
"""

from __future__ import annotations

from bfcalc.core import memory

MOVED = -(1 << 31)  # in the first cell of a pair whose second holds its new address


class Collector:
    def __init__(
        self, source: memoryview, target: memoryview, low: int, high: int, free: int
    ) -> None:
        self._arrays = source, target  # so that they outlive the pointers
        self._source, self._target = memory.pointer(source), memory.pointer(target)
        self.low = low
        self.high = high
        self.free = free

    def keep_stack(self, entries: memoryview, start: int, stop: int) -> None:
        stack = memory.pointer(entries)
        for at in range(start, stop):
            entry = stack[at]
            if self.low <= entry < self.high:
                stack[at] = self._move(entry)
            elif self.low <= -entry < self.high:
                stack[at] = -self._move(-entry)

    def keep_pairs(self, updated: memoryview, count: int) -> None:
        """Only the second cell of an updated thunk can be condemned: the first is code."""
        pairs = memory.pointer(updated)
        for number in range(count):
            self._keep(pairs[number] + 1)

    def keep_cells(self, start: int, stop: int) -> None:
        for at in range(start, stop):
            self._keep(at)

    def finish(self, at: int) -> None:
        """Keeps whatever the copies from `at` on refer to, until there is nothing new."""
        while at < self.free:
            self._keep(at)
            at += 1

    def _keep(self, at: int) -> None:
        if self.low <= self._target[at] < self.high:
            self._target[at] = self._move(self._target[at])

    def _move(self, pair: int) -> int:
        source, target = self._source, self._target
        if source[pair] == MOVED:
            return source[pair + 1]
        copy = self.free
        self.free = copy + 2
        target[copy], target[copy + 1] = source[pair], source[pair + 1]
        source[pair], source[pair + 1] = MOVED, copy
        return copy
