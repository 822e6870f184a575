"""Lays out how often each definition was called, and each of its cases chosen."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Mapping
from typing import NamedTuple

from bfcalc.calculi.factor.show.printer import free_variables
from bfcalc.calculi.factor.terms import NO_MATCH, App, Function, Named, Repeated, Term, Var, Y
from bfcalc.core.errors import EvaluationError

_Choice = tuple[Function, int]  # a function, and the number of one of its cases


class _Line(NamedTuple):
    """A line of the table, for a function or for one case.

    It is identified by position, since each run of the same expression builds new `Function`s.
    """

    position: int  # counts the subterms of its definition, from the top
    depth: int  # of indentation
    label: str


class _Outline(NamedTuple):
    """What a definition adds to the table."""

    lines: dict[_Line, list[_Choice]]  # each line shows the total count of these choices
    uses: list[Named]  # the other definitions that it mentions


class Profile:
    """Adds up the counts of one run or many. The key None stands for the expression itself."""

    def __init__(self, show_pattern: Callable[[Term], str]) -> None:
        self._show_pattern = show_pattern
        self._counts: dict[Named | None, Counter[_Line]] = {}
        self._outlines: dict[Named | None, _Outline] = {}

    def add(self, term: Term, counts: Mapping[_Choice, int]) -> None:
        """Takes the counts from a run of the term, for it and every definition that it reaches."""
        if names := free_variables(term):
            raise EvaluationError(
                f"`{min(names)}` is free, so the term runs with no calls to count"
            )
        found: list[Named | None] = [None]
        for owner in found:
            if owner is None or owner not in self._outlines:
                self._outlines[owner] = self._outline(owner.term if owner else term, _name(owner))
            lines, uses = self._outlines[owner]
            found += [each for each in dict.fromkeys(uses) if each not in found]
            for line, choices in lines.items():
                total = sum(counts.get(choice, 0) for choice in choices)
                self._counts.setdefault(owner, Counter())[line] += total

    def table(self) -> str:
        """The busiest definition comes first. One that never ran has only its first line."""
        if not self._counts:
            return ""
        lines = [("calls", "definition and case")]
        for owner, counts in sorted(self._counts.items(), key=lambda each: -max(each[1].values())):
            if next(iter(counts)).depth:  # as in `let f = map (x -> ...)`: f has no line yet
                lines.append(("", _name(owner)))
            for line, count in counts.items():
                mark = "" if count else "   -- never reached"
                lines.append((f"{count:,}", "  " * line.depth + line.label + mark))
                if not any(counts.values()):
                    break
        width = max(len(count) for count, _ in lines)
        return "\n".join(f"{count:>{width}}  {label}" for count, label in lines)

    def _outline(self, definition: Term, its_name: str) -> _Outline:
        """A quoted function is data, and gets no line."""
        lines: dict[_Line, list[_Choice]] = {}
        uses: list[Named] = []
        # Each subterm to visit, with its depth, and its name if it is what a `let` defines.
        pending = [(definition, 0, its_name)]
        position = 0
        while pending:
            term, depth, name = pending.pop()
            position += 1
            match term:
                case Named():
                    uses.append(term)
                case App(Function(is_let=True, cases=((Var() as x, body),)), value):
                    inner = depth + bool(name)
                    pending += (value, inner, x.name), (body, depth, name)
                case App(left, Function(cases=((Var(), body),))) if left is Y:
                    pending.append((body, depth, name))
                case App() if not (term.is_combinator or isinstance(term, Repeated)):
                    inner = depth + bool(name)
                    pending += (term.right, inner, ""), (term.left, inner, "")
                case Function(cases=((Var(), Function() as inner_function),)):
                    pending.append((inner_function, depth, name))  # `f x y` counts as one call
                case Function(cases=cases, default=default):
                    if name:
                        every = [(term, index) for index in range(len(cases) + 1)]
                        lines[_Line(position, depth, name)] = every
                        depth += 1
                    labels = [self._show_pattern(pattern) for pattern, _ in cases]
                    labels += ["the default"] * (default not in (None, NO_MATCH))
                    is_match = default is not None or len(cases) > 1
                    if is_match and cases[0].pattern is not NO_MATCH:
                        for index, label in enumerate(labels):
                            lines[_Line(position, depth, label)] = [(term, index)]
                    bodies = [body for _, body in cases] + [default or NO_MATCH]
                    pending += [(body, depth + is_match, "") for body in reversed(bodies)]
        return _Outline(lines, uses)


def _name(owner: Named | None) -> str:
    return owner.name if owner else "the expression"
