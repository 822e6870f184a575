"""Flat integer arrays that cost memory only where they are written."""

from __future__ import annotations

import mmap
import sys
from contextlib import suppress
from typing import TYPE_CHECKING, TypeAlias

if TYPE_CHECKING:
    from array import array

Cells: TypeAlias = "memoryview | array[int]"

CELL_BYTES = 4
_HUGE_PAGES_FROM = 8 << 20


def allocate(cells: int) -> memoryview:
    """Zeroed 32-bit cells, straight from the system, which takes them back with the last view."""
    size = cells * CELL_BYTES
    try:
        if sys.platform == "win32":
            pages = mmap.mmap(-1, size)
        else:
            pages = mmap.mmap(-1, size, flags=mmap.MAP_PRIVATE)
    except OSError:
        raise MemoryError from None
    if sys.platform == "linux" and size >= _HUGE_PAGES_FROM:
        with suppress(OSError):  # page faults would otherwise take as long as the evaluation
            pages.madvise(mmap.MADV_HUGEPAGE)
    return memoryview(pages).cast("i")


def pointer(cells: Cells) -> Cells:
    """Compiled code gets a C pointer instead (memory.pxd), good until the cells grow or go."""
    return cells


def byte_pointer(view: memoryview) -> memoryview:
    return view


def prefetch(cells: Cells, index: int) -> None:
    """Compiled code has the processor start to fetch a cell. Any number will do as the index."""


def read_long(cells: Cells, index: int) -> int:
    """The 64-bit integer in two cells, of which the low half comes first."""
    return cells[index + 1] << 32 | cells[index] & 0xFFFFFFFF


def write_long(cells: Cells, index: int, value: int) -> None:
    cells[index + 1], low = divmod(value, 1 << 32)
    cells[index] = low - (1 << 32) if low >> 31 else low
