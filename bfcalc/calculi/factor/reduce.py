"""The reference reducer: one step at a time, on immutable terms, with no sharing.

It drives traces, and the machine is tested against it. The rules are those of section 3.3:

    Y t          ->  t (Y t)
    K s t        ->  s
    S s t u      ->  s u (t u)
    F O s t      ->  s          if O is an operator
    F (p q) s t  ->  t p q      if p q is a compound
    E O O s t    ->  s          if O is an operator
    E p q s t    ->  t          otherwise, if p and q are factorable

A constructor counts as an operator.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator
from typing import NamedTuple

from bfcalc.calculi.factor.terms import (
    App,
    Atom,
    E,
    F,
    FreeVariable,
    K,
    S,
    Term,
    Y,
    arguments,
    is_factorable,
)
from bfcalc.core.limits import current_budget
from bfcalc.core.recursion import Rec, unwind

Context = Callable[[Term], Term]  # a term with a hole in it


class Contraction(NamedTuple):
    rule: str
    result: Term


class Operand(NamedTuple):
    """A part that must be evaluated before a rule can apply, and the term around it."""

    term: Term
    context: Context


# The flag says whether something is waiting to take the term apart.
Rules = Callable[[Term, bool], Contraction | list[Operand]]


def operator_rules(term: Term, inspected: bool = False) -> Contraction | list[Operand]:
    head = term.head
    if not isinstance(head, Atom) or term.count != head.arity:
        return []
    match arguments(term):
        case [t] if head is Y:
            return Contraction("Y", t(term))
        case [s, t] if head is K:
            return Contraction("K", s)
        case [s, t, u] if head is S:
            return Contraction("S", s(u, t(u)))
        case [p, s, t] if head is F:
            if not is_factorable(p):
                return [Operand(p, lambda p: F(p, s, t))]
            if isinstance(p, App):
                return Contraction("F compound", t(p.left, p.right))
            return Contraction("F operator", s)
        case [p, q, s, t] if head is E:
            if not (is_factorable(p) and is_factorable(q)):
                return [Operand(p, lambda p: E(p, q, s, t)), Operand(q, lambda q: E(p, q, s, t))]
            if isinstance(p, Atom) and p is q:
                return Contraction("E same", s)
            return Contraction("E different", t)
    return []


class Redex(NamedTuple):
    term: Term
    contraction: Contraction
    contexts: list[Context]  # innermost first

    def replaced_by(self, term: Term) -> Term:
        for context in self.contexts:
            term = context(term)
        return term


class Strategy:
    """Finds the next redex. It remembers the subterms in which there is none."""

    def __init__(self, rules: Rules) -> None:
        self._rules = rules
        self._values: set[tuple[Term, bool]] = set()
        self._normal: set[Term] = set()

    def name(self, term: Term, inspected: bool = False) -> Rec[Redex | None]:
        """Call by name (Figure 2), where F and E wait until they have all their arguments:

        t -> t'      p => p'        p => p'          q => q'           r => r'
        -------    -----------    -----------    ---------------    -----------
        t => t'    F p => F p'    E p => E p'    E p q => E p q'    r u => r' u
        """
        if (term, inspected) in self._values:
            return None
        outcome = self._rules(term, inspected)
        if isinstance(outcome, Contraction):
            return Redex(term, outcome, [])
        for operand, context in outcome:
            if redex := (yield self.name(operand, inspected=True)):
                return _within(context, redex)
        is_stuck = bool(outcome)  # on an operand that has no step to take
        if (
            not is_stuck
            and isinstance(term, App)
            and (redex := (yield self.name(term.left, inspected)))
        ):
            return _within(lambda r: r(term.right), redex)
        self._values.add((term, inspected))
        return None

    def normal(self, term: Term) -> Rec[Redex | None]:
        """By name, and then the arguments from the left."""
        return self._first(term, self.name(term), self._inside(term, self.normal))

    def applicative(self, term: Term) -> Rec[Redex | None]:
        """The arguments from the left, and then by name."""
        return self._first(term, self._inside(term, self.applicative), self.name(term))

    def _first(self, term: Term, *searches: Rec[Redex | None]) -> Rec[Redex | None]:
        for search in () if term in self._normal else searches:
            redex: Redex | None = yield search
            if redex:
                return redex
        self._normal.add(term)
        return None

    def _inside(self, term: Term, search: Callable[[Term], Rec[Redex | None]]) -> Rec[Redex | None]:
        for index, argument in enumerate(arguments(term)):
            if redex := (yield search(argument)):
                return _within(around_argument(term, index), redex)
        return None


def _within(context: Context, redex: Redex) -> Redex:
    redex.contexts.append(context)
    return redex


def around_argument(term: Term, index: int) -> Context:
    others = arguments(term)
    return lambda new: term.head(*others[:index], new, *others[index + 1 :])


def reductions(
    term: Term, order: str, rules: Rules = operator_rules
) -> Iterator[tuple[Term, Redex | None]]:
    """Each term of the reduction sequence with its redex; the last has none."""
    next_redex = getattr(Strategy(rules), order)
    while redex := unwind(next_redex(term)):
        yield term, redex
        current_budget().spend(1)
        term = redex.replaced_by(redex.contraction.result)
    yield term, None


def blocking_variable(value: Term) -> str | None:
    """The free variable that keeps a term with no step by name from being factorable."""
    while not is_factorable(value) and value.head in (F, E):
        first, second, *_ = arguments(value)
        value = second if is_factorable(first) else first
    return value.head.name if isinstance(value.head, FreeVariable) else None
