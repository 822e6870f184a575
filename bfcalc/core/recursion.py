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

from bfcalc.core import twins
from bfcalc.core.limits import tick

T = TypeVar("T")
Rec = Generator[Any, Any, T]

_TRACEBACK_DEPTH = 100  # a traceback through a million callers would be slow to build


def unwind(call: Rec[T]) -> T:
    """Runs a recursive call to its result, within the budget. Exceptions travel as usual."""
    running = [call]  # each is waiting for the one after it
    passed: list[Any] = [None]  # to the last of those
    while running:
        tick()
        try:
            callee = twins.resume(running[-1], passed)
        except Exception as error:
            callee = _raise_in_callers(error, running, passed)
        if callee is None:
            running.pop()
        else:
            running.append(callee)
            passed[0] = None
    result: T = passed[0]
    return result


def _raise_in_callers(error: Exception, running: list[Rec[Any]], passed: list[Any]) -> Any:
    """Drops calls until one handles the error, and gives what `resume` would for that one."""
    while len(running) > 1:
        running.pop()
        if len(running) > _TRACEBACK_DEPTH:
            error.with_traceback(None)
        try:
            return running[-1].throw(error)
        except StopIteration as finished:
            passed[0] = finished.value
            return None
        except Exception as raised:
            error = raised
    raise error
