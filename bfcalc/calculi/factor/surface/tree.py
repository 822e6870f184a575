"""Parse trees: statements as they were written, before any name is looked up."""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

from bfcalc.core.spans import Span


class Name(NamedTuple):
    span: Span


class Application(NamedTuple):
    span: Span
    function: Expression
    argument: Expression


class OperatorName(NamedTuple):
    """`(+)`"""

    span: Span
    symbol: Span


class Number(NamedTuple):
    span: Span
    digits: str  # with any minus sign


class String(NamedTuple):
    span: Span


class Items(NamedTuple):
    """`[a, b]`"""

    span: Span
    items: tuple[Expression, ...]


class Tuple(NamedTuple):
    span: Span
    items: tuple[Expression, ...]


class Infix(NamedTuple):
    span: Span
    left: Expression
    symbol: Span
    right: Expression


class Negation(NamedTuple):
    span: Span
    operand: Expression


class Quoted(NamedTuple):
    span: Span
    term: Expression


class WithType(NamedTuple):
    span: Span
    term: Expression
    type: WrittenType


class Row(NamedTuple):
    """A term as a flat sequence of openers, operands and bars, which rows.py nests.

    An opener is the part of a construct that comes before its body: `p ->`, or `let x = a in`.
    """

    span: Span
    parts: tuple[Part, ...]


Expression = (
    Name
    | Application
    | OperatorName
    | Number
    | String
    | Items
    | Tuple
    | Quoted
    | WithType
    | Infix
    | Negation
    | Row
)


class Bar(NamedTuple):
    span: Span


class LeadingBar(NamedTuple):
    """The optional `|` before a first case."""

    span: Span


class CaseOpener(NamedTuple):
    """`p ->`, or `p if c ->`"""

    span: Span
    pattern: Expression
    guard: Expression | None = None


class CasesOpener(NamedTuple):
    """`match t with`, `case t of`, or `function`, which has no subject."""

    span: Span
    keyword: Span
    subject: Expression | None = None


class LambdaOpener(NamedTuple):
    span: Span
    parameters: tuple[Expression, ...]
    keyword: Span | None = None  # `fun`


class LetOpener(NamedTuple):
    span: Span
    binding: Binding


class IfOpener(NamedTuple):
    span: Span
    test: Expression
    then: Expression


Opener = CaseOpener | CasesOpener | LambdaOpener | LetOpener | IfOpener
Part = Opener | Expression | Bar | LeadingBar


class NamedType(NamedTuple):
    span: Span
    name: Span
    arguments: tuple[WrittenType, ...]


class ArrowType(NamedTuple):
    span: Span
    argument: WrittenType
    result: WrittenType


class ForallType(NamedTuple):
    span: Span
    names: tuple[Span, ...]
    body: WrittenType


class PairType(NamedTuple):
    span: Span
    first: WrittenType
    second: WrittenType


WrittenType = NamedType | ArrowType | ForallType | PairType


class Equation(NamedTuple):
    """`f p q : T = t`"""

    span: Span
    name: Name | OperatorName
    parameters: tuple[Expression, ...]
    annotation: WrittenType | None
    value: Expression

    @property
    def is_marked_untyped(self) -> bool:
        return self.annotation is not None and self.annotation.span.text == "untyped"


class Recursion(NamedTuple):
    """`rec f = s and g = t`"""

    span: Span
    equations: tuple[Equation, ...]


class Destructuring(NamedTuple):
    """`(q, r) = t`"""

    span: Span
    pattern: Expression
    value: Expression


Binding = Equation | Recursion | Destructuring


class Abbreviation(NamedTuple):
    """`type Endo A = A -> A`"""

    name: Span
    parameters: tuple[Span, ...]
    body: WrittenType


class Variant(NamedTuple):
    """One constructor of a `data` declaration."""

    name: Span
    fields: tuple[WrittenType, ...]


class DataType(NamedTuple):
    name: Span
    parameters: tuple[Span, ...]
    variants: tuple[Variant, ...]


class DataDeclaration(NamedTuple):
    types: tuple[DataType, ...]


class NumeralType(NamedTuple):
    """`type (0) = T`"""

    type: WrittenType


Declaration = Abbreviation | DataDeclaration | NumeralType
Statement = Expression | Binding | Declaration


def nodes(statement: Statement) -> Iterator[tuple[object, ...]]:
    """The statement and every node inside it, in the order in which they were written."""
    pending: list[tuple[object, ...]] = [statement]
    while pending:
        each = pending.pop()
        pending += [part for part in reversed(each) if isinstance(part, tuple)]
        if type(each) is not tuple:  # a plain tuple only lists a node's parts
            yield each
