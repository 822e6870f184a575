"""The source that a combinator is read back as.

A `let` or a `match` is a `Matcher` applied to an argument, and a `let rec` is a `let` of
`Y (f -> t)`. The printer recognises them.
"""

from __future__ import annotations

from typing import NamedTuple

from bfcalc.calculi.factor.terms import Var
from bfcalc.core.layout import Doc


class Word(NamedTuple):
    """A name or a literal."""

    text: Doc
    is_negative: bool = False


class Apply(NamedTuple):
    function: Expression
    argument: Expression


class Infix(NamedTuple):
    left: Expression
    symbol: str
    right: Expression


class Conditional(NamedTuple):
    test: Expression
    then: Expression
    otherwise: Expression


class Quotation(NamedTuple):
    quoted: Expression


class Matcher(NamedTuple):
    """`pattern -> body | default`. If the pattern is a variable, this is a plain function."""

    pattern: Expression
    body: Expression
    default: Expression | None = None


Expression = Var | Word | Apply | Infix | Conditional | Quotation | Matcher


class Program(NamedTuple):
    expression: Expression
    definitions: set[Var]  # those bound to the shared and the cyclic parts of the value
    inlinable: set[Var]  # those of them that need no `let` if they are used only once


CONS = "::"
NIL = Word("[]")
FIXED_POINT = Word("Y")


def let(variable: Var, value: Expression, body: Expression) -> Apply:
    return Apply(Matcher(variable, body), value)
