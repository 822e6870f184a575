"""Reads a term back from the machine's graph."""

from __future__ import annotations

from bfcalc.calculi.factor.machine.driver import Machine
from bfcalc.calculi.factor.machine.encoding import (
    CHARACTER,
    INTEGER,
    LARGE,
    NATURAL,
    VISITED,
    B,
    is_packed,
)
from bfcalc.calculi.factor.terms import (
    HOLE,
    App,
    Bits,
    Constructor,
    Knot,
    Origin,
    Repeated,
    Term,
    Var,
)
from bfcalc.core.errors import LimitError
from bfcalc.core.limits import MAX_DESUGARED_NODES
from bfcalc.core.recursion import Rec


class Reader:
    """Keeps the graph's sharing, and ties a Knot wherever a node is met inside itself.

    Given `most` nodes, it leaves holes past those, and wherever normalisation did not get to.
    """

    def __init__(self, machine: Machine, most: int | None = None) -> None:
        self.origins: dict[Term, Origin] = {}  # of the failed matches that were read
        self._meanings, self._failures = machine.program.meanings, machine.program.origins
        self._normaliser, self._marks = machine.normaliser, machine.heap.mark_array
        self._cells, self._packer = machine.heap.cell_array, machine.packer
        self._constructors = machine.program.shortcuts.constructors
        self._numbers: dict[tuple[int, int], Term] = {}  # by kind and value
        self._most = most
        self._done: dict[int, Term] = {}
        self._entered: dict[int, Var | None] = {}
        self._in_scope: set[Var] = set()
        self._read_again = 0

    def term(self, reference: int, is_argument: bool = False) -> Rec[Term]:
        if reference < 0:
            return self._meanings[reference]
        if reference in self._entered:
            var = self._entered[reference] = self._entered[reference] or Var("a")
            self._in_scope.add(var)
            return var
        if earlier := self._done.get(reference):
            if earlier.free <= self._in_scope:
                return earlier
            self._read_again += 1  # it was read inside a knot that does not enclose this place
            if self._read_again > MAX_DESUGARED_NODES:
                raise LimitError("the result has too many interlocking cycles to write down")
        if is_packed(self._cells[reference]):
            number = self._done[reference] = self._number(reference)
            return number
        is_visited = self._marks is not None and self._marks[reference >> 1] >= VISITED
        if self._most is not None and (
            not is_visited or (is_argument and len(self._done) + len(self._entered) > self._most)
        ):
            return HOLE
        arguments = self._normaliser.parts(reference)
        head = arguments.pop(0)
        times = 1
        if is_visited and head < B and len(arguments) == 1:
            times, arguments[0] = self._normaliser.run(reference)
        self._entered[reference] = None
        term: Term = self._meanings[head] if head < 0 else (yield self.term(head))
        for each in arguments:
            argument = self._meanings[each] if each < 0 else (yield self.term(each, True))
            term = App(term, argument) if times == 1 else Repeated(term, times, argument)
        if head in self._failures:
            self.origins[term] = self._failures[head]
        if knot := self._entered.pop(reference):
            self._in_scope.remove(knot)
            term = Knot(knot, term)
        self._done[reference] = term
        return term

    def _number(self, packed: int) -> Term:
        """Equal numbers, such as the characters of a long string, share one term."""
        kind, value = self._cells[packed], self._packer.value(packed)
        if (kind, value) not in self._numbers:
            self._numbers[kind, value] = _unpacked(kind, value, self._constructors)
        return self._numbers[kind, value]


def _unpacked(kind: int, value: int, named: dict[str, Constructor]) -> Term:
    if kind == NATURAL:
        return Repeated(named["Succ"], value, named["Zero"])
    if kind == CHARACTER:
        return Bits((named["NoBits"], named["Bit0"], named["Bit1"]), value)
    digits: Term = named["One"]
    if abs(value) > 1:
        digits = Bits((named["One"], named["Even"], named["Odd"]), abs(value))
    if kind in (INTEGER, INTEGER + LARGE):
        return App(named["Positive" if value > 0 else "Negative"], digits)
    return digits
