"""The parser's stack, and what a rule of the grammar does to it."""

from __future__ import annotations

from typing import Any

from bfcalc.core.spans import Span
from bfcalc.core.tables import Rule


class Entry:
    """The top of the parser's stack: a symbol's value, where its text starts, and a state."""

    __slots__ = ("below", "depth", "start", "state", "value")

    def __init__(self, below: Any, value: Any) -> None:
        self.below: Entry = below  # None at the bottom
        self.depth: int = 1 if below is None else self.below.depth + 1
        self.value = value
        self.start = self.state = 0


class _Spliced:
    """The children of a `_rule` or a repetition, on their way into the parent's."""

    __slots__ = ("children",)

    def __init__(self, children: list[Any]) -> None:
        self.children = children


class Reduction:
    """A rule, with what makes its value from those of its parts."""

    __slots__ = ("build", "is_unit", "kept", "length", "origin", "passes_through")

    def __init__(self, rule: Rule, builder: object) -> None:
        self.origin = rule.origin
        self.length = rule.length
        self.kept = rule.kept
        self.passes_through = rule.passes_through
        self.build = getattr(builder, rule.builder, None)
        has_one_part = rule.length == len(rule.kept) == 1 and not rule.splices
        self.is_unit = rule.passes_through and has_one_part  # then that part is its value

    def reduced(self, stack: Entry, span: Span) -> Entry:
        """Puts one entry for the rule's parts, and moves the span's start back to the first."""
        backwards = []
        for _ in range(self.length):
            backwards.append(stack.value)
            span.start, stack = stack.start, stack.below
        whole = Entry(stack, self._value(backwards, span))
        whole.start = span.start
        return whole

    def _value(self, backwards: list[Any], span: Span) -> Any:
        children: list[Any] = []
        for index in self.kept:
            part = backwards[~index]
            if not isinstance(part, _Spliced):
                children.append(part)
            elif children:
                children += part.children
            else:
                children = part.children  # growing the same list keeps a long repetition linear
        if self.passes_through and len(children) == 1:
            return children[0]
        return self.build(span, *children) if self.build else _Spliced(children)
