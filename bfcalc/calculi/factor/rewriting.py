"""The steps that a derivation may take in .bf: one of the seven rules, or one call of a function.

Two terms are equal if they stand for the same combinator, so a name need never be unfolded first.
"""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterator, Sequence
from functools import partial
from itertools import pairwise
from typing import Any

from bfcalc.calculi.factor.combinators import Translator
from bfcalc.calculi.factor.equality import same
from bfcalc.calculi.factor.machine.evaluate import Evaluation, MatchFailure
from bfcalc.calculi.factor.reduce import Context, Redex, Rules, Strategy, operator_rules, reductions
from bfcalc.calculi.factor.show.call_steps import CallRules, substitute
from bfcalc.calculi.factor.show.display import Display
from bfcalc.calculi.factor.show.printer import free_variables
from bfcalc.calculi.factor.show.trace import in_order
from bfcalc.calculi.factor.surface.scoping import TopLevel
from bfcalc.calculi.factor.surface.syntax import Leaf
from bfcalc.calculi.factor.terms import (
    App,
    Case,
    Constructor,
    FreeVariable,
    Function,
    Named,
    Quote,
    Repeated,
    Term,
)
from bfcalc.core.derivations import ANY_REDEX, DEFINITIONS, ETA, HEAD, STRONG, Relation
from bfcalc.core.layout import Doc
from bfcalc.core.recursion import Rec, unwind
from bfcalc.core.rewriting import Effort, Fault, Rewriting
from bfcalc.core.spans import Source, Span
from bfcalc.core.workspace import Workspace


class FactorRewriting(Rewriting[Term]):
    def __init__(
        self,
        workspace: Workspace,
        display: Display,
        read: Callable[[Any], Term],
    ) -> None:
        super().__init__(lambda syntax: substitute(read(syntax), {}))
        self._display = display
        self._settings = workspace.settings
        self._translator = Translator()
        self._spelling = _Spelling(workspace)
        call_rules = CallRules(display.pattern, workspace.scope)
        self._calls = _Steps(call_rules, lambda term: term, self.effort)
        self._rules = _Steps(operator_rules, self._combinator, self.effort)
        self.reducers = self._calls, self._rules

    def layout(self, term: Term) -> Doc:
        return self._display.source(self._spelling.as_read(term))

    def trace(self, term: Term, order: str, every_step: bool) -> Iterator[tuple[Relation, Doc]]:
        rules, layout = self._calls.rules, self.layout
        if every_step:
            rules, layout = operator_rules, self._display.raw
            if not term.is_combinator:
                yield Relation(DEFINITIONS), layout(term := self._combinator(term))
        for (_, redex), (result, _) in pairwise(reductions(term, order, in_order(order, rules))):
            assert redex is not None
            yield Relation(DEFINITIONS if _only_unfolds(redex) else ANY_REDEX), layout(result)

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
        if self._is_equal(self._spelling.as_read(found), written):
            return found
        # The written term may have unfolded a definition, and so uncovered a local name.
        self.effort.look()
        if not isinstance(found, App):
            inner = (
                found.term
                if isinstance(found, Named)
                else (yield self._translator.translate(found))
            )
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
        return not free_variables(written) <= free_variables(earlier)

    def is_in(self, form: str, term: Term) -> bool:
        """The weaker forms take a function to be finished, as a trace does."""
        if form == STRONG:
            return next(self._rules.steps(term), None) is None
        return self._calls.step(term, "name" if form == HEAD else "normal") is None

    def normal_form(self, term: Term) -> Term | None:
        try:
            return Evaluation(term).normal_form(self._settings.cutoff)
        except MatchFailure:
            return None

    def diagnosis(self, before: Term, relation: Relation, after: Term) -> Fault | None:
        if relation.kind == ETA:
            return Fault("combinators have no eta rule", "`=b>` is one rule or one call")
        return None


class _Steps:
    """A `Reducer` for some rules. `prepare` puts a term in the form that the rules expect."""

    def __init__(self, rules: Rules, prepare: Callable[[Term], Term], effort: Effort) -> None:
        self.rules = rules
        self._strategy = Strategy(rules)
        self._applicative = Strategy(in_order("applicative", rules)).applicative
        self._prepare = prepare
        self._effort = effort

    def step(self, term: Term, order: str) -> Term | None:
        """As in a trace, applicative order puts off unfolding a `Y t` that nothing uses."""
        term = self._prepare(term)
        early = self._first(term, self._applicative) if order == "applicative" else None
        return early or self._first(term, getattr(self._strategy, order))

    def _first(self, term: Term, search: Callable[[Term], Rec[Redex | None]]) -> Term | None:
        while redex := unwind(search(term)):
            self._effort.step(len(redex.contexts))
            term = redex.replaced_by(redex.contraction.result)
            if not _only_unfolds(redex):
                return term
        return None

    def steps(self, term: Term) -> Iterator[Term]:
        """Every redex is the next one by name in some subterm, if only in itself.

        Asking for that one lets the strategy unfold the names that hide it.
        """
        contexts: list[Context] = []  # around the subterm in hand, outermost first
        pending: list[tuple[Term, int, Context]] = [(self._prepare(term), 0, lambda hole: hole)]
        while pending:
            part, depth, context = pending.pop()
            contexts[depth:] = [context]
            self._effort.look()
            if (result := self._by_name(part)) is not None:
                self._effort.look(depth)
                for each in reversed(contexts):
                    result = each(result)
                yield result
            pending += [(inner, depth + 1, around) for inner, around in _inside(part)]

    def _by_name(self, term: Term) -> Term | None:
        """A call with too few arguments is a step only where nothing else is."""
        inspecting = partial(self._strategy.name, inspected=True)
        result = self._first(term, self._strategy.name)
        return result or (self._first(term, inspecting) if isinstance(term, App) else None)

    def pair_parts(self, term: Term, target: Term) -> Sequence[tuple[Term, Term]] | None:
        term, target = _unfolded(self._prepare(term)), _unfolded(self._prepare(target))
        if isinstance(term, App) and isinstance(target, App):
            return [(term.left, target.left), (term.right, target.right)]
        return None


def _only_unfolds(redex: Redex) -> bool:
    """Whether this step of a trace leaves the combinator as it is, and only writes out a name."""
    term, result = redex.term, redex.contraction.result
    return not isinstance(term, App) and result is not term and same(term, result)


def _unfolded(term: Term) -> Term:
    while isinstance(term, Named | Quote):
        term = term.term if isinstance(term, Named) else term.quotation
    return term


def _inside(term: Term) -> list[tuple[Term, Context]]:
    """The parts that may hold a redex, from the right, each with the rest of the term."""
    whole = _unfolded(term)
    if isinstance(whole, Repeated) and isinstance(whole.left, Constructor):
        return [(whole.base, partial(Repeated, whole.left, whole.times))]
    if isinstance(whole, App):
        return [(whole.right, whole.left), (whole.left, lambda left: left(whole.right))]
    return []


class _Spelling:
    """How a term reads once it is printed, which matters if it has names that are not in scope.

    A call of `foldr` leaves its local function `fold` in the term. A trace shows it by that name,
    so a derivation has the free variable `fold` there. The name gains a prime if it is taken.
    """

    def __init__(self, workspace: Workspace) -> None:
        self._top_level = TopLevel(workspace)
        self._read: dict[Term, Term] = {}

    def as_read(self, term: Term) -> Term:
        return term if term.is_combinator else unwind(self._visit(term))

    def _visit(self, term: Term) -> Rec[Term]:
        if term.is_combinator or term in self._read:
            return self._read.get(term, term)
        result = term
        if isinstance(term, App):
            result = App((yield self._visit(term.left)), (yield self._visit(term.right)))
        elif isinstance(term, Named):
            result = self._name(term)
        elif isinstance(term, Quote):
            result = yield self._visit(term.quotation)
        elif isinstance(term, Function):
            cases = []
            for pattern, body in term.cases:
                cases.append(Case(pattern, (yield self._visit(body))))
            default = term.default and (yield self._visit(term.default))
            result = yield Translator().function(tuple(cases), default, term.is_let)
        self._read[term] = result
        return result

    def _name(self, named: Named) -> Term:
        name = named.name
        while meaning := self._top_level.find(name, Span(Source("", name), 0, len(name))):
            if name == named.name and isinstance(meaning, Leaf) and same(meaning.term, named):
                return named
            name = f"{name}'" if name.rstrip("'").isidentifier() else "operator"
        return FreeVariable(name if name.rstrip("'").isidentifier() else "operator")
