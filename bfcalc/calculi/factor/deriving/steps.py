"""The reference reducer's steps, taken at any redex and not only at the next one."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from functools import partial

from bfcalc.calculi.factor.equality import same
from bfcalc.calculi.factor.reduce import Context, Redex, Rules, Strategy
from bfcalc.calculi.factor.show.trace import in_order
from bfcalc.calculi.factor.terms import App, Constructor, Named, Quote, Repeated, Term
from bfcalc.core.recursion import Rec, unwind
from bfcalc.core.rewriting import Effort


class Steps:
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
        if order == "name":
            return self._by_name(term)
        early = self._first(term, self._applicative) if order == "applicative" else None
        return early or self._first(term, getattr(self._strategy, order))

    def is_finished(self, term: Term, order: str) -> bool:
        """Whether a trace in that order would take no step."""
        return self._first(self._prepare(term), getattr(self._strategy, order)) is None

    def _first(self, term: Term, search: Callable[[Term], Rec[Redex | None]]) -> Term | None:
        while redex := unwind(search(term)):
            self._effort.step(len(redex.contexts))
            term = redex.replaced_by(redex.contraction.result)
            if not only_unfolds(redex):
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
        """If there is no other step, a call with too few arguments takes those that it has."""
        inspecting = partial(self._strategy.name, inspected=True)
        result = self._first(term, self._strategy.name)
        return result or (self._first(term, inspecting) if isinstance(term, App) else None)

    def pair_parts(self, term: Term, target: Term) -> Sequence[tuple[Term, Term]] | None:
        term, target = _unfolded(self._prepare(term)), _unfolded(self._prepare(target))
        if isinstance(term, App) and isinstance(target, App):
            return [(term.left, target.left), (term.right, target.right)]
        return None


def only_unfolds(redex: Redex) -> bool:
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
