"""Explains a syntax error that comes from a common slip, or from a habit of another language.

Each finder is given the tokens `read` so far, the `token` that the parser refused, and the kinds of
token that it `expected`. The advice itself is in hints.py.
"""

from __future__ import annotations

import re

from bfcalc.calculi.factor.surface.hints import FOREIGN_STATEMENTS, HINTS
from bfcalc.core.errors import ParseError
from bfcalc.core.lexing import END, UNKNOWN, Token
from bfcalc.core.libraries import library_defining
from bfcalc.core.parsing import unclosed
from bfcalc.core.spans import Span, between

NO_CHARACTERS = "`'` quotes a term, and there are no character literals"

_CHARACTER = r"'(\\.|[^'\\\n])'(?!\w)"
_OPENERS = ("let", "if", "\\", "λ")
_DEFINING_WORDS = ("fun", "fn", "val", "var", "def", "define", "func", "function", "const", "Let")
_ENDS_OF_ATOMS = ("NAME", "NUMBER", "STRING", "RPAR", "RSQB")


def character_hint(text: str, quote: int) -> str:
    """What to write, if a character literal starts at that place."""
    character = re.compile(_CHARACTER).match(text, quote) if quote >= 0 else None
    if character is None:
        return ""
    content = {'"': '\\"', "\\'": "'"}.get(character[1], character[1])
    return HINTS["'c'"].format(character=content)


def find_slip(read: list[Token], token: Token, expected: set[str]) -> ParseError | None:
    for find in (
        _foreign_statement,
        _in_a_token,
        _in_a_type,
        _unknown_symbol,
        _dot,
        _separator,
        _equals_sign,
        _unfinished,
        _in_a_term,
    ):
        if error := find(read, token, expected):
            return error
    return None


def _unexpected(token: Token, habit: str) -> ParseError:
    return ParseError(f"unexpected `{token.text}`", token, HINTS[habit])


def _after(token: Span, pattern: str) -> re.Match[str] | None:
    """Looks at the text past the token, which the parser has not reached."""
    return re.compile(pattern).match(token.source.text, token.end)


def _foreign_statement(read: list[Token], token: Token, expected: set[str]) -> ParseError | None:
    if read and read[0].text in FOREIGN_STATEMENTS and _after(read[0], r" +([A-Z(']|\w+ +[A-Z=])"):
        word = read[0].text
        return ParseError(f"`{word}` is not a keyword of this language", read[0], HINTS[word])
    return None


def _in_a_token(read: list[Token], token: Token, expected: set[str]) -> ParseError | None:
    for recent in [*read[-3:], token]:
        if hint := character_hint(token.source.text, recent.start):
            return ParseError(NO_CHARACTERS, recent, hint)
    if token.kind == UNKNOWN and token.text in '"“':
        return ParseError("this string is never closed", token)
    if token.kind == UNKNOWN and token.text.isdigit():
        return ParseError("a name cannot start with a digit", token)
    for bracket in read[-2:]:
        if bracket.text == "(" and _after(bracket, r"\*(?!\s*\))"):
            comment = Span(token.source, bracket.start, bracket.end + 1)
            return ParseError("`(*` means nothing here", comment, HINTS["(*"])
    if read and read[-1].text == "(" and token.text == ")":
        return ParseError("`()` means nothing here", between(read[-1], token), HINTS["()"])
    if read and read[-1].text == "'" and token.kind != END:
        return ParseError("`'` quotes the term after it, and there is none", read[-1])
    return None


def _in_a_type(read: list[Token], token: Token, expected: set[str]) -> ParseError | None:
    word, first = token.text, read[0].text if read else ""
    wants_type = {"NAME", "LPAR"} <= expected and expected.isdisjoint(("QUOTE", "REC"))
    if word == "'" and (wants_type or first in ("type", "data")):
        return _unexpected(token, "type 'a t")
    if word == "|" and first == "type":
        return ParseError("`type` only names a type that exists", token, HINTS["type t = A | C"])
    if wants_type and word == "[" and read[-1].text == ":" and _after(token, r"\s*\]"):
        return _unexpected(token, "(x:xs)")
    if wants_type and word in ("[", "*"):
        return _unexpected(token, "[A]")
    if word == ":" and read:
        is_signature = len(read) == 1 or (len(read) == 2 and first in _DEFINING_WORDS)
        if is_signature and read[-1].kind == "NAME" and _after(token, r".*(->|→)|\s*[A-Z]|.*\bint"):
            hint = HINTS["f :: T"].format(name=read[-1].text)
            return ParseError("a type cannot be given ahead of its definition", token, hint)
        return _unexpected(token, "t : T" if _after(token, r"\s*([A-Z]|forall|∀)") else "(x:xs)")
    return None


def _unknown_symbol(read: list[Token], token: Token, expected: set[str]) -> ParseError | None:
    if token.kind == END:
        return None
    before = [each.text for each in read[-2:]]
    is_defined = before in (["let", "("], ["rec", "("])
    if is_defined and token.kind != "NAME" and (rest := _after(token, r"([^\w\s()]*)\s*\)")):
        name = Span(token.source, token.start, rest.end(1))
        return ParseError(f"`{name.text[:40]}` cannot be defined", name, HINTS["let (>>=)"])
    # The lexer splits some symbols, such as `..` and `=>`, and either half may be the one refused.
    pairs = [(token.start, token.end + 1), (max(token.start - 1, 0), token.end)]
    for start, end in [*pairs, (token.start, token.end)]:
        symbol = Span(token.source, start, end)
        if symbol.text == "=>":
            is_constraint = "EQUAL" in expected or [each.text for each in read[1:2]] == ["::"]
            hint = HINTS["Eq a =>" if is_constraint else "=>"]
            return ParseError("`=>` is not an arrow here", symbol, hint)
        if symbol.text in HINTS and not re.search(r"[\w;]", symbol.text):
            shown = "a backquote" if symbol.text == "`" else f"`{symbol.text}`"
            return ParseError(f"{shown} means nothing here", symbol, HINTS[symbol.text])
    if token.kind == UNKNOWN and len(token.text) > 1:
        return ParseError(f"there is no operator `{token.text[:40]}`", token, HINTS["a <+> b"])
    return None


def _dot(read: list[Token], token: Token, expected: set[str]) -> ParseError | None:
    if token.text != "." or not read:
        return None
    before, member = read[-1], _after(token, r"(?:[A-Z]\w*\.)*(\w+'*)")
    if member is None or before.end < token.start:
        is_lambda = any(each.text in _DEFINING_WORDS or each.text == "lambda" for each in read[-4:])
        return _unexpected(token, "lambda" if is_lambda else "f . g")
    whole = Span(token.source, before.start, member.end())
    if before.kind == "NUMBER":
        return ParseError(f"`{whole.text}` is not a whole number", whole, HINTS["1.5"])
    if not before.text[0].isupper():
        return _unexpected(token, "f.g")
    name = member[1]
    library = library_defining(name, ".bf")
    habit = HINTS.get(whole.text) or HINTS.get(name) or HINTS["List.nth" if library else "List.map"]
    hint = habit.format(name=name, library=library)
    return ParseError(f"there are no modules, so `{whole.text}` is not a name", whole, hint)


def _separator(read: list[Token], token: Token, expected: set[str]) -> ParseError | None:
    if token.text not in (";", ","):
        return None
    if read and read[0].text == "let" and _after(token, r"\s*[a-z_][\w' ]*=(?!=)"):
        return _unexpected(token, "let a = s b = t")
    if token.text == ",":
        return None if unclosed(read, "([", ")]") else _unexpected(token, "a, b")
    if unclosed(read, "[", "]"):
        return _unexpected(token, "[a; b]")
    is_last = _after(token, r"[ \t]*((--|#).*)?(\s*\Z|\s*\n\S)")
    return _unexpected(token, ";" if is_last else "a; b")


def _equals_sign(read: list[Token], token: Token, expected: set[str]) -> ParseError | None:
    """An `=` where no definition has begun: one lacks its `let`, or `==` was meant."""
    if token.text != "=" or not read or "THEN" in expected or read[-1].kind not in _ENDS_OF_ATOMS:
        return None
    if where := unclosed(read, ["where"], ["="]):
        return ParseError("there is no `where`", where, HINTS["where"])
    if read[0].text == "and" and len(read) > 1:
        return ParseError("this `and` follows no `let rec` or `data`", read[0])
    if read[0].kind == "NAME" and END in expected:
        return _without_let(read)
    if read[0].text in ("type", "data"):
        return None
    line = [each for each in read if each.line == token.line]
    earlier = read[: len(read) - len(line)]
    if line and line[0].kind == "NAME" and earlier and earlier[-1].kind in _ENDS_OF_ATOMS:
        name = line[0].text
        is_same_function = any(each.text == name for each in earlier[1:3])
        hint = HINTS["f 0 = t" if is_same_function else "let a = s b = t"].format(name=name)
        return ParseError("this definition has no `let`", line[0], hint)
    may_define = len(read) > 1 and read[-1].kind == "NAME" and read[-2].kind in _ENDS_OF_ATOMS
    return _unexpected(token, "s b = t" if may_define else "a = b")


def _without_let(left: list[Token]) -> ParseError:
    """`left` is all that comes before the `=` of a statement that starts with a name."""
    first = left[0]
    if first.text in _DEFINING_WORDS and len(left) > 1 and left[1].kind == "NAME":
        left = left[1:]
    has_cases = any(each.kind in ("NUMBER", "STRING", "LSQB", "BAR", "COLON") for each in left)
    hint = HINTS["f 0 = t" if has_cases else "f x = t"].format(name=left[0].text)
    if len(left) > 1 and left[1].kind in ("INFIX", "MINUS"):
        hint = HINTS["a = b"]
    return ParseError("a definition starts with `let`", first, hint)


def _unfinished(read: list[Token], token: Token, expected: set[str]) -> ParseError | None:
    if token.kind == END or token.text in (")", "]", "=", "let"):
        for closer, opener in (("IN", "let"), ("THEN", "if"), ("ELSE", "if")):
            waiting = unclosed(read, [opener], [closer.lower()])
            if closer in expected and waiting and (waiting is not read[0] or opener != "let"):
                hint = HINTS["a = b"] if token.text == "=" else ""
                return ParseError(f"this `{opener}` has no `{closer.lower()}`", waiting, hint)
    return None


def _in_a_term(read: list[Token], token: Token, expected: set[str]) -> ParseError | None:
    word = token.text
    if {"EQUAL", "LPAR"} <= expected and word in ("::", "|"):  # among a definition's parameters
        return _unexpected(token, "let x :: xs =" if word == "::" else "let f x | c =")
    if word == "then" and "_ARROW" in expected and (guard := unclosed(read, ["if"], ["then"])):
        return ParseError("an argument that starts with `if` needs brackets", guard)
    if word in _OPENERS and "LPAR" in expected and token.column > 1:
        return ParseError(f"an argument that starts with `{word}` needs brackets", token)
    last = read[-1].kind if read else ""
    is_infix = last in ("INFIX", "SAME", "DIFFERENT")
    opens_section = is_infix and len(read) > 1 and read[-2].kind == "LPAR" and token.kind != END
    if opens_section or (word == ")" and (is_infix or last == "MINUS")):
        return ParseError(f"`{read[-1].text}` needs a term on each side", read[-1], HINTS["(+ 1)"])
    return None
