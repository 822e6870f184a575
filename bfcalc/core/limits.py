"""Fixed limits on sizes, and the budget of steps, time and memory that each statement has."""

from __future__ import annotations

from collections.abc import Callable
from contextlib import suppress
from contextvars import ContextVar, Token
from time import monotonic
from typing import Self

from bfcalc.core.errors import BfcalcError, LimitError, OutOfMemory
from bfcalc.core.footprint import Footprint
from bfcalc.core.results import Progress
from bfcalc.core.settings import flag
from bfcalc.core.spans import Span

MAX_SOURCE_BYTES = 16_000_000
MAX_NESTING = 1_000_000  # entries on the parser's stack
MAX_LITERAL = 1_000_000  # the value of a unary number, or the length of a string or list
MAX_NUMERAL = 1_000_000_000  # where a numeral is stored as a count
MAX_DESUGARED_NODES = 2_000_000
MAX_TYPE_NODES = 100_000
MAX_OUTPUT_CHARACTERS = 30_000_000
MAX_LOAD_DEPTH = 50

MEGABYTE = 1 << 20
_WATCH_INTERVAL = 0.05  # seconds between looks at memory, and between progress reports


def numeral_value(digits: str, most: int, span: Span) -> int:
    digits = digits.lstrip("0") or "0"
    if len(digits) > len(str(most)) or int(digits) > most:
        raise LimitError(f"this numeral is larger than the limit of {most:,}", span)
    return int(digits)


class Interruption(BaseException):
    """Like KeyboardInterrupt, it passes every handler of errors on its way out."""


class Budget:
    """What one statement may spend, and has spent. Inside `with`, it is the `current_budget()`."""

    def __init__(
        self,
        max_steps: int | None = None,
        timeout: float | None = None,
        max_megabytes: int = 4096,
        on_progress: Callable[[Progress], None] = lambda _: None,
        is_interrupted: Callable[[], bool] = lambda: False,
    ) -> None:
        self.max_steps = max_steps
        self.timeout = timeout
        self.max_bytes = max_megabytes * MEGABYTE
        self.steps = 0
        self.peak_nodes = 0
        self._on_progress = on_progress
        self._is_interrupted = is_interrupted
        self._started = self._watched = monotonic()
        self._footprint: Footprint | None = None  # most statements end before the first look
        self._outer: list[Token[Budget | None]] = []

    def __enter__(self) -> Self:
        self._outer.append(_current.set(self))
        return self

    def __exit__(self, _kind: object, error: BaseException | None, _traceback: object) -> None:
        _current.reset(self._outer.pop())
        if isinstance(error, BfcalcError | Interruption | KeyboardInterrupt | MemoryError):
            _clear_frames(error)
        if isinstance(error, MemoryError):
            raise OutOfMemory() from None

    @property
    def seconds(self) -> float:
        return monotonic() - self._started

    def allowance(self, wanted: int) -> int:
        """How many steps to run before the next `spend`: at most one more than the limit."""
        return wanted if self.max_steps is None else min(wanted, self.max_steps - self.steps + 1)

    def spend(self, steps: int, nodes: int = 0) -> None:
        """Records steps taken and the nodes now in use, and stops at any limit."""
        self.steps += steps
        self.peak_nodes = max(self.peak_nodes, nodes)
        if self.max_steps is not None and self.steps > self.max_steps:
            raise _stopped(f"{self.max_steps:,} steps", "steps")
        self.poll()

    def reserve(self, size: int) -> None:
        """Refuses if a machine's arrays, `size` bytes in all, would pass the memory limit."""
        if size > self.max_bytes:
            raise _stopped(f"{self.max_bytes // MEGABYTE:,} MB of memory", "memory")

    def poll(self) -> None:
        """Stops at the time and memory limits, or if another thread has asked it to."""
        if self._is_interrupted():
            raise Interruption
        now = monotonic()
        if self.timeout is not None and now - self._started > self.timeout:
            raise _stopped(f"{self.timeout:g} s", "timeout")
        if now - self._watched > _WATCH_INTERVAL:
            self._watched = now
            self._footprint = self._footprint or Footprint()
            self.reserve(self._footprint.look())
            self._on_progress(Progress(self.steps, self.peak_nodes, self.seconds))


def _stopped(limit: str, setting: str) -> LimitError:
    return LimitError(f"stopped at the limit of {limit} ({flag(setting)})")


def _clear_frames(error: BaseException | None) -> None:
    """A traceback holds the variables of its frames, so a kept error would keep a whole machine.

    This is `traceback.clear_frames`, which could not be imported once memory has run out.
    """
    while error is not None:
        entry = error.__traceback__
        while entry is not None:
            with suppress(RuntimeError):  # the frame is still running
                entry.tb_frame.clear()
            entry = entry.tb_next
        error = error.__context__


_current: ContextVar[Budget | None] = ContextVar("budget", default=None)


def current_budget() -> Budget:
    """The running statement's budget, or a default one outside any statement."""
    return _current.get() or Budget()


_turns = 0


def tick() -> None:
    """Every long loop calls this once a turn, and one turn in 1024 polls the budget."""
    global _turns
    _turns = (_turns + 1) & 1023
    if not _turns:
        current_budget().poll()
