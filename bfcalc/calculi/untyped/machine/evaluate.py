"""Runs a term on the machine, and turns what the machine holds back into a term."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import repeat

from bfcalc.calculi.untyped.machine import code as op
from bfcalc.calculi.untyped.machine.compiler import Code
from bfcalc.calculi.untyped.machine.driver import NURSERY_CELLS, Machine
from bfcalc.calculi.untyped.terms import HOLE, App, Free, Lam, Term, Var, outer_indices, run
from bfcalc.core.debruijn import replace_outer
from bfcalc.core.errors import EndlessError
from bfcalc.core.limits import tick
from bfcalc.core.recursion import Rec, unwind

PREFIX_RECORDS = 10_000  # how much of an endless term is worth building, unless more will be shown


class SharedCode:
    """For the cases of a claim. The first has two sides, with all the definitions that any uses."""

    def __init__(self) -> None:
        self._first: list[Code] = []

    def for_term(self, term: Term) -> Code:
        code = Code(term, earlier=self._first[-1] if self._first else None)
        if len(self._first) < 2:
            self._first.append(code)
        return code


def normal_form(
    term: Term,
    cutoff: int,
    shown: int = 0,
    nursery_cells: int = NURSERY_CELLS,
    shared: SharedCode | None = None,
) -> Term:
    code = shared.for_term(term) if shared else Code(term)
    machine = Machine(code.program, nursery_cells=nursery_cells)
    if machine.run(cutoff):
        return _decode(code, machine.output, repeat(HOLE))
    records = min(cutoff, max(shown, PREFIX_RECORDS))
    raise EndlessError(_decode(code, machine.output[: records * op.RECORD], repeat(HOLE)), cutoff)


def normal_form_with_names(term: Term, cutoff: int, most_steps: int) -> Term | None:
    """Normal but for the definitions that nothing applies, if so many steps get that far."""
    code = Code(term, keeps_names=True)
    machine = Machine(code.program)
    if machine.run(cutoff, most_steps) and machine.reducer.finished:
        return _decode(code, machine.output, repeat(HOLE))
    return None


def weak_head_normal_form(term: Term, nursery_cells: int = NURSERY_CELLS) -> Term:
    code = Code(term)
    machine = Machine(code.program, under_binders=False, nursery_cells=nursery_cells)
    machine.run(cutoff=1)
    return next(_Heap(code, machine).unfinished())


def state_after(term: Term, steps: int, cutoff: int) -> Term:
    """The term that the machine holds, sharing what the machine shares. It is only for pictures:
    in the unfinished parts, a variable whose binder has been read back appears as a free one.
    """
    if not steps:
        return term
    code = Code(term)
    machine = Machine(code.program)
    stopped_on_a_step = machine.run(cutoff, steps) and not machine.reducer.finished
    rest = _Heap(code, machine).unfinished() if stopped_on_a_step else repeat(HOLE)
    return _decode(code, machine.output, rest)


def _binder_name(code: Code, address: int) -> str:
    abstraction = code.places[address].term
    assert isinstance(abstraction, Lam)
    return abstraction.name


def _decode(code: Code, output: memoryview, rest: Iterator[Term]) -> Term:
    """The term that the records spell. Where they run out, `rest` supplies the subterms."""
    return unwind(_Decoder(code, output, rest).read(0))


class _Decoder:
    """As a nested function, `read` would refer to itself, and that cycle would keep the output."""

    def __init__(self, code: Code, output: memoryview, rest: Iterator[Term]) -> None:
        numbers = iter(output)
        self._records = enumerate(zip(numbers, numbers, numbers, strict=True), len(code.free) + 1)
        self._code = code
        self._rest = rest
        self._levels: dict[int, int] = {}  # the depth of each binder, by the number of its record

    def read(self, depth: int) -> Rec[Term]:
        record = next(self._records, None)
        if record is None:
            return next(self._rest)
        number, (variable, operand, count) = record
        if variable == op.BINDER:
            self._levels[number] = depth
            return Lam(_binder_name(self._code, operand), (yield self.read(depth + 1)))
        level = self._levels.get(variable)
        result: Term = self._code.free[variable - 1] if level is None else Var(depth - 1 - level)
        for _ in range(operand):
            result = run(result, count, (yield self.read(depth)))
        return result


class _Heap:
    """Reads closures as terms: the closure's code, with its env put in for its variables."""

    def __init__(self, code: Code, machine: Machine) -> None:
        self._code = code
        self._machine = machine
        self._cells = machine.cells
        self._read: dict[int, Term] = {}
        self._indices: dict[Term, set[int]] = {}

    def unfinished(self) -> Iterator[Term]:
        """The term at hand, then those that wait their turn under it."""
        cells, machine = self._cells, self._machine
        term: Term | None = unwind(self._closure(cells[op.REGISTERS], cells[op.REGISTERS + 1]))
        for at in range(machine.reducer.top, -1, -1):
            entry = machine.stack[at]
            if entry > 0:
                argument = unwind(self._at(entry))
                term = App(term, argument) if term else argument
            elif term and entry < 0:  # the marked thunk is the term so far
                self._read[-entry] = term
            elif term:
                yield term
                term = None
            tick()

    def _at(self, address: int) -> Rec[Term]:
        if address not in self._read:
            if address < self._machine.reducer.nursery:
                return self._code.places[address].term
            cells = self._cells
            self._read[address] = yield self._closure(cells[address], cells[address + 1])
        return self._read[address]

    def _closure(self, code: int, env: int) -> Rec[Term]:
        cells = self._cells
        if code == op.FOLLOW_CODE:
            term: Term = yield self._at(env)
            return term
        if code == op.RUN_CODE:
            operands = cells[env + 1]
            function = yield self._at(cells[operands])
            return run(function, -cells[env], (yield self._at(cells[cells[operands + 1]])))
        if code == op.STUCK_CODE:
            arguments = []
            while env > 0:
                arguments.append(cells[env])
                env = cells[env + 1]
            term = self._variable(-env)
            for argument in reversed(arguments):
                term = App(term, (yield self._at(argument)))
            return term
        term, depth, shape = self._code.places[code]
        if term not in self._indices:
            self._indices[term] = outer_indices(term)
        values: dict[int, Term] = {}
        while shape and len(values) < len(self._indices[term]):
            if (index := depth - 1 - shape.level) in self._indices[term]:
                values[index] = yield self._at(cells[env])
            shape, env = shape.rest, cells[env + 1]
        return replace_outer(term, lambda index, _: values[index])

    def _variable(self, number: int) -> Term:
        free = self._code.free
        if number <= len(free):
            return free[number - 1]
        record = (number - len(free) - 1) * op.RECORD
        return Free(_binder_name(self._code, self._machine.output[record + 1]))
