"""Runs Lark's lexer over one statement, which may start anywhere in a source."""

from __future__ import annotations

import re
from collections.abc import Iterator

from lark import Lark, UnexpectedCharacters

from bfcalc.core.errors import IncompleteError
from bfcalc.core.spans import Source, Span

END = "$END"  # Lark's name for the end of the input
UNKNOWN = "$UNKNOWN"  # text that is no terminal of the grammar

_COMMAND = re.compile(r"(?<=\n):[A-Za-z?]")
_GAP = re.compile(r"(?:\s+|(?:--|#)[^\n]*|;;)*+")
_COMMENT_BRACKET = re.compile(r"(\{-)|-\}")


class Token(Span):
    """`kind` is the name of its terminal. A token in column 0 `begins_line`."""

    __slots__ = ("begins_line", "kind")

    def __init__(self, source: Source, start: int, end: int, kind: str) -> None:
        self.source, self.start, self.end, self.kind = source, start, end, kind
        self.begins_line = source.text[start - 1 : start] == "\n"


class Lexer:
    """Lark's lexer, with the `{- -}` comments that no regular expression can match.

    Lark is given one line at a time. To start in the middle of a text it counts all the lines
    before, which would make a script of many statements take quadratic time.
    """

    has_nested_comments = False

    def __init__(self, grammar: Lark) -> None:
        self.grammar = grammar

    def reach(self, text: str, start: int, line_end: int) -> int:
        """How far the lexer must see to read the tokens that start on one line."""
        return line_end

    def tokens(self, source: Source, position: int, stop: int) -> Iterator[Token]:
        """The last token is UNKNOWN, or else END: at `stop`, a `;;`, or a command in column 0."""
        text = source.text
        line_resumes = None  # a comment in column 0 leaves what follows it in column 0
        while position < stop and not _COMMAND.match(text, position, stop):
            line_end = text.find("\n", position, stop) + 1 or stop
            for token in self._on_line(source, position, line_end, stop):
                token.begins_line |= token.start == line_resumes
                first = text[token.start]
                if first == ";" and text.startswith(";;", token.start, stop):
                    yield Token(source, token.start, token.start, END)
                    return
                if first == "{" and self._opens_comment(text, token.start):
                    position = _past_comment(token, stop)
                    line_resumes = position if token.begins_line else None
                    break
                yield token
                if token.kind == UNKNOWN:
                    return
                position = token.end
            else:
                position = max(position, line_end)
        yield Token(source, position, position, END)

    def _on_line(self, source: Source, start: int, line_end: int, stop: int) -> Iterator[Token]:
        seen = source.text[start : min(stop, self.reach(source.text, start, line_end))]
        # `Lark.lex` would build a new lexer for each call.
        lexer = self.grammar.parse_interactive(seen, "term").lexer_thread
        try:
            for found in lexer.lex(None):
                if start + found.start_pos >= line_end:
                    return
                yield Token(source, start + found.start_pos, start + found.end_pos, found.type)
        except UnexpectedCharacters as error:
            if (place := start + (error.pos_in_stream or 0)) < line_end:
                yield Token(source, place, place + 1, UNKNOWN)

    def skip_gap(self, source: Source, position: int) -> int:
        """Where the next statement starts, past blank lines and comments."""
        text = source.text
        while gap := _GAP.match(text, position):
            position = gap.end()
            end = self._opens_comment(text, position) and _end_of_comment(text, position, len(text))
            if not end:
                break
            position = end
        return position

    def _opens_comment(self, text: str, position: int) -> bool:
        return self.has_nested_comments and text.startswith("{-", position)


def _past_comment(brace: Span, stop: int) -> int:
    """Where the text goes on after the comment that this brace opens, and any blanks after it."""
    text = brace.source.text
    end = _end_of_comment(text, brace.start, stop)
    if end is None:
        opener = Span(brace.source, brace.start, brace.start + 2)
        raise IncompleteError("this comment is never closed", opener, "it ends with `-}`")
    while text.startswith((" ", "\t"), end, stop):
        end += 1
    return end


def _end_of_comment(text: str, start: int, stop: int) -> int | None:
    depth = 0
    for bracket in _COMMENT_BRACKET.finditer(text, start, stop):
        depth += 1 if bracket[1] else -1
        if not depth:
            return bracket.end()
    return None
