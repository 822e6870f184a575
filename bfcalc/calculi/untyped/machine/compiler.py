r"""From terms to the machine's code, which code.py describes.

    \x. M               GRAB; M
    M N                 push N; M
    f (f (... x))       push x; push f; START_RUN n
    x                   ENTER_VARIABLE x
    a name              ENTER_CONSTANT c     so each definition is evaluated at most once

    push x              PUSH_VARIABLE x
    push a name         PUSH_CONSTANT c      and likewise a closed abstraction
    push N              PUSH_COPIED N        if N uses only one or two of the variables
                        PUSH_TRIMMED N       if it ignores the innermost ones
                        PUSH_CLOSURE N       otherwise

A smaller env shortens look-ups and frees what N cannot reach. It matters most for representations,
where three binders in four are selectors that no subterm uses.
"""

from __future__ import annotations

from typing import NamedTuple

from bfcalc.calculi.untyped.machine import code as op
from bfcalc.calculi.untyped.terms import HUGE, App, Free, Lam, Named, Run, Term, Var, nearest_use
from bfcalc.core.limits import tick

_MOST_TRIMMED = 8  # at a time, which bounds the cost of a push
_SHORT_RUN = 32  # as plain code it is faster


class Shape(NamedTuple):
    """Which binders an env holds, innermost first. Levels count binders from the outside."""

    level: int
    size: int
    rest: Shape | None
    copied: tuple[int, ...]  # the levels at its end, outermost first, if PUSH_COPIED put them there


class Place(NamedTuple):
    """What the code at an address means: a term under `depth` binders, in an env of this shape."""

    term: Term
    depth: int
    shape: Shape | None


class _StandIn(Lam):
    def __init__(self, definition: Named) -> None:
        shared = Named("", definition.body)  # a constant with no name to keep
        super().__init__("x", App(shared, Var(0)))
        self.definition = definition


class Code:
    r"""A term's program, and the tables that lead from the machine's numbers back to terms.

    If it `keeps_names`, a definition D with a redex runs as `\x. D x`, which is read back as D.
    So D is unfolded only where it is applied.

    It starts with a copy of any `earlier` code, so a definition that both use is compiled once.
    """

    def __init__(self, term: Term, keeps_names: bool = False, earlier: Code | None = None) -> None:
        self._keeps_names = keeps_names
        self.places: dict[int, Place] = {}
        self.free: list[Term] = []  # variable 1 comes first
        self._cells = cells = list(op.PREAMBLE)
        # Terms that need code, each with the cell that waits for its address, if any.
        # The deepest is taken first, so `_shapes` is always right for the binders around it.
        self._pending: list[tuple[Place, int | None]] = [(Place(term, 0, None), op.REGISTERS)]
        self._shapes: dict[int, Shape] = {}  # by level
        self._closed: dict[Term, int] = {}  # where the code is for each closed term
        self._constants: dict[Term | str, tuple[Term, list[int]]] = {}  # with the cells that wait
        self._stand_ins: dict[Term, Term] = {}
        self._deepest = 0
        if earlier is not None:
            self._start_from(earlier)
        while self._pending:
            place, waiting = self._pending.pop()
            address = len(cells)
            if not place.term.reach:
                address = self._closed.setdefault(place.term, address)
            if address == len(cells):
                self._block(*place)
            if waiting is not None:
                cells[waiting] = address
        constants = len(cells)
        self._place_constants()
        self.program = op.Program(cells, constants, len(self.free), self._deepest)

    def _start_from(self, earlier: Code) -> None:
        self._cells[:] = earlier._cells[: earlier.program.constants]
        self.places, self._closed = dict(earlier.places), dict(earlier._closed)
        for key, (term, waiting) in earlier._constants.items():
            self._constants[key] = term, list(waiting)
        self._deepest = earlier._deepest

    def _block(self, term: Term, depth: int, shape: Shape | None) -> None:
        cells = self._cells
        while True:
            tick()
            self.places[len(cells)] = Place(term, depth, shape)
            if isinstance(term, Run) and term.count <= _SHORT_RUN:
                term = term.peeled()
            if isinstance(term, Lam):
                if isinstance(term, _StandIn):
                    self.free.append(term.definition)
                cells += (op.GRAB, -len(self.free) if isinstance(term, _StandIn) else 0)
                shape = self._shapes[depth] = _extended(shape, depth)
                term, depth = term.body, depth + 1
            elif isinstance(term, App):
                self._push(term.argument, depth, shape)
                term = term.function
            elif isinstance(term, Run):
                return self._run(term, depth, shape)
            elif isinstance(term, Var):
                return cells.extend((op.ENTER_VARIABLE, self._position(term.index, depth, shape)))
            else:
                return self._constant(op.ENTER_CONSTANT, term, depth)

    def _run(self, term: Run, depth: int, shape: Shape | None) -> None:
        count, argument = term.count, term.argument
        if count > op.LONGEST_RUN:
            count = op.LONGEST_RUN - 1
            argument = Run(term.function, term.count - count, argument)
        self._push(argument, depth, shape)
        self._push(term.function, depth, shape)
        self._cells += (op.START_RUN, count)

    def _push(self, term: Term, depth: int, shape: Shape | None) -> None:
        cells = self._cells
        if isinstance(term, Var):
            return cells.extend((op.PUSH_VARIABLE, self._position(term.index, depth, shape)))
        if not term.reach and isinstance(term, Named | Free | Lam):
            return self._constant(op.PUSH_CONSTANT, term, depth)
        kept, dropped = None, -1
        if term.reach:
            kept, innermost = shape, depth - 1 - nearest_use(term)
            for _ in range(_MOST_TRIMMED):
                if kept and kept.level > innermost:
                    kept = kept.rest
            dropped = _size(shape) - _size(kept)
            if term.far == HUGE and term.uses.bit_count() < min(3, _size(kept)):
                return self._push_copied(term, depth, shape)
        self._pending.append((Place(term, depth, kept), len(cells) + 1))
        return cells.extend((op.PUSH_TRIMMED, 0, dropped, 0) if dropped else (op.PUSH_CLOSURE, 0))

    def _push_copied(self, term: Term, depth: int, shape: Shape | None) -> None:
        indices = sorted({nearest_use(term), term.reach - 1})
        levels = tuple(depth - 1 - index for index in reversed(indices))
        kept = None
        for level in levels:
            kept = Shape(level, _size(kept) + 1, kept, levels)
        self._pending.append((Place(term, depth, kept), len(self._cells) + 1))
        positions = [self._position(index, depth, shape) for index in indices]
        self._cells += (op.PUSH_COPIED, 0, *positions, -1)[:4]

    def _position(self, index: int, depth: int, shape: Shape | None) -> int:
        assert shape, "the env holds every variable that the term uses"
        level = depth - 1 - index
        if level in shape.copied:
            return shape.size - 1 - shape.copied.index(level)
        position = shape.size - self._shapes[level].size
        self._deepest = max(self._deepest, position)
        return position

    def _constant(self, operation: int, term: Term, depth: int) -> None:
        key = term.name if isinstance(term, Free) else term
        if self._keeps_names and isinstance(term, Named) and term.name and term.redex:
            if term not in self._stand_ins:
                self._stand_ins[term] = _StandIn(term)
            key = term = self._stand_ins[term]
        if key not in self._constants:
            self._constants[key] = term, []
            if not isinstance(term, Free):
                self._pending.append((Place(_body(term), depth, None), None))
        self._constants[key][1].append(len(self._cells) + 1)
        self._cells += (operation, 0)

    def _place_constants(self) -> None:
        cells = self._cells
        for term, waiting in self._constants.values():
            self.places[len(cells)] = Place(term, 0, None)
            for cell in waiting:
                cells[cell] = len(cells)
            if isinstance(term, Free):
                self.free.append(term)
                cells += (op.STUCK_CODE, -len(self.free))
            else:
                cells += (self._closed[_body(term)], 0)


def _extended(shape: Shape | None, level: int) -> Shape:
    return Shape(level, shape.size + 1, shape, shape.copied) if shape else Shape(level, 1, None, ())


def _size(shape: Shape | None) -> int:
    return shape.size if shape else 0


def _body(constant: Term) -> Term:
    return constant.body if isinstance(constant, Named) else constant
