"""Surface syntax once names are resolved. Inference and the desugarer both read it."""

from __future__ import annotations

from typing import NamedTuple

from bfcalc.calculi.factor.terms import Term, Var
from bfcalc.calculi.factor.type_forms import Type, TypeVar
from bfcalc.core.spans import Span


class Syntax:
    __slots__ = ("span",)
    span: Span


class Leaf(Syntax):
    """An atom, a variable or a defined name. Variables and untyped names have no `type` here."""

    __slots__ = ("term", "type")

    def __init__(self, span: Span, term: Term, type: Type | None = None) -> None:
        self.span = span
        self.term = term
        self.type = type


class Literal(Syntax):
    """A number or a string. `sample` is a small term that uses its constructors as it does."""

    __slots__ = ("sample", "term")

    def __init__(self, span: Span, term: Term, sample: Syntax) -> None:
        self.span = span
        self.term = term
        self.sample = sample


class Apply(Syntax):
    __slots__ = ("argument", "function")

    def __init__(self, span: Span, function: Syntax, argument: Syntax) -> None:
        self.span = span
        self.function = function
        self.argument = argument


class Quotation(Syntax):
    __slots__ = ("quoted",)

    def __init__(self, span: Span, quoted: Syntax) -> None:
        self.span = span
        self.quoted = quoted


class Annotated(Syntax):
    """`(term : type)`. The type's outer quantifiers, `scoped`, are in scope in the term."""

    __slots__ = ("scoped", "term", "type")

    def __init__(self, span: Span, term: Syntax, type: Type, scoped: tuple[TypeVar, ...]) -> None:
        self.span = span
        self.term = term
        self.type = type
        self.scoped = scoped


class Pattern(NamedTuple):
    span: Span
    term: Term
    annotations: dict[Var, tuple[Type, Span]]


class Clause(NamedTuple):
    pattern: Pattern
    body: Syntax


class Match(Syntax):
    """A lambda, or a row of cases. `default` is a last alternative that is not itself a case."""

    __slots__ = ("clauses", "default", "owner")

    def __init__(self, span: Span, clauses: list[Clause], default: Syntax | None = None) -> None:
        self.span = span
        self.clauses = clauses
        self.default = default
        self.owner: str | None = None  # the name of the definition that it is in

    @property
    def can_fail(self) -> bool:
        return self.default is None and not isinstance(self.clauses[-1].pattern.term, Var)


class NumericMatch(Match):
    """A match on numerals whose type `type (0)` chose. It takes only values of that type.

    With a generic type, it would let a Nat slip past `0` to the default. So it is typed as a match
    that can fail, which is never generic.
    """

    __slots__ = ()

    @property
    def can_fail(self) -> bool:
        return True


class Recursive(Syntax):
    """The right-hand side of `let rec var = body`."""

    __slots__ = ("body", "var")

    def __init__(self, span: Span, var: Var, body: Syntax) -> None:
        self.span = span
        self.var = var
        self.body = body


class Let(Syntax):
    __slots__ = ("body", "value", "var")

    def __init__(self, span: Span, var: Var, value: Syntax, body: Syntax) -> None:
        self.span = span
        self.var = var
        self.value = value
        self.body = body


def applied(span: Span, function: Syntax, *arguments: Syntax) -> Syntax:
    for argument in arguments:
        function = Apply(span, function, argument)
    return function


def spine(syntax: Syntax) -> tuple[Syntax, list[Apply]]:
    """The head, and the applications around it from the inside out."""
    applications = []
    while isinstance(syntax, Apply):
        application: Apply = syntax
        applications.append(application)
        syntax = application.function
    applications.reverse()
    return syntax, applications
