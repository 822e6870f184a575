"""The reference reducer: one step at a time, on immutable terms, with no sharing.

It drives traces, and the machine is tested against it. The rules are those of section 3.3:

    Y t          ->  t (Y t)
    K s t        ->  s
    S s t u      ->  s u (t u)
    F O s t      ->  s          if O is an operator
    F (p q) s t  ->  t p q      if p q is a compound
    E O O s t    ->  s          if O is an operator
    E p q s t    ->  t          otherwise, if p and q are factorable

A compound is an operator with some arguments, but too few for its rule: `S K` is one. A term is
factorable if it is an operator or a compound. A constructor counts as an operator with no rule.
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
    """The name of the rule that applies at the root of a term, and what it gives."""

    rule: str
    result: Term


class Operand(NamedTuple):
    """A part that must be evaluated before a rule can apply, and the term around it."""

    term: Term
    context: Context


# Says what can happen at the root of a term: a rule applies, or some operands must be evaluated
# first, or nothing can, which is the empty list. The second argument is true if the term is
# inspected, as the `p` in `F p s t` is. Rules that show calls use it to decide when to unfold a
# function into its combinator.
Rules = Callable[[Term, bool], Contraction | list[Operand]]


def operator_rules(term: Term, inspected: bool = False) -> Contraction | list[Operand]:
    """The seven rules. They do not depend on whether the term is inspected."""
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
    """A subterm to which a rule applies, and its place in the whole term."""

    term: Term
    contraction: Contraction
    contexts: list[Context]  # one for each layer around it, innermost first

    def replaced_by(self, term: Term) -> Term:
        """The whole term, with another in place of the redex."""
        for context in self.contexts:
            term = context(term)
        return term


class Strategy:
    """Finds the next redex, with a method for each order of reduction.

    It remembers the subterms in which it found none, so that later steps do not search them again.
    """

    def __init__(self, rules: Rules) -> None:
        self._rules = rules
        self._values: set[tuple[Term, bool]] = set()  # with no step by name, and if inspected
        self._normal: set[Term] = set()  # with no step anywhere

    def name(self, term: Term, inspected: bool = False) -> Rec[Redex | None]:
        """Call by name (Figure 2), which reduces no argument but those that F and E inspect:

        t -> t'      p => p'        p => p'          q => q'           r => r'
        -------    -----------    -----------    ---------------    -----------
        t => t'    F p => F p'    E p => E p'    E p q => E p q'    r u => r' u

        Here F and E evaluate their operands only once they have all their arguments, so that a
        compound such as `F (K S K)` is a value.
        """
        if (term, inspected) in self._values:
            return None
        outcome = self._rules(term, inspected)
        if isinstance(outcome, Contraction):
            return Redex(term, outcome, [])
        for operand, context in outcome:
            if redex := (yield self.name(operand, inspected=True)):
                return _within(context, redex)
        # If a rule is waiting for operands that have no step, as in `F x s t`, the term is stuck.
        # Otherwise it may have more arguments than a rule takes, so look at its function part.
        if isinstance(term, App) and not outcome:
            redex = yield self.name(term.left, inspected)
            if redex:
                return _within(lambda r: r(term.right), redex)
        self._values.add((term, inspected))
        return None

    def normal(self, term: Term) -> Rec[Redex | None]:
        """Normal order: a step by name if there is one, and else the leftmost in an argument."""
        return self._first(term, self.name(term), self._inside(term, self.normal))

    def applicative(self, term: Term) -> Rec[Redex | None]:
        """Applicative order: the leftmost step in an argument, and else a step by name."""
        return self._first(term, self._inside(term, self.applicative), self.name(term))

    def _first(self, term: Term, *searches: Rec[Redex | None]) -> Rec[Redex | None]:
        """The redex that the first successful search finds. A search starts only when needed."""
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
    """The term, with a hole in place of the argument at that index."""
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
    """The free variable on which a value is stuck, if it is: the `x` in `F (x K) s t`."""
    while not is_factorable(value) and value.head in (F, E):
        first, second, *_ = arguments(value)
        value = second if is_factorable(first) else first
    return value.head.name if isinstance(value.head, FreeVariable) else None
