"""Takes a graph to normal form, by evaluating each of its nodes once, leftmost first.

A node is visited only once, so a recursive function or a cyclic list comes to an end. Stack cell 0
keeps the root. Above it is the agenda of nodes that have yet to be visited, and above that are the
frames of the evaluation of one of them.

A run of one unary constructor, such as a number, counts once against the cutoff. So does a
packed number, whose layers are the constructors that it stands for.
"""

from __future__ import annotations

from bfcalc.calculi.factor.machine import control, encoding
from bfcalc.calculi.factor.machine.encoding import (
    BLACK_HOLE,
    BOTTOM,
    CUT,
    DONE,
    HEAD_NORMAL,
    INERT,
    LAYERS_PER_NODE,
    MOST_FIELDS,
    NATURAL,
    NOTHING,
    SHARED,
    STUCK,
    TOO_LARGE,
    UNBOUNDED,
    VISITED,
    B,
)
from bfcalc.calculi.factor.machine.executor import Executor
from bfcalc.calculi.factor.machine.heap import Heap
from bfcalc.calculi.factor.machine.reducer import Reducer


class Normaliser:
    def __init__(self, heap: Heap, reducer: Reducer, executor: Executor) -> None:
        self.heap = heap
        self.reducer = reducer
        self.executor = executor

    def start(self, root: int, cutoff: int) -> None:
        self.heap.stack[0] = self.heap.stack[1] = root
        self.heap.sp, self.heap.clean = 1, 0
        self.floor = 0  # where in the stack the node being evaluated is, or 0 if none is
        self.cutoff = self.nodes_left = cutoff
        self.layers_left = LAYERS_PER_NODE * cutoff
        # The constructor of the run that the last node visited is in, and its length so far.
        self.repeating, self.layers = NOTHING, 0

    def evaluate(self) -> int:
        """Evaluates the next item of the agenda. After a pause it can be called again."""
        heap = self.heap
        if not self.floor:
            self.floor = heap.sp
            heap.stack[heap.sp + 1], heap.stack[heap.sp + 2] = BOTTOM, heap.stack[heap.sp]
            heap.sp += 2
        return control.evaluate(heap, self.reducer, self.executor)

    def normalise(self) -> int:
        """Works through the agenda. After a pause it can be called again."""
        heap = self.heap
        while heap.sp > 0:
            if self.floor or not self.is_marked(self.reducer.resolved(heap.stack[heap.sp])):
                status = self.evaluate()
                if status != DONE and status != STUCK:
                    return status
                if not heap.marking:
                    heap.start_marking()
                if status == STUCK:  # every node that was waiting for this one is stuck too
                    for index in range(self.floor, heap.sp):
                        node = heap.stack[index]
                        if not self.is_marked(node):
                            heap.marks[node >> 1] = HEAD_NORMAL
                heap.sp, self.floor = self.floor, 0
            heap.sp -= 1
            heap.clean = min(heap.clean, heap.sp)
            self.visit(self.reducer.resolved(heap.stack[heap.sp + 1]))
            if self.nodes_left < 0 or self.layers_left < 0:
                return TOO_LARGE if self.layers > self.cutoff // 2 else CUT
        return DONE

    def is_marked(self, node: int) -> bool:
        return node < 0 or (self.heap.marking and self.heap.marks[node >> 1] != 0)

    def visit(self, node: int) -> None:
        """Marks a value, and puts its arguments on the agenda."""
        heap = self.heap
        unary = self.unary(node) if node >= 0 and heap.marks[node >> 1] < VISITED else NOTHING
        if unary != NOTHING and unary == self.repeating:
            self.layers += 1
            self.layers_left -= 1
            self.nodes_left += 1
        else:
            self.repeating, self.layers = unary, 0
        while node >= 0 and heap.marks[node >> 1] < VISITED:
            heap.marks[node >> 1] = VISITED
            if encoding.is_packed(heap.cells[node]):
                self.count_layers(node)
                return
            fields = self.width(heap.cells[node])
            if heap.sp + 2 * MOST_FIELDS > heap.deepest:
                size = len(heap.stack_array)
                heap.grow_stack(2 * size)
                heap.deepest += size
            for index in range(fields):
                heap.stack[heap.sp + fields - index] = heap.cells[node + 1 + index]
            heap.sp += fields
            self.nodes_left -= fields
            node = self.head(node)
        if node >= 0:
            heap.marks[node >> 1] = SHARED

    def count_layers(self, packed: int) -> None:
        value = self.reducer.packer.value(packed)
        if self.heap.cells[packed] == NATURAL:
            self.repeating, self.layers = self.reducer.packer.succ, value
            self.layers_left -= value
        else:
            self.layers_left -= value.bit_length()

    def head(self, node: int) -> int:
        """What is applied: the function of an application, or the atom of data."""
        first = self.heap.cells[node]
        if encoding.is_data(first):
            return encoding.atom_of(first)
        return self.heap.follow(first - INERT if encoding.is_inert(first) else first)

    def parts(self, node: int) -> list[int]:
        """A node's head and its arguments. Code that has not been run has no parts."""
        first = self.heap.cells[node]
        if first == BLACK_HOLE or encoding.has_block(first):
            return []
        parts = [self.head(node)]
        for index in range(self.width(first)):
            parts.append(self.reducer.resolved(self.heap.cells[node + 1 + index]))
        return parts

    def width(self, first: int) -> int:
        """How many arguments a value holds, given its first cell."""
        return encoding.fields_of(first) if encoding.is_data(first) else 1

    def unary(self, node: int) -> int:
        """The constructor, if the value is one applied to a single argument; or else NOTHING."""
        if self.width(self.heap.cells[node]) > 1:
            return NOTHING
        head = self.head(node)
        return head if head < B and self.heap.arities[-head] == UNBOUNDED else NOTHING

    def run(self, node: int) -> tuple[int, int]:
        """The length of the run from a visited node to the first shared one, and its base."""
        unary, times = self.unary(node), 1
        node = self.reducer.resolved(self.heap.cells[node + 1])
        while unary != NOTHING and node >= 0 and self.heap.marks[node >> 1] == VISITED:
            if self.unary(node) != unary:
                break
            # The cutoff may have come just before a cycle was closed, so do not go round it twice.
            self.heap.marks[node >> 1] = SHARED
            node, times = self.reducer.resolved(self.heap.cells[node + 1]), times + 1
        return times, node
