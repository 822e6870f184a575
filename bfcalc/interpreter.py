"""The public API: text in, result objects out. It never prints."""

from __future__ import annotations

import os
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING

from bfcalc.calculi import DEFAULT_LANGUAGE, LANGUAGES, language_of
from bfcalc.core.commands import Command
from bfcalc.core.errors import BfcalcError, IncompleteError, Interrupted, OutOfMemory, ParseError
from bfcalc.core.limits import Interruption
from bfcalc.core.results import Completion, Description, Result
from bfcalc.core.settings import OPTIONS, Settings, show_setting
from bfcalc.core.source import clean_source, decode_source
from bfcalc.core.spans import Span
from bfcalc.workbench import running, typed_input
from bfcalc.workbench.front import Front
from bfcalc.workbench.session import Quit, Session
from bfcalc.workbench.values import Term, inner_term

# What a plain run does not need is imported where it is used, to keep start-up short.
if TYPE_CHECKING:
    from bfcalc.workbench.checking import Check

Setting = str | float | bool | None


class _Collector(Front):
    def __init__(self) -> None:
        self.results: list[Result] = []

    def show(self, result: Result) -> None:
        self.results.append(result)


class Interpreter:
    """A session with its own definitions. `settings` are the `:set` keys, as Python values.

    Errors are raised as BfcalcError; what was defined before the error stays defined.
    Only `interrupt` may be called while another thread is using it.
    """

    def __init__(
        self,
        lang: str = DEFAULT_LANGUAGE,
        *,
        confined: bool = False,
        front: Front | None = None,
        **settings: Setting,
    ) -> None:
        chosen = Settings()
        for key, value in settings.items():
            if key not in OPTIONS:
                raise TypeError(f"unknown setting {key!r}: use {', '.join(OPTIONS)}")
            try:
                setattr(chosen, key, OPTIONS[key].parse(show_setting(value)))
            except ValueError as error:
                raise ValueError(f"{key}: {error}") from None
        self.front = front
        self.has_quit = False
        self._interrupted = False
        self._last_check: tuple[tuple[str, str], Check] | None = None
        self._session = Session(
            chosen, _known(lang), _commands, confined, lambda: self._interrupted
        )

    @property
    def language(self) -> str:
        return self._session.language

    @property
    def settings(self) -> dict[str, Setting]:
        return {name: getattr(self._session.settings, name) for name in OPTIONS}

    # Running

    def run(self, text: str | bytes, name: str = "<input>") -> list[Result]:
        """Runs statements. `name` is the file name that spans give. Bytes are read as a file is."""
        source = clean_source(name, text) if isinstance(text, str) else decode_source(name, text)
        return self._run(lambda: typed_input.run_input(self._session, source))

    def load(self, path: str | os.PathLike[str], lang: str | None = None) -> list[Result]:
        """Runs a script, by default in the language that its extension names."""
        file = os.fspath(path)
        language = _known(lang or language_of(file) or self.language)
        return self._run(lambda: running.run_file(self._session, file, language))

    def term(self, text: str) -> Term:
        """The term that an expression stands for, unevaluated."""
        calculus, source = self._session.calculus, clean_source("<input>", text)
        with self._working(), self._session.budget():
            syntax, span = calculus.parser.parse(source, 0, "term", len(source.text))
            if (rest := calculus.parser.skip_gap(source, span.end)) < len(source.text):
                raise ParseError("expected just one term", Span(source, rest, rest + 1))
            return Term(calculus, calculus.elaborate(syntax))

    def evaluate(self, term: Term) -> Term:
        """The value of a term of the current language, within this interpreter's limits."""
        calculus = self._session.calculus
        with self._working(), self._session.budget():
            return Term(calculus, calculus.evaluate(inner_term(term, calculus)))

    def interrupt(self) -> None:
        """Makes the call that is running, if there is one, raise Interrupted."""
        self._interrupted = True

    # Looking at a text. None of these runs it, or changes the session.

    def is_complete(self, text: str) -> bool:
        """False if the text ends inside a statement, so that more lines could mend it."""
        return not isinstance(self.syntax_error(text), IncompleteError)

    def syntax_error(self, text: str) -> BfcalcError | None:
        """The first error in reading the text as statements. Names and types are not checked."""
        try:
            with self._working():
                typed_input.read_all(self._session, clean_source("<input>", text))
        except BfcalcError as error:
            return error
        return None

    def check(self, text: str, name: str = "<input>") -> list[Result | BfcalcError]:
        """Every definition, remark and error, in order. The text stands for the file `name`."""
        self._last_check = None
        with self._working():
            return list(self._check(text, name).findings)

    def complete(self, text: str, position: int, name: str = "<input>") -> list[Completion]:
        """The ways to finish the word that ends at `position`, an index into the text."""
        from bfcalc.workbench.completion import complete

        earlier, _, line = text[:position].rpartition("\n")
        with self._working():
            session = self._session
            if earlier or name != "<input>":
                session = self._check(earlier, name).session_at(len(earlier), after=True)
            return list(complete(session, line))

    def describe(self, text: str, position: int, name: str = "<input>") -> Description | None:
        """What the word at `position` means there, if it means anything."""
        from bfcalc.workbench.describing import describe_at

        with self._working():
            check = self._check(text, name)
            with self._session.budget():
                return describe_at(check, check.source.position_of(str(text), int(position)))

    def _check(self, text: str, name: str) -> Check:
        from bfcalc.workbench.checking import Check

        if self._last_check is None or self._last_check[0] != (text, name):
            self._last_check = (text, name), Check(self._session, clean_source(name, text))
        return self._last_check[1]

    def _run(self, action: Callable[[], None]) -> list[Result]:
        self._last_check, self.has_quit = None, False
        collector = _Collector()
        try:
            with self._working(collector):
                action()
        except Quit:
            self.has_quit = True
        except BfcalcError as error:
            error.results = collector.results
            raise
        return collector.results

    @contextmanager
    def _working(self, otherwise: Front | None = None) -> Iterator[None]:
        self._interrupted = False
        self._session.front = self.front or otherwise or Front()
        try:
            yield
        except Interruption:
            raise Interrupted("interrupted") from None
        except MemoryError:
            raise OutOfMemory() from None


def _commands(session: Session) -> list[Command]:
    from bfcalc.workbench.commands import shared_commands

    return shared_commands(session)


def _known(language: str) -> str:
    if language not in LANGUAGES:
        raise ValueError(f"unknown language {language!r}: use {', '.join(LANGUAGES)}")
    return language
