"""Parses a source with Lark, one statement at a time, and says what is wrong with a bad one.

A line that starts in column 0 begins a new statement, unless the text so far is incomplete or the
line starts with something that no statement can. `;;` and a command always end one.
"""

from __future__ import annotations

from collections.abc import Callable, Container
from typing import Any

from bfcalc.core.derivations import RELATIONS_HINT, relation_at
from bfcalc.core.errors import IncompleteError, LimitError, ParseError
from bfcalc.core.grammars import load_grammar
from bfcalc.core.lexing import END, UNKNOWN, Lexer, Token
from bfcalc.core.limits import MAX_NESTING, tick
from bfcalc.core.reading import BRACKETS, Reading
from bfcalc.core.spans import Source, Span, between

# Given the tokens read, the one refused and the terminals expected, names the slip or returns None.
SlipFinder = Callable[[list[Token], Token, set[str]], ParseError | None]


class Parser(Lexer):
    """`builder` has a method `(span, *children)` for each rule or alias of the grammar.

    The start symbols are `statement`, `term`, `assertion` and any `extra_starts`.
    """

    def __init__(
        self,
        grammar: str,
        builder: object,
        find_slip: SlipFinder | None = None,
        extra_starts: tuple[str, ...] = (),
    ) -> None:
        self.starts = ("statement", "term", "assertion", *extra_starts)
        super().__init__(load_grammar(grammar, self.starts))
        self._builder = builder
        self._find_slip = find_slip
        self._openers = {*self.grammar.parse_interactive(start="statement").choices(), UNKNOWN}
        literals = (each for each in self.grammar.terminals if each.pattern.type == "str")
        self._spellings = {each.name: each.pattern.value for each in literals}

    @property
    def keywords(self) -> list[str]:
        return [word for word in self._spellings.values() if word.isascii() and word.isidentifier()]

    def parse(
        self, source: Source, position: int, start: str, stop: int, through: int = 0
    ) -> tuple[Any, Span]:
        """The syntax of one `start` symbol in the text from `position` to `stop`, and its span.

        No line that starts before `through` ends it.
        """
        reading = Reading(self.grammar, start, self.tokens(source, position, stop))
        while True:
            tick()
            token = next(reading.unread)
            is_outdented = token.begins_line and bool(reading.read) and token.start >= through
            may_end = token.kind == END or (is_outdented and self.begins_statement(token, reading))
            if may_end and (tree := reading.finished()):
                span = between(reading.read[0], reading.read[-1])
                return reading.syntax(tree, source, self._builder), span
            token.kind = self.kind_in_context(token, reading)
            if token.kind == END or not reading.take(token):
                raise self.refusal(token, reading, stop)
            if reading.depth > MAX_NESTING:
                raise LimitError(f"nested deeper than the limit of {MAX_NESTING:,}", token)

    def begins_statement(self, token: Token, reading: Reading) -> bool:
        """Whether a line that starts with this token is new, if the text so far is complete."""
        return token.kind in self._openers

    def kind_in_context(self, token: Token, reading: Reading) -> str:
        """For a language in which a word is a keyword only in some places."""
        return token.kind

    def refusal(self, token: Token, reading: Reading, stop: int) -> Exception:
        """What to raise when the grammar does not allow this token next."""
        expected = reading.expected()
        if reading.start == "claim" and not any(each.kind == "DOT" for each in reading.read):
            hint = "write `:forall x (xs : List Nat). a == b`"
            return ParseError("expected a variable, or the `.` that ends them", token, hint)
        error = _relation_slip(reading, token, expected)
        if not error and self._find_slip:
            error = self._find_slip(reading.read, token, expected)
        error = error or self._plain_error(reading, token, expected)
        if token.kind == END and token.start >= stop:
            return IncompleteError(error.message, error.span, error.hint)
        return error

    def _plain_error(self, reading: Reading, token: Token, expected: set[str]) -> ParseError:
        word, read = token.text, reading.read
        opener = unclosed(read, BRACKETS, BRACKETS.values())
        if token.source.text.startswith("=>", token.start - (word == ">")):
            return ParseError("`=>` is not an arrow here", token, "write `->`")
        if token.kind == UNKNOWN and len(word) > 1:
            return ParseError(f"there is no operator `{word[:40]}`", token)
        if token.kind == UNKNOWN:
            shown = f"`{word}`" if word.isascii() and word.isprintable() else f"U+{ord(word):04X}"
            return ParseError(f"unexpected character {shown}", token)
        if word in BRACKETS.values() and opener is None:
            return ParseError(f"this `{word}` closes nothing", token)
        moved_on = token.kind == END or token.column == 1 or word in BRACKETS.values()
        if opener and moved_on and word != BRACKETS[opener.text]:
            return ParseError(f"this `{opener.text}` is never closed", opener)
        names = sorted({self._describe(kind) for kind in expected})
        hint = f"expected {' or '.join(names)}" if 0 < len(names) <= 4 else ""
        if token.kind != END:
            is_reserved = word in self.keywords and token.kind != "NAME"
            reserved = " (a reserved word)" if is_reserved else ""
            return ParseError(f"unexpected `{word[:40]}`{reserved}", token, hint)
        if not read:
            return ParseError("expected a term", token)
        return ParseError(f"the statement ends too soon, after `{read[-1].text}`", read[-1], hint)

    def _describe(self, kind: str) -> str:
        if kind in self._spellings:
            return f"`{self._spellings[kind]}`"
        return "the end" if kind == END else kind.strip("_").replace("_", " ").lower()


def _relation_slip(reading: Reading, token: Token, expected: set[str]) -> ParseError | None:
    """A step of a derivation that has no relation, or a relation that is in no derivation."""
    if "RELATION" in expected and token.kind == END:
        return ParseError("a step must follow this term", reading.read[-1], RELATIONS_HINT)
    if "RELATION" in expected and token.text.startswith(("=", "-", "→", "⇒", "⟶", "↠")):
        return ParseError("a step starts with a relation", token, RELATIONS_HINT)
    if (END in expected or not reading.read) and (relation := relation_at(token)):
        hint = f"write `:derive t {relation} u`, with every step in that one statement"
        return ParseError(f"`{relation}` is a step of a derivation", token, hint)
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
