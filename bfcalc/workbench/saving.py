"""Writes a journal as a script."""

from __future__ import annotations

import os
import re

from bfcalc.calculi import LANGUAGES
from bfcalc.core.settings import Settings
from bfcalc.core.spans import Span
from bfcalc.workbench.journal import LAST_VALUE, Entry, Forgetting, Journal, Library


def script(journal: Journal, language: str, notation: str, folder: str) -> str:
    """Statements for a file in `folder` that make the same definitions again.

    They end in the given language and notation.
    """
    entries = _worth_saving(journal)
    notations = {notation, *(each.notation for each in entries if isinstance(each, Entry))}
    state = {":set notation": notation} if notations == {Settings.notation} else {}
    lines: list[str] = []

    def switch(command: str, value: str) -> None:
        if state.get(command) != value:
            state[command] = value
            lines.append(f"{command} {value}")

    for entry in entries:
        switch(":lang", entry.language)
        if isinstance(entry, Forgetting):
            lines.append(f":reset {' '.join(entry.names)}")
        elif entry.library:
            lines.append(f":import {_name_from(folder, entry.library)}")
        else:
            switch(":set notation", entry.notation)
            text = with_comment(entry.span)
            lines.append(f":set types off\n{text}\n:set types warn" if entry.unchecked else text)
    switch(":set notation", notation)
    switch(":lang", language)
    return "\n\n".join(lines) + "\n"


def _name_from(folder: str, library: Library) -> str:
    if library.path is None:
        return library.name
    try:
        path = os.path.relpath(library.path, folder)
    except ValueError:  # on Windows, no relative path leads to another drive
        path = library.path
    name = os.path.splitext(path)[0].replace(os.path.sep, "/")
    return name if re.fullmatch(r"[\w./-]+", name) else f'"{name}"'


def _worth_saving(journal: Journal) -> Journal:
    """All but the expressions whose values no definition uses."""
    kept: Journal = []
    awaiting_it: set[str] = set()  # languages
    for entry in reversed(journal):
        if isinstance(entry, Entry) and not entry.library:
            if not entry.bindings:
                if entry.language not in awaiting_it:
                    continue
                awaiting_it.remove(entry.language)
            if _mentions_last_value(entry):
                awaiting_it.add(entry.language)
        kept.append(entry)
    return kept[::-1]


def _mentions_last_value(entry: Entry) -> bool:
    """Whether `it` is one of the statement's tokens, and not a word of a comment or a string."""
    if LAST_VALUE not in entry.span.text:  # then there is no need to start a calculus
        return False
    settings = Settings()
    settings.notation = entry.notation
    parser = LANGUAGES[entry.language].start(settings, lambda _: None).parser
    source, start, end = entry.span.source, entry.span.start, entry.span.end
    return any(token.text == LAST_VALUE for token in parser.tokens(source, start, end))


def with_comment(span: Span) -> str:
    """A statement, with the comment lines that touch it from above."""
    text, end = span.source.text, span.start
    while end > 0 and text[end - 1] == "\n":
        start = text.rfind("\n", 0, end - 1) + 1
        if not text.startswith(("--", "#"), start) or text.startswith("#!", start):
            break
        end = start
    return text[end : span.end]
