"""The steps that a derivation may take in .bf: one of the seven rules, or one call of a function.

Two terms are equal if they stand for the same combinator, so a name need never be unfolded first.
"""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterator, Sequence
from itertools import pairwise
from typing import Any

from bfcalc.calculi.factor.combinators import Translator
from bfcalc.calculi.factor.deriving.local_names import LocalNames
from bfcalc.calculi.factor.deriving.steps import Steps, only_unfolds
from bfcalc.calculi.factor.equality import same
from bfcalc.calculi.factor.machine.evaluate import Evaluation, MatchFailure
from bfcalc.calculi.factor.reduce import operator_rules, reductions
from bfcalc.calculi.factor.show.call_steps import CallRules, substitute
from bfcalc.calculi.factor.show.display import Display
from bfcalc.calculi.factor.show.printer import free_variables
from bfcalc.calculi.factor.show.trace import in_order
from bfcalc.calculi.factor.terms import App, Named, Term
from bfcalc.core.derivations import ANY_REDEX, DEFINITIONS, ETA, HEAD, STRONG, Relation
from bfcalc.core.layout import Doc
from bfcalc.core.recursion import Rec, unwind
from bfcalc.core.rewriting import Fault, Rewriting
from bfcalc.core.workspace import Workspace

_STEPS_TO_MEET_LOCALS = 50


class FactorRewriting(Rewriting[Term]):
    def __init__(self, workspace: Workspace, display: Display, read: Callable[[Any], Term]) -> None:
        super().__init__(lambda syntax: substitute(read(syntax), {}))
        self._display = display
        self._settings = workspace.settings
        self._translator = Translator()
        self._local_names = LocalNames(workspace)
        call_rules = CallRules(display.pattern, workspace.scope)
        self._calls = Steps(call_rules, lambda term: term, self.effort)
        self._rules = Steps(operator_rules, self._combinator, self.effort)
        self.reducers = self._calls, self._rules

    def layout(self, term: Term) -> Doc:
        return self._display.source(self._local_names.as_read(term))

    def trace(self, term: Term, order: str, every_step: bool) -> Iterator[tuple[Relation, Doc]]:
        rules, layout = self._calls.rules, self.layout
        if every_step:
            rules, layout = operator_rules, self._display.raw
            if not term.is_combinator:
                yield Relation(DEFINITIONS), layout(term := self._combinator(term))
        for (_, redex), (result, _) in pairwise(reductions(term, order, in_order(order, rules))):
            assert redex is not None
            yield Relation(DEFINITIONS if only_unfolds(redex) else ANY_REDEX), layout(result)

    def _combinator(self, term: Term) -> Term:
        return term if term.is_combinator else unwind(self._translator.expand(term))

    def same(self, left: Term, right: Term) -> bool:
        return same(left, right)

    def key(self, term: Term) -> Hashable:
        return self._combinator(term).digest

    def match(self, found: Term, written: Term) -> Term | None:
        meant: Term | None = unwind(self._match(found, written))
        return meant

    def _match(self, found: Term, written: Term) -> Rec[Term | None]:
        if self._is_equal(found, written):
            return written
        if found.is_combinator or isinstance(written, Named):  # then no local name is involved
            return None
        if self._is_equal(self._local_names.as_read(found), written):
            return found
        # The written term may have unfolded a definition, and so uncovered a local name.
        self.effort.look()
        if not isinstance(found, App):
            translated = yield self._translator.translate(found)
            inner = found.term if isinstance(found, Named) else translated
            meant: Term | None = yield self._match(inner, written)
            return meant
        if not isinstance(written, App):
            return None
        left = yield self._match(found.left, written.left)
        right = left and (yield self._match(found.right, written.right))
        return App(left, right) if right else None

    def _is_equal(self, one: Term, other: Term) -> bool:
        return self.key(one) == self.key(other) and same(one, other)

    def assemble(self, written: Term, parts: Sequence[Term]) -> Term:
        return App(*parts)

    def may_name_locals(self, earlier: Term, written: Term) -> bool:
        return bool(_new_names(earlier, written))

    def readings(self, earlier: Term, written: Term) -> Iterator[Term]:
        yield written
        if names := _new_names(earlier, written):
            self._local_names.as_read(earlier)
            if self.unmet_locals(earlier, written):
                self._meet_evaluated_locals(earlier)
            yield from self._local_names.readings(written, names)

    def unmet_locals(self, earlier: Term, written: Term) -> set[str]:
        return self._local_names.unmet(_new_names(earlier, written), earlier)

    def _meet_evaluated_locals(self, term: Term) -> None:
        """`let f = g a` keeps the name `f` only if `g a` is first reduced to a function."""
        for _ in range(_STEPS_TO_MEET_LOCALS):
            if (following := self._calls.step(term, "applicative")) is None:
                return
            self._local_names.as_read(term := following)

    def is_in(self, form: str, term: Term) -> bool:
        """The weaker forms take a function to be finished, as a trace does."""
        if form == STRONG:
            return next(self._rules.steps(term), None) is None
        return self._calls.is_finished(term, "name" if form == HEAD else "normal")

    def normal_form(self, term: Term) -> Term | None:
        try:
            return Evaluation(term).normal_form(self._settings.cutoff)
        except MatchFailure:
            return None

    def diagnosis(self, before: Term, relation: Relation, after: Term) -> Fault | None:
        if relation.kind == ETA:
            return Fault("combinators have no eta rule", "`=b>` is one rule or one call")
        return None


def _new_names(earlier: Term, written: Term) -> set[str]:
    """No step brings in a free variable, so each of these is a local's name or else a mistake."""
    return free_variables(written) - free_variables(earlier)
