"""Decides `found ≺ expected`, the instantiation order of Figure 5, solving unknowns on the way.

    ∀X. T      ≺  [U/X] T
    T          ≺  ∀X. T         if X is new
    S → T      ≺  S' → T'       if S' ≺ S and T ≺ T'
    D S        ≺  D S'          if S ≺ S', and also S' ≺ S unless D is covariant
    ∀X. S → T  ≺  S → ∀X. T     if X is not in S
    ∀X. D S    ≺  D (∀X. S)     if D is covariant

Inside a case it also uses the facts that the pattern has established.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable
from itertools import product
from typing import Any

from bfcalc.calculi.factor.type_forms import Arrow, Forall, Meta, Scheme, Type
from bfcalc.calculi.factor.types.facts import Facts
from bfcalc.calculi.factor.types.printer import TypeTooLarge
from bfcalc.calculi.factor.types.strategies import Strategy
from bfcalc.calculi.factor.types.unknowns import (
    Mismatch,
    Unknowns,
    is_abbreviation,
    is_covariant_data,
    same_declaration,
)
from bfcalc.core.recursion import Rec


class Solver(Unknowns):
    def __init__(self, strategy: Strategy) -> None:
        Unknowns.__init__(self)
        self.facts = Facts()
        self._uses_covariance = not strategy.is_plain
        self._opens_abbreviations = strategy.whole == "none"
        self._keeps_written = strategy.whole in ("written", "throughout")
        self.has_opened_written = False  # whether an unknown got an instance of a written `forall`
        self._trying: set[tuple[Type, Type]] = set()

    def is_solvable(self, type: Type) -> bool:
        return isinstance(type := self.prune(type), Meta) and not type.frozen

    def subsume(self, found: Type, expected: Type) -> Rec[None]:
        pending = [(found, expected)]
        while call := self.advance(pending):
            yield call

    def advance(self, pending: list[tuple[Type, Type]]) -> Rec[Any] | None:
        """Decides pairs, last first, until one needs a recursive call. Most need none."""
        above, below = self.facts.above, self.facts.below
        while pending:
            found, expected = pair = pending.pop()
            if found.solution is not None or expected.solution is not None:
                found, expected = pair = self.prune(found), self.prune(expected)
            if found is expected:
                continue
            self.fuel -= 1
            if self.fuel < 0:
                raise TypeTooLarge
            if (found in above or expected in below) and pair not in self._trying:
                return self._with_facts(found, expected)
            if isinstance(expected, Meta) and not expected.frozen:
                found = self._as_solution(found)
                if found is not expected:
                    self.solve(expected, found)
            elif isinstance(found, Meta) and not found.frozen:
                self.solve(found, expected)
            elif isinstance(found, Arrow) and isinstance(expected, Arrow):
                (takes, gives), (given, wanted) = found.parts, expected.parts
                pending.append((gives, wanted))
                # A polymorphic argument waits, since the result may say how it is wanted.
                waits = isinstance(self.prune(given), Forall) and self.is_solvable(takes)
                pending.insert(len(pending) - waits, (given, takes))
            elif same_declaration(found, expected) and not (found.parts and is_abbreviation(found)):
                if found.parts:
                    return self._data_arguments(found, expected)
            elif is_abbreviation(found) or is_abbreviation(expected):
                pending.append((self.unabbreviated(found), self.unabbreviated(expected)))
            elif isinstance(expected, Forall):
                return self.for_all(found, expected)
            elif not isinstance(found, Forall):
                raise Mismatch
            elif self._has_quantified_result(expected):
                at_once = self.subsume(self.instantiate(found), expected)
                return self.first_of([at_once, self.for_all(found, expected, deeply=True)])
            else:
                pending.append((self.instantiate(found), expected))
        return None

    def for_all(self, found: Type, expected: Type, deeply: bool = False) -> Rec[None]:
        """`found` must fit whatever the quantified variables of `expected` are."""
        self.level += 1
        try:
            if deeply:
                expected = yield self.skolemise_results(expected)
            elif isinstance(expected, Forall):
                expected = self.skolemise(expected)
            yield self.subsume(found, expected)
        finally:
            self.level -= 1

    def first_of(self, attempts: Iterable[Rec[None]]) -> Rec[int]:
        """Runs the attempts until one succeeds, and gives its index."""
        failures: list[Mismatch] = []
        for attempt in attempts:
            mark = self.mark()
            try:
                yield attempt
                return len(failures)
            except Mismatch as failure:
                failures.append(failure)
                self.undo(mark)
        raise failures[0]

    def _with_facts(self, found: Type, expected: Type) -> Rec[None]:
        """The facts are closed under transitivity, so one step on each side is enough."""
        larger = [None, *self.facts.above.get(found, ())]
        smaller = [None, *self.facts.below.get(expected, ())]
        steps = list(product(larger, smaller))
        attempts = (
            self._by_form(up.type if up else found, down.type if down else expected)
            for up, down in steps
        )
        self._trying.add((found, expected))
        try:
            for bound in steps[(yield self.first_of(attempts))]:
                if bound:
                    bound.source.used = True
        finally:
            self._trying.remove((found, expected))

    def _by_form(self, found: Type, expected: Type) -> Rec[None]:
        pair = self.prune(found), self.prune(expected)
        is_new = pair not in self._trying
        self._trying.add(pair)
        try:
            yield from self.subsume(*pair)
        finally:
            if is_new:
                self._trying.remove(pair)

    def _as_solution(self, type: Type) -> Type:
        while True:
            if self._opens_abbreviations and isinstance(body := self.unabbreviated(type), Forall):
                type = body
            if not isinstance(type, Scheme):
                if self._keeps_written or not isinstance(type, Forall):
                    return type
                self.has_opened_written = True
            type = self.prune(self.instantiate(type))

    def _at_once(self, one: Type, other: Type) -> bool:
        """Makes two types the same, if one is an unknown. Here it takes any type whole."""
        one, other = self.prune(one), self.prune(other)
        if one is other:
            return True
        if isinstance(other, Meta) and not other.frozen:
            self.solve(other, one)
        elif isinstance(one, Meta) and not one.frozen:
            self.solve(one, other)
        else:
            return False
        return True

    def _data_arguments(self, found: Type, expected: Type) -> Rec[None]:
        for index, ours in enumerate(found.parts):
            if not self._at_once(ours, theirs := expected.parts[index]):
                attempts = [self._equate(ours, theirs)]
                if self._uses_covariance and is_covariant_data(found):
                    attempts.append(self.subsume(ours, theirs))
                yield self.first_of(attempts)

    def _equate(self, one: Type, other: Type) -> Rec[None]:
        """Each is below the other."""
        pending = [(one, other)]
        while pending:
            one, other = pending.pop()
            one, other = self.prune(one), self.prune(other)
            self.work()
            if self._at_once(one, other):
                continue
            if (isinstance(one, Arrow) and isinstance(other, Arrow)) or (
                same_declaration(one, other) and not is_abbreviation(one)
            ):
                pending += zip(one.parts[::-1], other.parts[::-1], strict=True)
            else:
                yield self.subsume(one, other)
                yield self.subsume(other, one)

    # The results of a type are the places that a quantifier can be moved out of: the right of an
    # arrow, and the arguments of a covariant data type.

    def ends_in_quantifier(self, type: Type) -> bool:
        while isinstance(type := self.unabbreviated(type), Arrow):
            self.fuel -= 1
            type = type.parts[1]
        return isinstance(type, Forall)

    def _has_quantified_result(self, type: Type) -> bool:
        pending, seen = [type], set()
        while pending:
            type = self.unabbreviated(pending.pop())
            if isinstance(type, Forall):
                return True
            if type.parts and type not in seen:
                self.work()
                seen.add(type)
                if isinstance(type, Arrow):
                    pending.append(type.parts[1])
                elif is_covariant_data(type):
                    pending += type.parts
        return False

    def skolemise_results(self, type: Type) -> Rec[Type]:
        def opened(result: Type) -> Type:
            while isinstance(result, Forall):
                result = self.unabbreviated(self.skolemise(result))
            return result

        return self.map_results(type, opened)

    def map_results(self, type: Type, change: Callable[[Type], Type]) -> Rec[Type]:
        """Changes the type, and then each result of that. What is not changed stays folded."""
        self.work()
        opened = self.unabbreviated(type)
        changed = change(opened)
        parts = list(changed.parts)
        if isinstance(changed, Arrow | Forall):
            parts[-1] = yield self.map_results(parts[-1], change)
        elif is_covariant_data(changed):
            for index, part in enumerate(parts):
                parts[index] = yield self.map_results(part, change)
        if tuple(parts) != changed.parts:
            return changed.rebuilt(parts)
        return type if changed is opened else changed
