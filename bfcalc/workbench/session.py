"""A session's state: its settings, each calculus with its definitions, and its files."""

from __future__ import annotations

import os
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from typing import TYPE_CHECKING, Any

from bfcalc.calculi import LANGUAGES
from bfcalc.core.calculus import Calculus
from bfcalc.core.commands import Command
from bfcalc.core.errors import FileError
from bfcalc.core.layout import Doc
from bfcalc.core.limits import Budget
from bfcalc.core.results import Result
from bfcalc.core.settings import Settings, at_prompt
from bfcalc.core.spans import Span
from bfcalc.core.workspace import Binding
from bfcalc.workbench.front import Front
from bfcalc.workbench.journal import Entry, Forgetting, Journal, Library, Replay, replay
from bfcalc.workbench.preludes import prelude_of
from bfcalc.workbench.values import Term

if TYPE_CHECKING:
    from bfcalc.core.rewriting import Chain


class Quit(Exception):
    """Raised by `:quit`."""


class Loaded:
    """A file that the user named, which `:reload` runs again."""

    def __init__(self, language: str, is_library: bool = False) -> None:
        self.language = language
        self.is_library = is_library
        self.read: set[str] = set()  # its own name, and those of the files that it loaded
        self.has_worked = False


class Session:
    def __init__(
        self,
        settings: Settings,
        language: str,
        table: Callable[[Session], Sequence[Command]],
        confined: bool,
        is_interrupted: Callable[[], bool],
    ) -> None:
        self.settings = settings
        settings.may_run = not settings.check
        self.given = settings.copy()  # by whoever started it, whom a script cannot overrule
        self.language = language
        self.confined = confined
        self.front = Front()
        self.journal: Journal = []
        self.loaded: dict[str, Loaded] = {}
        self.libraries: dict[tuple[str, str], Library] = {}  # by language and real path
        self.running: list[str] = []  # the files being run, outermost first
        self.saved: dict[str, bytes] = {}  # what `:save` last wrote to each file
        self.statement: Span | None = None  # the outermost one that is running
        self.last_definition: Span | None = None  # if the last statement was one, even a faulty one
        self.last_shown: tuple[Doc, Term] | None = None
        # Under --test: the session in which the submission ran, the names that the tests have
        # found to lack a definition, and what runs each statement in place of `running.execute`.
        self.submission: Session | None = None
        self.missing: set[str] = set()
        self.supervisor: Callable[[Session, Any], None] | None = None
        self.derived: list[Chain] = []  # the derivations that held, for `:require`
        self._held: list[Result] | None = None
        self._table = table
        self._is_interrupted = is_interrupted
        self._calculi: dict[str, Calculus[Any, Any]] = {}
        self._replays: dict[str, Replay] = {}
        self._commands: dict[str, dict[str, Command]] = {}

    def offshoot(self, settings: Settings) -> Session:
        """A session with no definitions, under the same restrictions as this one."""
        other = Session(settings, self.language, self._table, self.confined, self._is_interrupted)
        other.running, other.libraries = list(self.running), self.libraries
        return other

    @property
    def calculus(self) -> Calculus[Any, Any]:
        if self.language not in self._calculi:
            calculus = LANGUAGES[self.language].start(self.settings, self.emit)
            self._fill_scope(self.language, calculus)
            self._calculi[self.language] = calculus
        return self._calculi[self.language]

    @property
    def commands(self) -> dict[str, Command]:
        """The one table behind dispatch, `:help` and completion."""
        if self.language not in self._commands:
            table = (*self._table(self), *self.calculus.commands())
            self._commands[self.language] = {command.name: command for command in table}
        return self._commands[self.language]

    @contextmanager
    def budget(self) -> Iterator[Budget]:
        """The limits of one statement. Inside it, messages name settings as the front needs."""
        given, show = self.settings, self.front.show_progress
        budget = Budget(given.steps, given.timeout, given.memory, show, self._is_interrupted)
        outer = at_prompt.set(at_prompt.get() or self.front.interactive)
        try:
            with budget:
                yield budget
        finally:
            at_prompt.reset(outer)

    def emit(self, result: Result) -> None:
        result.statement = self.statement
        if self._held is None:
            self.front.show(result)
        else:
            self._held.append(result)

    @contextmanager
    def holding_back(self) -> Iterator[list[Result]]:
        """Results wait in the list, and are emitted at the end, even after an error."""
        held = self._held = []
        try:
            yield held
        finally:
            self._held = None
            for result in held:
                self.emit(result)

    # Definitions

    def record(
        self, span: Span, bindings: Sequence[Binding], library: Library | None = None
    ) -> None:
        """Adds a definition, an import or an expression to the journal, and so to the scope."""
        unchecked, notation = self.settings.typing == "off", self.settings.notation
        self._add(Entry(self.language, span, bindings, unchecked, notation, library))

    def forget(self, names: Sequence[str]) -> None:
        self._add(Forgetting(self.language, names))

    def _add(self, entry: Entry | Forgetting) -> None:
        calculus, replayed = self.calculus, self._replays[self.language]
        self.journal.append(entry)
        replayed.apply(entry)
        calculus.scope = replayed.scope

    def restore(self, journal: Journal) -> None:
        """Brings every scope into line with a journal and the `prelude` setting."""
        self.journal = journal
        for language, calculus in self._calculi.items():
            self._fill_scope(language, calculus)

    def _fill_scope(self, language: str, calculus: Calculus[Any, Any]) -> None:
        prelude = prelude_of(LANGUAGES[language]) if self.settings.prelude else {}
        replayed = self._replays[language] = replay(self.journal, language, prelude)
        calculus.prelude, calculus.scope = prelude, replayed.scope

    # Files

    def user_file(self, path: str) -> str:
        """Every path that a statement names comes through here. It is relative to its script."""
        if self.confined:
            raise FileError("this run is confined, so a statement cannot read or write a file")
        folder = os.path.dirname(self.running[-1]) if self.running else ""
        return os.path.join(folder, os.path.expanduser(path))
