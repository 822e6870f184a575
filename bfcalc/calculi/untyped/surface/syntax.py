"""What the parser builds: terms as they were written, with names and places."""

from __future__ import annotations

from typing import NamedTuple

from bfcalc.core.spans import Span


class Name(NamedTuple):
    """A variable, a defined name or a number: only the scope can tell."""

    text: str
    span: Span
    bracketed: bool = False  # in compact notation, `f(xy)` is not `f xy`


class Abstraction(NamedTuple):
    span: Span | None  # None for the parameters of an equation
    names: list[str]  # none in de Bruijn notation
    body: Expression
    dotless: bool = False


class Application(NamedTuple):
    function: Expression
    argument: Expression


class Quotation(NamedTuple):
    span: Span
    body: Expression


class Equation(NamedTuple):
    name: Name
    parameters: list[Name]
    sign: str
    body: Expression  # with the parameters abstracted
    says_rec: bool


class Let(NamedTuple):
    span: Span
    equations: list[Equation]
    body: Expression


class Definitions(NamedTuple):
    equations: list[Equation]


Expression = Name | Abstraction | Application | Quotation | Let
Statement = Expression | Definitions
