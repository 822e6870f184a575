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

from bfcalc.calculi.factor.type_forms import Arrow, Forall, Meta, Scheme, Type
from bfcalc.calculi.factor.types.facts import Facts
from bfcalc.calculi.factor.types.metacontext import (
    Metacontext,
    Mismatch,
    is_abbreviation,
    is_covariant_data,
    same_declaration,
)
from bfcalc.calculi.factor.types.strategies import InferenceStrategy
from bfcalc.core.recursion import Rec


class Solver(Metacontext):
    def __init__(self, strategy: InferenceStrategy) -> None:
        super().__init__()
        self.facts = Facts()
        self._uses_covariance = not strategy.is_plain
        self._opens_abbreviations = strategy.whole == "none"
        self._keeps_written = strategy.whole in ("written", "throughout")
        self.has_opened_written = False  # whether an unknown got an instance of a written `forall`
        self._trying: set[tuple[Type, Type]] = set()  # pairs for which facts are being tried

    def is_solvable(self, type: Type) -> bool:
        return isinstance(type := self.prune(type), Meta) and not type.frozen

    def subsume(self, found: Type, expected: Type) -> Rec[None]:
        """Makes `found ≺ expected` hold, or raises Mismatch."""
        above, below = self.facts.above, self.facts.below
        pending = [(found, expected)]
        while pending:
            found, expected = pending.pop()
            found, expected = self.prune(found), self.prune(expected)
            if found is expected:
                continue
            self.work()
            if (found in above or expected in below) and (found, expected) not in self._trying:
                yield self._with_facts(found, expected)
            elif isinstance(expected, Meta) and not expected.frozen:
                found = self._as_solution(found)
                if found is not expected:
                    self.solve(expected, found)
            elif isinstance(found, Meta) and not found.frozen:
                self.solve(found, expected)
            elif isinstance(found, Arrow) and isinstance(expected, Arrow):
                (takes, gives), (given, wanted) = found.parts, expected.parts
                # The last pair is decided first. That is the arguments', unless a polymorphic one
                # meets an unknown: then the results may show at which instance it is wanted.
                if isinstance(self.prune(given), Forall) and self.is_solvable(takes):
                    pending += [(given, takes), (gives, wanted)]
                else:
                    pending += [(gives, wanted), (given, takes)]
            elif same_declaration(found, expected) and not (found.parts and is_abbreviation(found)):
                yield from self._data_arguments(found, expected)
            elif is_abbreviation(found) or is_abbreviation(expected):
                pending.append((self.unabbreviated(found), self.unabbreviated(expected)))
            elif isinstance(expected, Forall):
                yield self.for_all(found, expected)
            elif not isinstance(found, Forall):
                raise Mismatch(clash=(found, expected))
            elif self._has_quantified_result(expected):
                at_once = self.subsume(self.instantiate(found), expected)
                yield self.first_of([at_once, self.for_all(found, expected, deeply=True)])
            else:
                pending.append((self.instantiate(found), expected))

    def for_all(self, found: Type, expected: Type, deeply: bool = False) -> Rec[None]:
        """`found` must fit whatever the quantified variables of `expected` are.

        Those are its outer ones, and `deeply` also those of its results, as in `S → ∀X. T`.
        """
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
        """Tries `found` and each type known to be above it, against `expected` and each below it.

        The facts are closed under transitivity, so one step on each side is enough.
        """
        larger = [None, *self.facts.above.get(found, ())]
        smaller = [None, *self.facts.below.get(expected, ())]
        steps = list(product(larger, smaller))
        attempts = (
            self._without_facts(up.type if up else found, down.type if down else expected)
            for up, down in steps
        )
        self._trying.add((found, expected))
        try:
            for bound in steps[(yield self.first_of(attempts))]:
                if bound:
                    bound.source.used = True
        finally:
            self._trying.remove((found, expected))

    def _without_facts(self, found: Type, expected: Type) -> Rec[None]:
        """Compares the two by their forms. Only their parts may use the facts again."""
        pair = self.prune(found), self.prune(expected)
        is_new = pair not in self._trying
        self._trying.add(pair)
        try:
            yield from self.subsume(*pair)
        finally:
            if is_new:
                self._trying.remove(pair)

    def _as_solution(self, type: Type) -> Type:
        """The type, instantiated as far as the strategy wants before an unknown stands for it."""
        while True:
            if self._opens_abbreviations and isinstance(body := self.unabbreviated(type), Forall):
                type = body
            if not isinstance(type, Scheme):
                if self._keeps_written or not isinstance(type, Forall):
                    return type
                self.has_opened_written = True
            type = self.prune(self.instantiate(type))

    def _unify_unknown(self, one: Type, other: Type) -> bool:
        """If one is an unknown, solves it as the other, even a `forall`. True if they are equal."""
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
        """The rule for `D S ≺ D S'`. Equal arguments are tried before covariance."""
        for ours, theirs in zip(found.parts, expected.parts, strict=True):
            if not self._unify_unknown(ours, theirs):
                attempts = [self._equate(ours, theirs)]
                if self._uses_covariance and is_covariant_data(found):
                    attempts.append(self.subsume(ours, theirs))
                yield self.first_of(attempts)

    def _equate(self, one: Type, other: Type) -> Rec[None]:
        """Makes each of the two types an instance of the other."""
        pending = [(one, other)]
        while pending:
            one, other = pending.pop()
            one, other = self.prune(one), self.prune(other)
            self.work()
            if self._unify_unknown(one, other):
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
            self.work()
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
        """Makes rigid the variables of every quantifier that could be moved to the front."""

        def opened(result: Type) -> Type:
            while isinstance(result, Forall):
                result = self.unabbreviated(self.skolemise(result))
            return result

        return self.map_results(type, opened)

    def map_results(self, type: Type, change: Callable[[Type], Type]) -> Rec[Type]:
        """Changes the type, and then each of its results. An unchanged abbreviation is kept."""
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
