"""A guard is sugar for a conditional that falls through to the cases after it:

x if c -> s | r  =  x -> if c then s else r x
p if c -> s | r  =  v -> let next = r v in (p -> if c then s else next | _ -> next) v

A Bool is a function, which no pattern can match, so `true` and `false` are sugar for a guard:

(true, false) if c -> s | r  =  (x, y) if x && not y && c -> s | r
"""

from __future__ import annotations

from collections.abc import Callable, Mapping
from typing import NamedTuple

from bfcalc.calculi.factor.surface.scoping import WILDCARD, TopLevel
from bfcalc.calculi.factor.surface.syntax import (
    Apply,
    Clause,
    Leaf,
    Let,
    Match,
    Pattern,
    Syntax,
    applied,
)
from bfcalc.calculi.factor.terms import NO_MATCH, Term, Var
from bfcalc.calculi.factor.type_forms import type_of_atom
from bfcalc.core.spans import Span

CONDITIONAL = "cond"

MakeMatch = Callable[[list[Clause], Syntax | None], Match]


class Alternative(NamedTuple):
    pattern: Pattern
    guard: Syntax | None
    body: Syntax
    truths: Mapping[Var, bool] = {}  # the variables that stand for `true` and `false`

    @property
    def is_total(self) -> bool:
        return isinstance(self.pattern.term, Var) and self.guard is None and not self.truths


def unguarded(
    alternatives: list[Alternative], default: Syntax | None, names: TopLevel, match: MakeMatch
) -> Syntax:
    """The same cases without guards. `match` makes a Match of some clauses and a default."""
    rest = default
    plain: list[Clause] = []  # the unguarded cases that come before `rest`, last first
    for pattern, guard, body, truths in reversed(alternatives):
        for var, value in reversed(list(truths.items())):
            guard = _testing(Leaf(pattern.span, var), value, guard, names)
        if guard is None:
            plain.append(Clause(pattern, body))
            continue
        after = match(plain[::-1], rest) if plain else rest or _failure(pattern.span, match)
        choice = applied(body.span, names.standard(CONDITIONAL, guard.span, "`if`"), guard, body)
        rest, plain = _falling_through(pattern, choice, after, match), []
    return rest if rest and not plain else match(plain[::-1], rest)


def _testing(variable: Leaf, value: bool, guard: Syntax | None, names: TopLevel) -> Syntax:
    span, sugar = variable.span, "this pattern"
    test = variable if value else Apply(span, names.standard("not", span, sugar), variable)
    return applied(span, names.standard("and", span, sugar), test, guard) if guard else test


def _falling_through(pattern: Pattern, choice: Syntax, after: Syntax, match: MakeMatch) -> Match:
    """One of the two rules above. `choice` is `cond c s`, which still lacks its `else`."""
    span = pattern.span
    if isinstance(pattern.term, Var):
        otherwise = Apply(after.span, after, Leaf(span, pattern.term))
        return match([Clause(pattern, Apply(choice.span, choice, otherwise))], None)
    value, following = Var("v"), Var("next")
    cases = [
        Clause(pattern, Apply(choice.span, choice, Leaf(after.span, following))),
        _clause(span, Var(WILDCARD), Leaf(after.span, following)),
    ]
    tried = Apply(span, match(cases, None), Leaf(span, value))
    body = Let(span, following, Apply(after.span, after, Leaf(span, value)), tried)
    return match([_clause(span, value, body)], None)


def _failure(span: Span, match: MakeMatch) -> Match:
    """`NoMatch`, written as a match so that the error can say where it is."""
    no_match = Leaf(span, NO_MATCH, type_of_atom(NO_MATCH))
    return match([_clause(span, NO_MATCH, Apply(span, no_match, no_match))], None)


def _clause(span: Span, pattern: Term, body: Syntax) -> Clause:
    return Clause(Pattern(span, pattern, {}), body)
