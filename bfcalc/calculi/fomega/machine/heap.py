"""The machine's nodes and its stack, with Cheney's copying collector. No bounds are checked."""

from __future__ import annotations

from array import array
from typing import Any

from bfcalc.calculi.fomega.machine.encoding import (
    CODE,
    EMPTY,
    ENVIRONMENT,
    JUMP,
    MOVED,
    NEAR,
    NODE,
    REST,
    SLACK,
    SPAN,
    TYPES,
    VALUE,
)
from bfcalc.core import memory
from bfcalc.core.memory import Cells


class Code:
    """A term with de Bruijn indices. `source` is the term that it was compiled from."""

    __slots__ = ("first", "index", "number", "second", "source", "tag", "type")

    def __init__(
        self,
        tag: int,
        source: Any,
        first: Any = None,
        second: Any = None,
        index: int = 0,
        type: Any = None,
    ) -> None:
        self.tag = tag
        self.source = source
        self.first: Code = first  # the body, the function or the definition's code
        self.second: Code = second  # the argument, or the FOLDED code that a FOLD becomes
        self.index = index
        self.type = type  # the type itself, or the variable of a TYPE_LAMBDA
        self.number = 0  # in the last heap that used it


class Heap:
    """The roots are the stack, `control` and `definitions`. A collection moves every node."""

    def __init__(self, cell_array: memoryview) -> None:
        self._use(cell_array)
        self.free = NODE  # the first node is EMPTY
        self.stack_array = array("i", [0])
        self.top = 0  # the stack's last entry
        self.grow_stack()
        self.control = EMPTY  # the closure in hand, while the machine is not running
        self.definitions: dict[Code, int] = {}  # each is evaluated at most once
        self.codes: list[Code] = []
        self._numbers: dict[Code, int] = {}

    def _use(self, cell_array: memoryview) -> None:
        self.cell_array = cell_array
        self.cells = memory.pointer(cell_array)
        self.last_cell = len(cell_array) - SLACK

    def grow_stack(self) -> None:
        self.stack_array.extend(array("i", [0]) * (self.top + 2 * SLACK))
        self.stack = memory.pointer(self.stack_array)
        self.last_entry = len(self.stack_array) - SLACK

    def push(self, entry: int) -> None:
        self.top += 1
        self.stack[self.top] = entry

    def pop(self) -> int:
        self.top -= 1
        return self.stack[self.top + 1]

    def _node(self, first: int, second: int, third: int, fourth: int) -> int:
        cells, node = self.cells, self.free
        cells[node], cells[node + 1], cells[node + 2], cells[node + 3] = (
            first,
            second,
            third,
            fourth,
        )
        self.free = node + NODE
        return node

    # Closures

    def number_of(self, code: Code) -> int:
        """Code is shared with other machines, so the number written on it has to be checked."""
        number = code.number
        if number < len(self.codes) and self.codes[number] is code:
            return number
        number = code.number = self._numbers.setdefault(code, len(self.codes))
        if number == len(self.codes):
            self.codes.append(code)
        return number

    def code_of(self, node: int) -> Code:
        return self.codes[self.cells[node + CODE]]

    def close(self, code: Code, environment: int, types: int) -> int:
        return self._node(self.number_of(code), environment, types, 0)

    def overwrite(self, closure: int, code: Code, environment: int, types: int) -> None:
        self.cells[closure + CODE] = self.number_of(code)
        self.cells[closure + ENVIRONMENT] = environment
        self.cells[closure + TYPES] = types

    # Environments

    def extend(self, rest: int, value: int) -> int:
        cells = self.cells
        span, jump = cells[rest + SPAN], cells[rest + JUMP]
        if span == cells[jump + SPAN]:
            return self._node(2 * span + 1, rest, value, cells[jump + JUMP])
        return self._node(1, rest, value, rest)

    def value_at(self, environment: int, index: int) -> int:
        cells = self.cells
        while index:
            if cells[environment + SPAN] <= index:
                index -= cells[environment + SPAN]
                environment = cells[environment + JUMP]
            else:
                index -= 1
                environment = cells[environment + REST]
        return cells[environment + VALUE]

    # Substitutions

    def bind(self, binder: Code, image: int, rest: int) -> int:
        return self._node(self.number_of(binder), rest, image, 0)

    def image_of(self, variable: Code, types: int) -> int:
        """The closure that a type variable stands for. A free one stands for itself."""
        cells, near, passed = self.cells, types, 0
        while types != EMPTY and self.code_of(types).type is not variable.type:
            passed += 1
            if passed == NEAR:
                near = types
            types = cells[types + REST]
        image = cells[types + VALUE] if types != EMPTY else self.close(variable, EMPTY, EMPTY)
        if passed > 4 * NEAR:
            cells[near + REST] = self.bind(variable, image, cells[near + REST])
        return image

    # Collection

    def collect(self, target: memoryview) -> None:
        """Copies what the roots reach to `target`, which must have room for every node."""
        source_array = self.cell_array
        source = memory.pointer(source_array)
        self._use(target)
        cells, stack, self.free = self.cells, self.stack, NODE
        for at in range(1, self.top + 1):
            entry = stack[at]
            stack[at] = self._moved(source, entry) if entry >= 0 else -self._moved(source, -entry)
        self.control = self._moved(source, self.control)
        for code, closure in self.definitions.items():
            self.definitions[code] = self._moved(source, closure)
        node = NODE
        while node < self.free:
            for at in range(node + 1, node + NODE):
                cells[at] = self._moved(source, cells[at])
            node += NODE

    def _moved(self, source: Cells, node: int) -> int:
        if node <= 0:
            return node
        if source[node] != MOVED:
            copy = self._node(source[node], source[node + 1], source[node + 2], source[node + 3])
            source[node], source[node + 1] = MOVED, copy
        return source[node + 1]
