"""Finds a library, and runs it once in a session of its own."""

from __future__ import annotations

import os
from contextlib import suppress

from bfcalc.calculi import LANGUAGES
from bfcalc.core.cache import cached
from bfcalc.core.errors import FileError, did_you_mean, first_few
from bfcalc.core.libraries import LATER_NAMES, shipped_libraries, shipped_path
from bfcalc.core.results import Remark, Result
from bfcalc.core.settings import LIMITS, Settings
from bfcalc.core.spans import Span
from bfcalc.workbench.front import Front
from bfcalc.workbench.journal import Library
from bfcalc.workbench.preludes import SHARING, prelude_of, sources_of
from bfcalc.workbench.running import run_file
from bfcalc.workbench.session import Loaded, Quit, Session

_shipped: dict[tuple[str, str], Library] = {}  # like the preludes, the same for every session


class _OnlyWarnings(Front):
    def __init__(self, importer: Session) -> None:
        self._importer = importer
        self.show_progress = importer.front.show_progress  # type: ignore[method-assign]

    def show(self, result: Result) -> None:
        if isinstance(result, Remark) and result.severity == "warning":
            self._importer.emit(result)


def import_library(session: Session, name: str, span: Span) -> None:
    library = _library(session, name)
    if library.path and not session.running:
        loaded = session.loaded.setdefault(library.path, Loaded(session.language, is_library=True))
        loaded.read.add(library.path)
        loaded.has_worked = True
    calculus = session.calculus
    bindings = [*library.passed_on, *library.own]
    before = {b.key: calculus.scope[b.key] for b in bindings if b.key in calculus.scope}
    session.record(span, bindings, library)
    own = (b for key, b in before.items() if not (b.library or calculus.prelude.get(key) is b))
    if hidden := [each.name for each in own if calculus.scope[each.key] is not each]:
        hint = "to keep yours, put the :import before your definitions"
        calculus.warn(f"`{library.name}` hides your {first_few(hidden)}", span, hint)


def _library(session: Session, name: str) -> Library:
    extension = LANGUAGES[session.language].extension
    name, shipped = name.removesuffix(extension), shipped_libraries(extension)
    if not session.confined and os.path.isfile(path := session.user_file(name + extension)):
        # A script may have the name of the library that it imports.
        others = [shipped_path(name, extension), *session.running[-1:]] if name in shipped else []
        if os.path.realpath(path) not in map(os.path.realpath, others):
            settings = Settings()
            for key in (*LIMITS, "check", "check_is_strict", "types"):
                setattr(settings, key, getattr(session.settings, key))
            key_of_file = session.language, os.path.realpath(path)
            if key_of_file not in session.libraries:
                own_name = os.path.basename(name)
                session.libraries[key_of_file] = _run(session, own_name, path, settings)
            return session.libraries[key_of_file]
    if name not in shipped:
        places = "that ships with bfcalc" if session.confined else f"and no file {name}{extension}"
        hint = (
            did_you_mean(name, shipped) or f"these ship with bfcalc: {', '.join(shipped) or 'none'}"
        )
        raise FileError(f"there is no library `{name}` {places}", hint=hint)
    return _shipped_library(session, name)


def _shipped_library(session: Session, name: str) -> Library:
    language = LANGUAGES[session.language]
    prefix = f"{language.name}-library-"

    def load_dependency(entry: str) -> None:
        _shipped_library(session, entry.removeprefix(prefix))

    with SHARING:
        if (language.name, name) not in _shipped:
            prelude_of(language)
            _shipped[language.name, name] = cached(
                prefix + name,
                [*sources_of(language), "bfcalc.workbench"],
                lambda: _run(session, name, None, Settings()),
                load_other=load_dependency,
            )
        return _shipped[language.name, name]


def _run(importer: Session, name: str, path: str | None, settings: Settings) -> Library:
    language = LANGUAGES[importer.language]
    session = importer.offshoot(settings)
    session.front, session.statement = _OnlyWarnings(importer), importer.statement
    file = path or shipped_path(name, language.extension)
    with suppress(Quit):
        run_file(session, file, language.name, path or os.path.basename(file))
    session.language = language.name
    calculus = session.calculus
    added = [b for b in calculus.scope.values() if b.span and calculus.prelude.get(b.key) is not b]
    own = [each for each in added if not each.library]
    passed_on = [each for each in added if each.library and each.is_passed_on]
    later_names = () if path else LATER_NAMES.get(name + language.extension, ())
    for binding in own:
        binding.library, binding.gives_way = name, binding.name in later_names
    return Library(name, path and os.path.abspath(path), own, passed_on)
