"""One step of a generator. Compiled code has its own (resuming.pxd), which raises nothing."""

from __future__ import annotations

from collections.abc import Generator
from typing import Any


def resume(call: Generator[Any, Any, Any], value: list[Any]) -> Any:
    """Sends it `value[0]`, and gives what it yields; or else None, with its result in `value`."""
    try:
        return call.send(value[0])
    except StopIteration as finished:
        value[0] = finished.value
        return None
