"""The record of what a session defined, in order. Scopes are made from it, and so is `:save`."""

from __future__ import annotations

from collections.abc import Container, Sequence
from typing import NamedTuple

from bfcalc.core.spans import Span
from bfcalc.core.workspace import TYPES, Binding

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


class Replay:
    """Brings one language's scope up to date with each entry of a journal in turn."""

    def __init__(self, prelude: Scope) -> None:
        self.scope = dict(prelude)
        self._prelude = prelude
        self._imported: Scope = {}

    def apply(self, entry: Entry | Forgetting) -> None:
        if isinstance(entry, Forgetting):
            self._forget([each for name in entry.names for each in named(self.scope, name)])
        elif entry.library:
            self._import(entry.library)
        else:
            for binding in entry.bindings:
                install(self.scope, binding)

    def _forget(self, bindings: list[Binding]) -> None:
        """A forgotten definition uncovers the imported one, and that uncovers the prelude's."""
        for binding in bindings:
            self.scope.pop(binding.key, None)
            if self._imported.get(binding.key) is binding:
                del self._imported[binding.key]
        if any(each.key in self._imported or each.key in self._prelude for each in bindings):
            self.scope = self._prelude | self._imported | self.scope

    def _import(self, library: Library) -> None:
        """What a library passes on from its own imports hides nothing but the prelude."""
        scope, prelude = self.scope, self._prelude
        unclaimed = [b for b in library.passed_on if scope.get(b.key) is prelude.get(b.key)]
        self.scope = dict(scope)  # a DefinitionIndex must start again, as old bindings may return
        for binding in (*unclaimed, *library.own):
            if binding.gives_way and binding.key in scope and not scope[binding.key].gives_way:
                continue
            if self._imported.get(binding.key) is not binding:
                self._imported[binding.key] = binding
                install(self.scope, binding)


def replay(journal: Journal, language: str, prelude: Scope) -> Replay:
    """What the whole journal leaves in one language, without `it`."""
    replayed = Replay(prelude)
    for entry in journal:
        if entry.language == language:
            replayed.apply(entry)
    return replayed


def named(scope: Scope, name: str) -> list[Binding]:
    """The type and the term that have this name, if there are any."""
    return [scope[key] for key in (f"{TYPES} {name}", name) if key in scope]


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
    visible = {b for language in languages for b in replay(journal, language, {}).scope.values()}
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
        while names := [b.name for b in replay(kept, language, {}).scope.values() if b in gone]:
            kept.append(Forgetting(language, names))
    return kept
