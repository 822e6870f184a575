"""Marks one submission: loads it in a session of its own, and runs the tests in another."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from contextlib import nullcontext, suppress
from time import monotonic
from typing import NamedTuple

from bfcalc.calculi import DEFAULT_LANGUAGE, LANGUAGES, language_of
from bfcalc.core.commands import PATH, WORDS
from bfcalc.core.errors import BfcalcError, EvaluationError, ParseError, first_few
from bfcalc.core.reports import report
from bfcalc.core.results import Remark, Result
from bfcalc.core.settings import Settings
from bfcalc.core.source import read_source
from bfcalc.core.spans import Source, Span
from bfcalc.grading.handover import Handover, name_defined_by
from bfcalc.workbench import running
from bfcalc.workbench.commands import shared_commands
from bfcalc.workbench.commands.require import own_definitions, required_names
from bfcalc.workbench.front import Front
from bfcalc.workbench.reader import Statement, next_fresh_line
from bfcalc.workbench.session import Quit, Session

DEFAULT_LIMITS = {"timeout": 10.0, "memory": 1024}  # for each statement
LOADING_TIMEOUTS = 3  # a whole submission may take this many times as long as one statement
HURRIED_STEPS = 100_000  # for each statement of a submission that has taken as long as one may
MOST_COMPLAINTS = 20  # errors and warnings shown for one submission's own statements


class Test(NamedTuple):
    place: str
    text: str

    @staticmethod
    def at(statement: Span) -> Test:
        return Test(f"{statement.file}:{statement.line}", statement.text.partition("\n")[0])


class Outcome(NamedTuple):
    test: Test
    seconds: float = 0
    failure: str | None = None  # in a line
    details: str = ""  # as a person is shown it


class Starting(NamedTuple):
    """The next event should come within so many seconds."""

    seconds: float | None


Event = Starting | Outcome | str  # a string is a remark for the grader
Listener = Callable[[Event], None]


class Homework(NamedTuple):
    source: Source  # of the tests
    language: str
    confined: bool  # whether the tests are, as a submission always is
    settings: Settings
    tests: list[Test]
    required: dict[str, set[str]]  # names, for each language in which there is a `:require`

    def session(self, front: Front, confined: bool) -> Session:
        settings = self.settings.copy()
        session = Session(settings, self.language, shared_commands, confined, lambda: False)
        session.front = front
        return session

    def run(self, session: Session) -> None:
        session.running.append(self.source.name)  # a path in the tests is relative to them
        with suppress(Quit):
            running.run(session, self.source)


def read_homework(
    path: str, language: str | None, confined: bool, given: Mapping[str, object]
) -> Homework:
    settings = Settings()
    vars(settings).update({**DEFAULT_LIMITS, **given})
    language = language or language_of(path) or DEFAULT_LANGUAGE
    homework = Homework(read_source(path), language, confined, settings, [], {})
    _Survey(homework).run()
    return homework


def mark(homework: Homework, path: str | None, tell: Listener) -> None:
    """With no path, the tests stand alone. Raises BfcalcError if the file cannot be read."""
    marker = _Marker(homework, tell)
    if path is not None:
        marker.take(_Loader(homework, path, tell))
    marker.run()


def _execute(session: Session, statement: Statement) -> None:
    """A file that the tests `:load` is run as they are: it goes on past its errors."""
    if statement.command and statement.command.name == "load":
        session.statement = None
    running.execute(session, statement)


def _skip_one_line(source: Source, position: int, _: BfcalcError) -> int:
    """An unfinished statement may take in several more before its error shows. They are kept."""
    return next_fresh_line(source, position)


class _Survey(Front):
    """Fills in a homework's tests and required names. It runs only what may change the reading."""

    def __init__(self, homework: Homework) -> None:
        self._homework = homework

    def run(self) -> None:
        session = self._homework.session(self, self._homework.confined)
        session.supervisor = self._visit
        self._homework.run(session)

    def _visit(self, session: Session, statement: Statement) -> None:
        span, call, command = statement
        if command and command.is_test:
            self._homework.tests.append(Test.at(span))
            if command.name == "require":
                required = self._homework.required.setdefault(session.language, set())
                required.update(required_names(call))
        elif command and command.name in ("set", "lang", "import", "load", "quit"):
            _execute(session, statement)

    def fail(self, error: BfcalcError) -> None:
        """Each submission's run meets the error again, and reports it."""


class _Loader(Front):
    """Runs a submission, going on past its errors. Only those and its warnings are shown."""

    shows_definitions = False

    def __init__(self, homework: Homework, path: str, tell: Listener) -> None:
        self.broken: set[str] = set()  # names whose definitions have errors
        self.session = homework.session(self, confined=True)
        self.session.language = language_of(path) or homework.language
        self._tell = tell
        self._complaints = 0
        self._position = 0
        timeout = homework.settings.timeout
        tell(Starting(timeout and timeout * (LOADING_TIMEOUTS + 1)))
        self._started = monotonic()
        self._source = read_source(path)
        with suppress(Quit):
            running.run(self.session, self._source, self._before, _skip_one_line)
        if (unshown := self._complaints - MOST_COMPLAINTS) > 0:
            tell(f"note: {unshown:,} more errors and warnings of the submission are not shown")

    def _before(self, position: int) -> None:
        self._position = position
        settings, given = self.session.settings, self.session.given
        settings.check, settings.types = given.check, given.types  # they change what is defined
        seconds = monotonic() - self._started
        if given.timeout and seconds > LOADING_TIMEOUTS * given.timeout:
            message = (
                f"the rest is left out, after {LOADING_TIMEOUTS * given.timeout:g} s of loading"
            )
            self._tell(report("error", message, Span(self._source, position, position)))
            raise Quit
        if given.timeout and seconds > given.timeout:
            # A definition takes no steps, so those after an endless expression are still reached.
            settings.steps = min(settings.steps or HURRIED_STEPS, HURRIED_STEPS)

    def show(self, result: Result) -> None:
        if isinstance(result, Remark) and result.severity == "warning":
            self._complain(result)

    def fail(self, error: BfcalcError) -> None:
        self._complain(error)
        if isinstance(error, ParseError) or self.session.last_definition:
            end = next_fresh_line(self._source, self._position)
            if name := name_defined_by(Span(self._source, self._position, end)):
                self.broken.add(name)

    def _complain(self, complaint: Remark | BfcalcError) -> None:
        self._complaints += 1
        if self._complaints <= MOST_COMPLAINTS:
            self._tell(str(complaint))


class _Marker(Front):
    """Runs the tests. An error in any other of their statements counts as a failure too."""

    shows_definitions = False

    def __init__(self, homework: Homework, tell: Listener) -> None:
        self._homework = homework
        self._tell = tell
        self._session = homework.session(self, homework.confined)
        self._session.supervisor = self._supervise
        self._handover: Handover | None = None
        self._warnings: list[Remark] | None = None  # a list while a test is running
        self._started = monotonic()

    def take(self, loaded: _Loader) -> None:
        session = self._session
        session.submission = loaded.session
        self._handover = Handover(session, loaded.session, self._homework.required)
        own = own_definitions(loaded.session, session.language)
        if session.language not in self._homework.required:  # or else that says which names matter
            self._handover.broken |= loaded.broken.difference(own, session.calculus.truth_values)
        if not any(own_definitions(loaded.session, each) for each in LANGUAGES):
            self._tell("note: the submission defines nothing")

    def run(self) -> None:
        self._homework.run(self._session)
        source = self._homework.source
        whole = Span(source, 0, len(source.text))
        withheld = self._handover.withheld if self._handover else ()
        if names := [f"`{name}`" for name in sorted(withheld) if whole.first_word(name)]:
            self._tell(
                f"note: the tests do not :require the submission's {first_few(names)}, "
                "and keep their own meaning"
            )

    def _supervise(self, session: Session, statement: Statement) -> None:
        span, _, command = statement
        self._started = monotonic()
        self._tell(Starting(session.settings.timeout))
        if command and command.is_test:
            self._warnings = []
            if session.settings.check:
                raise EvaluationError("this test did not run, since `check` is on")
        defining = None if command else name_defined_by(span)
        has_terms = not command or command.takes not in (WORDS, PATH)
        handover = self._handover if has_terms else None
        with handover.in_scope(defining) if handover else nullcontext():
            _execute(session, statement)

    def show(self, result: Result) -> None:
        if isinstance(result, Remark) and result.severity == "warning":
            if self._warnings is None:
                self._tell(result.text)
            else:
                self._warnings.append(result)

    def finish(self, statement: Span) -> None:
        if self._warnings is not None:
            self._conclude(statement, list(self._warnings))

    def fail(self, error: BfcalcError) -> None:
        assert error.statement is not None
        self._conclude(error.statement, [*(self._warnings or ()), error])

    def _conclude(self, statement: Span, faults: list[Remark | BfcalcError]) -> None:
        self._warnings, test = None, Test.at(statement)
        seconds = monotonic() - self._started
        if not faults:
            self._tell(Outcome(test, seconds))
            return
        lines, last = [str(each) for each in faults], faults[-1]
        if isinstance(last, Remark):
            lines.append(report("error", "a warning fails this test", statement))
        elif last.span is None or last.span.source is not statement.source:
            lines.append(report("error", "that error fails this test", statement))
        self._tell(Outcome(test, seconds, last.message, "\n".join(lines)))
