"""Prints results and errors plainly, as scripts want them, and shows progress on a terminal."""

from __future__ import annotations

import os
import sys

from bfcalc import (
    BfcalcError,
    Defined,
    EvaluationError,
    Front,
    LimitError,
    Progress,
    Remark,
    Result,
)

PROGRESS_AFTER = 1.0  # seconds


def is_dumb_terminal() -> bool:
    return os.environ.get("TERM", "").lower() in ("dumb", "unknown")


class Console(Front):
    shows_definitions = False

    def __init__(self) -> None:
        self._live = sys.stderr.isatty() and not is_dumb_terminal()
        self._showing_progress = False
        self.goes_on = False  # past a statement whose run fails
        self.status = 0  # the worst exit status of those

    def fail(self, error: BfcalcError) -> None:
        if not (self.goes_on and isinstance(error, EvaluationError | LimitError)):
            raise error
        self.show_error(error)
        self.status = max(self.status, error.exit_status)

    def show(self, result: Result) -> None:
        if isinstance(result, Remark):
            self.print_aside(result.text)
        elif not isinstance(result, Defined):
            self.print(result.text)

    def show_error(self, error: BfcalcError) -> None:
        self.print_aside(str(error))

    def print(self, text: str) -> None:
        self.clear_progress()
        print(text, flush=True)

    def print_aside(self, text: str) -> None:
        self.clear_progress()
        print(text, file=sys.stderr, flush=True)

    def show_progress(self, progress: Progress) -> None:
        steps, nodes, seconds = progress
        if self._live and seconds > PROGRESS_AFTER:
            self._showing_progress = True
            figures = f"{steps:,} steps, {nodes:,} nodes, {seconds:.1f} s"
            # Line wrapping is off while it is written, so that a narrow window does not scroll.
            sys.stderr.write(f"\r\x1b[?7l{figures} (Ctrl-C stops)\x1b[?7h\x1b[K")
            sys.stderr.flush()

    def clear_progress(self) -> None:
        if self._showing_progress:
            self._showing_progress = False
            sys.stderr.write("\r\x1b[K")
            sys.stderr.flush()
