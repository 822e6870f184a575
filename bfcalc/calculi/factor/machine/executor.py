"""Runs the instructions of compiled functions, in the manner of an eval/apply machine.

All code shares one set of registers. Code that has to wait for a value pushes the registers that it
still needs, so whenever the machine pauses, all its state is on the stack.

An instruction that needs the value of a register has an operand `again`. That is the block of a
frame which waits for the value and then repeats the instruction.

The methods are handed the arrays, and are all in this file, so that the C compiler can put them in
line and keep the arrays' addresses in the processor's registers.
"""

from __future__ import annotations

from bfcalc.calculi.factor.machine import encoding
from bfcalc.calculi.factor.machine.encoding import (
    ADD,
    APPLY,
    AT_MOST,
    BLACK_HOLE,
    CALL,
    CASE,
    COMPARE,
    COMPILE,
    COMPUTE,
    CONSTRUCT,
    COUNT,
    DEMAND,
    DIVIDE,
    EQUAL,
    FALSE,
    FEW,
    IDENTITY,
    INSPECT,
    INTEGER,
    JUMP,
    LEAVE,
    LINK,
    MOST_FIELDS,
    MOVE,
    MULTIPLY,
    NEEDS_CODE,
    NEEDS_ENTRY,
    NEGATE,
    NEW,
    NOT_SMALL,
    NOTHING,
    NUMERAL,
    PEEL,
    PUSH,
    REGISTERS,
    REMAINDER,
    RESULT,
    RETURN,
    RETURN_SPARE,
    SELECT,
    SIZE,
    SMALL_BITS,
    SPARE,
    SPECULATE,
    SPELL,
    SPLIT,
    START,
    STEPS,
    STOP,
    SUBTRACT,
    TALLY_BASE,
    TEST,
    THUNK,
    UNBOUNDED,
    UPDATE,
    K,
)
from bfcalc.calculi.factor.machine.heap import Heap
from bfcalc.calculi.factor.machine.packing import Packer
from bfcalc.calculi.factor.machine.reducer import Reducer
from bfcalc.core import memory
from bfcalc.core.memory import Cells


class Executor:
    def __init__(self, heap: Heap, packer: Packer, reducer: Reducer) -> None:
        self.heap = heap
        self.packer = packer
        self.nought = packer.nought
        self.reducer = reducer
        self.missing = 0  # NEEDS_CODE or NEEDS_ENTRY, until the driver calls `resume_at`
        self.wanted = 0  # the address of the stub, or the block of the closure that lacks an entry
        self.wanted_arguments = 0  # the number of arguments that the entry is for

    def execute(self, heap: Heap, pc: int) -> int:
        """Runs for as long as it can. Returns the reference that is to be evaluated next."""
        cells, code, registers = heap.cells, heap.code, heap.registers
        while True:
            # Most code is some tests, then some allocations, and then one other instruction. The
            # processor predicts these two loops better than it does one jump to any instruction.
            while code[pc] == CASE:
                pc = self.case(heap, cells, code, registers, pc)
            while code[pc] == NEW:
                pc = self.new(heap, cells, code, registers, pc)

            instruction = code[pc]
            if instruction == CONSTRUCT:
                pc = self.construct(heap, cells, code, registers, pc)
                continue
            if instruction == SPLIT:
                pc = self.split(heap, cells, code, registers, pc)
            elif instruction == SELECT:
                pc = self.select(heap, cells, code, registers, pc)
            elif instruction == APPLY:
                pc = self.apply(heap, code, registers, pc)
            elif instruction == MOVE:
                pc = self.move(code, registers, pc)
            elif instruction == PUSH:
                pc = self.push(heap, code, registers, pc)
            elif instruction == JUMP:
                pc = self.jump(heap, code, registers, pc)
            elif instruction == CALL:
                pc = self.call(heap, cells, code, registers, pc)
            elif instruction == RETURN:
                pc = self.return_(heap, cells, code, registers, pc)
            elif instruction == COMPUTE:
                pc = self.compute(heap, cells, code, registers, pc)
            elif instruction == TEST:
                pc = self.test(heap, cells, code, registers, pc)
            elif instruction == DEMAND:
                pc = self.demand(heap, cells, code, registers, pc)
            elif instruction == SPECULATE:
                pc = self.speculate(heap, cells, code, registers, pc)
            elif instruction == NUMERAL:
                pc = self.numeral(heap, cells, code, registers, pc)
            elif instruction == COMPARE:
                pc = self.compare(heap, cells, code, registers, pc)
            elif instruction == SPELL:
                pc = self.spell(heap, cells, registers)
            elif instruction == PEEL:
                pc = self.peel(heap, cells, code, registers, pc)
            elif instruction == COUNT:
                pc = self.count(code, registers, pc)
            elif instruction == COMPILE:
                self.missing, self.wanted = NEEDS_CODE, pc
                return NOTHING
            elif instruction == LEAVE:
                return registers[SPARE]

    def resume_at(self, block: int) -> None:
        """Prepares to go on from the code that was missing, now that it has been compiled."""
        self.pause(self.heap, block)
        self.heap.sp += 1
        self.heap.stack[self.heap.sp], self.missing = K, 0

    # The instructions. Each returns the address of the next one to run.

    def case(self, heap: Heap, cells: Cells, code: Cells, registers: Cells, pc: int) -> int:
        """Branches on an atom or a header, and puts the fields in the registers from `fields`.

        Each branch is a shape and an address, and the last has the shape NOTHING, for all others.
        """
        subject, again, fields, branches = code[pc + 1], code[pc + 2], code[pc + 3], pc + 4
        value = registers[subject]
        if value >= 0 and cells[value] == code[branches]:  # the first shape has one or two fields
            registers[fields], registers[fields + 1] = cells[value + 1], cells[value + 2]
            return code[branches + 1]
        value = self.followed(heap, cells, value)
        if value >= 0 and not encoding.is_data(cells[value]):
            if encoding.is_thunk(cells[value]) and self.has_room(heap):
                self.push_frame(heap, registers, again)
                return self.force(heap, cells, registers, value)
            if not self.is_factorable(value):
                return self.inspect(heap, again, value)
            value = self.flattened(heap, value)
        shape = value
        if value >= 0:
            if encoding.is_packed(cells[value]):
                value = self.packer.unpacked(value)
            shape = cells[value]
            self.copy(registers, fields, cells, value + 1, encoding.fields_of(shape))
        while code[branches] != shape and code[branches] != NOTHING:
            branches += 2
        return code[branches + 1]

    def split(self, heap: Heap, cells: Cells, code: Cells, registers: Cells, pc: int) -> int:
        """Does what F does. The components of a compound go in the two registers from `parts`."""
        subject, again, parts = code[pc + 1], code[pc + 2], code[pc + 3]
        if_atom, if_compound = code[pc + 4], code[pc + 5]
        value = self.followed(heap, cells, registers[subject])
        if value >= 0 and not encoding.is_data(cells[value]):
            if not self.is_factorable(value):
                return self.inspect(heap, again, value)
            value = self.reducer.resolved(value)
        if value < 0:
            return if_atom
        registers[parts], registers[parts + 1] = self.reducer.left(value), self.reducer.right(value)
        return if_compound

    def peel(self, heap: Heap, cells: Cells, code: Cells, registers: Cells, pc: int) -> int:
        """Takes `layers` layers of a unary constructor off a value, as a long numeral does."""
        value, again, constructor = registers[code[pc + 1]], code[pc + 2], code[pc + 3]
        layers, target, if_peeled, otherwise = (
            code[pc + 4],
            code[pc + 5],
            code[pc + 6],
            code[pc + 7],
        )
        while layers:
            if not self.is_ready(heap, cells, value):
                return self.wait_for(heap, again, value)
            value = self.reducer.resolved(value)
            if self.packer.constructor(value) == constructor:
                value, layers = cells[value + 1], layers - 1
            else:
                value, layers = self.packer.peeled(value, constructor, layers), 0
                if value == NOTHING:
                    return otherwise
        registers[target] = value
        return if_peeled

    def select(self, heap: Heap, cells: Cells, code: Cells, registers: Cells, pc: int) -> int:
        """Branches on whether a function is `K`, `K I` or something else."""
        function, again = code[pc + 1], code[pc + 2]
        if_true, if_false, otherwise = code[pc + 3], code[pc + 4], code[pc + 5]
        value = self.followed(heap, cells, registers[function])
        shape = self.shape_of(heap, cells, value)
        if encoding.is_thunk(shape):
            self.push_frame(heap, registers, again)
            registers[SPARE] = value
            return RETURN_SPARE
        return if_true if shape == K else if_false if shape == FALSE else otherwise

    def new(self, heap: Heap, cells: Cells, code: Cells, registers: Cells, pc: int) -> int:
        """Allocates data, a closure or a thunk, and fills it from a list of registers."""
        target, header, count, sources = code[pc + 1], code[pc + 2], code[pc + 3], pc + 4
        node = heap.top
        heap.top = node + 1 + count
        registers[target], cells[node] = node, header
        return self.gather(cells, node + 1, registers, code, sources, count)

    def construct(self, heap: Heap, cells: Cells, code: Cells, registers: Cells, pc: int) -> int:
        """Makes data from a list of registers, and returns it."""
        header, count, sources = code[pc + 1], code[pc + 2], pc + 3
        node = self.place_for_result(heap, cells, count)
        cells[node] = header
        self.gather(cells, node + 1, registers, code, sources, count)
        return self.give(heap, cells, registers, node)

    def apply(self, heap: Heap, code: Cells, registers: Cells, pc: int) -> int:
        """Allocates an application, for the reducer."""
        target, function, argument = code[pc + 1], code[pc + 2], code[pc + 3]
        registers[target] = self.application(heap, registers[function], registers[argument])
        return pc + 4

    def move(self, code: Cells, registers: Cells, pc: int) -> int:
        target, source = code[pc + 1], code[pc + 2]
        registers[target] = registers[source]
        return pc + 3

    def push(self, heap: Heap, code: Cells, registers: Cells, pc: int) -> int:
        """Pushes a frame that holds a list of registers, to wait for the call that follows."""
        header, count, sources = code[pc + 1], code[pc + 2], pc + 3
        first = heap.sp + 1
        following = self.gather(heap.stack, first, registers, code, sources, count)
        heap.sp, heap.stack[first + count] = first + count, header
        return following

    def jump(self, heap: Heap, code: Cells, registers: Cells, pc: int) -> int:
        """Calls a known function. `entry` is the block that describes the code at `start`."""
        start, entry, moves = code[pc + 1], code[pc + 2], pc + 3
        self.move_arguments(code, registers, moves)
        heap.fuel -= 1
        return start if self.has_room(heap) else self.pause(heap, entry)

    def call(self, heap: Heap, cells: Cells, code: Cells, registers: Cells, pc: int) -> int:
        """Calls whatever is in a register, with `count` arguments."""
        function, again, count, moves = code[pc + 1], code[pc + 2], code[pc + 3], pc + 4
        value = self.followed(heap, cells, registers[function])
        self.move_arguments(code, registers, moves)
        if value >= 0 and encoding.is_closure(cells[value]):
            return self.enter(heap, value, count)
        if value >= 0 and encoding.is_thunk(cells[value]):
            self.push_frame(heap, registers, again)
        else:
            value = self.applied(heap, value, count)
        registers[SPARE] = value
        return RETURN_SPARE

    def return_(self, heap: Heap, cells: Cells, code: Cells, registers: Cells, pc: int) -> int:
        """Evaluates a register for the frame on top. It leaves the rarer cases to control.py."""
        source = code[pc + 1]
        value = self.followed(heap, cells, registers[source])
        first = cells[value] if value >= 0 else K  # an atom is a value, and so is `K a`
        if first == K or encoding.is_data(first) or encoding.is_closure(first):
            return self.give(heap, cells, registers, value)
        if encoding.is_thunk(first) and self.has_room(heap):
            return self.force(heap, cells, registers, value)
        registers[SPARE] = value
        return STOP

    def count(self, code: Cells, registers: Cells, pc: int) -> int:
        """Adds one to a tally, whose low digit is in the register `low` and high digit after it."""
        low = code[pc + 1]
        registers[low] = (registers[low] + 1) % TALLY_BASE
        registers[low + 1] += registers[low] == 0
        return pc + 2

    # The instructions for shortcuts. `operation` is a place in the table of shortcuts.py, and
    # `source` is the code that calls the library's own definition instead. An operation on one
    # operand has the same register for `left` and `right`.

    def compute(self, heap: Heap, cells: Cells, code: Cells, registers: Cells, pc: int) -> int:
        """Evaluates the operands, and puts the operation's result in a register."""
        operation, left, right = code[pc + 1], registers[code[pc + 2]], registers[code[pc + 3]]
        again, source, target, following = code[pc + 4], code[pc + 5], code[pc + 6], pc + 7
        result = self.small_result(heap, cells, operation, left, right)
        if result == NOTHING:
            waiting = self.wait_for_operands(heap, operation, left, right, again)
            if waiting != NOTHING:
                return waiting
            result = self.packer.result(operation, left, right)
            if result == NOTHING:
                return source
        registers[target] = result
        return following

    def test(self, heap: Heap, cells: Cells, code: Cells, registers: Cells, pc: int) -> int:
        """Evaluates the operands, and branches on the operation's result, which is a boolean."""
        operation, left, right = code[pc + 1], registers[code[pc + 2]], registers[code[pc + 3]]
        again, source, if_true, if_false = code[pc + 4], code[pc + 5], code[pc + 6], code[pc + 7]
        m, n = self.small(heap, cells, left), self.small(heap, cells, right)
        if encoding.is_small(m) and encoding.is_small(n):
            if operation == AT_MOST:
                return if_true if m <= n else if_false
            if operation == EQUAL:
                return if_true if m == n else if_false
        waiting = self.wait_for_operands(heap, operation, left, right, again)
        if waiting != NOTHING:
            return waiting
        result = self.packer.result(operation, left, right)
        return source if result == NOTHING else if_true if result == K else if_false

    def demand(self, heap: Heap, cells: Cells, code: Cells, registers: Cells, pc: int) -> int:
        """Evaluates the first operand, and goes on if the source would now evaluate the other."""
        operation, first = code[pc + 1], registers[code[pc + 2]]
        again, source, following = code[pc + 3], code[pc + 4], pc + 5
        if not self.is_ready(heap, cells, first):
            return self.wait_for(heap, again, first)
        if self.needs_other(heap, cells, operation, first):
            return following
        return source

    def speculate(self, heap: Heap, cells: Cells, code: Cells, registers: Cells, pc: int) -> int:
        """Does arithmetic that has not been needed yet, if that is cheaper than making a thunk."""
        operation, left, right = code[pc + 1], registers[code[pc + 2]], registers[code[pc + 3]]
        target, if_done, otherwise = code[pc + 4], code[pc + 5], code[pc + 6]
        result = self.small_result(heap, cells, operation, left, right)
        if result == NOTHING:
            return otherwise
        registers[target] = result
        return if_done

    def numeral(self, heap: Heap, cells: Cells, code: Cells, registers: Cells, pc: int) -> int:
        """Matches a numeral. It goes to `otherwise` unless the subject is a small integer."""
        subject, again, wanted = (
            registers[code[pc + 1]],
            code[pc + 2],
            memory.read_long(code, pc + 3),
        )
        if_equal, if_different, otherwise = code[pc + 5], code[pc + 6], code[pc + 7]
        value = self.small(heap, cells, subject)
        if encoding.is_small(value):
            return if_equal if value == wanted else if_different
        if not self.is_ready(heap, cells, subject):
            return self.wait_for(heap, again, subject)
        return otherwise

    def compare(self, heap: Heap, cells: Cells, code: Cells, registers: Cells, pc: int) -> int:
        """Returns `equal` of the first two registers, evaluating just what its source would.

        Each pair of parts that it has yet to compare is in a frame with the block `pending`.
        """
        again, pending, false = code[pc + 1], code[pc + 2], registers[code[pc + 3]]
        while self.has_room(heap):
            left = self.followed(heap, cells, registers[0])
            right = self.followed(heap, cells, registers[1])
            if not self.is_ready(heap, cells, left):
                return self.wait_for(heap, again, left)
            if not self.is_ready(heap, cells, right):
                return self.wait_for(heap, again, right)
            heap.fuel -= 1
            verdict = self.compare_heads(heap, cells, registers, left, right, pending)
            if verdict == NOTHING:
                continue
            stack, sp = heap.stack, heap.sp
            while verdict == FALSE and stack[sp] == THUNK - pending:
                sp -= 3
            is_over = stack[sp] != THUNK - pending
            if not is_over:
                registers[0], registers[1], sp = stack[sp - 2], stack[sp - 1], sp - 3
            heap.sp, heap.clean = sp, min(heap.clean, sp)
            if is_over:
                return self.give(heap, cells, registers, K if verdict == K else false)
        return self.pause(heap, again)

    def compare_heads(
        self, heap: Heap, cells: Cells, registers: Cells, left: int, right: int, pending: int
    ) -> int:
        """K or FALSE; or NOTHING, with the first parts in the registers and the others pending."""
        if left >= 0 and right >= 0:
            header, other = cells[left], cells[right]
            if encoding.is_packed(header) or encoding.is_packed(other):
                if encoding.is_packed(header) and encoding.is_packed(other):
                    return K if self.packer.are_equal(left, right) else FALSE
            elif encoding.is_data(header) and encoding.is_data(other):
                if header != other:
                    return FALSE
                for index in range(encoding.fields_of(header), 1, -1):
                    registers[0], registers[1] = cells[left + index], cells[right + index]
                    self.push_frame(heap, registers, pending)
                registers[0], registers[1] = cells[left + 1], cells[right + 1]
                return NOTHING
        left, right = self.reducer.resolved(left), self.reducer.resolved(right)
        if left < 0 or right < 0:
            return K if left == right else FALSE
        registers[0], registers[1] = self.reducer.right(left), self.reducer.right(right)
        self.push_frame(heap, registers, pending)
        registers[0], registers[1] = self.reducer.left(left), self.reducer.left(right)
        return NOTHING

    def spell(self, heap: Heap, cells: Cells, registers: Cells) -> int:
        """The code of the thunk for the rest of a long string: see `Packer.spell`."""
        holder, start = registers[0], self.small(heap, cells, registers[1])
        return self.give(heap, cells, registers, self.packer.spell(holder, start))

    # Operands

    def small(self, heap: Heap, cells: Cells, reference: int) -> int:
        """The value of 0 or of a small packed integer. For anything else it is NOT_SMALL."""
        if reference >= 0 and cells[reference] != INTEGER:
            reference = self.followed(heap, cells, reference)
            if reference >= 0 and cells[reference] != INTEGER:
                return NOT_SMALL
        if reference >= 0:
            return memory.read_long(cells, reference + 1)
        return 0 if reference == self.nought else NOT_SMALL

    def small_result(self, heap: Heap, cells: Cells, operation: int, left: int, right: int) -> int:
        """A reference, if the operands and the result are all small integers; or else NOTHING."""
        m, n = self.small(heap, cells, left), self.small(heap, cells, right)
        if not (encoding.is_small(m) and encoding.is_small(n)):
            return NOTHING
        if operation == ADD:
            result = m + n
        elif operation == SUBTRACT:
            result = m - n
        elif operation == MULTIPLY and abs(float(m) * float(n)) <= 2.0**SMALL_BITS:
            result = m * n  # the estimate is close enough that this cannot overflow
        elif operation in (DIVIDE, REMAINDER) and n != 0:
            result = m % n
            if result != 0 and (result < 0) != (n < 0):  # C's remainder has the sign of m
                result += n
            if operation == DIVIDE:
                result = (m - result) // n
        elif operation == NEGATE:
            result = -m
        else:
            return NOTHING
        if result == 0:
            return self.nought
        if not encoding.is_small(result):
            return NOTHING
        node = heap.top
        heap.top, cells[node] = node + 3, INTEGER
        memory.write_long(cells, node + 1, result)
        return node

    def wait_for_operands(
        self, heap: Heap, operation: int, left: int, right: int, again: int
    ) -> int:
        """Starts on the next operand that the source would evaluate, or else returns NOTHING."""
        cells = heap.cells
        first, other = (right, left) if self.packer.is_right_first(operation) else (left, right)
        if not self.is_ready(heap, cells, first):
            return self.wait_for(heap, again, first)
        if not self.is_ready(heap, cells, other) and self.needs_other(
            heap, cells, operation, first
        ):
            return self.wait_for(heap, again, other)
        return NOTHING if self.has_room(heap) else self.pause(heap, again)

    def needs_other(self, heap: Heap, cells: Cells, operation: int, first: int) -> bool:
        value = self.small(heap, cells, first)
        if operation <= EQUAL and value != 0 and encoding.is_small(value):
            return True
        return self.packer.needs_other(operation, first)

    def is_ready(self, heap: Heap, cells: Cells, reference: int) -> bool:
        """Whether a pattern could take it apart with no more evaluation."""
        value = self.followed(heap, cells, reference)
        if value < 0 or encoding.is_data(cells[value]):
            return True
        return not encoding.is_thunk(cells[value]) and self.is_factorable(value)

    def wait_for(self, heap: Heap, again: int, reference: int) -> int:
        """Evaluates an operand as a pattern would, and then repeats the instruction."""
        value = heap.follow(reference)
        if encoding.is_thunk(heap.cells[value]) and self.has_room(heap):
            self.push_frame(heap, heap.registers, again)
            return self.force(heap, heap.cells, heap.registers, value)
        return self.inspect(heap, again, value)

    # Calls and frames. Where these return a number, it is the address at which to go on.

    def has_room(self, heap: Heap) -> bool:
        return heap.fuel > 0 and heap.top <= heap.room and heap.sp < heap.deepest

    def push_frame(self, heap: Heap, registers: Cells, block: int) -> None:
        size, sp = heap.blocks[block + SIZE], heap.sp + 1
        self.gather(heap.stack, sp, registers, heap.blocks, block + REGISTERS, size)
        heap.stack[sp + size] = THUNK - block
        heap.sp = sp + size

    def pause(self, heap: Heap, block: int) -> int:
        """Stops, leaving a frame from which to go on. That ignores its value, so K will do."""
        self.push_frame(heap, heap.registers, block)
        heap.registers[SPARE] = K
        return STOP

    def inspect(self, heap: Heap, again: int, value: int) -> int:
        """Has the value reduced until it is factorable, and then repeats the instruction."""
        self.push_frame(heap, heap.registers, again)
        heap.sp += 1
        heap.stack[heap.sp], heap.registers[SPARE] = INSPECT, value
        return STOP

    def enter(self, heap: Heap, closure: int, arguments: int) -> int:
        """Calls a closure on the first registers."""
        block = encoding.block_of(heap.cells[closure])
        self.scatter(heap.registers, heap.blocks, block, heap.cells, closure + 2)
        heap.fuel -= 1
        entry = heap.blocks[block - 1 - arguments]
        if not entry:
            self.missing, self.wanted, self.wanted_arguments = NEEDS_ENTRY, block, arguments
            heap.registers[SPARE] = NOTHING
            return STOP
        return heap.blocks[entry + START] if self.has_room(heap) else self.pause(heap, entry)

    def give(self, heap: Heap, cells: Cells, registers: Cells, value: int) -> int:
        """Gives a value to the black hole that waits for it, if any, and then to the code."""
        stack, blocks, sp = heap.stack, heap.blocks, heap.sp
        if stack[sp] == UPDATE:
            heap.sp = sp = sp - 2
            self.overwrite(heap, cells, stack[sp + 1], LINK, value)
        if not encoding.is_code_frame(stack[sp]) or heap.top > heap.room or heap.fuel <= 0:
            registers[SPARE] = value
            return STOP
        block = encoding.block_of(stack[sp])
        heap.sp = sp = sp - blocks[block + SIZE] - 1
        if sp < heap.clean:
            heap.clean = sp
        self.scatter(registers, blocks, block, stack, sp + 1)
        registers[blocks[block + RESULT]] = value
        heap.fuel -= blocks[block + STEPS]
        return blocks[block + START]

    def force(self, heap: Heap, cells: Cells, registers: Cells, thunk: int) -> int:
        """Starts to evaluate a thunk."""
        blocks, block = heap.blocks, encoding.block_of(cells[thunk])
        self.scatter(registers, blocks, block, cells, thunk + 1)
        if thunk >= heap.nursery:  # an old thunk's values have probably left the cache
            for index in range(1, 4):
                memory.prefetch(cells, cells[thunk + index])
        self.start_update(heap, cells, thunk, blocks[block + SIZE])
        heap.fuel -= blocks[block + STEPS]
        return blocks[block + START]

    def start_update(self, heap: Heap, cells: Cells, node: int, room: int) -> None:
        """Arranges for the node to be overwritten by the value that is about to be worked out."""
        stack, sp = heap.stack, heap.sp
        if stack[sp] == UPDATE:  # a black hole waits for the same value, so link the node to that
            self.overwrite(heap, cells, node, LINK, stack[sp - 1])
        else:
            cells[node], cells[node + 1] = BLACK_HOLE, -room
            heap.sp, stack[sp + 1], stack[sp + 2] = sp + 2, node, UPDATE

    def place_for_result(self, heap: Heap, cells: Cells, fields: int) -> int:
        """A node for data: the black hole that waits for it if that has room, or else a new one."""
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
        """Copies to the registers that a block lists."""
        for index in range(FEW):
            registers[blocks[block + REGISTERS + index]] = source[at + index]
        for index in range(FEW, blocks[block + SIZE]):
            registers[blocks[block + REGISTERS + index]] = source[at + index]

    def copy(self, to: Cells, at: int, source: Cells, first: int, count: int) -> None:
        for index in range(FEW):
            to[at + index] = source[first + index]
        for index in range(FEW, count):
            to[at + index] = source[first + index]

    def move_arguments(self, code: Cells, registers: Cells, moves: int) -> None:
        """The moves are a count, and then that many pairs of registers."""
        for index in range(code[moves]):
            target, source = code[moves + 2 * index + 1], code[moves + 2 * index + 2]
            registers[target] = registers[source]

    # Values

    def followed(self, heap: Heap, cells: Cells, node: int) -> int:
        """The same as `heap.follow`, with no call where there is at most one link."""
        if node >= 0 and cells[node] == LINK:
            end = cells[node + 1]
            return heap.follow(node) if end >= 0 and cells[end] == LINK else end
        return node

    def is_factorable(self, value: int) -> bool:
        return self.reducer.is_factorable(self.reducer.resolved(value))

    def shape(self, reference: int) -> int:
        return self.shape_of(self.heap, self.heap.cells, self.heap.follow(reference))

    def shape_of(self, heap: Heap, cells: Cells, value: int) -> int:
        """The value if it is an atom, its header if it has one, FALSE for `K I`, or NOTHING."""
        if value < 0:
            return value
        first = cells[value]
        if first == K:
            second = self.followed(heap, cells, cells[value + 1])
            return FALSE if second >= 0 and cells[second] == IDENTITY else NOTHING
        return NOTHING if encoding.is_application(first) or encoding.is_inert(first) else first

    def application(self, heap: Heap, function: int, argument: int) -> int:
        node = heap.top
        heap.top = node + 2
        heap.cells[node], heap.cells[node + 1] = function, argument
        return node

    def applied(self, heap: Heap, head: int, count: int) -> int:
        """Something that is not a closure, applied to the first `count` registers."""
        node = self.extended(heap, heap.cells, head, count)
        if node == NOTHING:
            for index in range(count):
                head = self.application(heap, head, heap.registers[index])
            return head
        self.copy(heap.cells, heap.top - count, heap.registers, 0, count)
        return node

    def flattened(self, heap: Heap, value: int) -> int:
        """A factorable value as an atom or as one node of data, or NOTHING if it is neither."""
        head = value = self.reducer.resolved(value)
        count = 0
        while head >= 0 and not encoding.is_data(heap.cells[head]) and count <= MOST_FIELDS:
            head, count = heap.follow(self.reducer.left(head)), count + 1
        if not count:
            return value
        node = self.extended(heap, heap.cells, head, count)
        if node != NOTHING:
            for index in range(count):
                heap.cells[heap.top - 1 - index] = heap.cells[value + 1]
                value = heap.follow(self.reducer.left(value))
        return node

    def extended(self, heap: Heap, cells: Cells, head: int, count: int) -> int:
        """New data for `head` applied to `count` arguments, which the caller fills in.

        It is NOTHING unless the head is data, B or a constructor, and all the fields fit one node.
        """
        if head >= 0:
            if encoding.is_packed(cells[head]):
                head = self.packer.unpacked(head)
            header = cells[head]
        else:
            header = encoding.data_header(head, 0) if heap.arities[-head] == UNBOUNDED else NOTHING
        fields = encoding.fields_of(header)
        if not encoding.is_data(header) or fields + count > MOST_FIELDS:
            return NOTHING
        node = heap.top
        heap.top, cells[node] = node + 1 + fields + count, header - count
        if fields:
            self.copy(cells, node + 1, cells, head + 1, fields)
        return node
