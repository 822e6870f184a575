"""What running a statement gives back, and what looking at a text does."""

from collections.abc import Callable
from typing import NamedTuple

from bfcalc.core.reports import disarmed, report
from bfcalc.core.spans import Span


class Result:
    """`text` is what the REPL prints."""

    statement: Span | None = None  # the one that led to it, in the text that was given

    def __init__(self, text: str) -> None:
        self.text = disarmed(text)

    def __str__(self) -> str:
        return self.text

    def __repr__(self) -> str:
        return f"<{type(self).__name__} {self.text[:60]!r}>"


class Output(Result):
    """What a command prints."""


class Verbatim(Output):
    """Text that a program asked to have written as it is, control characters and all."""

    def __init__(self, text: str) -> None:
        self.text = text


class Defined(Result):
    """A name was defined. `type` is None if it has none. Scripts print nothing for this."""

    def __init__(self, name: str, type: str | None, text: str, span: Span | None = None) -> None:
        super().__init__(text)
        self.name = name
        self.type = type
        self.span = span


class Remark(Result):
    """For standard error. `severity` is "warning", "note" or "stats"."""

    def __init__(self, severity: str, message: str, span: Span | None, hint: str = "") -> None:
        brief = severity != "warning"
        super().__init__(
            f"{severity}: {'; '.join(filter(None, (message, hint)))}"
            if brief
            else report(severity, message, span, hint)
        )
        self.severity = severity
        self.message = disarmed(message)
        self.span = span
        self.hint = disarmed(hint)


class Progress(NamedTuple):
    """What the running statement has spent."""

    steps: int
    nodes: int
    seconds: float


class Completion:
    """`word` takes the place of the last `replaces` characters before the position."""

    def __init__(self, word: str, replaces: int, description: str | Callable[[], str]) -> None:
        self.word = word
        self.replaces = replaces
        self._description = description

    @property
    def description(self) -> str:
        """A name's type, which is worked out only when it is asked for, or a summary."""
        return self._description() if callable(self._description) else self._description

    def __repr__(self) -> str:
        return f"<Completion {self.word}>"


class Description(NamedTuple):
    span: Span  # of the word
    text: str  # as `:info` or `:help` prints it
    type: str | None = None
    definition: Span | None = None
