"""The faults of a single step that have to do with names.

As in Elsa, `=a>` and `=b>` do not look inside a definition, so `=d>` must unfold it for them.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator

from bfcalc.calculi.untyped.deriving.naming import (
    Unfold,
    captured_variable,
    renamed_apart,
    written_alike,
)
from bfcalc.calculi.untyped.deriving.steps import Redex, Steps
from bfcalc.calculi.untyped.reduce import plug
from bfcalc.calculi.untyped.show.trace import without_names
from bfcalc.calculi.untyped.terms import Named, Term, same, unnamed
from bfcalc.core.derivations import ANY_REDEX, DEFINITIONS, ETA, ORDERS, RENAMING, Relation
from bfcalc.core.rewriting import Fault


class NameFaults:
    """If `binders_count`, only `=a>` and a step with a suffix may rename a bound variable."""

    def __init__(
        self, steps: Steps, unfold: Unfold, show: Callable[[Term], str], binders_count: bool
    ) -> None:
        self._steps = steps
        self._unfold = unfold
        self._show = show
        self._binders_count = binders_count

    def objection(self, before: Term, relation: Relation, after: Term) -> Fault | None:
        """For a step that holds up to definitions and the names of bound variables."""
        kind = relation.kind
        unfold = self._unfold if kind in (RENAMING, ANY_REDEX) else unnamed
        binders_count = self._binders_count and kind != RENAMING
        closest = None
        for result in self._results(before, kind):
            if same(result, after):
                is_loose = relation.form and kind != RENAMING
                if is_loose or written_alike(result, after, unfold, binders_count):
                    return None
                closest = closest or result
        if closest is None:
            return self._hidden_redex(before, after)
        is_reduction = kind not in (RENAMING, DEFINITIONS)
        gives = f"the step alone gives\n  {self._show(closest)}\nand " if is_reduction else ""
        if not written_alike(closest, after, unfold, binders_count=False):
            reason = "it unfolds or folds a definition"
            return Fault(reason, f"{gives}a definition needs a step of its own, `=d>`")
        hint = self._renaming_first(before, kind, after)
        reason = "it renames a bound variable"
        return Fault(reason, hint or f"{gives}renaming needs a step of its own, `=a>`")

    def capture(self, before: Term, kind: str, after: Term) -> Fault | None:
        """For a step that does not hold."""
        for result in self._results(before, kind):
            if name := captured_variable(result, after):
                hint = f"give the binder another name, as in\n  {self._show(result)}"
                hint = self._renaming_first(before, kind, result) or hint
                if kind in (RENAMING, DEFINITIONS):
                    hint = "a binder's new name must not be that of another variable in its body"
                return Fault(f"the variable `{name}` was captured", hint)
        return None

    def _results(self, term: Term, kind: str) -> Iterator[Term]:
        if kind in (RENAMING, DEFINITIONS):
            return iter([term])
        if kind == ETA:
            return self._steps.eta_steps(term)
        return map(self._steps.result, self._redexes(term, kind))

    def _redexes(self, term: Term, kind: str) -> Iterator[Redex]:
        if kind == ANY_REDEX:
            yield from self._steps.redexes(term, self._unfold)
        elif kind in ORDERS and (redex := self._steps.next_redex(term, ORDERS[kind])):
            yield redex

    def _hidden_redex(self, before: Term, after: Term) -> Fault:
        """Finds which definition hides the redex, by unfolding each in turn."""
        for frames, name in self._steps.places(before, self._unfold, lambda part: bool(part.parts)):
            for body in (name.body, without_names(name)) if isinstance(name, Named) else ():
                unfolded = plug(frames, body)
                if any(same(each, after) for each in self._results(unfolded, ANY_REDEX)):
                    hint = f"put this step before it:\n  =d> {self._show(unfolded)}"
                    return Fault(f"`{self._show(name)}` must be unfolded first", hint)
        return Fault("a definition must be unfolded first", "`=d>` does that")

    def _renaming_first(self, term: Term, kind: str, result: Term) -> str:
        """A hint with the `=a>` that must come before the step to the result, if one must."""
        for redex in self._redexes(term, kind) if self._binders_count else ():
            if same(self._steps.result(redex), result) and (apart := renamed_apart(*redex)):
                return f"put this step before it:\n  =a> {self._show(plug(redex[0], apart))}"
        return ""
