"""The record of what a session defined, in order. Scopes are made from it, and so is `:save`."""

from __future__ import annotations

from collections.abc import Container, Sequence
from typing import NamedTuple

from bfcalc.core.spans import Span
from bfcalc.core.workspace import Binding

LAST_VALUE = "it"

Scope = dict[str, Binding]


class Library(NamedTuple):
    name: str
    path: str | None  # None if it ships with bfcalc
    own: Sequence[Binding]
    passed_on: Sequence[Binding]  # from its own imports


class Entry(NamedTuple):
    """A definition; an import; or an expression, which has no bindings but gave `it` a value."""

    language: str
    span: Span
    bindings: Sequence[Binding]
    unchecked: bool  # made with types off, so it might not pass a check
    notation: str
    library: Library | None = None


class Forgetting(NamedTuple):
    language: str
    names: Sequence[str]


Journal = list[Entry | Forgetting]


def replay(journal: Journal, language: str, prelude: Scope) -> Scope:
    """The scope that the journal leaves, without `it`."""
    scope = dict(prelude)
    imported: Scope = {}
    for entry in journal:
        if entry.language != language:
            continue
        if isinstance(entry, Forgetting):
            # A forgotten definition uncovers the imported one, and that uncovers the prelude's.
            names = set(entry.names)
            kept = {key: each for key, each in scope.items() if each.name not in names}
            imported = {k: b for k, b in imported.items() if k in kept or scope[k] is not b}
            scope = prelude | imported | kept
        elif entry.library is None:
            for binding in entry.bindings:
                install(scope, binding)
        else:
            unclaimed = [
                b for b in entry.library.passed_on if scope.get(b.key) is prelude.get(b.key)
            ]
            for binding in (*unclaimed, *entry.library.own):
                if imported.get(binding.key) is not binding:
                    imported[binding.key] = binding
                    install(scope, binding)
    return scope


def install(scope: Scope, binding: Binding) -> None:
    scope.pop(binding.key, None)  # so that the newest comes last
    scope[binding.key] = binding


def entries_from(journal: Journal, files: Container[str]) -> list[Entry]:
    """What the files defined and imported, and the imports of any that are libraries."""
    return [
        entry
        for entry in journal
        if isinstance(entry, Entry)
        and (entry.span.file in files or (entry.library and (entry.library.path or "") in files))
    ]


def in_force(journal: Journal, entries: list[Entry]) -> list[Entry]:
    """Those of the entries that still have a binding in scope."""
    languages = {entry.language for entry in entries}
    visible = {b for language in languages for b in replay(journal, language, {}).values()}
    return [entry for entry in entries if not visible.isdisjoint(entry.bindings)]


def without(journal: Journal, entries: list[Entry]) -> Journal:
    """A journal that no longer has the entries in scope.

    They have to stay in it wherever a later definition may have used them.
    """
    going = set(map(id, entries))
    kept = list(journal)
    while kept and isinstance(last := kept[-1], Entry) and (id(last) in going or not last.bindings):
        kept.pop()
    gone = {binding for entry in entries for binding in entry.bindings}
    for entry in kept:
        if isinstance(entry, Entry) and entry.library and id(entry) not in going:
            gone.difference_update(entry.bindings)
    for language in dict.fromkeys(entry.language for entry in kept):
        while names := [b.name for b in replay(kept, language, {}).values() if b in gone]:
            kept.append(Forgetting(language, names))
    return kept
