"""How much memory one thread has taken, where the system counts only that of the whole process."""

from __future__ import annotations

import os
import sys
from contextlib import suppress

_PAGE_BYTES = 4096 if sys.platform == "win32" else os.sysconf("SC_PAGE_SIZE")


class Footprint:
    """Shares out the growth of the process between this thread and the others.

    Memory becomes resident by page faults, and Linux counts those for each thread, so they tell
    whose the growth is. On other systems all of it is charged to this thread.
    """

    def __init__(self) -> None:
        self._last: tuple[int, int, int] | None = None
        self._ours = self._theirs = 0  # bytes taken since the first look

    def look(self) -> int:
        """The bytes that this thread has taken since the first look, and not given back."""
        now = _resident_bytes(), *_page_faults()
        grown, our_faults, all_faults = (a - b for a, b in zip(now, self._last or now, strict=True))
        self._last = now
        if grown < 0:  # nothing says who freed it, so each side gives back in proportion
            share = grown * self._ours // max(1, self._ours + self._theirs)
        else:
            share = grown if our_faults >= all_faults else min(grown, our_faults * _PAGE_BYTES)
        self._ours, self._theirs = max(0, self._ours + share), max(0, self._theirs + grown - share)
        return self._ours


def _page_faults() -> tuple[int, int]:
    """This thread's, and the process's."""
    if sys.platform != "linux":
        return 0, 0
    from resource import RUSAGE_SELF, RUSAGE_THREAD, getrusage

    return getrusage(RUSAGE_THREAD).ru_minflt, getrusage(RUSAGE_SELF).ru_minflt


def _resident_bytes() -> int:
    """The memory that this process holds now, or 0 where the system does not say."""
    with suppress(OSError, ImportError):
        if sys.platform == "linux":
            with open("/proc/self/statm", "rb") as status:
                return int(status.read().split()[1]) * _PAGE_BYTES
        else:
            import psutil  # the standard library knows only the peak, and on Windows not even that

            return psutil.Process().memory_info().rss
    return 0
