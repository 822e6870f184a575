"""Call-by-need graph reduction of Y K S F E B.

The stack has the spine of the term being evaluated. A rule overwrites the root of its redex, so
all that share the redex share the result. When F, E or a match needs a value first, the argument
is evaluated in a new frame, and the redex is then tried again.

Two shortcuts each take several of the paper's reductions at once:

  - S f g x builds `f x` and `g x`, but builds neither where it is just `K a x` or `I x`.
  - A function keeps its source form: an atom applied to the values that it captures. A call runs
    its patterns and builds its body (Lemmas 4.1 and 4.2). If anything looks at the function
    instead, it is first overwritten with the combinator that it stands for.
"""

from __future__ import annotations

from bfcalc.machine.encoding import (
    BUILD,
    CUT,
    DONE,
    FAILED,
    HEAD_NORMAL,
    HEADER,
    INERT,
    LINK,
    LOOPS,
    NEEDS_COMBINATOR,
    NO_MATCH,
    NOTHING,
    PAUSED,
    SPLIT,
    STUCK,
    UNBOUNDED,
    VISITED,
    E,
    F,
    K,
    S,
    Y,
)
from bfcalc.machine.heap import Heap


class Reducer:
    def __init__(self, heap: Heap, fuse: bool) -> None:
        self.heap = heap
        self.fuse = fuse
        self.floor = 0  # where the outermost frame starts; below it is the normaliser's agenda
        self.base = 0  # where the innermost frame starts
        self.steps = 0
        self.visited = 0
        self.evaluating = False
        self.wanted = 0  # cells that a body needs and the nursery did not have

    def install(
        self, code: memoryview, arities: memoryview, entries: memoryview, registers: memoryview
    ) -> None:
        """`arities` and `entries` have a cell for each atom, at minus half its reference."""
        self.code = code
        self.arities = arities
        self.entries = entries
        self.registers = registers

    def is_factorable(self, node: int) -> bool:
        """True if that can be seen at a glance, as it always can once the node is evaluated."""
        count = 0
        while node >= 0:
            node = self.heap.cells[node]
            if node & INERT:
                return node != LINK
            count += 1
            if count > 3:
                return False
        return count < self.arities[-node >> 1]

    def evaluate(self, until: int) -> int:
        """Reduces the term at `floor` to weak head normal form, pausing once `steps` is `until`."""
        heap = self.heap
        cells, stack, code, registers = heap.cells, heap.stack, self.code, self.registers
        sp, top, base, steps, clean = heap.sp, heap.top, self.base, self.steps, heap.clean
        nursery, deepest = heap.nursery, len(stack) - 4
        fused_k = K if self.fuse else NOTHING
        status = PAUSED
        left = right = 0
        while top + 4 <= nursery and steps < until and heap.written_count < nursery:
            if sp < clean:
                clean = sp
            node = stack[sp]
            while node >= 0:
                left = cells[node]
                if left & 1 or sp >= deepest:
                    break
                sp += 1
                stack[sp] = node = left
            count = sp - base

            # Each branch pops to the root of its redex, and leaves the result in `left` and
            # `right`; or else leaves NOTHING in `left`, and in `right` what to evaluate first.
            if node == S and count >= 3:
                left = cells[stack[sp - 1] + 1]
                right = cells[stack[sp - 2] + 1]
                argument = cells[stack[sp - 3] + 1]
                sp -= 3
                if left == fused_k:
                    left, right = LINK, argument
                    steps += 1
                else:
                    inner = cells[right] if right >= 0 else LINK
                    if inner == fused_k:
                        right = cells[right + 1]
                        steps += 1
                    elif inner >= 0 and cells[inner & ~INERT] == S and cells[inner + 1] == fused_k:
                        right = argument
                        steps += 2
                    else:
                        cells[top], cells[top + 1] = right, argument
                        right = top
                        top += 2
                    inner = cells[left] if left >= 0 else LINK
                    if inner == fused_k:
                        left = cells[left + 1]
                        steps += 1
                    elif inner >= 0 and cells[inner & ~INERT] == S and cells[inner + 1] == fused_k:
                        left = argument
                        steps += 2
                    else:
                        cells[top], cells[top + 1] = left, argument
                        left = top
                        top += 2

            elif node == K and count >= 2:
                left, right = LINK, cells[stack[sp - 1] + 1]
                sp -= 2

            elif node >= 0 and left == LINK:
                stack[sp] = left = heap.follow(node)
                if not count:
                    continue
                sp -= 1
                right = cells[stack[sp] + 1]
                steps -= 1  # skipping an indirection is no step

            elif sp >= deepest:
                break

            elif node < 0 and self.entries[-node >> 1]:
                pc = self.entries[-node >> 1]
                captured = code[pc]
                for index in range(1, captured + 1):
                    registers[index] = cells[stack[sp - index] + 1]
                if count > captured:
                    sp -= captured + 1
                    registers[0] = cells[stack[sp] + 1]
                    pc += HEADER
                elif code[pc + 1]:
                    sp -= captured
                    pc = code[pc + 1]
                else:
                    status = NEEDS_COMBINATOR
                    break
                while code[pc] < BUILD:
                    right = registers[code[pc + 1]]
                    if right >= 0 and cells[right] == LINK:
                        right = heap.follow(right)
                    if not self.is_factorable(right):
                        break
                    if code[pc] != SPLIT:
                        pc = pc + 4 if right == code[pc + 2] else code[pc + 3]
                    elif right >= 0:
                        registers[code[pc + 2]] = cells[right] & ~INERT
                        registers[code[pc + 2] + 1] = cells[right + 1]
                        pc += 4
                    else:
                        pc = code[pc + 3]
                if code[pc] < BUILD:
                    left = NOTHING
                elif code[pc] == BUILD:
                    if top + 2 * code[pc + 1] > nursery:
                        self.wanted = 2 * code[pc + 1]
                        break
                    target = code[pc + 2]
                    for index in range(code[pc + 1]):
                        left, right = code[pc + 3 + 2 * index], code[pc + 4 + 2 * index]
                        cells[top] = left = registers[left] if left >= 0 else left
                        cells[top + 1] = right = registers[right] if right >= 0 else right
                        registers[target + index] = top
                        top += 2
                    top -= 2  # the last node goes in the root instead
                else:
                    left, right = LINK, code[pc + 1]
                    right = registers[right] if right >= 0 else right

            elif node == F and count >= 3:
                right = heap.follow(cells[stack[sp - 1] + 1])
                if not self.is_factorable(right):
                    left = NOTHING
                elif right < 0:
                    left, right = LINK, cells[stack[sp - 2] + 1]
                else:
                    cells[top], cells[top + 1] = cells[stack[sp - 3] + 1], cells[right] & ~INERT
                    left, right = top, cells[right + 1]
                    top += 2
                sp -= 3

            elif node == E and count >= 4:
                inner = heap.follow(cells[stack[sp - 1] + 1])
                right = heap.follow(cells[stack[sp - 2] + 1])
                if not self.is_factorable(inner):
                    left, right = NOTHING, inner
                elif not self.is_factorable(right):
                    left = NOTHING
                else:
                    chosen = 3 if inner < 0 and inner == right else 4
                    left, right = LINK, cells[stack[sp - chosen] + 1]
                sp -= 4

            elif node == Y and count >= 1:
                sp -= 1
                left, right = cells[stack[sp] + 1], stack[sp]

            else:  # the frame has reached its value
                if node >= 0 or self.arities[-node >> 1] == UNBOUNDED:
                    for index in range(base, sp):
                        cells[stack[index]] |= INERT
                elif not self.arities[-node >> 1]:
                    status = STUCK
                    break
                elif node == NO_MATCH and count and base > self.floor:
                    stack[sp] = cells[stack[sp - 1] + 1]
                    status = FAILED
                    break
                if base == self.floor:
                    status = DONE
                    break
                sp = base - 2
                base = ~stack[base - 1]
                continue

            if sp < clean:
                clean = sp
            if left == NOTHING:
                stack[sp + 1] = ~base  # negative, so the collector leaves it alone
                base = sp = sp + 2
                stack[sp] = right
                continue
            node = stack[sp]
            if left == LINK:
                if right >= 0 and cells[right] == LINK:
                    right = heap.follow(right)
                if right == node:
                    status = LOOPS
                    break
                cells[node], cells[node + 1] = LINK, right
                stack[sp] = right
            else:
                cells[node], cells[node + 1] = left, right
                sp += 1
                stack[sp] = left
            if node >= nursery:
                heap.written[heap.written_count] = node
                heap.written_count += 1
            steps += 1
        heap.sp, heap.top, heap.clean, self.base, self.steps = sp, top, min(clean, sp), base, steps
        return status

    def normalise(self, until: int, cutoff: int) -> int:
        """Evaluates every node once, leftmost first. Stack cell 0 keeps the root.

        A cycle is visited only once, so a recursive function or a cyclic list comes to an end.
        """
        heap = self.heap
        heap.marking = True
        while heap.sp > 0:
            if not self.evaluating:
                node = heap.follow(heap.stack[heap.sp])
                self.floor = self.base = heap.sp
                self.evaluating = node >= 0 and not heap.marks[node >> 1]
            if self.evaluating:
                status = self.evaluate(until)
                if status == STUCK:  # then so is all that was waiting
                    for index in range(self.floor, heap.sp):
                        node = heap.stack[index]
                        if node >= 0 and not heap.marks[node >> 1]:
                            heap.marks[node >> 1] = HEAD_NORMAL
                elif status != DONE:
                    return status
                self.evaluating = False
            heap.sp = self.floor - 1
            heap.clean = min(heap.clean, heap.sp)
            node = heap.follow(heap.stack[self.floor])
            while node >= 0 and heap.marks[node >> 1] != VISITED:
                heap.marks[node >> 1] = VISITED
                self.visited += 1
                if heap.sp + 8 > len(heap.stack):
                    heap.grow_stack()
                heap.sp += 1
                heap.stack[heap.sp] = heap.cells[node + 1]
                node = heap.follow(heap.cells[node] & ~INERT)
            if self.visited > cutoff:
                return CUT
        return DONE
