"""The record of what a session defined, in order. It is what `:save` writes."""

from __future__ import annotations

import re
from collections.abc import Sequence
from typing import NamedTuple

from bfcalc.core.calculus import Binding
from bfcalc.core.spans import Span

LAST_VALUE = "it"


class Entry(NamedTuple):
    """A definition, or an expression whose value a later definition uses as `it`."""

    language: str
    span: Span
    bindings: Sequence[Binding]
    unchecked: bool  # made with types off, so it might not pass a check
    in_scope: bool = True  # False once its file is reloaded; later entries may still use it


class Journal:
    def __init__(self) -> None:
        self.entries: list[Entry] = []
        # For each language, the expressions that the value of `it` came from.
        self._behind_it: dict[str, list[Entry]] = {}

    def record_expression(self, entry: Entry) -> None:
        if not _mentions_it(entry):
            self._behind_it.pop(entry.language, None)
        self._behind_it.setdefault(entry.language, []).append(entry)

    def record_definition(self, entry: Entry) -> None:
        if _mentions_it(entry):
            self.entries += self._behind_it.pop(entry.language, [])
        self.entries.append(entry)

    def bindings(self, language: str) -> list[Binding]:
        return [
            binding
            for entry in self.entries
            if entry.language == language and entry.in_scope
            for binding in entry.bindings
        ]

    def script(self, language: str) -> str:
        """Statements that make the same definitions again, and end in `language`."""
        lines: list[str] = []
        current = ""
        for entry in self.entries:
            if entry.language != current:
                current = entry.language
                lines.append(f":lang {current}")
            text = "\n".join([*comment_above(entry.span), entry.span.text])
            lines.append(f":set types off\n{text}\n:set types warn" if entry.unchecked else text)
        if current != language:
            lines.append(f":lang {language}")
        return "\n\n".join(lines) + "\n"


def _mentions_it(entry: Entry) -> bool:
    return re.search(rf"\b{LAST_VALUE}\b", entry.span.text) is not None


def comment_above(span: Span) -> list[str]:
    """The comment lines that touch a statement from above."""
    text, end = span.source.text, span.start
    lines: list[str] = []
    while end > 0 and text[end - 1] == "\n":
        start = text.rfind("\n", 0, end - 1) + 1
        line = text[start : end - 1]
        if not line.startswith(("--", "#")) or line.startswith("#!"):
            break
        lines.append(line)
        end = start
    return lines[::-1]
