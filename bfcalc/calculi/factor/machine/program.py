"""The code of one evaluation, and the tables that go with it. All of it grows as the run goes."""

from __future__ import annotations

from array import array
from collections.abc import Callable, Iterable, Sequence
from typing import NamedTuple

from bfcalc.calculi.factor import terms
from bfcalc.calculi.factor.combinators import IDENTITY
from bfcalc.calculi.factor.machine import encoding
from bfcalc.calculi.factor.machine.captures import Captures
from bfcalc.calculi.factor.machine.encoding import (
    CLOSURE,
    COMPILE,
    ENTRIES,
    FEW,
    LAST_ATOM,
    MOST_FIELDS,
    NOTHING,
    REGISTERS,
    RESULT,
    SIZE,
    SPARE,
    START,
    STEPS,
    THUNK,
    UNBOUNDED,
    data_header,
)
from bfcalc.calculi.factor.machine.shortcuts import Shortcuts
from bfcalc.calculi.factor.terms import Atom, FreeVariable, Function, Origin, Term, Var
from bfcalc.calculi.factor.type_forms import DataConstructor

MOST_UNBUNDLED = 32  # constants: see `bundled`

_FIXED_ATOMS = (terms.Y, terms.K, terms.S, terms.F, terms.E, terms.B, terms.NO_MATCH)


class Label:
    """A place in the code. Until control first gets there it is a stub, and `job` will fill it."""

    __slots__ = ("address", "block", "job", "live", "sites")

    def __init__(self, job: Callable[[], None], live: set[int]) -> None:
        self.job = job
        self.live = live  # the registers that the code may read
        self.address = 0
        self.block = 0  # that of the thunk or frame which is the only way here, if there is one
        self.sites: list[tuple[array[int], int]] = []  # the cells that hold its address

    def move_to(self, address: int) -> None:
        self.address = address
        for cells, index in self.sites:
            cells[index] = address


class VirtualData:
    """Data that has not been allocated, and need not be if it is only taken apart."""

    __slots__ = ("atom", "fields")

    def __init__(self, atom: int, fields: Sequence[int]) -> None:
        self.atom = atom
        self.fields = fields

    @property
    def header(self) -> int:
        return data_header(self.atom, len(self.fields))

    @property
    def live(self) -> set[int]:
        return set(self.fields)


class Template:
    """A function, with a value for each term that it captures.

    Code that knows the template can call it without a closure, since the values are where the
    function expects them. A closure holds those of the registers that are not constants.
    """

    __slots__ = ("block", "captured", "depth", "entries", "function", "held", "inlined", "live")

    def __init__(
        self,
        function: Function,
        captured: dict[Term, Shared],
        inlined: tuple[Function, ...],
        constants: set[int],
    ) -> None:
        self.function = function
        self.captured = captured
        self.inlined = inlined  # the functions whose bodies it was made in
        self.live: set[int] = set()
        self.depth = 1  # of templates within templates
        for value in captured.values():
            if isinstance(value, int):
                self.live.add(value)
            else:
                self.live |= value.live
            if isinstance(value, Template):
                self.depth = max(self.depth, value.depth + 1)
        self.held = sorted(self.live - constants)
        self.block = 0  # that of its closures, once it has any
        self.entries: dict[int, tuple[Label, int]] = {}  # by the number of arguments


# A value that code can use any number of times without repeating work. An int is a register.
Shared = int | Template | VirtualData


class Shape(NamedTuple):
    """What a pattern tests for: an atom, with `width` arguments."""

    atom: int
    width: int


class Primitive(NamedTuple):
    """A shortcut, as one program has it."""

    operation: int  # its place in the table
    source: int | Template  # what to call if the operands are not known


class CallBlocks(NamedTuple):
    """The blocks for calling any function with a given number of arguments."""

    frame: int  # has the arguments, and waits for the function
    thunk: int  # has the function and the arguments


class Bytecode:
    """The instructions, blocks and registers of one evaluation, and the means to add to them.

    If `counting`, the code keeps a tally of the uses of each case.
    """

    def __init__(self, counting: bool, shortcuts: Shortcuts) -> None:
        self.code = array("i", [encoding.LEAVE, encoding.RETURN, SPARE])
        self.blocks = array("i", [0])
        self.registers = array("i", [0] * (SPARE + 1))
        self.arities = array("i", [0] * -encoding.Y)  # that of the atom a is at the index -a
        self.shortcuts = shortcuts
        # By the header of a shortcut's wrapper, and by the register of the source that it wraps.
        self.primitives: dict[object, Primitive] = {}
        self.false = 0  # once there is a primitive, the register of a constant `K I`
        self.permanent = 0  # and a block that has that constant, which is never collected
        self.captures = Captures(shortcuts)
        self.meanings: dict[int, Atom] = {}
        self.origins: dict[int, Origin] = {}  # for each atom from `no_match`, its match
        self.templates: dict[int, Template] = {}  # by header
        self.constants: set[int] = set()  # the registers that hold constants
        self.stubs: dict[int, Label] = {}
        self.known_calls: dict[int, tuple[list[int], int]] = {}  # by stub: its constants and block
        self.tallies: dict[tuple[Function, int], int] = {}  # by case, the low register
        self.patterns: dict[Term, tuple[Shape, list[Term]]] = {}  # each one's shape and parts
        self._counting = counting
        self._atoms: dict[object, int] = {}
        self._constants: dict[int, int] = {}
        self._without_stubs: list[Label] = []
        for atom in _FIXED_ATOMS:
            self.atom(atom)
        self.arities[-encoding.NO_MATCH] = 1  # so that the machine notices `NoMatch v`
        self.nothing = self.constant(NOTHING)
        assert isinstance(IDENTITY.term, Function)
        self.header(Template(IDENTITY.term, {}, (), self.constants))  # this is encoding.IDENTITY
        self.calls = {n: self._call_blocks(n) for n in range(1, encoding.MOST_ARGUMENTS + 1)}
        self.spelling = self.block_holding(len(self.code), range(2), ())
        self.emit(encoding.SPELL)

    def _call_blocks(self, arguments: int) -> CallBlocks:
        start, function = len(self.code), self.fresh()
        frame = self.block_holding(start, range(arguments), (), function)
        self.emit(encoding.CALL, function, frame, arguments, 0)
        return CallBlocks(frame, self.block_holding(start, [function, *range(arguments)], ()))

    def known_call(self, references: list[int]) -> int:
        """The block of a thunk with code of its own, to apply one reference to the others."""
        stub = len(self.code)
        constants = [self.constant(each) for each in references]
        self.emit(COMPILE)
        block = self.block_holding(stub, [SPARE], constants)
        self.known_calls[stub] = constants, block
        return block

    def comparison(self, function: Function) -> Template:
        """A stand-in for the source of `equal`, whose one entry is the instruction COMPARE."""
        start = Label(lambda: None, set())
        start.move_to(len(self.code))
        again, pending = (self.block_holding(start, range(2), ()) for _ in range(2))
        self.emit(encoding.COMPARE, again, pending, self.false)
        template = Template(function, {}, (), self.constants)
        template.entries[2] = start, again
        return template

    # Atoms

    def library_atoms(self) -> dict[str, int]:
        """The constructors that the program's shortcuts use, by name."""
        return {name: self.atom(each) for name, each in self.shortcuts.constructors.items()}

    def atom(self, atom: Atom) -> int:
        key = atom.name if isinstance(atom, FreeVariable) else atom
        if key not in self._atoms:
            self._atoms[key] = self._new_atom(atom, min(atom.arity, UNBOUNDED))
        return self._atoms[key]

    def no_match(self, origin: Origin) -> int:
        """A new atom for one match's NoMatch. F and E cannot tell, as they stop at a failure."""
        twin = self._new_atom(terms.NO_MATCH, arity=1)
        self.origins[twin] = origin
        return twin

    def _new_atom(self, meaning: Atom, arity: int) -> int:
        self.meanings[-len(self.arities)] = meaning
        self.arities.append(arity)
        return 1 - len(self.arities)

    def is_data(self, head: int, arguments: int) -> bool:
        """Whether a reference or a header, applied to that many arguments, makes one object."""
        is_inert = LAST_ATOM < head < 0 and self.arities[-head] == UNBOUNDED
        return is_inert and 0 < arguments <= MOST_FIELDS

    def awaits_fields(self, data: VirtualData) -> bool:
        atom = self.meanings[data.atom]
        return isinstance(atom, DataConstructor) and len(data.fields) < len(atom.fields)

    # Registers

    def fresh(self, count: int = 1) -> int:
        """The first of some registers that nothing else uses."""
        self.registers.extend([0] * count)
        return len(self.registers) - count

    def constant(self, reference: int) -> int:
        """The register that always holds this atom, or this node of the image."""
        if reference not in self._constants:
            register = self._constants[reference] = self.fresh(2)
            self.registers[register] = reference
            self.constants.add(register)
        return self._constants[reference]

    def bundled(self, live: set[int]) -> set[int]:
        """The registers, with one that stands for all their constants if those are many.

        Every test of a long match has a block, and listing all the constants of all its cases in
        each would take quadratic space. The register holds the header of a block that lists them.
        """
        constants = live & self.constants
        if len(constants) <= MOST_UNBUNDLED:
            return live
        return live - constants | {self.constant(THUNK - self.block(0, constants))}

    def redirect(self, reference: int, equal: int) -> None:
        """If a node of the image is a constant, makes its register hold another instead."""
        if reference in self._constants:
            self.registers[self._constants[reference]] = equal

    # Code

    def emit(self, *cells: int | Label) -> None:
        for cell in cells:
            if isinstance(cell, int):
                self.code.append(cell)
            else:
                self._refer(self.code, cell)

    def count(self, function: Function, case: int) -> None:
        if self._counting:
            if (function, case) not in self.tallies:
                self.tallies[function, case] = self.fresh(2)
            self.emit(encoding.COUNT, self.tallies[function, case])

    def block(self, start: int | Label, live: Iterable[int], result: int = SPARE) -> int:
        """The block of a frame that saves the live registers, and goes on at `start`."""
        held = [each for each in live if each not in self.constants and each != result]
        return self.block_holding(start, held, live, result)

    def block_holding(
        self, start: int | Label, held: Sequence[int], live: Iterable[int], result: int = SPARE
    ) -> int:
        address = len(self.blocks)
        nodes = [
            r for r in self.constants.intersection(live) if not LAST_ATOM < self.registers[r] < 0
        ]
        if isinstance(start, int):
            self.blocks.append(start)
        else:
            self._refer(self.blocks, start)
        self.blocks.extend([result, len(held), 0, len(nodes), 0])
        self.blocks.extend(padded(held))
        self.blocks.extend(nodes)
        return address

    def forward(self, block: int, registers: dict[int, int], start: Label) -> None:
        """Makes a block call `start` directly, with its values in the registers they map to."""
        first = block + REGISTERS
        for index in (block + RESULT, *range(first, first + self.blocks[block + SIZE])):
            self.blocks[index] = registers.get(self.blocks[index], SPARE)
        self.blocks[block + START], self.blocks[block + STEPS] = start.address, 1
        start.sites.append((self.blocks, block + START))

    def _refer(self, cells: array[int], label: Label) -> None:
        if not label.sites and not label.address:
            self._without_stubs.append(label)
        label.sites.append((cells, len(cells)))
        cells.append(label.address)

    def add_stubs(self) -> None:
        """Ends a run of instructions with a stub for each label that it was the first to name."""
        for label in self._without_stubs:
            if not label.address:
                self.stubs[len(self.code)] = label
                label.move_to(len(self.code))
                self.code.append(COMPILE)
        self._without_stubs.clear()

    def template(
        self,
        function: Function,
        captured: dict[Term, Shared],
        inlined: tuple[Function, ...] = (),
    ) -> Template:
        pattern, body = function.cases[0]
        if pattern is body and isinstance(pattern, Var) and not self._counting:
            return self.templates[encoding.IDENTITY]
        return Template(function, captured, inlined, self.constants)

    def header(self, template: Template) -> int:
        """The header of the template's closures."""
        if not template.block:
            self.blocks.extend([0] * ENTRIES)
            template.block = self.block_holding(0, template.held, template.live)
            self.templates[CLOSURE - template.block] = template
        return CLOSURE - template.block


def padded(registers: Sequence[int]) -> list[int]:
    return [*registers, *[SPARE] * (FEW - len(registers))]
