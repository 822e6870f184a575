"""Builds syntax from grammar/archon.lark, and names the common slips."""

from __future__ import annotations

from dataclasses import replace
from functools import partial
from typing import Any

from bfcalc.calculi.archon.surface.syntax import (
    Abstraction,
    Compound,
    Definition,
    Local,
    Name,
    Syntax,
)
from bfcalc.calculi.archon.terms import App, Close, Decompose, Form, Open, Veq, numeral
from bfcalc.core.assertions import assertion_with_lets
from bfcalc.core.calculus import Assertion
from bfcalc.core.errors import ParseError
from bfcalc.core.lexing import END, UNKNOWN, Token
from bfcalc.core.limits import MAX_LITERAL, numeral_value
from bfcalc.core.parsing import Parser, unclosed, wrong_equals_sign
from bfcalc.core.spans import Span

_BINDERS = ("BY_VALUE", "BY_NAME")
_OPERATIONS = ("open", "close_v", "close_n", "closeᵛ", "closeⁿ", "veq")
_ATOMS = ("NAME", "FRESH", "NUMBER")


def make_parser() -> Parser:
    return Parser("archon", _Builder(), _find_slip)


class _Builder:
    def definition(self, span: Span, name: Token, sign: Token, meaning: Syntax) -> Syntax:
        return Definition(span, _defined_name(name, sign), meaning, checked=True)

    def untyped_definition(self, span: Span, name: Token, sign: Token, meaning: Syntax) -> Syntax:
        return Definition(span, _defined_name(name, sign), meaning, checked=False)

    def assertion(self, span: Span, *parts: Any) -> Assertion:
        return assertion_with_lets(span, parts, Local, lambda let, body: replace(let, body=body))

    def abstraction(self, span: Span, binder: Token, *rest: Any) -> Syntax:
        names = [name.text for name in rest[:-1]]
        return Abstraction(span, binder.kind == "BY_VALUE", names, rest[-1])

    def local(self, span: Span, name: Token, sign: Token, meaning: Syntax, body: Syntax) -> Syntax:
        return Local(span, _defined_name(name, sign), meaning, body)

    def decomposition(self, span: Span, *parts: Syntax) -> Syntax:
        return Compound(span, Decompose, parts)

    def apply(self, span: Span, *parts: Syntax) -> Syntax:
        return Compound(span, App, parts)

    def open(self, span: Span, *parts: Syntax) -> Syntax:
        return Compound(span, Open, parts)

    def close_by_value(self, span: Span, *parts: Syntax) -> Syntax:
        return Compound(span, partial(Close, by_value=True), parts)

    def close_by_name(self, span: Span, *parts: Syntax) -> Syntax:
        return Compound(span, partial(Close, by_value=False), parts)

    def veq(self, span: Span, *parts: Syntax) -> Syntax:
        return Compound(span, Veq, parts)

    def name(self, span: Span, token: Token) -> Syntax:
        return Name(token)

    def numeral(self, span: Span, token: Token) -> Syntax:
        return Compound(span, partial(numeral, numeral_value(token.text, MAX_LITERAL, span)), ())


def _defined_name(name: Token, sign: Token) -> str:
    if sign.text == "==":
        raise ParseError("`==` compares only in :assert", sign, "`=` defines")
    return name.text


def _find_slip(read: list[Token], token: Token, expected: set[str]) -> ParseError | None:
    word = token.text
    opener, atoms = _current_row(read)
    lead = opener.text if opener else ""
    if token.kind == UNKNOWN and word in "\\λ":
        hint = r"write `\v x. t` for call by value, or `\n x. t` for call by name"
        return ParseError("an abstraction needs its calling convention", token, hint)
    if opener and opener.kind in _BINDERS:
        if not atoms and (word == "." or token.kind == END):
            return ParseError(f"`{lead}` needs a variable", opener, f"write `{lead} x. t`")
        if atoms and token.kind != "FRESH" and not word.isidentifier():
            return ParseError("this abstraction has no `.` after its variables", opener)
    if slip := wrong_equals_sign(token, expected):
        return slip
    if (lead == "let" and token.kind == "NAME") or (token.kind == "DEFINES" and atoms and not lead):
        if read[-1].text == "rec":
            hint = r"write `let f = fix (\n f. ...)`"
            return ParseError("an abbreviation cannot be recursive", read[-1], hint)
        hint = r"write `let f = \n x. t` or `let f = \v x. t`"
        return ParseError("a definition takes no parameters", token, hint)
    if token.kind == UNKNOWN:
        return None
    if read and "LPAR" in expected and (token.kind in _BINDERS or word in _OPERATIONS):
        return ParseError(f"as an argument or a branch, this `{word}` needs brackets", token)
    if lead == ":" and (atoms < len(Form) or token.kind in _ATOMS or word == "("):
        found = atoms if atoms < len(Form) else "more"
        hint = f"write one for each form of term: {', '.join(form.noun for form in Form)}"
        return ParseError(f"a decomposition has 7 branches, and this has {found}", opener, hint)
    if lead in _OPERATIONS and atoms < 2:
        return ParseError(f"`{lead}` takes two operands", opener)
    if "IN" in expected and (token.kind == END or word in (")", "let")):
        return ParseError("this `let` has no `in`", unclosed(read, ["let"], ["in"]))
    return None


def _current_row(read: list[Token]) -> tuple[Token | None, int]:
    """The last token that is no part of an atom, and how many atoms have followed it."""
    atoms = depth = 0
    for token in reversed(read):
        if token.text == ")":
            depth += 1
        elif depth:
            depth -= token.text == "("
            atoms += not depth
        elif token.kind in _ATOMS:
            atoms += 1
        else:
            return token, atoms
    return None, atoms
