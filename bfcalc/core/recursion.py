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
    callers: list[Rec[Any]] = []  # each waits for the one after it, and the last for `call`
    passed: list[Any] = [None]  # to `call`
    while True:
        tick()
        try:
            callee = twins.resume(call, passed)
        except Exception as error:
            call, callee = _raise_in(callers, error, passed)
        if callee is not None:
            callers.append(call)
            call, passed[0] = callee, None
        elif callers:
            call = callers.pop()
        else:
            result: T = passed[0]
            return result


def _raise_in(callers: list[Rec[Any]], error: Exception, passed: list[Any]) -> tuple[Any, Any]:
    """Drops callers until one handles the error. Gives that one, and what `resume` would for it."""
    while callers:
        caller = callers.pop()
        if len(callers) >= _TRACEBACK_DEPTH:
            error.with_traceback(None)
        try:
            return caller, caller.throw(error)
        except StopIteration as finished:
            passed[0] = finished.value
            return caller, None
        except Exception as raised:
            error = raised
    raise error
