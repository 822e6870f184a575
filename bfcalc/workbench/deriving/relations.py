"""Decides whether a relation holds between two terms.

One step is decided by listing the terms that it can give. Any number of steps is undecidable in
general, so a search ends in one of three ways: with the term that it sought, with None if it has
shown that no reduction leads there, or with a LimitError.
"""

from __future__ import annotations

from collections.abc import Hashable, Iterator
from contextlib import suppress
from typing import Generic

from bfcalc.core.derivations import (
    ANY_REDEX,
    APPLICATIVE,
    DEFINITIONS,
    ETA,
    NORMAL,
    NORMALISING,
    ORDERS,
    RENAMING,
    STRONG,
    Relation,
)
from bfcalc.core.errors import LimitError, LoopError
from bfcalc.core.limits import current_budget
from bfcalc.core.recursion import Rec, unwind
from bfcalc.core.rewriting import Reducer, Rewriting, Term

# In units of `Effort`: for a first try, and for a step in all unless --steps allows more.
QUICK_EFFORT, FULL_EFFORT = 10_000, 300_000
# In steps of the machine, unless --steps is given: when the answer needs a normal form, and when
# one would only help.
NEEDED_STEPS, HELPFUL_STEPS = 20_000_000, 200_000


class Relations(Generic[Term]):
    def __init__(self, rewriting: Rewriting[Term]) -> None:
        self._rewriting = rewriting

    def follow(self, term: Term, relation: Relation, target: Term) -> Term | None:
        """What the target means, if the relation leads there. The caller sees to its suffix."""
        self.allow_full_effort()
        if relation.kind in (RENAMING, DEFINITIONS):
            return self._rewriting.match(term, target)
        if not relation.repeats:
            return self.one_step(term, relation.kind, target)
        if relation.kind != NORMALISING:
            return self._many_steps(term, relation.kind, target)
        value = self.normal_form(term, NEEDED_STEPS)
        if value is None:
            return self._many_steps(term, NORMAL, target)
        return target if self._rewriting.same(value, target) else None

    def allow_full_effort(self) -> None:
        self._rewriting.effort.left = max(FULL_EFFORT, current_budget().max_steps or 0)

    def successors(self, reducer: Reducer[Term], term: Term, kind: str) -> Iterator[Term]:
        if kind == ANY_REDEX:
            yield from reducer.steps(term)
        elif kind == ETA:
            yield from self._rewriting.eta_steps(term)
        elif (following := reducer.step(term, ORDERS[kind])) is not None:
            yield following

    def one_step(self, term: Term, kind: str, target: Term) -> Term | None:
        for reducer in self._rewriting.reducers:
            for found in self.successors(reducer, term, kind):
                if (meant := self._rewriting.match(found, target)) is not None:
                    return meant
        return None

    def _many_steps(self, term: Term, kind: str, target: Term) -> Term | None:
        """Most are short. A long one is often settled by the machine, which is far faster."""
        rewriting = self._rewriting
        with suppress(LimitError):
            rewriting.effort.left = QUICK_EFFORT
            return self.search(term, kind, target)
        self.allow_full_effort()
        if not rewriting.may_name_locals(term, target):
            verdict = self._by_normal_forms(term, kind, target)
            if verdict is not None:
                return target if verdict else None
        return self.search(term, kind, target)

    def _by_normal_forms(self, term: Term, kind: str, target: Term) -> bool | None:
        """Reduction is confluent, so it keeps a term's normal form, and normal order finds it."""
        rewriting = self._rewriting
        with suppress(LimitError):
            if rewriting.is_in(STRONG, target):
                try:
                    value = self.normal_form(term, NEEDED_STEPS)
                except LoopError:
                    return False
                if value is not None and not rewriting.same(value, target):
                    return False
                return True if value is not None and kind != APPLICATIVE else None
            if self.different_normal_forms(term, target):
                return False
        return None

    def different_normal_forms(self, term: Term, other: Term) -> tuple[Term, Term] | None:
        first, second = (self.normal_form(each, HELPFUL_STEPS) for each in (term, other))
        if first is None or second is None or self._rewriting.same(first, second):
            return None
        return first, second

    def normal_form(self, term: Term, default_steps: int) -> Term | None:
        budget = current_budget()
        given = budget.max_steps
        if given is None:
            budget.max_steps = budget.steps + default_steps
        try:
            return self._rewriting.normal_form(term)
        finally:
            budget.max_steps = given

    def search(self, term: Term, kind: str, target: Term) -> Term | None:
        """By the reference reducers alone, with the effort that is left."""
        for reducer in self._rewriting.reducers:
            if kind == ANY_REDEX:
                meant = _StandardSearch(self._rewriting, reducer).run(term, target)
            else:
                terms = reduction(self._rewriting, reducer, term, ORDERS[kind])
                matches = (self._rewriting.match(each, target) for each in terms)
                meant = next((each for each in matches if each is not None), None)
            if meant is not None:
                return meant
        return None


def reduction(
    rewriting: Rewriting[Term], reducer: Reducer[Term], start: Term, order: str
) -> Iterator[Term]:
    """The terms that an order passes through, until it ends or comes back to one of them."""
    seen: set[Hashable] = set()
    term: Term | None = start
    while term is not None and (key := rewriting.key(term)) not in seen:
        seen.add(key)
        yield term
        term = reducer.step(term, order)
        current_budget().spend(term is not None)


class _StandardSearch(Generic[Term]):
    """Looks for a reduction from one term to another, without trying the redexes in every order.

    By the standardisation theorem, if there is a reduction then there is one that takes its steps
    at the head first, and all the others inside the parts. So it is enough to reduce by name, and
    to ask of each term on the way whether its parts reduce to those of the target.

    For `K (I a) b (I c)` and the target `a (I c)`, the function part `K (I a) b` reduces by name
    to `a`, and the argument needs no step.

    Some part may reduce for ever where a later term would have done. So each reduction by name is
    cut at a length, which grows from round to round. A round in which none was cut is a proof.
    """

    def __init__(self, rewriting: Rewriting[Term], reducer: Reducer[Term]) -> None:
        self._rewriting = rewriting
        self._reducer = reducer
        self._longest = 16
        self._was_cut = False
        self._knows_target = True  # false if it has local names, whose steps cannot be seen
        self._failed: set[tuple[Hashable, Hashable]] = set()  # in this round

    def run(self, term: Term, target: Term) -> Term | None:
        self._knows_target = not self._rewriting.may_name_locals(term, target)
        while (meant := unwind(self._reach(term, target))) is None and self._was_cut:
            self._longest *= 4
            self._was_cut = False
            self._failed.clear()
        return meant

    def _reach(self, start: Term, target: Term) -> Rec[Term | None]:
        rewriting, reducer = self._rewriting, self._reducer
        # Only the end of a reduction by name can lead to a target that has no such step left.
        awaits_end = self._knows_target and reducer.step(target, "name") is None
        tried: list[tuple[Hashable, Hashable]] = []
        meant: Term | None = None
        for term in reduction(rewriting, reducer, start, "name"):
            if (meant := rewriting.match(term, target)) is not None:
                return meant
            if (pair := (rewriting.key(term), rewriting.key(target))) in self._failed:
                break
            if len(tried) == self._longest:
                self._was_cut = True
                break
            tried.append(pair)
            meant = None if awaits_end else (yield self._by_parts(term, target))
            if meant is not None:
                break
        else:
            meant = (yield self._by_parts(term, target)) if awaits_end else None
        if meant is None:
            self._failed.update(tried)
        return meant

    def _by_parts(self, term: Term, target: Term) -> Rec[Term | None]:
        self._rewriting.effort.look()
        if (pairs := self._reducer.pair_parts(term, target)) is None:
            return None
        parts = []
        for part, wanted in pairs:
            parts.append((yield self._reach(part, wanted)))
            if parts[-1] is None:
                return None
        return self._rewriting.assemble(target, parts)
