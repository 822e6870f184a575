"""Call-by-need graph reduction of Y K S F E B.

The stack has the spine of the term being evaluated. A rule overwrites the root of its redex, so
all that share the redex share the result. When F or E needs a value first, the operand is
evaluated in a new frame, and the redex is then tried again.

With `fuse`, the rule for S takes several of the paper's reductions at once. `S f g x` has to build
`f x` and `g x`, but where one of those is `K a x` or `I x`, its result is used instead. And if the
function that comes of it is another `S f g`, the rule goes straight on with that.
"""

from __future__ import annotations

from bfcalc.calculi.factor.machine import encoding
from bfcalc.calculi.factor.machine.encoding import (
    BLACK_HOLE,
    DONE,
    FAILED,
    IDENTITY,
    INERT,
    INSPECT,
    LAST_ATOM,
    LINK,
    LOOPS,
    NO_MATCH,
    NOTHING,
    PAUSED,
    STUCK,
    UNBOUNDED,
    E,
    F,
    K,
    S,
    Y,
)
from bfcalc.calculi.factor.machine.heap import Heap
from bfcalc.calculi.factor.machine.packing import Packer
from bfcalc.core.memory import Cells


class Reducer:
    def __init__(self, heap: Heap, packer: Packer, fuse: bool) -> None:
        self.heap = heap
        self.packer = packer
        self.fuse = fuse
        self.status = PAUSED

    def reduce(self) -> int:
        """Reduces the node on top of the stack.

        When DONE, the top has its value, or else a closure or a thunk that is at its head.
        """
        heap = self.heap
        cells, stack = heap.cells, heap.stack
        sp, top, fuel, deepest = heap.sp, heap.top, heap.fuel, heap.deepest
        s, k = (S, K) if self.fuse else (NOTHING, NOTHING)  # no node starts with NOTHING
        self.status = PAUSED
        while top <= heap.room and fuel > 0 and sp < deepest:
            head = stack[sp]
            while head >= 0 and sp < deepest:
                sp += 1
                stack[sp] = head = cells[head]

            # Each rule pops to the root of its redex, and leaves the result in `left` and `right`.
            if head == S and stack[sp - 1] >= 0 and stack[sp - 2] >= 0 and stack[sp - 3] >= 0:
                f = cells[stack[sp - 1] + 1]
                g = cells[stack[sp - 2] + 1]
                x = cells[stack[sp - 3] + 1]
                sp -= 3
                while True:
                    inner = cells[g] if g >= 0 else LINK
                    if inner == k:  # g x is K a x
                        right = cells[g + 1]
                        fuel -= 1
                    elif inner >= 0 and cells[inner + 1] == k and cells[inner] == S:
                        right = x  # g x is S K a x
                        fuel -= 2
                    elif inner == IDENTITY:
                        right = x
                        fuel -= 1
                    else:
                        cells[top], cells[top + 1] = g, x
                        right = top
                        top += 2
                    inner = cells[f] if f >= 0 else LINK
                    if inner == k:  # f x is K a x
                        left = cells[f + 1]
                        fuel -= 1
                    else:  # `f x` is a new node, and the root of whatever comes next
                        self.overwrite(heap, cells, stack, sp, top, right)
                        sp += 1
                        stack[sp] = top
                        cells[top], cells[top + 1] = left, right = f, x
                        top += 2
                    # If the function is again `S f g`, go on without writing it down.
                    inner = cells[left] if left >= 0 else LINK
                    if inner < 0 or cells[inner] != s:
                        break
                    if top > heap.room or sp >= deepest or fuel < 2:
                        break
                    f, g, x = cells[inner + 1], cells[left + 1], right
                    fuel -= 1
                    if f == K:  # S K g x is x
                        left = LINK
                        fuel -= 1
                        break

            elif head == K and stack[sp - 1] >= 0 and stack[sp - 2] >= 0:
                left, right = LINK, cells[stack[sp - 1] + 1]
                sp -= 2

            elif head == LINK:
                sp -= 1
                stack[sp] = left = heap.follow(stack[sp])
                if stack[sp - 1] < 0:
                    heap.clean = min(heap.clean, sp)
                    continue
                sp -= 1
                right = cells[stack[sp] + 1]
                fuel += 1  # skipping a link is no step

            elif head == F and self.has_arguments(sp, 3):
                x = self.resolved(cells[stack[sp - 1] + 1])
                sp -= 3
                if not self.is_factorable(x):
                    sp = self.inspect(sp, x)
                    continue
                if x < 0:
                    left, right = LINK, cells[stack[sp + 1] + 1]
                else:
                    heap.top = top
                    inner, right = self.left(x), self.right(x)
                    left, top = heap.top, heap.top + 2
                    cells[left], cells[left + 1] = cells[stack[sp] + 1], inner

            elif head == E and self.has_arguments(sp, 4):
                f = self.resolved(cells[stack[sp - 1] + 1])
                g = self.resolved(cells[stack[sp - 2] + 1])
                sp -= 4
                x = g if self.is_factorable(f) else f
                if not self.is_factorable(x):
                    sp = self.inspect(sp, x)
                    continue
                left, right = LINK, cells[stack[sp + 1 if f < 0 and f == g else sp] + 1]

            elif head == Y and stack[sp - 1] >= 0:
                sp -= 1
                left, right = cells[stack[sp] + 1], stack[sp]

            elif head == IDENTITY and stack[sp - 2] >= 0:  # I x, with no call of compiled code
                sp -= 2
                left, right = LINK, cells[stack[sp] + 1]

            elif head >= 0:  # the walk down the spine stopped because the stack is full
                break

            else:
                sp = self.leave_frame(head, sp)
                if self.status != PAUSED:
                    break
                continue

            if left == LINK:
                if right >= 0 and cells[right] == LINK:
                    right = heap.follow(right)
                if right == stack[sp]:
                    self.status = LOOPS
                    break
                self.overwrite(heap, cells, stack, sp, LINK, right)
                stack[sp] = right
            else:
                self.overwrite(heap, cells, stack, sp, left, right)
                sp += 1
                stack[sp] = left
            fuel -= 1
        heap.sp, heap.top, heap.fuel = sp, top, fuel
        return self.status

    def has_arguments(self, sp: int, count: int) -> bool:
        for index in range(1, count + 1):  # noqa: SIM110 (a generator would not compile to C)
            if self.heap.stack[sp - index] < 0:
                return False
        return True

    def overwrite(
        self, heap: Heap, cells: Cells, stack: Cells, sp: int, left: int, right: int
    ) -> None:
        root = stack[sp]
        cells[root], cells[root + 1] = left, right
        if root >= heap.nursery:
            heap.record(root)
            heap.clean = min(heap.clean, sp)

    def inspect(self, sp: int, operand: int) -> int:
        """Opens a frame for an operand of the redex at `sp`."""
        self.heap.clean = min(self.heap.clean, sp)
        self.heap.stack[sp + 1], self.heap.stack[sp + 2] = INSPECT, operand
        return sp + 2

    def leave_frame(self, head: int, sp: int) -> int:
        """No rule applies. Returns to the redex that was waiting, or else sets the status."""
        stack = self.heap.stack
        is_header = head < LAST_ATOM
        if is_header or head == BLACK_HOLE:
            sp -= 1  # the top of the stack is not an atom, but the first cell of the node under it
            if head == BLACK_HOLE or encoding.has_block(head):
                self.status = DONE
                return sp
        elif not self.heap.arities[-head]:
            self.status = STUCK
            return sp
        is_inert = is_header or self.heap.arities[-head] == UNBOUNDED
        is_failure = head <= NO_MATCH and not is_inert and stack[sp - 1] >= 0
        while stack[sp - 1] >= 0:
            sp -= 1
            if is_inert:
                self.heap.cells[stack[sp]] += INERT
        if stack[sp - 1] == INSPECT and is_failure:
            self.status = FAILED
        elif stack[sp - 1] == INSPECT and stack[sp - 2] >= 0:
            sp -= 2
        else:
            self.status = DONE
        self.heap.clean = min(self.heap.clean, sp)
        return sp

    # Factorisation

    def resolved(self, node: int) -> int:
        """What F sees: past any links, and a closure's combinator once that is known."""
        if node >= 0 and self.heap.cells[node] == LINK:
            node = self.heap.cells[node + 1]
            if node >= 0 and self.heap.cells[node] == LINK:
                node = self.heap.follow(node)
        if node >= 0 and encoding.is_closure(self.heap.cells[node]):
            combinator = self.heap.cells[node + 1]
            return node if combinator in (NOTHING, BLACK_HOLE) else self.heap.follow(combinator)
        return node

    def is_factorable(self, node: int) -> bool:
        """Looks at no more than four nodes, which is enough once the node has been evaluated."""
        count = 0
        while node >= 0:
            node = self.heap.cells[node]
            if not encoding.is_application(node):
                return not encoding.has_block(node)
            count += 1
            if count > 3:
                return False
        return count < self.heap.arities[-node]

    def left(self, node: int) -> int:
        """The left component of a compound. For data it is a new node, with one field fewer."""
        first = self.heap.cells[node]
        if encoding.is_application(first):
            return first
        if encoding.is_inert(first):
            return first - INERT
        if encoding.is_packed(first):
            return self.packer.head(node)
        fields, copy = encoding.fields_of(first), self.heap.top
        if fields == 1:
            return encoding.atom_of(first)
        self.heap.top = copy + fields
        self.heap.cells[copy] = first + 1
        for index in range(1, fields):
            self.heap.cells[copy + index] = self.heap.cells[node + index]
        return copy

    def right(self, node: int) -> int:
        first = self.heap.cells[node]
        if encoding.is_packed(first):
            return self.packer.argument(node)
        return self.heap.cells[node + (encoding.fields_of(first) if encoding.is_data(first) else 1)]
