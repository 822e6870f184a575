"""Builds surface syntax for grammar/fomega.lark, and names the common slips."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator
from functools import partialmethod
from itertools import takewhile
from typing import Any

from bfcalc.calculi.fomega.kinds import STAR, Kind, KindArrow
from bfcalc.calculi.fomega.surface import syntax as s
from bfcalc.calculi.fomega.surface.syntax import Syntax, is_type
from bfcalc.calculi.fomega.type_forms import MU, TYPECASE
from bfcalc.core.assertions import assertion_with_lets
from bfcalc.core.calculus import Assertion
from bfcalc.core.errors import ParseError
from bfcalc.core.lexing import END, Token
from bfcalc.core.limits import MAX_NUMERAL, numeral_value
from bfcalc.core.parsing import Parser, unclosed
from bfcalc.core.reading import Reading
from bfcalc.core.spans import Source, Span, between

BOTTOM = "Bot"  # the ASCII for ⊥

_BINDERS_ELSEWHERE = {
    **dict.fromkeys(("lambda", "fun"), r"`\x:T. e`, or `/\X. e` to take a type"),
    "Lambda": r"`/\X. e`",
    "All": "`forall X. T`",
}

# A declaration, with its `;` if it reaches one before another declaration or a command.
_DECLARATION = re.compile(r"decl\b(?:(?:--|#)[^\n]*|(?!\bdecl\b|\n:[A-Za-z?])[^;])*+(;?)")


class FomegaParser(Parser):
    """A `;` ends a statement, and a declaration that has one goes on until it, however indented.

    The paper drops a few semicolons, so even without one a line that starts with `(` continues.
    """

    def __init__(self) -> None:
        super().__init__("fomega", _Builder(), _find_slip, extra_starts=("type",))
        self._declaration: re.Match[str] | None = None

    def tokens(self, source: Source, position: int, stop: int) -> Iterator[Token]:
        self._declaration = _DECLARATION.match(source.text, position, stop)
        for token in super().tokens(source, position, stop):
            if token.kind == "NAME" and source.text[token.start].isupper():
                token.kind = "TYPE_NAME"
            yield token
            if token.kind == "SEMICOLON":
                yield Token(source, token.end, token.end, END)

    def begins_statement(self, token: Token, reading: Reading) -> bool:
        if self._declaration and (self._declaration.group(1) or token.text == "("):
            return False
        return super().begins_statement(token, reading)


def _name(token: Token) -> str:
    return BOTTOM if token.text == "⊥" else token.text


class _Builder:
    def assertion(self, span: Span, *parts: Any) -> Assertion:
        return assertion_with_lets(span, parts, s.Let, lambda let, body: let._replace(body=body))

    def declaration(
        self, span: Span, recursive: bool, name: Token, annotation: Syntax | None, value: Syntax
    ) -> s.Declaration:
        return s.Declaration(name, recursive, name.text, annotation, value)

    def type_declaration(
        self, span: Span, name: Token, kind: Kind | None, body: Syntax
    ) -> s.TypeDeclaration:
        return s.TypeDeclaration(span, _name(name), kind, body)

    def let(self, span: Span, *parts: Any) -> Syntax:
        return s.Let(span, self.declaration(span, *parts[:-1]), parts[-1])

    def rec(self, span: Span, keyword: Token | None = None) -> bool:
        return keyword is not None

    def annotation(self, span: Span, given: object = None) -> object:
        return given

    def names(self, span: Span, *tokens: Token) -> tuple[Token, ...]:
        return tokens

    kind_annotation = annotation
    type_names = names

    def _binders(
        self,
        form: Callable[[Span, str, Any, Syntax], Syntax],
        span: Span,
        names: tuple[Token, ...],
        annotation: object,
        body: Syntax,
    ) -> Syntax:
        """Several names make nested binders, which share the annotation."""
        for name in reversed(names):
            body = form(
                span if name is names[0] else between(name, span), _name(name), annotation, body
            )
        return body

    abstraction = partialmethod(_binders, s.Abstraction)
    type_abstraction = partialmethod(_binders, s.TypeAbstraction)
    type_function = partialmethod(_binders, s.TypeFunction)
    forall = partialmethod(_binders, s.ForallType)

    arrow = s.ArrowType
    product_type = s.ProductType
    pair = s.Pair
    quotation = s.Quote
    normal_form = s.NormalForm

    def compose(self, span: Span, outer: Syntax, inner: Syntax) -> Syntax:
        return s.Composition(span, outer, inner, is_type(outer))

    def apply(self, span: Span, function: Syntax, argument: Syntax) -> Syntax:
        return s.Application(span, function, argument, is_type(function))

    def fold(self, span: Span, generator: Syntax, index: Syntax, body: Syntax) -> Syntax:
        return s.Folding(span, True, generator, index, body)

    def unfold(self, span: Span, generator: Syntax, index: Syntax, body: Syntax) -> Syntax:
        return s.Folding(span, False, generator, index, body)

    def name(self, span: Span, token: Token) -> Syntax:
        return s.Name(span, token.text)

    def type_name(self, span: Span, token: Token) -> Syntax:
        return s.TypeName(span, _name(token))

    def mu(self, span: Span) -> Syntax:
        return s.TypeConstant(span, MU)

    def typecase(self, span: Span) -> Syntax:
        return s.TypeConstant(span, TYPECASE)

    def numeral(self, span: Span, token: Token) -> Syntax:
        return s.Number(span, numeral_value(token.text, MAX_NUMERAL, span))

    def star(self, span: Span) -> Kind:
        return STAR

    def kind_arrow(self, span: Span, domain: Kind, range: Kind) -> Kind:
        return KindArrow(domain, range)


def _find_slip(read: list[Token], token: Token, expected: set[str]) -> ParseError | None:
    if habit := _habit_from_elsewhere(read, token, expected):
        return habit
    if not read or token.source.text.startswith("=>", token.start):
        return None
    last = read[-1]
    place = last if token.kind == END else token
    if token.kind in ("SAME", "DIFFERENT") and END in expected:
        return ParseError("an equivalence is not a term", token, "check it with `:assert a == b`")
    if "IN" in expected:
        hint = "to define a name for later statements, write `decl x = e;`"
        return ParseError("this `let` has no `in`", unclosed(read, ["let"], ["in"]), hint)
    if "DOT" in expected and token.kind not in ("NAME", "TYPE_NAME"):
        return ParseError("a `.` is missing after the binder", place, "as in `\\x:T. e`")
    if "_CLOSE_ANGLE" in expected and (opener := unclosed(read, ["<", "⟨"], [">", "⟩"])):
        return ParseError(f"this `{opener.text}` is never closed", opener)
    if token.kind == "DECL" and END in expected:
        return ParseError("a `;` is missing before this `decl`", token)
    if token.kind == "TYPE_NAME" and last.kind == "REC":
        return ParseError("a type cannot be `rec`", token, "make a recursive type with `mu`")
    if token.kind in ("NAME", "TYPE_NAME") and "EQUAL" in expected:
        hint = "put them after the `=`, as in `decl f = \\x:T. e;`"
        return ParseError("a definition takes no parameters", token, hint)
    if token.kind == "NAME" and "TYPE_NAME" in expected:
        return ParseError(f"`{token.text}` must start with a capital, to name a type", token)
    if token.kind == "TYPE_NAME" and "NAME" in expected:
        return ParseError(f"`{token.text}` starts with a capital, so it cannot name a term", token)
    if expected == {"STAR", "LPAR"}:
        return ParseError("expected a kind", place, "such as `*` or `* -> *`")
    if "NUMBER" in expected and "LET" not in expected:
        return _slip_in_arguments(last, token, expected)
    return None


def _habit_from_elsewhere(read: list[Token], token: Token, expected: set[str]) -> ParseError | None:
    """Mostly the syntax of the checkers that come with Pierce's textbook."""
    text = token.source.text
    if text.startswith(("/*", "//"), token.start):
        return ParseError("this does not start a comment", token, "a comment starts with `--`")
    if text.startswith("::", token.start) or (read and text.startswith("::", read[-1].start)):
        hint = "write one `:`, as in `decl F : * -> * = \\X:*. X;`"
        return ParseError("`::` does not give a kind or a type here", token, hint)
    names = list(takewhile(lambda each: each.kind in ("NAME", "TYPE_NAME"), reversed(read)))
    if token.text in (":", ".", "->"):
        for word in names[1:]:
            if spelling := _BINDERS_ELSEWHERE.get(word.text):
                return ParseError(f"`{word.text}` is not a keyword", word, f"write {spelling}")
    if token.text == "=" and "SAME" in expected:
        return ParseError("`=` does not compare", token, "write `==`")
    if names and len(names) == len(read) and token.text in ("=", ":"):
        name = read[len(read) > 1 and read[0].text in ("type", "def", "val")]
        return ParseError(
            "a definition starts with `decl`", read[0], f"write `decl {name.text} = ...;`"
        )
    return None


def _slip_in_arguments(last: Token, token: Token, expected: set[str]) -> ParseError | None:
    if token.kind in ("_LAMBDA", "_BIG_LAMBDA", "FORALL", "LET", "FOLD", "UNFOLD"):
        return ParseError(f"an operand that starts with `{token.text}` needs brackets", token)
    if not expected & {"FOLD", "_ARROW"}:
        place = last if token.kind == END else token
        hint = "write `fold F T e`, where the recursive type is `mu F T`"
        return ParseError("`fold` and `unfold` take two types and a term", place, hint)
    return None
