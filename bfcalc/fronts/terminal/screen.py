"""Prints for a person at the REPL: definitions answered, terms wrapped, and colour if wanted."""

from __future__ import annotations

import os
import re
import shutil
import sys

from prompt_toolkit import print_formatted_text
from prompt_toolkit.formatted_text import FormattedText, PygmentsTokens
from prompt_toolkit.styles import Style

from bfcalc import Defined, Output, Result, Trace, TraceStep, Value
from bfcalc.fronts.lexer import BfcalcLexer
from bfcalc.fronts.terminal.console import Console, is_dumb_terminal
from bfcalc.fronts.terminal.wrapping import wrap, wrap_message

LONGEST_DECORATED = 100_000  # characters; past this a result is printed as it is

# The terminal's own colours, which suit its background whether light or dark.
STYLE = Style.from_dict(
    {
        "prompt": "bold",
        "redex": "bold underline ansiyellow",
        "aside": "ansibrightblack",
        "error": "bold ansired",
        "warning": "bold ansiyellow",
        "pygments.keyword": "ansimagenta",
        "pygments.keyword.pseudo": "bold ansiblue",
        "pygments.comment": "ansibrightblack",
        "pygments.name.builtin": "ansicyan",
        "pygments.name.class": "ansigreen",
        "pygments.name.decorator": "bold ansimagenta",
        "pygments.literal": "ansiyellow",
    }
)

Fragments = list[tuple[str, str]]


def is_full_terminal() -> bool:
    return sys.stdin.isatty() and sys.stdout.isatty() and not is_dumb_terminal()


def step_fragments(line: TraceStep) -> Fragments:
    return [("", line.before), ("class:redex", line.redex), ("", line.after)]


class Screen(Console):
    shows_definitions = True

    def __init__(self) -> None:
        super().__init__()
        self._colour = is_full_terminal() and not os.environ.get("NO_COLOR")
        self._lexer = BfcalcLexer(ensurenl=False)

    def show(self, result: Result) -> None:
        if isinstance(result, Trace) and self._colour:
            self._trace(result)
        elif isinstance(result, Value | Defined) and len(result.text) < LONGEST_DECORATED:
            text = wrap(result.text, shutil.get_terminal_size().columns)
            if self._colour:
                self._paint(PygmentsTokens(list(self._lexer.get_tokens(text))))
            else:
                self.print(text)
        elif type(result) is Output and len(result.text) < LONGEST_DECORATED:
            self.print_wrapped(result.text)
        else:
            super().show(result)

    def print_wrapped(self, text: str) -> None:
        self.print(wrap_message(text, shutil.get_terminal_size().columns))

    def print_aside(self, text: str) -> None:
        text = wrap_message(text, shutil.get_terminal_size().columns)
        heading = re.match(r"(\S*\s+)(error|warning):", text)
        if not (self._colour and sys.stderr.isatty()):
            super().print_aside(text)
        elif heading:
            place, severity, rest = *heading.groups(), text[heading.end() :]
            self._paint(
                FormattedText([("", place), (f"class:{severity}", f"{severity}:"), ("", rest)])
            )
        else:
            self._paint(FormattedText([("class:aside", text)]))

    def _trace(self, trace: Trace) -> None:
        for number, line in enumerate(trace.steps):
            arrow = ("class:aside", trace.arrow if number else "   ")
            rule = ("class:aside", f"   -- {line.rule}" if line.rule else "")
            self._paint(FormattedText([arrow, *step_fragments(line), rule]))

    def _paint(self, text: FormattedText | PygmentsTokens) -> None:
        self.clear_progress()
        print_formatted_text(text, style=STYLE, include_default_pygments_style=False, flush=True)
