"""Finds the token that starts at a place in a source."""

from __future__ import annotations

import re

from bfcalc.core.spans import Source, Span
from bfcalc.core.tables import Tables

END = "$END"
UNKNOWN = "$UNKNOWN"

_TERMINATOR = r";;|(?<=\n):[A-Za-z?]"


class Token(Span):
    __slots__ = ("kind",)

    def __init__(self, source: Source, start: int, end: int, kind: str) -> None:
        self.source = source
        self.start = start
        self.end = end
        self.kind = kind


def _token(source: Source, start: int, end: int, kind: str) -> Token:
    """As `stretch` is to Span."""
    token = Token.__new__(Token)
    token.source, token.start, token.end, token.kind = source, start, end, kind
    return token


class Lexer:
    """Most tokens are plain words and brackets, which it finds without the grammar's patterns.

    So in every grammar, a bracket or a comma starts no longer token, and nor does `=` or `|` before
    a blank. An ASCII word before a bracket, a comma or a blank is a NAME or a keyword, unless it
    starts with a digit.
    """

    def __init__(self, tables: Tables) -> None:
        pattern = f"(?:{_TERMINATOR})(?P<end>)|{tables.token_pattern}|(?s:.)"
        self._match = re.compile(pattern).match
        self._keywords = tables.keywords
        self._spelt = {text: kind for kind, text in tables.spellings.items()}

    def token(self, source: Source, start: int, stop: int) -> Token:
        text = source.text
        while start < stop and text[start] in " \n":
            start += 1
        if start >= stop:
            return _token(source, stop, stop, END)
        first, end = text[start], start
        if first in "()[],":
            return _token(source, start, start + 1, self._spelt.get(first, UNKNOWN))
        if first in "=|" and start + 1 < stop and text[start + 1] in " \n" and first in self._spelt:
            return _token(source, start, start + 1, self._spelt[first])
        while end < stop and _is_in_word(text[end]):
            end += 1
        if end > start and first > "9" and (end == stop or text[end] in " \n()[],"):
            return _token(source, start, end, self._keywords.get(text[start:end], "NAME"))
        return self.matched(source, start, stop)

    def matched(self, source: Source, start: int, stop: int) -> Token:
        """The token that the grammar's patterns find."""
        match = self._match(source.text, start, stop)
        assert match is not None
        word, group = match[0], match.lastgroup
        if group == "end":
            return _token(source, start, start, END)
        kind = self._keywords.get(word, group) if group else self._spelt.get(word, UNKNOWN)
        return _token(source, start, start + len(word), kind)


def _is_in_word(each: str) -> bool:
    return "a" <= each <= "z" or "A" <= each <= "Z" or "0" <= each <= "9" or each == "_"
