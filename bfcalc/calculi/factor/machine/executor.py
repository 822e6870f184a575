"""Runs the instructions of compiled functions, in the manner of an eval/apply machine.

Registers are global. Code that has to wait pushes those that it still needs, so whenever the
machine pauses, all its state is on the stack.

The helpers are here, and are handed the arrays, so that the C compiler can put them in line.
"""

from __future__ import annotations

from bfcalc.calculi.factor.machine.encoding import (
    APPLY,
    BLACK_HOLE,
    CALL,
    CASE,
    CLOSURE,
    COMPILE,
    CONSTRUCT,
    COUNT,
    DATA,
    FALSE,
    FEW,
    IDENTITY,
    INSPECT,
    JUMP,
    LAST_ATOM,
    LAST_HEADER,
    LEAVE,
    LINK,
    MOST_BLOCKS,
    MOST_FIELDS,
    MOVE,
    NEEDS_CODE,
    NEEDS_ENTRY,
    NEW,
    NOTHING,
    PUSH,
    REGISTERS,
    RESULT,
    RETURN,
    RETURN_SPARE,
    SELECT,
    SIZE,
    SPARE,
    SPLIT,
    START,
    STEPS,
    STOP,
    TALLY_BASE,
    THUNK,
    UNBOUNDED,
    UPDATE,
    K,
)
from bfcalc.calculi.factor.machine.heap import Heap
from bfcalc.calculi.factor.machine.reducer import Reducer
from bfcalc.core import memory
from bfcalc.core.memory import Cells


class Executor:
    def __init__(self, heap: Heap, reducer: Reducer) -> None:
        self.heap = heap
        self.reducer = reducer
        self.missing = 0  # NEEDS_CODE or NEEDS_ENTRY, until `resume_at`
        self.wanted = self.wanted_arguments = 0  # the stub, or the closure's block and its entry

    def execute(self, heap: Heap, pc: int) -> int:
        """Runs for as long as it can. Returns the reference that is to be evaluated next."""
        cells, code, registers = heap.cells, heap.code, heap.registers
        while True:
            # Most code is tests, then allocations, and then one other instruction. Loops of their
            # own are easier to predict than one jump to anywhere.
            while code[pc] == CASE:
                value = registers[code[pc + 1]]
                if value >= 0 and cells[value] == code[pc + 4]:  # the first shape
                    node = code[pc + 3]
                    registers[node], registers[node + 1] = cells[value + 1], cells[value + 2]
                    pc = code[pc + 5]
                    continue
                value = self.followed(heap, cells, value)
                if value < 0 or CLOSURE < cells[value] < DATA:
                    pc = self.choose(cells, code, registers, pc, value)
                elif LAST_HEADER < cells[value] <= THUNK and self.has_room(heap):
                    self.push(heap, registers, code[pc + 2])
                    pc = self.force(heap, cells, registers, value)
                elif self.is_ready(heap, code[pc + 2], value):
                    pc = self.choose(cells, code, registers, pc, self.flattened(heap, value))
                else:
                    return value

            while code[pc] == NEW:
                node, count = heap.top, code[pc + 3]
                heap.top = node + 1 + count
                registers[code[pc + 1]], cells[node] = node, code[pc + 2]
                pc = self.gather(cells, node + 1, registers, code, pc + 4, count)

            instruction = code[pc]
            if instruction == CONSTRUCT:
                count = code[pc + 2]
                node = self.place_for_result(heap, cells, count)
                cells[node] = code[pc + 1]
                self.gather(cells, node + 1, registers, code, pc + 3, count)
                pc = self.give(heap, cells, registers, node)
                continue

            if instruction == SPLIT:
                value = self.followed(heap, cells, registers[code[pc + 1]])
                if value >= 0 and not CLOSURE < cells[value] < DATA:
                    if not self.is_ready(heap, code[pc + 2], value):
                        return value
                    value = self.reducer.resolved(value)
                if value >= 0:
                    registers[code[pc + 3]] = self.reducer.left(value)
                    registers[code[pc + 3] + 1] = self.reducer.right(value)
                pc = code[pc + 5] if value >= 0 else code[pc + 4]

            elif instruction == SELECT:
                value = self.followed(heap, cells, registers[code[pc + 1]])
                shape = self.shape_of(heap, cells, value)
                if shape > THUNK:
                    pc = code[pc + (3 if shape == K else 4 if shape == FALSE else 5)]
                else:
                    self.push(heap, registers, code[pc + 2])
                    registers[SPARE], pc = value, RETURN_SPARE

            elif instruction == APPLY:
                node = self.application(heap, registers[code[pc + 2]], registers[code[pc + 3]])
                registers[code[pc + 1]] = node
                pc += 4

            elif instruction == MOVE:
                registers[code[pc + 1]] = registers[code[pc + 2]]
                pc += 3

            elif instruction == PUSH:
                first, count = heap.sp + 1, code[pc + 2]
                header = code[pc + 1]
                pc = self.gather(heap.stack, first, registers, code, pc + 3, count)
                heap.sp, heap.stack[first + count] = first + count, header

            elif instruction == JUMP:
                self.move_arguments(code, registers, pc + 3)
                heap.fuel -= 1
                pc = code[pc + 1] if self.has_room(heap) else self.pause(heap, code[pc + 2])

            elif instruction == CALL:
                value = self.followed(heap, cells, registers[code[pc + 1]])
                self.move_arguments(code, registers, pc + 4)
                if value >= 0 and THUNK < cells[value] <= CLOSURE:
                    pc = self.enter(heap, value, code[pc + 3])
                    continue
                if value >= 0 and LAST_HEADER < cells[value] <= THUNK:
                    self.push(heap, registers, code[pc + 2])
                else:
                    value = self.applied(heap, value, code[pc + 3])
                registers[SPARE], pc = value, RETURN_SPARE

            elif instruction == RETURN:
                value = self.followed(heap, cells, registers[code[pc + 1]])
                pc = self.evaluate(heap, cells, registers, value)

            elif instruction == COUNT:
                first = code[pc + 1]
                registers[first] = (registers[first] + 1) % TALLY_BASE
                registers[first + 1] += registers[first] == 0
                pc += 2

            elif instruction == COMPILE:
                self.missing, self.wanted = NEEDS_CODE, pc
                return NOTHING

            elif instruction == LEAVE:
                return registers[SPARE]

    def evaluate(self, heap: Heap, cells: Cells, registers: Cells, value: int) -> int:
        """The commonest cases of control.py, without leaving the loop."""
        first = cells[value] if value >= 0 else K
        if first == K or THUNK < first < LAST_ATOM:
            return self.give(heap, cells, registers, value)
        if LAST_HEADER < first <= THUNK and self.has_room(heap):
            return self.force(heap, cells, registers, value)
        registers[SPARE] = value
        return STOP

    def pause(self, heap: Heap, block: int) -> int:
        """Leaves a frame from which to go on. It waits for no value, so any will do."""
        self.push(heap, heap.registers, block)
        heap.registers[SPARE] = K
        return STOP

    def is_ready(self, heap: Heap, again: int, value: int) -> bool:
        """Whether the value is factorable. If it is not yet, this pushes the frames to wait."""
        if self.reducer.is_factorable(self.reducer.resolved(value)):
            return True
        self.push(heap, heap.registers, again)
        heap.sp += 1
        heap.stack[heap.sp] = INSPECT
        return False

    def resume_at(self, block: int) -> None:
        """Prepares to go on from code that was missing."""
        self.pause(self.heap, block)
        self.heap.sp += 1
        self.heap.stack[self.heap.sp], self.missing = K, 0

    def enter(self, heap: Heap, closure: int, arguments: int) -> int:
        block = -heap.cells[closure] & MOST_BLOCKS
        self.scatter(heap.registers, heap.blocks, block, heap.cells, closure + 2)
        heap.fuel -= 1
        entry = heap.blocks[block - 1 - arguments]
        if not entry:
            self.missing, self.wanted, self.wanted_arguments = NEEDS_ENTRY, block, arguments
            return STOP
        return heap.blocks[entry + START] if self.has_room(heap) else self.pause(heap, entry)

    def applied(self, heap: Heap, head: int, count: int) -> int:
        """Something that is not a closure, applied to the first registers."""
        node = self.extended(heap, heap.cells, head, count)
        if node == NOTHING:
            for index in range(count):
                head = self.application(heap, head, heap.registers[index])
            return head
        self.copy(heap.cells, heap.top - count, heap.registers, 0, count)
        return node

    def application(self, heap: Heap, function: int, argument: int) -> int:
        node = heap.top
        heap.top = node + 2
        heap.cells[node], heap.cells[node + 1] = function, argument
        return node

    def shape(self, reference: int) -> int:
        return self.shape_of(self.heap, self.heap.cells, self.heap.follow(reference))

    def flattened(self, heap: Heap, value: int) -> int:
        """A factorable value as an atom or as data, or NOTHING if it cannot be either."""
        head = value = self.reducer.resolved(value)
        count = 0
        while head >= 0 and not CLOSURE < heap.cells[head] < DATA and count <= MOST_FIELDS:
            head, count = heap.follow(self.reducer.left(head)), count + 1
        if not count:
            return value
        node = self.extended(heap, heap.cells, head, count)
        if node != NOTHING:
            for index in range(count):
                heap.cells[heap.top - 1 - index] = heap.cells[value + 1]
                value = heap.follow(self.reducer.left(value))
        return node

    # Lists of registers

    def gather(
        self, to: Cells, at: int, registers: Cells, names: Cells, first: int, count: int
    ) -> int:
        """Copies from the registers listed in `names`. Returns where the list ends."""
        for index in range(FEW):
            to[at + index] = registers[names[first + index]]
        index = FEW
        while index < count:
            to[at + index] = registers[names[first + index]]
            index += 1
        return first + index

    def scatter(self, registers: Cells, blocks: Cells, block: int, source: Cells, at: int) -> None:
        """Copies to a block's registers."""
        for index in range(FEW):
            registers[blocks[block + REGISTERS + index]] = source[at + index]
        for index in range(FEW, blocks[block + SIZE]):
            registers[blocks[block + REGISTERS + index]] = source[at + index]

    def copy(self, to: Cells, at: int, source: Cells, first: int, count: int) -> None:
        for index in range(FEW):
            to[at + index] = source[first + index]
        for index in range(FEW, count):
            to[at + index] = source[first + index]

    def move_arguments(self, code: Cells, registers: Cells, pc: int) -> None:
        for index in range(code[pc]):
            registers[code[pc + 2 * index + 1]] = registers[code[pc + 2 * index + 2]]

    # Frames. What `give` and `force` return is where the code goes on.

    def has_room(self, heap: Heap) -> bool:
        return heap.fuel > 0 and heap.top <= heap.room and heap.sp < heap.deepest

    def push(self, heap: Heap, registers: Cells, block: int) -> None:
        size, sp = heap.blocks[block + SIZE], heap.sp + 1
        self.gather(heap.stack, sp, registers, heap.blocks, block + REGISTERS, size)
        heap.stack[sp + size] = THUNK - block
        heap.sp = sp + size

    def give(self, heap: Heap, cells: Cells, registers: Cells, value: int) -> int:
        """Gives a value to the node and the code that wait for it."""
        stack, blocks, sp = heap.stack, heap.blocks, heap.sp
        if stack[sp] == UPDATE:
            heap.sp = sp = sp - 2
            self.overwrite(heap, cells, stack[sp + 1], LINK, value)
        if stack[sp] > THUNK or heap.top > heap.room or heap.fuel <= 0:
            registers[SPARE] = value
            return STOP
        block = -stack[sp] & MOST_BLOCKS
        heap.sp = sp = sp - blocks[block + SIZE] - 1
        if sp < heap.clean:
            heap.clean = sp
        self.scatter(registers, blocks, block, stack, sp + 1)
        registers[blocks[block + RESULT]] = value
        heap.fuel -= blocks[block + STEPS]
        return blocks[block + START]

    def force(self, heap: Heap, cells: Cells, registers: Cells, thunk: int) -> int:
        blocks, block = heap.blocks, -cells[thunk] & MOST_BLOCKS
        self.scatter(registers, blocks, block, cells, thunk + 1)
        if thunk >= heap.nursery:  # an old thunk's values have probably left the cache
            for index in range(1, 4):
                memory.prefetch(cells, cells[thunk + index])
        self.start_update(heap, cells, thunk, blocks[block + SIZE])
        heap.fuel -= blocks[block + STEPS]
        return blocks[block + START]

    def start_update(self, heap: Heap, cells: Cells, node: int, room: int) -> None:
        stack, sp = heap.stack, heap.sp
        if stack[sp] == UPDATE:  # the two have one value, so one frame will do
            self.overwrite(heap, cells, node, LINK, stack[sp - 1])
        else:
            cells[node], cells[node + 1] = BLACK_HOLE, -room
            heap.sp, stack[sp + 1], stack[sp + 2] = sp + 2, node, UPDATE

    def place_for_result(self, heap: Heap, cells: Cells, fields: int) -> int:
        """Data takes the place of the thunk that waits for it, if it fits."""
        stack, sp = heap.stack, heap.sp
        if stack[sp] == UPDATE and max(FEW, fields) <= -cells[stack[sp - 1] + 1]:
            node, heap.sp = stack[sp - 1], sp - 2
            if node >= heap.nursery:
                heap.record(node)
            return node
        heap.top += 1 + fields
        return heap.top - 1 - fields

    def overwrite(self, heap: Heap, cells: Cells, node: int, first: int, second: int) -> None:
        cells[node], cells[node + 1] = first, second
        if node >= heap.nursery and 0 <= second < heap.nursery:
            heap.record(node)

    # Values

    def followed(self, heap: Heap, cells: Cells, node: int) -> int:
        if node >= 0 and cells[node] == LINK:
            end = cells[node + 1]
            return heap.follow(node) if end >= 0 and cells[end] == LINK else end
        return node

    def shape_of(self, heap: Heap, cells: Cells, value: int) -> int:
        """An atom, a header, FALSE, or NOTHING for any other application."""
        if value < 0:
            return value
        first = cells[value]
        if first == K:
            second = self.followed(heap, cells, cells[value + 1])
            return FALSE if second >= 0 and cells[second] == IDENTITY else NOTHING
        return first if LAST_HEADER < first < LAST_ATOM else NOTHING

    def choose(self, cells: Cells, code: Cells, registers: Cells, pc: int, value: int) -> int:
        """The branch of a CASE for an atom or data, with the fields in their registers."""
        shape = value
        if value >= 0:
            shape = cells[value]
            self.copy(registers, code[pc + 3], cells, value + 1, -shape & MOST_FIELDS)
        pc += 4
        while code[pc] != shape and code[pc] != NOTHING:
            pc += 2
        return code[pc + 1]

    def extended(self, heap: Heap, cells: Cells, head: int, count: int) -> int:
        """New data, like `head` but with room for more fields; or NOTHING if there can be none."""
        if head >= 0:
            header = cells[head]
        else:
            header = DATA + 8 * head if heap.arities[-head] == UNBOUNDED else NOTHING
        fields = -header & MOST_FIELDS
        if not CLOSURE < header < DATA or fields + count > MOST_FIELDS:
            return NOTHING
        node = heap.top
        heap.top, cells[node] = node + 1 + fields + count, header - count
        if fields:
            self.copy(cells, node + 1, cells, head + 1, fields)
        return node
