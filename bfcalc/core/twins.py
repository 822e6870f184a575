"""What compiled code replaces with quicker twins, written in C's terms in twins.pxd."""

from __future__ import annotations

from collections.abc import Callable, Generator
from typing import Any

Count = int  # a C integer in compiled code, where `int` is Python's


def resume(running: Generator[Any, Any, Any], value: list[Any]) -> Any:
    """Sends it `value[0]`, and gives what it yields; or else None, with its result in `value`."""
    try:
        return running.send(value[0])
    except StopIteration as finished:
        value[0] = finished.value
        return None


def call(function: Callable[..., Any], arguments: list[Any]) -> Any:
    """The twin makes no tuple of the arguments."""
    return function(*arguments)


def bypass_new(record: type) -> None:
    """The twin lets a call of a record's class fill in the tuple, with no call of `__new__`."""
