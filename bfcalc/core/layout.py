"""Printed text as a rope: parts can be shared, and the length is known before it is written."""

from __future__ import annotations

import sys

from bfcalc.core.errors import LimitError
from bfcalc.core.limits import MAX_OUTPUT_CHARACTERS, tick
from bfcalc.core.settings import flag

ELLIPSIS = "..."
_SHORT = 200


class Cat:
    """Its parts, one after another."""

    __slots__ = ("length", "parts")

    def __init__(self, *parts: Doc) -> None:
        total, texts = 0, []
        for part in parts:
            if isinstance(part, str):
                total += len(part)
                texts.append(part)
            else:
                total += part.length
                if type(part) is Cat and len(part.parts) == 1 and isinstance(part.parts[0], str):
                    texts.append(part.parts[0])
        # Sharing can double the length at every level.
        self.length: int = total if total < sys.maxsize else sys.maxsize
        if total <= _SHORT and len(texts) == len(parts):
            parts = ("".join(texts),)  # so that a shared part is not walked at each of its uses
        self.parts: tuple[Doc, ...] = parts


class Marked(Cat):
    """The part to highlight: the redex, in a trace."""

    __slots__ = ()


Doc = str | Cat


def length(doc: Doc) -> int:
    return len(doc) if isinstance(doc, str) else doc.length


def bracket(doc: Doc, needed: bool = True) -> Doc:
    return Cat("(", doc, ")") if needed else doc


def join(separator: str, docs: list[Doc]) -> Doc:
    return Cat(*[part for doc in docs for part in (separator, doc)][1:])


def render(doc: Doc, most: int | None = None) -> str:
    """The text, cut with an ellipsis after `most` characters."""
    size = length(doc) if most is None else min(most, length(doc))
    if size > MAX_OUTPUT_CHARACTERS:
        raise LimitError(
            f"the output is longer than the limit of {MAX_OUTPUT_CHARACTERS:,} characters",
            hint=f"{flag('length N')} prints the start of it",
        )
    return excerpt(doc, 0, size) + ELLIPSIS if size < length(doc) else _whole(doc)


def _whole(doc: Doc) -> str:
    pieces, pending = [], [doc]
    while pending:
        part = pending.pop()
        if isinstance(part, str):
            pieces.append(part)
        else:
            pending += part.parts[::-1]
            tick()
    return "".join(pieces)


def excerpt(doc: Doc, start: int, stop: int) -> str:
    """The characters from `start` up to `stop`, at a cost that does not depend on the rest."""
    pieces: list[str] = []
    pending = [doc]
    position = 0
    while pending and position < stop:
        part = pending.pop()
        if isinstance(part, str):
            pieces.append(part[max(0, start - position) : stop - position])
            position += len(part)
            tick()
        elif position + part.length <= start:
            position += part.length
        else:
            pending += part.parts[::-1]
    return "".join(pieces)


def marked_range(doc: Doc) -> tuple[int, int] | None:
    """Where the first marked part starts and stops."""
    pending = [doc]
    seen: set[int] = set()
    position = 0
    while pending:
        part = pending.pop()
        if isinstance(part, Marked):
            return position, position + part.length
        if isinstance(part, str) or id(part) in seen:
            position += length(part)
        else:
            seen.add(id(part))
            pending += part.parts[::-1]
    return None
