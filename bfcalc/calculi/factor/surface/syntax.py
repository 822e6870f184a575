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
    """An atom, a variable or a defined name. `type` is None for a variable or an untyped name."""

    __slots__ = ("term", "type")

    def __init__(self, span: Span, term: Term, type: Type | None = None) -> None:
        self.span = span
        self.term = term
        self.type = type


class Literal(Syntax):
    """A number or a string.

    Its `term` may be huge, so inference checks `sample` instead: a small term that combines the
    same constructors in the same ways, and so has the same type.
    """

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
    """A function by cases, `p -> s | q -> t | default`. A lambda has one case and no default."""

    __slots__ = ("clauses", "default", "owner")

    def __init__(self, span: Span, clauses: list[Clause], default: Syntax | None = None) -> None:
        self.span = span
        self.clauses = clauses
        self.default = default
        self.owner: str | None = None  # the enclosing definition's name, for error messages

    @property
    def can_fail(self) -> bool:
        return self.default is None and not isinstance(self.clauses[-1].pattern.term, Var)


class NumericMatch(Match):
    """A match on numerals of a type that `type (0)` chose, such as Int.

    A default usually lets a match take values of every type. Here the Nat `Zero` would then miss
    the case `0` without a word. So this is typed as a match that can fail, which takes one type.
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


def subterms(syntax: Syntax) -> list[Syntax]:
    """The terms directly inside it. Those of an application are its head and all its arguments."""
    match syntax:
        case Apply():
            head, applications = spine(syntax)
            return [head, *(each.argument for each in applications)]
        case Quotation(quoted=inner) | Annotated(term=inner) | Recursive(body=inner):
            return [inner]
        case Let():
            return [syntax.value, syntax.body]
        case Match():
            bodies = [body for _, body in syntax.clauses]
            return bodies if syntax.default is None else [*bodies, syntax.default]
    return []


def spine(syntax: Syntax) -> tuple[Syntax, list[Apply]]:
    """The head, and the applications around it from the inside out."""
    applications = []
    while isinstance(syntax, Apply):
        applications.append(syntax)
        syntax = syntax.function
    applications.reverse()
    return syntax, applications
