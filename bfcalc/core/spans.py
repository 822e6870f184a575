"""Places in source text."""

from __future__ import annotations

import re
from bisect import bisect_right

# Positions that correspond, before and after one rewriting of a text. Between two anchors the texts
# keep in step, as far as the shorter one goes.
Anchors = tuple[list[int], list[int]]


class Source:
    """A text as the parser sees it, and the name that messages give it."""

    __slots__ = ("_line_starts", "name", "path", "rewritings", "text", "written")

    def __init__(self, name: str, text: str) -> None:
        self.name = name
        self.text = self.written = text  # `written` keeps the user's typography
        self.rewritings: list[Anchors] = []  # from `written` to `text`
        self.path: str | None = None  # if it was read from a file
        self._line_starts: list[int] | None = None

    def line_and_column(self, position: int) -> tuple[int, int]:
        """In the text as it was written."""
        for before, after in reversed(self.rewritings):
            position = _carried(position, after, before)
        if self._line_starts is None:
            self._line_starts = [0, *(end.end() for end in re.finditer("\n", self.written))]
        line = bisect_right(self._line_starts, position)
        return line, position - self._line_starts[line - 1] + 1

    def position_of(self, given: str, index: int) -> int:
        """Where an index into the string that this source was made from lands in `text`."""
        index = max(0, index - given.count("\r\n", 0, index))
        for before, after in self.rewritings:
            index = _carried(index, before, after)
        return min(index, len(self.text))


def _carried(position: int, ours: list[int], theirs: list[int]) -> int:
    last = bisect_right(ours, position) - 1
    in_step = theirs[last] + position - ours[last]
    return min(in_step, theirs[last + 1]) if last + 1 < len(theirs) else in_step


class Span:
    """A stretch of a source. Lines and columns count from 1, and the end is just past it."""

    __slots__ = ("end", "source", "start")

    def __init__(self, source: Source, start: int, end: int) -> None:
        self.source = source
        self.start = start
        self.end = end

    @property
    def file(self) -> str:
        return self.source.name

    @property
    def path(self) -> str | None:
        return self.source.path

    @property
    def text(self) -> str:
        return self.source.text[self.start : self.end]

    @property
    def file_text(self) -> str:
        """The whole text that its lines and columns count in, as it was when it was read."""
        return self.source.written

    @property
    def line(self) -> int:
        return self.source.line_and_column(self.start)[0]

    @property
    def column(self) -> int:
        return self.source.line_and_column(self.start)[1]

    @property
    def end_line(self) -> int:
        return self.source.line_and_column(self.end)[0]

    @property
    def end_column(self) -> int:
        return self.source.line_and_column(self.end)[1]

    def first_word(self, word: str) -> Span | None:
        pattern = re.compile(rf"(?<![^\Wλ]){re.escape(word)}(?![\w'])")
        found = pattern.search(self.source.text, self.start, self.end)
        return found and Span(self.source, *found.span())

    def __reduce__(self) -> tuple[object, ...]:
        return Span, (self.source, self.start, self.end)

    def __str__(self) -> str:
        return f"{self.file}:{self.line}:{self.column}"

    def __repr__(self) -> str:
        return f"<Span {self}>"


def between(first: Span, last: Span) -> Span:
    return Span(first.source, first.start, last.end)
