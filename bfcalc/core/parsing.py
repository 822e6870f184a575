"""Runs a grammar's LALR tables over a source, one statement at a time.

A line that starts in column 0 begins a new statement, unless the text so far is incomplete or the
line starts with something that no statement can. `;;` and a command always end one.
"""

from __future__ import annotations

import re
from collections.abc import Callable, Container, Iterator
from functools import partial
from typing import Any

from bfcalc.core import memory
from bfcalc.core.cache import cached
from bfcalc.core.errors import IncompleteError, LimitError, ParseError
from bfcalc.core.lexing import END, UNKNOWN, Lexer, Token
from bfcalc.core.limits import MAX_NESTING, tick
from bfcalc.core.reductions import Entry, Reduction
from bfcalc.core.spans import Source, Span
from bfcalc.core.tables import build_tables

NESTED_COMMENT = "NESTED_COMMENT"  # a terminal of common.lark

_GAP = re.compile(r"(?:\s+|(?:--|#)[^\n]*|;;)*+")
_COMMENT_BRACKET = r"(\{-)|-\}"
_CLOSERS = {"(": ")", "[": "]", "⌈": "⌉"}


# Given the tokens read, the one refused and the terminals expected, names the slip or returns None.
SlipFinder = Callable[[list[Token], Token, set[str]], ParseError | None]


class Parser:
    """`builder` has a method `(span, *children)` for each rule or alias of the grammar.

    The start symbols are `statement`, `term`, `assertion` and any `extra_starts`.
    A line that starts with one of the `continuers` never begins a statement.
    """

    doubtful = frozenset[str]()  # the kinds of token that `reread` has the last word on

    def __init__(
        self,
        grammar: str,
        builder: object,
        find_slip: SlipFinder | None = None,
        extra_starts: tuple[str, ...] = (),
        continuers: tuple[str, ...] = (),
    ) -> None:
        starts = ["statement", "term", "assertion", *extra_starts]
        self._tables = tables = cached(
            f"{grammar}-tables",
            ["bfcalc.grammar", "bfcalc.core"],
            lambda: build_tables(grammar, starts),
            key=starts,
        )
        self._lexer = Lexer(tables)
        self._ignored = tables.ignored
        self._actions = memory.pointer(tables.actions)
        self._columns, self._starts = tables.columns, tables.starts
        self._reductions = [Reduction(rule, builder) for rule in tables.rules]
        self._line_resumes = -1  # past the last nested comment that began a line
        self._find_slip = find_slip
        first, self._accepting = tables.starts["statement"]
        opening = {kind for kind, at in tables.columns.items() if tables.actions[first + at]}
        self._openers = opening | {UNKNOWN}
        self._continuers = continuers

    @property
    def keywords(self) -> list[str]:
        return [word for word in self._tables.keywords if word.isidentifier()]

    def parse(self, source: Source, position: int, start: str, stop: int) -> tuple[Any, Span]:
        """The syntax of one `start` symbol in the text from `position` to `stop`, and its span."""
        text, doubtful, deepest = source.text, self.doubtful, MAX_NESTING
        stack = Entry(None, None)
        stack.state, self._accepting = self._starts[start]
        self._line_resumes = -1
        read: list[Token] = []
        end = position
        for token in self.tokens(source, position, stop):
            begins_line = text[token.start - 1] == "\n" or token.start == self._line_resumes
            if token.kind in doubtful:
                token.kind = self.reread(token, read, partial(self._takes, stack), begins_line)
            kind = token.kind
            if begins_line and read and self.begins_statement(token) and self._takes(stack, END):
                kind = END
            elif kind is END and not self._takes(stack, END):
                raise self._error(stack, read, token, stop)
            column = self._columns.get(kind, 0)
            while (action := self._actions[stack.state + column]) < 0:
                rule = self._reductions[~action]
                if not rule.length:
                    stack = Entry(stack, None)
                    stack.start = token.start
                if not rule.is_unit:
                    stack = rule.reduced(stack, source, end)
                stack.state = self._actions[stack.below.state + rule.origin]
                if kind is END and stack.state == self._accepting:
                    return stack.value, Span(source, stack.start, end)
            if not action:
                raise self._error(stack, read, token, stop)
            stack = Entry(stack, token)
            stack.state, stack.start, end = action, token.start, token.end
            read.append(token)
            tick()
            if stack.depth > deepest:
                raise LimitError(f"nested deeper than the limit of {MAX_NESTING:,}", token)
        raise AssertionError("the tokens end with END, which is accepted or refused")

    def tokens(self, source: Source, position: int, stop: int) -> Iterator[Token]:
        token = self._token(source, position, stop)
        yield token
        while token.kind is not END and token.kind is not UNKNOWN:
            token = self._token(source, token.end, stop)
            yield token

    def _token(self, source: Source, position: int, stop: int) -> Token:
        token = self._lexer.token(source, position, stop)
        while token.kind in self._ignored:
            end = self._past_comment(token, stop) if token.kind == NESTED_COMMENT else token.end
            token = self._lexer.token(source, end, stop)
        return token

    def reread(
        self, token: Token, read: list[Token], takes: Callable[[str], bool], begins_line: bool
    ) -> str:
        """The kind of a `doubtful` token. `takes` says whether a kind could come next."""
        return token.kind

    def _past_comment(self, opener: Span, stop: int) -> int:
        """Where a `{- -}` ends. If it began a line, then what follows it does so too."""
        text = opener.source.text
        end = _end_of_comment(text, opener.start, stop)
        if end is None:
            raise IncompleteError("this comment is never closed", opener, "it ends with `-}`")
        if text[opener.start - 1] == "\n" or opener.start == self._line_resumes:
            while text.startswith((" ", "\t"), end, stop):
                end += 1
            self._line_resumes = end
        return end

    def skip_gap(self, source: Source, position: int) -> int:
        """Where the next statement starts, past blank lines and comments."""
        text = source.text
        while position < len(text) and text[position] == "\n":
            position += 1
        if position < len(text) and "a" <= text[position] <= "z":  # as it mostly is
            return position
        while gap := _GAP.match(text, position):
            position = gap.end()
            opens = NESTED_COMMENT in self._ignored and text.startswith("{-", position)
            if not opens or (end := _end_of_comment(text, position, len(text))) is None:
                break
            position = end
        return position

    def begins_statement(self, token: Token) -> bool:
        return token.kind in self._openers and token.text not in self._continuers

    def _takes(self, stack: Entry, kind: str) -> bool:
        """Whether the terminal could come next: a dry run of the reductions it would cause."""
        column = self._columns.get(kind, 0)
        below, state = stack.below, stack.state  # the top entry is made only if it gets covered
        while (action := self._actions[state + column]) < 0:
            rule = self._reductions[~action]
            if not rule.length:
                below = Entry(below, None)
                below.state = state
            for _ in range(1, rule.length):
                below = below.below
            state = self._actions[below.state + rule.origin]
            if kind == END and state == self._accepting:
                return True
        return action > 0

    def _error(self, stack: Entry, read: list[Token], token: Token, stop: int) -> ParseError:
        expected = {kind for kind in self._columns if kind.isupper() and self._takes(stack, kind)}
        error = self._find_slip(read, token, expected) if self._find_slip else None
        error = error or self._plain_error(read, token, expected)
        if token.kind == END and token.start >= stop:
            return IncompleteError(error.message, error.span, error.hint)
        return error

    def _plain_error(self, read: list[Token], token: Token, expected: set[str]) -> ParseError:
        word = token.text
        opener = unclosed(read, _CLOSERS, _CLOSERS.values())
        if token.source.text.startswith("=>", token.start - (word == ">")):
            return ParseError("`=>` is not an arrow here", token, "write `->`")
        if token.kind == UNKNOWN:
            shown = f"`{word}`" if word.isascii() and word.isprintable() else f"U+{ord(word):04X}"
            return ParseError(f"unexpected character {shown}", token)
        if word in _CLOSERS.values() and opener is None:
            return ParseError(f"this `{word}` closes nothing", token)
        moved_on = token.kind == END or token.column == 1 or word in _CLOSERS.values()
        if opener and moved_on and word != _CLOSERS[opener.text]:
            return ParseError(f"this `{opener.text}` is never closed", opener)
        names = sorted({self._describe(kind) for kind in expected})
        hint = f"expected {' or '.join(names)}" if 0 < len(names) <= 4 else ""
        if "SAME" in expected and token.kind == END:
            hint = "expected `==` or `!=`, then another term"
        if token.kind != END:
            is_reserved = word in self.keywords and self._tables.keywords[word] not in self.doubtful
            reserved = " (a reserved word)" if is_reserved else ""
            return ParseError(f"unexpected `{word[:40]}`{reserved}", token, hint)
        if not read:
            return ParseError("expected a term", token)
        return ParseError(f"the statement ends too soon, after `{read[-1].text}`", read[-1], hint)

    def _describe(self, kind: str) -> str:
        if kind in self._tables.spellings:
            return f"`{self._tables.spellings[kind]}`"
        return "the end" if kind == END else kind.strip("_").replace("_", " ").lower()


def _end_of_comment(text: str, start: int, stop: int) -> int | None:
    depth = 0
    for bracket in re.compile(_COMMENT_BRACKET).finditer(text, start, stop):
        depth += 1 if bracket[1] else -1
        if not depth:
            return bracket.end()
    return None


def wrong_equals_sign(token: Token, expected: set[str]) -> ParseError | None:
    """For a grammar in which DEFINES and SAME are easily taken for each other."""
    if token.kind == "DEFINES" and "SAME" in expected:
        return ParseError(f"`{token.text}` does not compare", token, "write `==`")
    if token.kind == "SAME" and END in expected:
        return ParseError(f"`{token.text}` compares only at the top of an :assert", token)
    return None


def unclosed(read: list[Token], openers: Container[str], closers: Container[str]) -> Token | None:
    """The innermost of the openers that no closer has answered yet."""
    opened: list[Token] = []
    for token in read:
        if token.text in openers:
            opened.append(token)
        elif opened and token.text in closers:
            opened.pop()
    return opened[-1] if opened else None
