"""Recursion on the heap, so that a pass reads like its rules and still takes terms of any depth.

A recursive function is a generator that yields its recursive calls and is sent their results:

    def depth(term: Term) -> Rec[int]:
        if isinstance(term, App):
            return 1 + max((yield depth(term.left)), (yield depth(term.right)))
        return 0

    unwind(depth(term))
"""

from __future__ import annotations

from collections.abc import Generator
from typing import Any, TypeVar

from bfcalc.core.limits import tick

T = TypeVar("T")
Rec = Generator[Any, Any, T]

_TRACEBACK_DEPTH = 100  # a traceback through a million callers would be slow to build


def unwind(call: Rec[T]) -> T:
    """Runs a recursive call to its result, within the budget. Exceptions travel as usual."""
    callers: list[Rec[Any]] = []  # each waits for the one after it, and the last for `call`
    result: Any = None
    error: Exception | None = None
    while True:
        try:
            callee = call.send(result) if error is None else call.throw(error)
        except StopIteration as finished:
            if not callers:
                value: T = finished.value
                return value
            call, result, error = callers.pop(), finished.value, None
        except Exception as raised:
            if not callers:
                error = None  # or this frame and the error would keep each other alive
                raise
            call, error = callers.pop(), raised
            if len(callers) >= _TRACEBACK_DEPTH:
                error.with_traceback(None)
        else:
            tick()
            callers.append(call)
            call, result, error = callee, None, None
