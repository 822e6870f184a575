"""Names the common reasons why a statement cannot be read. hints.py says what to write instead."""

from __future__ import annotations

import re

from bfcalc.calculi.untyped.notation import is_number
from bfcalc.calculi.untyped.surface.hints import OPERATORS, hint
from bfcalc.core.errors import ParseError
from bfcalc.core.lexing import END, UNKNOWN, Token
from bfcalc.core.parsing import unclosed, wrong_equals_sign
from bfcalc.core.spans import Span

ONLY_IN_CLAIMS = ("DOT", "COLON", "COMMA")  # the kinds of token that no term has

_LOOKS_NAMELESS = re.compile(r"[\\λ][\s.(\\λ]*[0-9]")
_LISP_NAME = re.compile(r"[^\Wλ]+(?:-[^\W\dλ][^\Wλ]*)*\??")  # as `is-small` and `zero?` are


def find_slip(read: list[Token], token: Token, expected: set[str]) -> ParseError | None:
    text, previous = token.source.text, read[-1].text if read else ""
    if token.kind == UNKNOWN and _LOOKS_NAMELESS.match(text, token.start):
        return ParseError("a variable must follow the lambda", token, hint("λλ 2 1"))
    if read and read[-1].kind == "DOTLESS_BINDER" and is_number(previous[1:].strip()):
        return ParseError("this abstraction has no body", read[-1], hint("λλ 2 1"))
    if token.kind in (UNKNOWN, *ONLY_IN_CLAIMS):
        return _punctuated_name(read, token) or _stray_symbol(read, token)
    if token.kind in ("DEFINES", "SAME", "DIFFERENT") and not text.startswith("=>", token.start):
        return _misplaced_sign(read, token, expected)
    if previous == "'" and token.kind.endswith(("BINDER", "BINDERS")):
        return ParseError("a quoted abstraction needs brackets", token, hint(r"'\x. x"))
    if "IN" in expected and END not in expected and (token.kind == END or token.text in ")]⌉"):
        return ParseError("this `let` has no `in`", unclosed(read, ["let"], ["in"]) or read[0])
    if previous == ";" and token.kind != END:
        return ParseError("only an equation can follow `;`", token, hint("a = I; a"))
    return None


def _punctuated_name(read: list[Token], token: Token) -> ParseError | None:
    """`m-n` is more likely a subtraction, so some part of the name must be a word."""
    if not (read and read[-1].end == token.start and token.text in "-?"):
        return None
    start = token.start - len(re.split(r"[\s\\λ]", read[-1].text)[-1])
    found = _LISP_NAME.match(token.source.text, start)
    if not (found and found.end() > token.start and re.search(r"[^\W\d]{2}", found[0])):
        return None
    name = found[0].replace("-", "_").removesuffix("?")
    place = Span(token.source, *found.span())
    return ParseError(f"a name cannot contain `{token.text}`", place, hint("is-small", name=name))


def _stray_symbol(read: list[Token], token: Token) -> ParseError | None:
    text, at = token.source.text, token.start
    in_binder = any(each.kind == "DOTLESS_BINDER" for each in read[-5:])
    if token.text in "\\λ":
        return ParseError("a variable must follow the lambda", token, hint(r"\. x"))
    if text.startswith(("/*", "//", "{-"), at):
        return ParseError(f"`{text[at : at + 2]}` does not start a comment", token, hint("/* */"))
    if token.text == "." and read and is_number(read[-1].text) and text[at + 1 : at + 2].isdigit():
        return ParseError("there are no fractions", token, hint("1.5"))
    if text.startswith((".", "→", "->"), at):
        is_composition = text.startswith(" . ", at - 1)
        key, symbol = "f . g" if is_composition else "x -> x", token.text.replace("-", "->")
        return ParseError(f"this `{symbol}` belongs to no lambda", token, hint(key))
    if symbol := next((each for each in (text[at : at + 2], token.text) if each in OPERATORS), ""):
        place = Span(token.source, at, at + len(symbol))
        return ParseError(
            f"the lambda calculus has no operator `{symbol}`", place, OPERATORS[symbol]
        )
    if token.text == ":":
        return ParseError("a term has no types written in it", token, hint(r"\x:A. x"))
    if token.text == ",":
        return ParseError("unexpected `,`", token, hint(r"\x, y. x" if in_binder else "(a, b)"))
    if token.text in '"“':
        return ParseError("the lambda calculus has no strings", token, hint('"text"'))
    return None


def _misplaced_sign(read: list[Token], token: Token, expected: set[str]) -> ParseError | None:
    may_define = token.kind == "DEFINES" or token.text == "≡"
    if may_define and any(each.kind == "DEFINES" or each.text == "≡" for each in read):
        message = f"this `{token.text}` is inside another equation"
        return ParseError(message, token, hint("a = I b = I"))
    if token.kind == "DEFINES":
        return wrong_equals_sign(token, expected)
    message = f"`{token.text}` compares only at the top of an :assert"
    return ParseError(message, token, hint("f n = n == 0"))
