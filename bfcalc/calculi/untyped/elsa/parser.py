"""Builds syntax from the rules of grammar/elsa.lark."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import suppress
from typing import Any

from bfcalc.calculi.untyped.surface.hints import hint
from bfcalc.calculi.untyped.surface.parser import Builder
from bfcalc.calculi.untyped.surface.syntax import (
    Abstraction,
    Definitions,
    Equation,
    Expression,
    Name,
)
from bfcalc.core.commands import DERIVATION
from bfcalc.core.derivations import Derivation, WrittenStep
from bfcalc.core.errors import ParseError
from bfcalc.core.lexing import END, Token
from bfcalc.core.parsing import Parser
from bfcalc.core.reading import Reading
from bfcalc.core.spans import Source, Span

_KEYWORDS = ("LET", "EVAL", "CONF")


class ElsaParser(Parser):
    has_nested_comments = True

    def __init__(self) -> None:
        super().__init__("elsa", _Builder(), _find_slip, extra_starts=(DERIVATION,))

    def tokens(self, source: Source, position: int, stop: int) -> Iterator[Token]:
        for count, token in enumerate(super().tokens(source, position, stop)):
            if count and token.kind in _KEYWORDS:
                yield Token(source, token.start, token.start, END)
                return
            yield token

    def begins_statement(self, token: Token, reading: Reading) -> bool:
        return False


def definitions_after(parser: Parser, place: Span) -> Iterator[tuple[Definitions, Span]]:
    """Those in the rest of the source, up to the first that cannot be read."""
    source, stop = place.source, len(place.source.text)
    with suppress(ParseError):
        for token in Parser.tokens(parser, source, place.end, stop):
            if token.kind == "LET":
                yield parser.parse(source, token.start, "statement", stop)


class _Builder(Builder):
    def abstraction(self, span: Span, *parts: Any) -> Abstraction:
        return Abstraction(span, [name.text for name in parts[:-1]], parts[-1])

    def definition(self, span: Span, name: Token, body: Expression) -> Definitions:
        return Definitions([Equation(Name(name.text, name), [], "=", body, says_rec=False)])

    def named_derivation(
        self, span: Span, keyword: Token, name: Token, start: Expression, *steps: WrittenStep
    ) -> Derivation:
        return Derivation(start, steps, name, must_finish=keyword.kind == "EVAL")


def _find_slip(read: list[Token], token: Token, expected: set[str]) -> ParseError | None:
    if token.text in (".", "λ"):
        return ParseError(
            f"Elsa's abstractions have no `{token.text}`", token, hint(r"elsa: \x. x")
        )
    if token.text == "\\" and "LPAR" in expected:
        return ParseError("an abstraction needs brackets here", token, hint(r"elsa: f \x -> x"))
    if token.text.isdigit():
        return ParseError("Elsa has no numerals", token, hint("elsa: f 2"))
    if token.kind == "NAME" and expected == {"EQUAL"}:
        return ParseError("a `let` takes no parameters", token, hint("elsa: let f x = x"))
    return None
