"""Nests a row: gives each opener its body, and each `|` to its case.

The parser reads a term flat (`tree.Row`), because a `|` belongs to the nearest case before it that
can fail, and that depends on which names are constructors:

    B x -> y -> x | r       is   B x -> (y -> x) | r        since `y` matches anything
    B x -> Nil -> x | r     is   B x -> (Nil -> x | r)

That is all this module asks about a name. resolve.py finds what the names mean.
"""

from __future__ import annotations

import re
from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple, TypeVar

from bfcalc.calculi.factor.surface import tree
from bfcalc.calculi.factor.surface.hints import HINTS
from bfcalc.calculi.factor.surface.scoping import TopLevel
from bfcalc.core.errors import ParseError
from bfcalc.core.recursion import Rec
from bfcalc.core.spans import Span, between


class DeadDefault(NamedTuple):
    """The `| r` of `x -> s | r`, which nothing can reach."""

    bar: Span
    term: Nested


class Lambda(NamedTuple):
    opener: tree.LambdaOpener
    body: Nested
    dead: DeadDefault | None


class LetIn(NamedTuple):
    opener: tree.LetOpener
    body: Nested


class Conditional(NamedTuple):
    opener: tree.IfOpener
    otherwise: Nested


class Arm(NamedTuple):
    opener: tree.CaseOpener
    body: Nested
    can_fail: bool


class Arms(NamedTuple):
    """`p -> s | q -> t | default`. The `form` is the `match`, `case` or `function` before it."""

    form: tree.CasesOpener | None
    arms: list[Arm]
    default: Nested | None
    dead: DeadDefault | None


Nested = Lambda | LetIn | Conditional | Arms | tree.Expression

_Kind = TypeVar("_Kind")
_INDENTATION = r"\n([ \t]*)\S"


class RowReader:
    """Reads one row. A term in brackets is a row of its own, and is left as it is."""

    def __init__(self, row: tree.Row, names: TopLevel) -> None:
        self._names = names
        self._unread = [each for each in reversed(row.parts) if type(each) is not tree.LeadingBar]
        self._before_leading_bar = {
            each.span for each, after in pairwise(row.parts) if type(after) is tree.LeadingBar
        }
        self._open_cases = 0  # the enclosing cases that can fail, each of which may take a `|`
        self._first_cases: list[tree.CaseOpener] = []  # of each enclosing form

    def read(self) -> Rec[Nested]:
        whole: Nested = yield self._term()
        if bar := self._take_if(tree.Bar):
            hint = HINTS["<-" if _is_generator(self._unread[-1]) else "a | b"]
            raise ParseError("there is no case before this `|`", bar.span, hint)
        return whole

    def _term(self) -> Rec[Nested]:
        part = self._unread.pop()
        match first := self._keyword_as_variable(part) or part:
            case tree.CaseOpener():
                return (yield from self._arms(first, None))
            case tree.CasesOpener():
                self._first_cases.append(self._take_case())
                arms = yield from self._arms(self._first_cases[-1], first)
                self._first_cases.pop()
                return arms
            case tree.LambdaOpener():
                return Lambda(first, (yield self._term()), (yield from self._dead_default()))
            case tree.LetOpener():
                return LetIn(first, (yield self._term()))
            case tree.IfOpener():
                return Conditional(first, (yield self._term()))
        assert not isinstance(first, tree.Bar | tree.LeadingBar)
        return first

    def _arms(self, case: tree.CaseOpener, form: tree.CasesOpener | None) -> Rec[Arms]:
        arms: list[Arm] = []
        tests_truth = form is not None
        while True:
            self._check_layout(case)
            is_truth = self._is_truth(case)
            may_fail = is_truth or self._can_fail(case)
            self._open_cases += may_fail
            body = yield self._term()
            self._open_cases -= may_fail
            # Outside a form, `true -> s` is a function of `true`, unless a `|` has no other owner.
            tests_truth |= is_truth and not self._open_cases and self._next_is_bar()
            can_fail = self._can_fail(case) or (is_truth and tests_truth)
            arms.append(Arm(case, body, can_fail))
            if not can_fail:
                return Arms(form, arms, None, (yield from self._dead_default()))
            if not self._take_if(tree.Bar):
                return Arms(form, arms, None, None)
            following = self._take_case() if form else self._take_if(tree.CaseOpener)
            if following is None:
                return Arms(form, arms, (yield self._term()), None)
            case = following

    def _dead_default(self) -> Rec[DeadDefault | None]:
        if not self._open_cases and (bar := self._take_if(tree.Bar)):
            return DeadDefault(bar.span, (yield self._term()))
        return None

    def _can_fail(self, case: tree.CaseOpener) -> bool:
        pattern = case.pattern
        while isinstance(pattern, tree.WithType | tree.Quoted):
            pattern = pattern.term
        if case.guard is not None or not isinstance(pattern, tree.Name):
            return True
        return self._names.is_constant(pattern.span.text)

    def _is_truth(self, case: tree.CaseOpener) -> bool:
        return isinstance(case.pattern, tree.Name) and self._names.is_truth(case.pattern.span.text)

    def _next_is_bar(self) -> bool:
        return bool(self._unread) and isinstance(self._unread[-1], tree.Bar)

    def _take_if(self, kind: type[_Kind]) -> _Kind | None:
        if self._unread and isinstance(part := self._unread[-1], kind):
            self._unread.pop()
            return part
        return None

    def _take_case(self) -> tree.CaseOpener:
        if case := self._take_if(tree.CaseOpener):
            return case
        raise ParseError("expected a case, `p -> s`", self._unread[-1].span, HINTS["p | q -> s"])

    def _check_layout(self, case: tree.CaseOpener) -> None:
        """Refuses cases that are set apart by layout alone, as in Haskell:

        case xs of
          [] -> 0
          x :: _ -> x       -- without a `|`, the pattern would be `0 x :: _`
        """
        if not self._first_cases:
            return
        span = case.pattern.span
        for line in re.compile(_INDENTATION).finditer(span.source.text, span.start, span.end):
            column = len(line[1]) + 1
            lines_up = any(column == first.span.column for first in self._first_cases)
            if lines_up and column != case.span.column:
                place = Span(span.source, line.end(1), span.end)
                raise ParseError("each case after the first starts with `|`", place)

    # `fun` and `function` are not reserved, so either may be the first variable of a pattern.

    def _keyword_as_variable(self, opener: tree.Part) -> tree.CaseOpener | None:
        """The case that the opener really starts, if it does.

        In `fun arg -> s | r`, a function could never reach r, but the pattern `fun arg` can fail.
        """
        if isinstance(opener, tree.LambdaOpener):
            if opener.keyword and self._has_spare_bar(takes_cases=False):
                return _case_of(opener.keyword, opener.parameters, opener.span)
        elif isinstance(opener, tree.CasesOpener) and not opener.subject:
            case = self._unread[-1]
            if (
                isinstance(case, tree.CaseOpener)
                and not (case.guard or isinstance(case.pattern, tree.Infix))
                and opener.span not in self._before_leading_bar
                and self._has_spare_bar(takes_cases=True)
            ):
                return _case_of(opener.keyword, _atoms(self._take_case()), case.span)
        return None

    def _has_spare_bar(self, takes_cases: bool) -> bool:
        """Whether a `|` would be left over, if the word just read were a keyword.

        That is a `|` that no case would take. For `function`, which `takes_cases` and nothing else,
        it is also one that a default follows. The search ends at the next form with a keyword.
        """
        open_cases, is_inside = self._open_cases, takes_cases
        for index in range(len(self._unread) - 1, 0, -1):
            part = self._unread[index]
            if isinstance(part, tree.LambdaOpener | tree.CasesOpener) and part.keyword:
                return False
            if isinstance(part, tree.CaseOpener):
                open_cases += self._can_fail(part) or self._is_truth(part)
            elif isinstance(part, tree.Bar):
                open_cases -= 1
                is_inside &= open_cases >= self._open_cases
                is_default = not isinstance(self._unread[index - 1], tree.CaseOpener)
                if open_cases < 0 or (is_inside and open_cases == self._open_cases and is_default):
                    return True
        return False


def _is_generator(part: tree.Part) -> bool:
    """Whether it is the `x <- xs` of a list comprehension, which is read as `x < -xs`."""
    return isinstance(part, tree.Infix) and isinstance(part.right, tree.Negation)


def _atoms(case: tree.CaseOpener) -> list[tree.Expression]:
    """The atoms of the case's pattern as it was written: `a (b c) d` has three."""
    pattern, arguments = case.pattern, []
    while isinstance(pattern, tree.Application) and pattern.span.start == case.span.start:
        arguments.append(pattern.argument)
        pattern = pattern.function
    return [pattern, *reversed(arguments)]


def _case_of(keyword: Span, atoms: Sequence[tree.Expression], arrow: Span) -> tree.CaseOpener:
    """The case whose pattern is the keyword, as a variable, applied to the atoms."""
    pattern: tree.Expression = tree.Name(keyword)
    for each in atoms:
        pattern = tree.Application(between(keyword, each.span), pattern, each)
    return tree.CaseOpener(between(keyword, arrow), pattern)
