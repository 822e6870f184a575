"""Unknown types, or metavariables: making them, solving them, undoing that, and generalising.

Each scope has a level, which is its depth, and each unknown has that of the outermost scope that
mentions it. So when a `let` ends, the unknowns with a deeper level belong to it alone, and can be
generalised (Rémy's algorithm). Levels also keep a rigid type from escaping its scope.
"""

from __future__ import annotations

from collections.abc import Mapping

from bfcalc.calculi.factor.type_forms import (
    Applied,
    Forall,
    Meta,
    Rigid,
    Type,
    TypeVar,
    scheme,
    substitute,
)
from bfcalc.calculi.factor.types.events import Event, Generalised, Instantiated
from bfcalc.calculi.factor.types.printer import TypeTooLarge
from bfcalc.core.limits import MAX_TYPE_NODES, current_budget
from bfcalc.core.spans import Span

_FUEL_BETWEEN_POLLS = 4096


class Mismatch(Exception):
    """Two types cannot be made to agree.

    Either two parts of them `clash`, the one that was found and the one that was expected, or the
    `culprit` is a rigid type that would escape, or an unknown that would contain itself.
    """

    def __init__(
        self, culprit: Rigid | Meta | None = None, clash: tuple[Type, Type] | None = None
    ) -> None:
        self.culprit = culprit
        self.clash = clash


class Metacontext:
    def __init__(self) -> None:
        self.level = 0
        self.generalised: dict[Type, TypeVar] = {}  # the variable that each unknown became
        # Each unknown that was changed, with its solution and level before, for `undo`.
        self._trail: list[tuple[Meta, Type | None, int]] = []
        self.log: list[Event] = []  # `undo` leaves it, as an undone unknown matches anything
        self.place: Span | None = None  # of the term whose type is being used
        self.refuel()

    def refuel(self) -> None:
        self.fuel = 3 * MAX_TYPE_NODES

    def work(self, amount: int = 1) -> None:
        """Spends fuel. Types can grow exponentially, but the fuel is linear in the source."""
        before = self.fuel
        self.fuel -= amount
        if self.fuel < 0:
            raise TypeTooLarge
        if before // _FUEL_BETWEEN_POLLS != self.fuel // _FUEL_BETWEEN_POLLS:
            current_budget().poll()

    # Solving and backtracking

    def solve(self, meta: Meta, type: Type) -> None:
        """Makes the unknown stand for the type, after the occurs check and the check of scopes."""
        for leaf in self.leaves(type):
            if leaf is meta or (isinstance(leaf, Rigid) and leaf.level > meta.level):
                raise Mismatch(leaf)
            if isinstance(leaf, Meta) and leaf.level > meta.level:
                self._trail.append((leaf, None, leaf.level))
                leaf.level = meta.level
        self._trail.append((meta, None, meta.level))
        meta.solution = type

    def mark(self) -> int:
        """A point that `undo` can go back to."""
        return len(self._trail)

    def undo(self, mark: int) -> None:
        while len(self._trail) > mark:
            meta, solution, level = self._trail.pop()
            meta.solution, meta.level = solution, level

    # Looking at types

    def prune(self, type: Type) -> Type:
        """What a solved unknown stands for. A chain of them is shortened on the way."""
        if (end := type.solution) is None:
            return type
        while end.solution is not None:
            end = end.solution
        while type.solution is not end:
            assert isinstance(type, Meta)
            assert type.solution is not None
            self._trail.append((type, type.solution, type.level))
            type.solution, type = end, type.solution
        return end

    def unabbreviated(self, type: Type) -> Type:
        type = self.prune(type)
        while isinstance(type, Applied) and (declared := type.declaration).body is not None:
            self.work()
            arguments = zip(declared.parameters, type.parts, strict=True)
            type = self.prune(substitute(declared.body, dict(arguments)))
        return type

    def leaves(self, type: Type) -> list[Type]:
        """Its variables and unknowns, from the left, each once."""
        if type.is_ground:
            return []
        found, pending, seen = [], [type], set()
        while pending:
            each = self.prune(pending.pop())
            if not each.is_ground and each not in seen:
                seen.add(each)
                pending += reversed(each.parts)
                if not each.parts:
                    found.append(each)
        self.work(len(seen))
        return found

    def copy(self, type: Type, replacements: Mapping[Type, Type]) -> Type:
        """The type with its leaves replaced, and with no solved unknown left in it."""
        copies = dict(replacements)

        def needs_copying(part: Type) -> bool:
            return bool(part.parts) and not part.is_ground and part not in copies

        type = self.prune(type)
        pending = [type]
        while pending:
            if not needs_copying(each := pending.pop()):
                continue
            parts = [self.prune(part) for part in each.parts]
            if waiting := [part for part in parts if needs_copying(part)]:
                pending += [each, *waiting]
                continue
            copies[each] = each.rebuilt([copies.get(part, part) for part in parts])
            if len(copies) > MAX_TYPE_NODES:
                raise TypeTooLarge
        return copies.get(type, type)

    # Quantifiers

    def fresh(self) -> Meta:
        return Meta(self.level)

    def instantiate(self, type: Forall) -> Type:
        arguments = [Meta(self.level) for _ in type.variables]
        if self.place:
            self.log.append(Instantiated(type.variables, arguments, self.place))
        return type.instance(arguments)

    def skolemise(self, type: Forall) -> Type:
        return type.instance([Rigid(self.level, each) for each in type.variables])

    def generalise(self, type: Type) -> Type:
        """Quantifies over the unknowns and rigid types that belong to deeper levels."""
        replacements: dict[Type, TypeVar] = {
            leaf: TypeVar()
            for leaf in self.leaves(type)
            if isinstance(leaf, Meta | Rigid) and leaf.level > self.level
        }
        self.generalised |= replacements
        self.log.append(Generalised(replacements, self.level))
        variables, body = list(replacements.values()), self.copy(type, replacements)
        if variables and isinstance(body, Forall):
            return scheme([*variables, *body.variables], body.parts[0])
        return scheme(variables, body)


def is_abbreviation(type: Type) -> bool:
    return isinstance(type, Applied) and type.declaration.body is not None


def is_covariant_data(type: Type) -> bool:
    return (
        isinstance(type, Applied)
        and type.declaration.body is None
        and type.declaration.is_covariant
    )


def same_declaration(one: Type, other: Type) -> bool:
    return (
        isinstance(one, Applied)
        and isinstance(other, Applied)
        and one.declaration is other.declaration
    )
