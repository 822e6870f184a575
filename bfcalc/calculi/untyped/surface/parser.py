"""Builds syntax from the rules of grammar/untyped.lark."""

from __future__ import annotations

import re
from collections.abc import Iterator
from typing import Any

from bfcalc.calculi.untyped.notation import DE_BRUIJN, RESERVED
from bfcalc.calculi.untyped.surface.hints import hint
from bfcalc.calculi.untyped.surface.slips import ONLY_IN_CLAIMS, find_slip
from bfcalc.calculi.untyped.surface.syntax import (
    Abstraction,
    Application,
    Definitions,
    Equation,
    Expression,
    Let,
    Name,
    Quotation,
)
from bfcalc.core.assertions import (
    assertion_with_lets,
    build_claim,
    build_typed_variables,
    build_variables,
)
from bfcalc.core.calculus import Assertion
from bfcalc.core.commands import CLAIM, DERIVATION
from bfcalc.core.derivations import build_derivation, build_step
from bfcalc.core.errors import ParseError
from bfcalc.core.lexing import UNKNOWN, Token
from bfcalc.core.parsing import Parser
from bfcalc.core.reading import Reading
from bfcalc.core.settings import Settings
from bfcalc.core.spans import Source, Span

_COMMENT_OR_NAME = re.compile(r"(?:--|#)[^\n]*|((?:[^\Wλ]|')+)")
_NAMELESS_BINDER = re.compile(r"[\\λ](?:\s*\.)?")
_LAMBDA_OR_SEMICOLON = re.compile(r"(?:(?!--)[^#\\λ;])*+[\\λ;]")  # before any comment
_NAMES = re.compile(r"(?:[^\Wλ]|['\s]|(?:--|#)[^\n]*)*+")


class UntypedParser(Parser):
    def __init__(self, settings: Settings) -> None:
        super().__init__("untyped", Builder(), find_slip, extra_starts=(CLAIM, DERIVATION))
        self._settings = settings

    def reach(self, text: str, start: int, line_end: int) -> int:
        """The names after a lambda or a `;` may go on over lines, and what ends them matters."""
        names = _LAMBDA_OR_SEMICOLON.match(text, start, line_end) and _NAMES.match(text, line_end)
        return names.end() + len(":==") if names else line_end

    def begins_statement(self, token: Token, reading: Reading) -> bool:
        return token.kind in ONLY_IN_CLAIMS or super().begins_statement(token, reading)

    def tokens(self, source: Source, position: int, stop: int) -> Iterator[Token]:
        is_nameless = self._settings.notation == DE_BRUIJN
        tokens = super().tokens(source, position, stop)
        while token := next(tokens, None):
            may_be_binder = is_nameless and token.kind in ("DOTLESS_BINDER", UNKNOWN)
            if may_be_binder and (binder := _NAMELESS_BINDER.match(source.text, token.start, stop)):
                token = Token(source, token.start, binder.end(), "_NAMELESS_BINDER")
                tokens = super().tokens(source, token.end, stop)
            yield token


class Builder:
    derivation = staticmethod(build_derivation)
    step = staticmethod(build_step)

    def name(self, span: Span, token: Token) -> Name:
        return Name(token.text, span)

    def group(self, span: Span, term: Expression) -> Expression:
        return term._replace(bracketed=True) if isinstance(term, Name) else term

    def apply(self, span: Span, function: Expression, argument: Expression) -> Application:
        return Application(function, argument)

    def abstraction(self, span: Span, binders: Token, body: Expression) -> Abstraction:
        return Abstraction(span, _bound_names(binders), body)

    def dotless_abstraction(self, span: Span, binder: Token, body: Expression) -> Abstraction:
        return Abstraction(span, _bound_names(binder), body, dotless=True)

    def nameless_abstraction(self, span: Span, body: Expression) -> Abstraction:
        return Abstraction(span, [], body, dotless=True)

    def quotation(self, span: Span, body: Expression) -> Quotation:
        return Quotation(span, body)

    def let(self, span: Span, *parts: Any) -> Let:
        *equations, body = parts
        return Let(span, equations, body)

    def equation(self, span: Span, left: Expression, sign: Token, body: Expression) -> Equation:
        if sign.text == "==":
            raise ParseError("`==` compares only in :assert", sign, hint("a == b"))
        names: list[Name] = []
        while isinstance(left, Application) and isinstance(left.argument, Name):
            names.append(left.argument)
            left = left.function
        if not isinstance(left, Name):
            message = f"only a name and its parameters can stand before `{sign.text}`"
            raise ParseError(message, span, hint("f (g x) = a"))
        says_rec = left.text == "rec" and bool(names)
        name = names.pop() if says_rec else left
        if parameters := names[::-1]:
            body = Abstraction(None, [each.text for each in parameters], body)
        return Equation(name, parameters, sign.text, body, says_rec)

    def definitions(self, span: Span, *equations: Equation) -> Definitions:
        return Definitions(list(equations))

    def assertion(self, span: Span, *parts: Any) -> Assertion:
        return assertion_with_lets(span, parts, Let, lambda let, body: let._replace(body=body))

    claim = staticmethod(build_claim)
    variables = staticmethod(build_variables)
    typed_variables = staticmethod(build_typed_variables)

    def type(self, span: Span, *words: Token) -> str:
        return span.text


def _bound_names(binders: Token) -> list[str]:
    names = [name for name in _COMMENT_OR_NAME.findall(binders.text) if name]
    for word in RESERVED:
        if word in names:
            raise ParseError(f"`{word}` is a reserved word, so it cannot be a variable", binders)
    return names
