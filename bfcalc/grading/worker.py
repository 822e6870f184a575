"""Marks submissions in another process, so that no file can end or hold up the others' marking.

One worker serves them all, which keeps its prelude warm. If it dies or stalls, another takes over.
"""

from __future__ import annotations

import gc
import signal
from collections import Counter
from collections.abc import Iterator, Sequence
from contextlib import suppress
from multiprocessing import Pipe, Process
from multiprocessing.connection import Connection
from typing import NamedTuple

from bfcalc.core.errors import BfcalcError
from bfcalc.grading.marking import Homework, Outcome, Starting, mark

GRACE = 10.0  # seconds beyond twice a limit, after which a worker is taken to have stalled
_LONGEST_WAIT = 1e6  # seconds; the system refuses much more


class _End(NamedTuple):
    """Follows a submission's last event."""

    mishap: str | None = None  # why some tests may not have run


class Marks(NamedTuple):
    name: str
    outcomes: list[Outcome]
    log: list[str]  # remarks and failures, in order

    @property
    def failed(self) -> int:
        return sum(each.failure is not None for each in self.outcomes)

    @property
    def passed(self) -> int:
        return len(self.outcomes) - self.failed


def mark_all(homework: Homework, paths: Sequence[str | None]) -> Iterator[Marks]:
    done = 0
    while done < len(paths):
        reader, writer = Pipe(duplex=False)
        worker = Process(target=_serve, args=(homework, paths[done:], reader, writer), daemon=True)
        worker.start()
        writer.close()
        try:
            mishap = None
            while done < len(paths) and mishap is None:
                path = paths[done]
                marks = Marks(homework.source.name if path is None else path, [], [])
                if mishap := _collect(reader, marks):
                    _fail_the_rest(homework, marks, mishap)
                done += 1
                yield marks
        finally:
            worker.kill()
            worker.join()
            reader.close()


def _collect(reader: Connection, marks: Marks) -> str | None:
    """Takes one submission's events. If they are cut short, it says why."""
    limit = None
    while reader.poll(limit and min(2 * limit + GRACE, _LONGEST_WAIT)):
        try:
            event = reader.recv()
        except (EOFError, OSError):
            return "the process that ran it died, perhaps for lack of memory"
        if isinstance(event, _End):
            return event.mishap
        if isinstance(event, Starting):
            limit = event.seconds
        elif isinstance(event, Outcome):
            marks.outcomes.append(event)
            marks.log.extend(filter(None, [event.details]))
        else:
            marks.log.append(event)
    return "it did not stop at its time limit"


def _fail_the_rest(homework: Homework, marks: Marks, mishap: str) -> None:
    marks.log.append(f"{marks.name}: error: marking stopped: {mishap}")
    left = Counter(homework.tests) - Counter(each.test for each in marks.outcomes)
    marks.outcomes.extend(Outcome(test, 0, f"not run: {mishap}") for test in left.elements())


def _serve(
    homework: Homework, paths: Sequence[str | None], reader: Connection, writer: Connection
) -> None:
    reader.close()  # so that sending fails once the grader has gone
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # the grader answers it, and ends this process
    gc.freeze()  # what is here by now stays, so no collection need look at it
    with suppress(BrokenPipeError):
        for path in paths:
            try:
                mark(homework, path, writer.send)
            except BfcalcError as error:
                writer.send(_End(error.message))
            except Exception as error:
                writer.send(_End(f"an internal error, {error!r}"))
            else:
                writer.send(_End())
            gc.collect()
