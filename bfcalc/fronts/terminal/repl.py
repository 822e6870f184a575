"""The read-eval-print loop."""

from __future__ import annotations

import os
import shlex
import subprocess
import sys
from collections.abc import Iterator
from contextlib import suppress

from bfcalc import LANGUAGES, BfcalcError, FileError, Interpreter, TraceStep, __version__
from bfcalc.fronts.terminal.prompt import EditingPrompt, PlainPrompt
from bfcalc.fronts.terminal.screen import Screen, is_full_terminal
from bfcalc.fronts.terminal.stepper import Stepper


class Repl(Screen):
    interactive = True

    def converse(self, interpreter: Interpreter, history: str) -> None:
        interpreter.front = self
        full = is_full_terminal()
        prompt = EditingPrompt(interpreter, history) if full else PlainPrompt(interpreter)
        title = LANGUAGES[interpreter.language].title
        self.print_wrapped(f"bfcalc {__version__}: {title}. :help for help, Ctrl-D to leave.")
        with suppress(EOFError):
            while not interpreter.has_quit:
                with suppress(KeyboardInterrupt):  # at the prompt, it only drops the line
                    interpreter.is_complete("")  # loads the calculus now, not at the first key
                    self._run(interpreter, prompt.read())

    def _run(self, interpreter: Interpreter, text: str) -> None:
        try:
            interpreter.run(text, "<repl>")
        except BfcalcError as error:
            self.show_error(error)
        except KeyboardInterrupt:
            self.print_aside("interrupted")
        except OSError:  # the terminal has gone
            raise
        except Exception as fault:  # a fault of ours must not cost the user their definitions
            self.print_aside(f"bfcalc: internal error: {fault!r}")
        self.clear_progress()

    def fail(self, error: BfcalcError) -> None:
        self.show_error(error)

    def step(self, steps: Iterator[TraceStep]) -> bool:
        if is_full_terminal():
            Stepper(steps).run()
        return is_full_terminal()

    def edit(self, path: str) -> None:
        default = "notepad" if sys.platform == "win32" else "vi"
        editor = os.environ.get("VISUAL") or os.environ.get("EDITOR") or default
        try:
            status = subprocess.call([*_words(editor), path])
        except (OSError, ValueError) as error:
            reason = str(getattr(error, "strerror", None) or error).lower()
            raise FileError(f"cannot run {editor}: {reason}", hint="set EDITOR") from None
        if status:
            raise FileError(f"{editor} ended with status {status}, so {path} was not loaded")


def _words(command: str) -> list[str]:
    """A command line's words, without their quotes."""
    words = shlex.shlex(command, posix=True)
    words.whitespace_split, words.commenters = True, ""
    if sys.platform == "win32":  # a path may hold backslashes and apostrophes
        words.escape, words.quotes = "", "'\"" if command.startswith("'") else '"'
    return list(words)
