"""Keeps slow work from holding up the server, and stops it once nobody is waiting for it."""

from __future__ import annotations

import asyncio
from collections.abc import Awaitable, Callable, Iterable
from concurrent.futures import Future, ThreadPoolExecutor
from typing import TypeVar

from pygls.exceptions import JsonRpcContentModified

from bfcalc import Interpreter

T = TypeVar("T")

STATEMENTS_IN_A_JOB = 10  # a whole job has as much time as so many statements


class Worker:
    """An interpreter on a thread of its own."""

    def __init__(self, interpreter: Interpreter) -> None:
        self._interpreter = interpreter
        self._thread = ThreadPoolExecutor(max_workers=1)
        timeout = interpreter.settings["timeout"]
        self.seconds = float(timeout) * STATEMENTS_IN_A_JOB if timeout else None

    async def do(self, job: Callable[[Interpreter], T]) -> T:
        """Raises TimeoutError after `seconds`. That, or cancelling, interrupts the job."""
        running = self._thread.submit(job, self._interpreter)
        try:
            return await asyncio.wait_for(asyncio.wrap_future(running), self.seconds)
        finally:
            self._stop(running)

    def _stop(self, running: Future[T]) -> None:
        if not (running.cancel() or running.done()):
            self._interpreter.interrupt()
            # An interruption is lost if the job has not quite reached the interpreter.
            asyncio.get_running_loop().call_later(0.01, self._stop, running)


async def unless_overtaken(work: Awaitable[T]) -> T:
    """If the server drops the work because the text has changed, the request gets ContentModified.

    The protocol keeps RequestCancelled for a request that the editor itself has cancelled.
    """
    try:
        return await work
    except asyncio.CancelledError:
        if (request := asyncio.current_task()) and request.cancelling():
            raise
        raise JsonRpcContentModified("a later edit has overtaken this request") from None


async def gathered(items: Iterable[T]) -> list[T]:
    """A list of the items, made in pieces, so that other messages are served in between."""
    found = []
    for item in items:
        found.append(item)
        if len(found) % 500 == 0:
            await asyncio.sleep(0)
    return found
