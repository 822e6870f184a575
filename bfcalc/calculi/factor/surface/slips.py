"""Names the slips that people make, many of them habits from OCaml and Haskell."""

from __future__ import annotations

import re

from bfcalc.core.errors import ParseError
from bfcalc.core.lexing import END, UNKNOWN, Token
from bfcalc.core.parsing import unclosed
from bfcalc.core.spans import Span

NO_CHARACTERS = "`'` quotes a term, and there are no character literals"

_CHARACTER = r"'(\\.|[^'\\\n])'(?!\w)"
_OPENERS = ("let", "if", "\\", "λ")
_HABITS = {
    "/=": "write `!=`",
    "<>": "write `!=`, or `++` to join lists",
    "**": "`:import lists` defines `pow`",
    "(*": "a comment is `{- ... -}`",
    "..": "`:import lists` defines `range`",
}


def character_hint(text: str, quote: int) -> str:
    """What to write, if a character literal starts at that place."""
    character = re.compile(_CHARACTER).match(text, quote) if quote >= 0 else None
    if character is None:
        return ""
    content = {'"': '\\"', "\\'": "'"}.get(character[1], character[1])
    return f'write the string "{content}"'


def find_slip(read: list[Token], token: Token, expected: set[str]) -> ParseError | None:
    if token.source.text.startswith("=>", token.start - (token.text == ">")):
        return None
    for find in (_in_a_token, _unfinished, _in_a_definition, _in_a_term):
        if error := find(read, token, expected):
            return error
    return None


def _in_a_token(read: list[Token], token: Token, expected: set[str]) -> ParseError | None:
    text = token.source.text
    for quote in read[-3:]:
        if hint := character_hint(text, quote.start):
            return ParseError(NO_CHARACTERS, quote, hint)
    if token.kind == UNKNOWN and token.text in '"“':
        return ParseError("this string is never closed", token)
    if token.kind == UNKNOWN and token.text.isdigit():
        return ParseError("a name cannot start with a digit", token)
    for first in [*read[-2:], token]:
        pair = text[first.start : first.start + 2]
        if pair in _HABITS and not text.startswith("(*)", first.start):
            place = Span(token.source, first.start, first.start + 2)
            return ParseError(f"`{pair}` means nothing here", place, _HABITS[pair])
    if read and read[-1].text == "'" and token.kind != END:
        return ParseError("`'` quotes the term after it, and there is none", read[-1])
    return None


def _unfinished(read: list[Token], token: Token, expected: set[str]) -> ParseError | None:
    if token.kind == END or token.text in (")", "]", "=", "let"):
        for closer, opener in (("IN", "let"), ("THEN", "if"), ("ELSE", "if")):
            waiting = unclosed(read, [opener], [closer.lower()])
            if closer in expected and waiting and (waiting is not read[0] or opener != "let"):
                is_test = token.text == "=" and closer == "THEN"
                hint = "to compare, write `==`" if is_test else ""
                return ParseError(f"this `{opener}` has no `{closer.lower()}`", waiting, hint)
    return None


def _in_a_definition(read: list[Token], token: Token, expected: set[str]) -> ParseError | None:
    if token.text == "=" and read and read[0].kind == "NAME" and END in expected:
        if read[0].text == "and" and len(read) > 1:
            return ParseError("this `and` follows no `let rec` or `data`", read[0])
        hint = f"write let {read[0].text} ..."
        return ParseError("a definition starts with `let`", read[0], hint)
    if token.text == "=" and (where := unclosed(read, ["where"], ["="])):
        return ParseError("there is no `where`", where, "write `let x = a in b`")
    is_in_type = {"NAME", "LPAR"} <= expected and expected.isdisjoint(("QUOTE", "REC"))
    if is_in_type and token.text in ("[", "*"):
        hint = "the types of lists and tuples are `List A` and `(A, B)`"
        return ParseError(f"unexpected `{token.text}`", token, hint)
    if "EQUAL" in expected and "LPAR" in expected and token.text in ("::", ",", "|"):
        hint = {
            "::": "a pattern here needs brackets, `(x :: xs)`, and a type follows a single `:`",
            ",": "a tuple needs brackets: `(a, b)`",
            "|": "a guard belongs to a case: `let f = x if c -> s | x -> t`",
        }[token.text]
        return ParseError(f"unexpected `{token.text}`", token, hint)
    return None


def _in_a_term(read: list[Token], token: Token, expected: set[str]) -> ParseError | None:
    word = token.text
    if word == "then" and "_ARROW" in expected and (guard := unclosed(read, ["if"], ["then"])):
        return ParseError("an argument that starts with `if` needs brackets", guard)
    if word in _OPENERS and "LPAR" in expected and token.column > 1:
        return ParseError(f"an argument that starts with `{word}` needs brackets", token)
    last = read[-1].kind if read else ""
    is_infix = last in ("INFIX", "SAME", "DIFFERENT")
    opens_section = is_infix and len(read) > 1 and read[-2].kind == "LPAR" and token.kind != END
    if opens_section or (word == ")" and (is_infix or last == "MINUS")):
        hint = "a section is written as a function: `(x -> x + 1)`"
        return ParseError(f"`{read[-1].text}` needs a term on each side", read[-1], hint)
    if word == ";" and unclosed(read, "[", "]"):
        return ParseError("unexpected `;`", token, "commas separate the items of a list: `[a, b]`")
    if word == "," and not unclosed(read, "([", ")]"):
        return ParseError("unexpected `,`", token, "a tuple needs brackets: `(a, b)`")
    return None
