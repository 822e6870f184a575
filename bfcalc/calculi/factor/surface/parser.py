"""Parses .bf, and decides the little that grammar/factor.lark cannot: which words are keywords."""

from __future__ import annotations

from collections.abc import Iterator
from types import SimpleNamespace
from typing import Any

from bfcalc.calculi.factor.surface import numerals
from bfcalc.calculi.factor.surface.assertions import MaybeOneTerm
from bfcalc.calculi.factor.surface.builders import BUILDERS
from bfcalc.calculi.factor.surface.operators import OPERATORS
from bfcalc.calculi.factor.surface.slips import find_slip
from bfcalc.core.calculus import Assertion
from bfcalc.core.commands import CLAIM, DERIVATION
from bfcalc.core.errors import ParseError
from bfcalc.core.lexing import END, UNKNOWN, Token
from bfcalc.core.limits import tick
from bfcalc.core.parsing import Parser
from bfcalc.core.reading import NESTING, Reading
from bfcalc.core.spans import Source, Span
from bfcalc.core.workspace import Workspace

# The words of each form. They are keywords together, or names together.
FORMS = (("match", "with"), ("case", "of"), ("fun",), ("function",))

_FORM_OF = {word.upper(): form for form in FORMS for word in form}
_ATOMS = {"NAME", "NUMBER", "STRING", "QUOTE", *_FORM_OF}
_STARTS_CASES = {*_ATOMS, "AND", "LPAR", "LSQB", "MINUS", "BAR", END, UNKNOWN}


class _NotKeywords(Exception):
    """A form's words were taken for keywords, and turn out to be names in this statement."""


class FactorParser(Parser):
    """Programs may use `match`, `fun` and the other words of FORMS as names, so none is reserved.

    A form's words are keywords unless one is defined, or is a name anywhere in the statement. In
    `match -> match x`, for example, no `with` ever comes, and so the statement is read again with
    `match` as a name. `and` is a keyword where an equation follows it, as in `and f x = ...`.
    """

    has_nested_comments = True

    def __init__(self, workspace: Workspace) -> None:
        super().__init__("factor", SimpleNamespace(**BUILDERS), find_slip, (CLAIM, DERIVATION))
        self._workspace = workspace
        self._start = "statement"  # the start symbol that is being parsed

    def tokens(self, source: Source, position: int, stop: int) -> Iterator[Token]:
        tokens = super().tokens(source, position, stop)
        while token := next(tokens, None):
            if token.kind == "RELATION" and self._start != DERIVATION:
                # Only its first character is a token, as in `let f a b =a>b`. Lexing goes on there.
                kind = "EQUAL" if token.text[0] == "=" else "INFIX"
                token.kind, token.end = kind, token.start + 1
                tokens = super().tokens(source, token.end, stop)
            if token.kind == "INFIX" and token.text not in OPERATORS:
                token.kind = UNKNOWN
            yield token

    def parse(
        self, source: Source, position: int, start: str, stop: int, through: int = 0
    ) -> tuple[Any, Span]:
        syntax, span = self._parse(source, position, start, stop, through)
        if start == CLAIM:
            return syntax._replace(assertion=self._completed(syntax.assertion)), span
        return self._completed(syntax) if start == "assertion" else syntax, span

    def _completed(self, built: Assertion | MaybeOneTerm) -> Assertion:
        if isinstance(built, Assertion):
            return built
        span, sides = built
        try:
            term, _ = self._parse(span.source, span.start, "term", span.end, span.end)
        except ParseError:
            if sides is None:
                raise
            return sides
        return Assertion(term) if sides is None else sides._replace(as_one_term=term)

    def _parse(
        self, source: Source, position: int, start: str, stop: int, through: int
    ) -> tuple[Any, Span]:
        self._start = start
        self._names: set[tuple[str, ...]] = set()  # the forms whose words are names here
        while True:
            self._keywords: set[tuple[str, ...]] = set()
            self._unanswered: list[tuple[str, ...]] = []  # each `match` that awaits its `with`
            self._may_bind_function = False  # whether a `function p ->` could be a pattern
            try:
                return super().parse(source, position, start, stop, through)
            except _NotKeywords:
                continue

    def refusal(self, token: Token, reading: Reading, stop: int) -> Exception:
        if token.kind in ("WITH", "OF"):  # its `match` is outside a bracket that is still open
            self._unanswered.append(_FORM_OF[token.kind])
        if self._unanswered:
            self._names.update(self._unanswered)
            return _NotKeywords()
        return super().refusal(token, reading, stop)

    def begins_statement(self, token: Token, reading: Reading) -> bool:
        if token.kind == "MINUS":  # `-1` starts a statement where numerals have signs
            notation = numerals.chosen(self._workspace.scope)
            is_glued = token.source.text[token.end : token.end + 1].strip() != ""
            return is_glued and notation is not None and notation.is_signed
        if token.kind == "AND":
            return not _joins_equations(reading)
        if token.kind == "BAR":
            return False
        return token.kind in _FORM_OF or super().begins_statement(token, reading)

    def kind_in_context(self, token: Token, reading: Reading) -> str:
        kind = token.kind
        if kind == "AND":
            return kind if _joins_equations(reading) else "NAME"
        if kind not in _FORM_OF:
            return kind
        form = _FORM_OF[kind]
        is_free = form not in self._names and self._workspace.scope.keys().isdisjoint(form)
        if not (is_free and reading.may_take(kind) and self._is_whole(kind, reading)):
            self._names.add(form)
            if form in self._keywords:
                raise _NotKeywords
            return "NAME"
        self._keywords.add(form)
        if kind in ("MATCH", "CASE"):
            self._unanswered.append(form)
        elif kind in ("WITH", "OF"):
            self._unanswered.pop()
        return kind

    def _is_whole(self, kind: str, reading: Reading) -> bool:
        """Whether what follows fits the form. Only reading on can tell if a `with` will come."""
        if kind in ("WITH", "OF"):
            is_awaited = self._unanswered[-1:] == [_FORM_OF[kind]]
            return is_awaited and next(reading.following()).kind in _STARTS_CASES
        before = reading.read[-1].kind if reading.read else ""
        if before in ("BAR", "WITH", "OF", "FUNCTION"):  # a pattern comes next
            return False
        if kind in ("MATCH", "CASE"):
            return True
        atoms, after = _past_atoms(reading)
        if atoms and after.kind == "_ARROW":
            self._may_bind_function |= kind == "FUNCTION"
            return True
        if kind == "FUN":
            return False
        if atoms and after.text in ("if", "::"):
            return True
        if self._may_bind_function:  # as in `function argument -> function | r`
            return not atoms and after.kind == "BAR" and before in ("LPAR", "EQUAL")
        if before == "EQUAL":  # nothing binds the name, so a slip is best reported as one in cases
            is_cut = not atoms and (after.kind == END or after.begins_line)
            return is_cut or after.kind in ("BAR", "MINUS", "INFIX", "SAME")
        return not atoms and after.kind in ("BAR", "MINUS")


def _joins_equations(reading: Reading) -> bool:
    """Whether the `and` at hand starts one more equation of a `let`, or type of a `data`."""
    if not reading.may_take("AND"):
        return False
    atoms, after = _past_atoms(reading)
    return atoms > 0 and after.kind in ("EQUAL", "COLON") and "AND" in reading.expected()


def _past_atoms(reading: Reading) -> tuple[int, Token]:
    """How many tokens of atoms follow, on this line and indented ones, and what comes next."""
    depth = 0
    for count, after in enumerate(reading.following()):
        tick()
        is_atom = after.kind in _ATOMS or after.kind in ("LPAR", "LSQB")
        if not depth and (not is_atom or after.begins_line):
            return count, after
        depth += NESTING.get(after.text, 0)
    return 0, after
