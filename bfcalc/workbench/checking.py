"""Checks a text without running it, and remembers what was in scope at each statement."""

from __future__ import annotations

import re
from bisect import bisect_right
from contextlib import suppress
from typing import NamedTuple

from bfcalc.calculi import language_of
from bfcalc.core.errors import BfcalcError, ScopeError
from bfcalc.core.libraries import DEFINED_NAME
from bfcalc.core.results import Defined, Remark, Result
from bfcalc.core.settings import Settings
from bfcalc.core.spans import Source
from bfcalc.workbench.front import Front
from bfcalc.workbench.journal import Journal
from bfcalc.workbench.running import run
from bfcalc.workbench.session import Quit, Session


class _State(NamedTuple):
    position: int
    language: str
    settings: Settings
    journal: Journal  # a list that may have grown since
    length: int


class Check(Front):
    """It works on a copy, so the session that it starts from never changes."""

    def __init__(self, session: Session, source: Source) -> None:
        self.source = source
        self.findings: list[Result | BfcalcError] = []
        self._failed: set[str] = set()
        self._states: list[_State] = []
        settings = session.settings.copy()
        settings.check, settings.check_is_strict = True, settings.check
        self._session = trial = session.offshoot(settings)
        trial.language = language_of(source.name) or session.language
        trial.running, trial.libraries = [source.name], dict(session.libraries)
        trial.front, trial.journal = self, list(session.journal)
        self.interactive = session.front.interactive
        self._mark(0)
        with suppress(Quit):
            run(trial, source, self._mark)
        self._mark(len(source.text) + 1)

    def show(self, result: Result) -> None:
        if isinstance(result, Defined | Remark):
            self.findings.append(result)

    def fail(self, error: BfcalcError) -> None:
        """A name whose own definition has an error is not reported again at each use."""
        is_echo = isinstance(error, ScopeError) and error.span and error.span.text in self._failed
        if not is_echo:
            self.findings.append(error)
        name = re.compile(DEFINED_NAME).match(self.source.text, self._states[-1].position)
        if name and error.span and error.span.start >= name.end():
            self._failed.add(name[1])

    def _mark(self, position: int) -> None:
        now = self._session
        state = now.language, now.settings.copy(), now.journal, len(now.journal)
        self._states.append(_State(position, *state))

    def statement_start(self, position: int) -> int:
        return self._states[self._index(position)].position

    def session_at(self, position: int, after: bool = False) -> Session:
        """A session as it was before the statement at the position, or else after it."""
        state = self._states[min(self._index(position) + after, len(self._states) - 1)]
        session = self._session.offshoot(state.settings)
        session.language, session.journal = state.language, state.journal[: state.length]
        return session

    def _index(self, position: int) -> int:
        return bisect_right(self._states, position, key=lambda state: state.position) - 1
