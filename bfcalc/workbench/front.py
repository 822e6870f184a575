"""What a session asks of whatever shows it to a person."""

from __future__ import annotations

from collections.abc import Iterator

from bfcalc.core.errors import BfcalcError, FileError
from bfcalc.core.results import Progress, Result
from bfcalc.core.spans import Span
from bfcalc.workbench.traces import TraceStep


class Front:
    """Hears of a run as it goes, on the thread that runs it. Override what you can use."""

    # Whether a person types one input after another, with no command line to put flags on.
    interactive = False

    # Whether `show` is given a Defined for each name. Writing their types takes time.
    shows_definitions = True

    def show(self, result: Result) -> None:
        """Takes each result as it comes."""

    def show_progress(self, progress: Progress) -> None:
        """Called about twenty times a second during a long statement."""

    def finish(self, statement: Span) -> None:
        """Hears that a statement of the given text has ended with no error."""

    def fail(self, error: BfcalcError) -> None:
        """Takes a statement's error. If this returns, the run goes on with the next statement."""
        raise error

    def edit(self, path: str) -> None:
        """For `:edit`. Returns once the file has been edited."""
        raise FileError(":edit needs the REPL")

    def step(self, steps: Iterator[TraceStep]) -> bool:
        """For `:step`. Each step is worked out when it is asked for. False makes it `:trace`."""
        return False
