"""Errors are data; reports.py is the one place that lays them out."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence

from bfcalc.core.reports import disarmed, report
from bfcalc.core.results import Result
from bfcalc.core.settings import raise_cutoff_hint
from bfcalc.core.spans import Span


class BfcalcError(Exception):
    """Anything wrong with a program or its run. The session supplies a missing span."""

    exit_status = 1
    # More lines for the hint. They are costly, so they are asked for only if a statement fails.
    further_hint: Callable[[], str] | None = None

    def __init__(self, message: str, span: Span | None = None, hint: str = "") -> None:
        super().__init__(message)
        self.message = disarmed(message)
        self.span = span
        self.hint = disarmed(hint)
        self.statement: Span | None = None  # as for a result
        self.results: list[Result] = []  # what `Interpreter.run` had produced before it

    def __str__(self) -> str:
        return report("error", self.message, self.span, self.hint)

    def __reduce__(self) -> tuple[object, ...]:
        """Subclasses take other arguments, and may hold terms, which belong to this process."""
        state = {
            key: getattr(self, key) for key in ("message", "span", "hint", "statement", "results")
        }
        return _blank, (type(self), self.message), state


def _blank(kind: type[BfcalcError], message: str) -> BfcalcError:
    return kind.__new__(kind, message)


class ParseError(BfcalcError):
    """The text is not a statement."""


class IncompleteError(ParseError):
    """The text ends inside a statement, so more lines could mend it."""


class ScopeError(BfcalcError):
    """A name is unknown or misused."""


class TypeCheckError(BfcalcError):
    """A term does not have a type, or not the one it claims."""


class EvaluationError(BfcalcError):
    """A run went wrong: a failed match, a stuck term or a failed assertion."""


class FileError(BfcalcError):
    """A file cannot be read or written."""


class LimitError(BfcalcError):
    """A limit was reached, or the term provably loops."""

    exit_status = 3


class OutOfMemory(LimitError):
    """Python's MemoryError, as an error of the run."""

    def __init__(self) -> None:
        super().__init__("the system has no more memory to give")


class LoopError(LimitError):
    """The term provably loops."""


class Interrupted(BfcalcError):
    """`Interpreter.interrupt` stopped the run."""

    exit_status = 130


class EndlessError(LimitError):
    """A normal form outgrew the cutoff. `prefix` is the term so far, with holes for the rest."""

    def __init__(self, prefix: object, cutoff: int) -> None:
        super().__init__(
            f"the normal form has more than {cutoff:,} nodes, and may be endless",
            hint=raise_cutoff_hint(),
        )
        self.prefix = prefix


def first_few(names: Sequence[str]) -> str:
    return ", ".join(names[:5]) + ", ..." * (len(names) > 5)


def did_you_mean(word: str, known: Iterable[str]) -> str:
    """A hint that names the nearest known words, or nothing."""
    import difflib

    names = list(known)
    near = [name for name in names if name.lower() == word.lower()]
    near = near or difflib.get_close_matches(word[:100], names, n=3, cutoff=0.7)
    return f"did you mean {' or '.join(near)}?" if near else ""
