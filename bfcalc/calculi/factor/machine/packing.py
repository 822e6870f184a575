"""Packed numbers: one node in place of a chain of the library's constructors.

A packed node has a header, which is its kind, and a 64-bit value. It stands for a constructor
applied to one argument, and whatever looks inside it finds those two:

    INTEGER 6     is  Positive (DIGITS 6)         and 0 is the atom Nought
    DIGITS 6      is  Even (DIGITS 3)             and 1 is the atom One
    NATURAL 6     is  Succ (NATURAL 5)            and 0 is the atom Zero
    CHARACTER 6   is  Bit0 (CHARACTER 3)          and 1 is the atom NoBits

So a character's value is its code point, with one more bit in front to show where that ends. An
integer or digits that are too long for a node are a Python integer, which the heap keeps.

A number is known if it is packed, or if every constructor in it has been evaluated. Then an
operation can take it, and it is packed for next time. Nothing here evaluates anything.
"""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from typing import Any

from bfcalc.calculi.factor.integers import MOST_BITS, ONE_PIECE, too_long
from bfcalc.calculi.factor.machine import encoding
from bfcalc.calculi.factor.machine.encoding import (
    ABOVE_ONE,
    ALWAYS,
    BOOLEAN,
    CHARACTER,
    CODE_POINT_BITS,
    DIGITS,
    FALSE,
    INERT,
    INTEGER,
    LARGE,
    LONGEST_SPELLING,
    NATURAL,
    NEVER,
    NO_ATOM,
    NOT_SMALL,
    NOTHING,
    ONE_CHARACTER,
    PAIR,
    SHORT_WALK,
    SMALL_BITS,
    SPELLING,
    STRING,
    THUNK,
    UNLESS_ZERO,
    K,
)
from bfcalc.calculi.factor.machine.heap import Heap
from bfcalc.core import memory


class Operation:
    """A function on known numbers, and the kinds of its operands and its result.

    The library's source evaluates the left operand first, unless `right_first`, and `then` says
    when it goes on to the other. The function may return None, to leave a case to the source. If
    it could take long on two large numbers, `in_pieces` does the same within the budget.
    """

    def __init__(
        self,
        function: Callable[..., Any],
        operands: Sequence[int],
        result: int,
        right_first: bool = False,
        then: int = ALWAYS,
        in_pieces: Callable[..., Any] | None = None,
    ) -> None:
        self.function = function
        self.in_pieces = in_pieces or function
        self.arity = len(operands)
        self.left, self.right, self.result = operands[0], operands[self.arity - 1], result
        self.right_first = right_first
        self.then = then


class Packer:
    """`atoms` has the library's constructors by name, and `operations` is indexed by the code."""

    def __init__(
        self, heap: Heap, atoms: Mapping[str, int], operations: list[Operation], spelling: int
    ) -> None:
        self.heap = heap
        self.operations = operations
        self.spelling = spelling  # the block of a thunk for the rest of a long string
        self.one_piece = ONE_PIECE
        self.debt = 0  # how many more walks have to be short: see `chain`
        self.length = 0  # of the last chain that was walked
        self.nought = atoms.get("Nought", NO_ATOM)
        self.positive = atoms.get("Positive", NO_ATOM)
        self.negative = atoms.get("Negative", NO_ATOM)
        self.one = atoms.get("One", NO_ATOM)
        self.even = atoms.get("Even", NO_ATOM)
        self.odd = atoms.get("Odd", NO_ATOM)
        self.zero = atoms.get("Zero", NO_ATOM)
        self.succ = atoms.get("Succ", NO_ATOM)
        self.no_bits = atoms.get("NoBits", NO_ATOM)
        self.bit0 = atoms.get("Bit0", NO_ATOM)
        self.bit1 = atoms.get("Bit1", NO_ATOM)
        self.text = atoms.get("Text", NO_ATOM)
        self.nil = atoms.get("Nil", NO_ATOM)
        self.cons = atoms.get("Cons", NO_ATOM)
        self.pair = atoms.get("Pair", NO_ATOM)

    # Operations

    def is_right_first(self, index: int) -> bool:
        operation = self.operations[index]
        return operation.right_first

    def needs_other(self, index: int, first: int) -> bool:
        """Whether the first operand is known, and the source would now evaluate the other one."""
        operation = self.operations[index]
        if operation.then == NEVER:
            return False
        value = self.known(operation.right if operation.right_first else operation.left, first)
        if value is None:
            return False
        if operation.then == ABOVE_ONE:
            return bool(value > 1)
        return operation.then == ALWAYS or bool(value)

    def result(self, index: int, left: int, right: int) -> int:
        """A reference, K or FALSE for a boolean, or NOTHING if the source has to run."""
        operation = self.operations[index]
        m = self.known(operation.left, left)
        n = m if m is None or operation.arity == 1 else self.known(operation.right, right)
        if n is None:
            return NOTHING
        if operation.arity == 1:
            value = operation.function(m)
        elif operation.then == UNLESS_ZERO and not (n if operation.right_first else m):
            value = None  # the source has a case for this, which may be a division by zero
        elif self.bits_in(left) * self.bits_in(right) > self.one_piece:
            value = operation.in_pieces(m, n)
        else:
            value = operation.function(m, n)
        if value is None:
            return NOTHING
        if operation.result == BOOLEAN:
            return K if value else FALSE
        if operation.result == PAIR:
            first, second = self.pack(INTEGER, value[0]), self.pack(INTEGER, value[1])
            return self.node(encoding.data_header(self.pair, 2), first, second)
        if operation.result == STRING:
            holder = self.large(SPELLING, NOTHING, value, len(value))
            return self.unary(self.text, self.spell(holder, 0))
        return self.pack(operation.result, value)

    def spell(self, holder: int, start: int) -> int:
        """The characters of the string in `holder`, from `start`. A long list ends in a thunk."""
        text = self.heap.large(holder)
        end, rest = start + LONGEST_SPELLING, self.nil
        if end < len(text):
            rest = self.node(THUNK - self.spelling, holder, self.small(INTEGER, end))
        for index in range(min(end, len(text)) - 1, start - 1, -1):
            head = self.character(ord(text[index]))
            rest = self.node(encoding.data_header(self.cons, 2), head, rest)
        return rest

    # From values to nodes

    def pack(self, kind: int, value: Any) -> int:
        """A reference for a number of that kind. A character is given by its code point."""
        if -NOT_SMALL < value < NOT_SMALL and kind != CHARACTER:
            return self.small(kind, value)
        bits = value.bit_length()
        if kind == CHARACTER:
            return self.character(value) if bits <= CODE_POINT_BITS else NOTHING
        if kind == INTEGER:
            head = self.positive if value > 0 else self.negative
        elif kind == DIGITS:
            head = self.odd if value & 1 else self.even
        else:
            return NOTHING
        if bits > MOST_BITS:
            raise too_long()
        return self.large(kind + LARGE, head, value, bits >> 3)

    def small(self, kind: int, value: int) -> int:
        if value == 0:
            return self.nought if kind == INTEGER else self.zero
        if value == 1 and kind in (DIGITS, CHARACTER):
            return self.one if kind == DIGITS else self.no_bits
        node = self.node(kind, 0, 0)
        memory.write_long(self.heap.cells, node + 1, value)
        return node

    def character(self, code_point: int) -> int:
        end = 2
        while end <= code_point:
            end <<= 1
        return self.small(CHARACTER, end | code_point)

    def large(self, header: int, head: int, value: Any, size: int) -> int:
        """In place of its value, the node has that value's size in bytes, and its constructor."""
        node = self.node(header, size, head)
        self.heap.keep_large(node, value)
        return node

    def node(self, header: int, first: int, second: int) -> int:
        cells, node = self.heap.cells, self.heap.top
        self.heap.top = node + 3
        cells[node], cells[node + 1], cells[node + 2] = header, first, second
        return node

    def unary(self, constructor: int, argument: int) -> int:
        node = self.node(encoding.data_header(constructor, 1), argument, NOTHING)
        self.heap.top -= 1
        return node

    # Looking inside a packed node

    def value(self, node: int) -> Any:
        if encoding.is_large(self.heap.cells[node]):
            return self.heap.large(node)
        return memory.read_long(self.heap.cells, node + 1)

    def bits_in(self, reference: int) -> float:
        """Roughly, of a known number."""
        node = self.heap.follow(reference)
        if node < 0 or not encoding.is_packed(self.heap.cells[node]):
            return 0
        return 8.0 * self.heap.cells[node + 1] if encoding.is_large(self.heap.cells[node]) else 0

    def head(self, node: int) -> int:
        kind = self.heap.cells[node]
        if encoding.is_large(kind):
            return self.heap.cells[node + 2]
        value = memory.read_long(self.heap.cells, node + 1)
        if kind == INTEGER:
            return self.positive if value > 0 else self.negative
        if kind == DIGITS:
            return self.odd if value & 1 else self.even
        if kind == CHARACTER:
            return self.bit1 if value & 1 else self.bit0
        return self.succ

    def argument(self, node: int) -> int:
        kind = self.heap.cells[node]
        if encoding.is_large(kind):
            large = self.heap.large(node)
            return self.pack(DIGITS, abs(large) if kind == INTEGER + LARGE else large >> 1)
        value = memory.read_long(self.heap.cells, node + 1)
        if kind == INTEGER:
            return self.small(DIGITS, -value if value < 0 else value)
        return self.small(kind, value - 1 if kind == NATURAL else value >> 1)

    def unpacked(self, node: int) -> int:
        """New data, with the outermost constructor written out."""
        return self.unary(self.head(node), self.argument(node))

    def peeled(self, node: int, constructor: int, layers: int) -> int:
        """What lies under that many layers of Succ in a packed natural, or else NOTHING."""
        if constructor != self.succ or not self.is_packed_as(NATURAL, node):
            return NOTHING
        rest = memory.read_long(self.heap.cells, node + 1) - layers
        return NOTHING if rest < 0 else self.small(NATURAL, rest)

    def are_equal(self, left: int, right: int) -> bool:
        cells = self.heap.cells
        if cells[left] != cells[right]:
            return False
        if encoding.is_large(cells[left]):
            return bool(self.heap.large(left) == self.heap.large(right))
        return memory.read_long(cells, left + 1) == memory.read_long(cells, right + 1)

    # From nodes to values

    def known(self, kind: int, reference: int) -> Any:
        """The value if the reference is a known number of that kind, and else None."""
        node = self.heap.follow(reference)
        if kind == ONE_CHARACTER:
            return self.code_point(node)
        if self.is_packed_as(kind, node):
            return self.value(node)
        if kind == NATURAL:
            end = self.chain(node, self.succ, self.succ)
            if self.is_packed_as(NATURAL, end):
                return self.value(end) + self.length
            return self.length if end == self.zero else None
        value = self.digits(node) if kind == DIGITS else self.integer(node)
        if value is not None and node >= 0:
            packed = self.pack(kind, value)
            self.heap.link(node, packed)
        return value

    def is_packed_as(self, kind: int, node: int) -> bool:
        return node >= 0 and self.heap.cells[node] in (kind, kind + LARGE)

    def integer(self, node: int) -> Any:
        sign = self.constructor(node)
        if sign not in (self.positive, self.negative):
            return 0 if node == self.nought else None
        value = self.digits(self.field(node, 1))
        return -value if value is not None and sign == self.negative else value

    def code_point(self, string: int) -> Any:
        """That of `Text [c]`."""
        if self.constructor(string) != self.text:
            return None
        items = self.field(string, 1)
        if items < 0 or self.heap.cells[items] != encoding.data_header(self.cons, 2):
            return None
        if self.field(items, 2) != self.nil:
            return None
        node, value, bit = self.field(items, 1), 0, 1
        for _ in range(CODE_POINT_BITS):
            head = self.constructor(node)
            if head not in (self.bit0, self.bit1):
                break
            if head == self.bit1:
                value |= bit
            node, bit = self.field(node, 1), bit << 1
        if not self.is_packed_as(CHARACTER, node):
            return value if node == self.no_bits else None
        higher, end = memory.read_long(self.heap.cells, node + 1), 1
        while 2 * end <= higher:
            end <<= 1
        return value + bit * (higher - end)

    def digits(self, node: int) -> Any:
        end = self.chain(node, self.even, self.odd)
        if end != self.one and not self.is_packed_as(DIGITS, end):
            return None
        value: Any = 1 if end == self.one else self.value(end)
        if self.length:
            value <<= self.length
        for start in range(0, self.length, SMALL_BITS):  # a word at a time, to spare Python's work
            word_of_bits, bit = 0, 1
            for _ in range(min(SMALL_BITS, self.length - start)):
                if self.constructor(node) == self.odd:
                    word_of_bits |= bit
                node, bit = self.field(node, 1), bit << 1
            piece: Any = word_of_bits
            value |= piece << start
        return value

    def chain(self, node: int, first: int, second: int) -> int:
        """Walks down a chain of the two constructors. Returns where it stops, and sets `length`.

        The library asks again at each digit of a number that is not known, and long walks would
        then take quadratic time in all. So after one that fails, as many short walks as it had
        steps have to pass before the next long one.
        """
        is_short, landmark = self.debt > 0, NOTHING
        self.debt -= is_short
        self.length = 0
        while node != landmark and not (is_short and self.length == SHORT_WALK):
            head = self.constructor(node)
            if head not in (first, second):
                break
            self.length += 1
            if self.length & (self.length - 1) == 0:  # Brent's test for a cycle
                landmark = node
            node = self.field(node, 1)
        if self.length > SHORT_WALK and node >= 0 and not encoding.is_packed(self.heap.cells[node]):
            self.debt = self.length
        return node

    def constructor(self, node: int) -> int:
        """If the node is an atom applied to one argument, and is not packed, then that atom."""
        if node < 0:
            return NOTHING
        first = self.heap.cells[node]
        if encoding.is_data(first):
            return encoding.atom_of(first) if encoding.fields_of(first) == 1 else NOTHING
        return first - INERT if encoding.is_inert(first) else first

    def field(self, node: int, number: int) -> int:
        return self.heap.follow(self.heap.cells[node + number])
