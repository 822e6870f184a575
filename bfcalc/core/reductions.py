"""The parser's stack, and what a rule of the grammar does to it."""

from __future__ import annotations

from typing import Any

from bfcalc.core.spans import Source, Span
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

    __slots__ = ("build", "is_unit", "kept", "length", "origin", "passes_through", "splices")

    def __init__(self, rule: Rule, builder: object) -> None:
        self.origin = rule.origin
        self.kept = rule.kept
        self.length = len(rule.kept)
        self.passes_through = rule.passes_through
        self.splices = rule.splices
        self.build = getattr(builder, rule.builder, None)
        has_one_part = rule.kept == (True,) and not rule.splices
        self.is_unit = rule.passes_through and has_one_part  # then that part is its value

    def reduced(self, stack: Entry, source: Source, end: int) -> Entry:
        """The entry of the first part comes to stand for them all. An empty rule is given one."""
        children, first = [], stack
        for is_kept in self.kept:
            if is_kept:
                children.append(stack.value)
            first, stack = stack, stack.below
        children.reverse()
        if self.splices:
            children = _spliced(children)
        if self.passes_through and len(children) == 1:
            first.value = children[0]
        elif self.build is None:
            first.value = _Spliced(children)
        else:
            children.insert(0, Span(source, first.start, end))
            first.value = self.build(*children)
        return first


def _spliced(parts: list[Any]) -> list[Any]:
    children: list[Any] = []
    for part in parts:
        if not isinstance(part, _Spliced):
            children.append(part)
        elif children:
            children += part.children
        else:
            children = part.children  # growing the same list keeps a long repetition linear
    return children
