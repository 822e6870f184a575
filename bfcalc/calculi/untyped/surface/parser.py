"""Builds syntax from the rules of grammar/untyped.lark, and names the common slips."""

from __future__ import annotations

import re
from collections.abc import Iterator
from typing import Any

from bfcalc.calculi.untyped.notation import DE_BRUIJN, RESERVED, is_number
from bfcalc.calculi.untyped.surface.hints import de_bruijn_hint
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
from bfcalc.core.assertions import assertion_with_lets
from bfcalc.core.calculus import Assertion, Quantified, Variables
from bfcalc.core.commands import CLAIM, DERIVATION
from bfcalc.core.derivations import build_derivation, build_step
from bfcalc.core.errors import ParseError
from bfcalc.core.lexing import END, UNKNOWN, Token
from bfcalc.core.parsing import Parser, unclosed, wrong_equals_sign
from bfcalc.core.reading import Reading
from bfcalc.core.settings import Settings
from bfcalc.core.spans import Source, Span

_COMMENT_OR_NAME = re.compile(r"(?:--|#)[^\n]*|((?:[^\Wλ]|')+)")
_NAMELESS_BINDER = re.compile(r"[\\λ](?:\s*\.)?")
_LAMBDA_OR_SEMICOLON = re.compile(r"(?:(?!--)[^#\\λ;])*+[\\λ;]")  # before any comment
_NAMES = re.compile(r"(?:[^\Wλ]|['\s]|(?:--|#)[^\n]*)*+")
_ONLY_IN_CLAIMS = ("DOT", "COLON", "COMMA")
_LOOKS_NAMELESS = re.compile(r"[\\λ][\s.(\\λ]*[0-9]")


class UntypedParser(Parser):
    def __init__(self, settings: Settings) -> None:
        super().__init__("untyped", Builder(), _find_slip, extra_starts=(CLAIM, DERIVATION))
        self._settings = settings

    def reach(self, text: str, start: int, line_end: int) -> int:
        """The names after a lambda or a `;` may go on over lines, and what ends them matters."""
        names = _LAMBDA_OR_SEMICOLON.match(text, start, line_end) and _NAMES.match(text, line_end)
        return names.end() + len(":==") if names else line_end

    def begins_statement(self, token: Token, reading: Reading) -> bool:
        return token.kind in _ONLY_IN_CLAIMS or super().begins_statement(token, reading)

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
            raise ParseError("`==` compares only in :assert", sign, "`=` defines")
        names: list[Name] = []
        while isinstance(left, Application) and isinstance(left.argument, Name):
            names.append(left.argument)
            left = left.function
        if not isinstance(left, Name):
            message = f"only a name and its parameters can stand before `{sign.text}`"
            raise ParseError(message, span, "`:assert a == b` compares")
        says_rec = left.text == "rec" and bool(names)
        name = names.pop() if says_rec else left
        if parameters := names[::-1]:
            body = Abstraction(None, [each.text for each in parameters], body)
        return Equation(name, parameters, sign.text, body, says_rec)

    def definitions(self, span: Span, *equations: Equation) -> Definitions:
        return Definitions(list(equations))

    def assertion(self, span: Span, *parts: Any) -> Assertion:
        return assertion_with_lets(span, parts, Let, lambda let, body: let._replace(body=body))

    def claim(self, span: Span, *parts: Any) -> Quantified:
        return Quantified(parts[:-1], parts[-1])

    def variables(self, span: Span, name: Token) -> Variables:
        return Variables(span, (name,))

    def typed_variables(self, span: Span, *parts: Any) -> Variables:
        return Variables(span, parts[:-1], parts[-1])

    def type(self, span: Span, *words: Token) -> str:
        return span.text


def _bound_names(binders: Token) -> list[str]:
    names = [name for name in _COMMENT_OR_NAME.findall(binders.text) if name]
    for word in RESERVED:
        if word in names:
            raise ParseError(f"`{word}` is a reserved word, so it cannot be a variable", binders)
    return names


# By the text that they start with. No term has any of these characters.
_STRAY = (
    (("\\", "λ"), "a variable must follow the lambda", r"as in \x. x"),
    (("->", "→", "."), "this ends the variables of an abstraction, but none began", r"write \x. t"),
    (("/*", "//", "{-"), "this is no comment here", "a comment starts with `--`"),
    ((":",), "terms carry no types here", ":type infers one"),
    ((",",), "unexpected `,`", r"separate variables with spaces, as in \x y. x"),
)


def _find_slip(read: list[Token], token: Token, expected: set[str]) -> ParseError | None:
    text, previous = token.source.text, read[-1].text if read else ""
    if token.kind == UNKNOWN and _LOOKS_NAMELESS.match(text, token.start):
        return ParseError("a variable must follow the lambda", token, de_bruijn_hint())
    if read and read[-1].kind == "DOTLESS_BINDER" and is_number(previous[1:].strip()):
        return ParseError("this abstraction has no body", read[-1], de_bruijn_hint())
    if token.kind in (UNKNOWN, *_ONLY_IN_CLAIMS):
        for starts, message, hint in _STRAY:
            if text.startswith(starts, token.start):
                return ParseError(message, token, hint)
        return None
    if token.kind in ("DEFINES", "SAME") and not text.startswith("=>", token.start):
        if token.text != "==" and any(each.kind == "DEFINES" or each.text == "≡" for each in read):
            hint = "put `;` after the equation before it, or start its line in column 0"
            return ParseError(f"this `{token.text}` is inside another equation", token, hint)
        if slip := wrong_equals_sign(token, expected):
            return slip
    if previous == "'" and token.kind.endswith(("BINDER", "BINDERS")):
        return ParseError("a quoted abstraction needs brackets", token, r"write '(\x. t)")
    if "IN" in expected and "$END" not in expected and (token.kind == END or token.text in ")]⌉"):
        return ParseError("this `let` has no `in`", unclosed(read, ["let"], ["in"]) or read[0])
    if previous == ";" and token.kind != END:
        hint = "`;;` ends a statement, and `in` starts the body of a `let`"
        return ParseError("only an equation can follow `;`", token, hint)
    return None
