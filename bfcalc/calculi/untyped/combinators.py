"""Bracket abstraction, for `:ski`. The first rule that fits applies.

[x] x      =  I
[x] M      =  K M                    if x is not in M
[x] M x    =  M                      if x is not in M
[x] M N    =  S ([x] M) ([x] N)
"""

from __future__ import annotations

import re

from bfcalc.calculi.untyped.terms import (
    App,
    Free,
    Lam,
    Meter,
    Run,
    Term,
    Var,
    exposed,
    free_names,
    unnamed,
)
from bfcalc.core.recursion import Rec, unwind

S, K, IDENTITY = Free("S"), Free("K"), Free("I")

# What .bf would read as a keyword, a wildcard or a row of operators.
_NOT_A_VARIABLE = re.compile(r"[SKIFBEY]+|_|let|rec|in|if|then|else|type|data|untyped|forall")


def names_in_bf(term: Term) -> dict[str, str]:
    """For each free variable, a name that .bf reads as a variable: its own, if it can be."""
    names = dict.fromkeys(free_names(term), "")
    taken = set(names)
    for name in names:
        new = "_" * name[0].isdigit() + name.replace("'", "_")
        while _NOT_A_VARIABLE.fullmatch(new) or (new != name and new in taken):
            new += "_"
        taken.add(new)
        names[name] = new
    return names


def to_combinator(term: Term, names: dict[str, str]) -> Term:
    """On the way a `Var` counts binders from the outside, so `reach` shows the innermost one."""
    meter = Meter("the combinator")
    closed: dict[Term, Term] = {}

    def translate(term: Term, depth: int) -> Rec[Term]:
        term = unnamed(term)
        if term in closed:
            return closed[term]
        if isinstance(term, Run):
            meter.expect(2 * term.count)
        meter.add()
        result: Term
        match exposed(term):
            case Var(index=index):
                result = Var(depth - 1 - index)
            case Free(name=name):
                result = Free(names[name])
            case App(function=function, argument=argument):
                result = App((yield translate(function, depth)), (yield translate(argument, depth)))
            case Lam(body=body):
                result = yield abstract(depth, (yield translate(body, depth + 1)))
        if not term.reach:
            closed[term] = result
        return result

    def abstract(level: int, body: Term) -> Rec[Term]:
        meter.add(2)
        if body.reach <= level:
            return App(K, body)
        if not isinstance(body, App):
            return IDENTITY
        if body.function.reach <= level and isinstance(body.argument, Var):
            return body.function
        function = yield abstract(level, body.function)
        return App(App(S, function), (yield abstract(level, body.argument)))

    return unwind(translate(term, 0))
