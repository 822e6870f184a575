"""Lets one evaluation after another use the same loaded definitions and compiled code.

A machine runs on its own copy of the image, so the image stays as it was loaded. The code suits any
such copy: all that the compiler learns from a heap is which atom or function a constant equals.
"""

from __future__ import annotations

from bfcalc.calculi.factor.machine.driver import Machine
from bfcalc.calculi.factor.machine.loader import Image

MOST_CELLS = 1 << 18  # each term stays in the image, and each machine copies it all


class SharedCode:
    """An evaluation that fails gives nothing back, since it may have left code half made."""

    def __init__(self) -> None:
        self._kept: tuple[Image | None, Machine | None] = None, None

    def lend(self) -> tuple[Image | None, Machine | None]:
        kept, self._kept = self._kept, (None, None)
        return kept

    def take_back(self, image: Image, machine: Machine) -> None:
        if not machine.has_moved_constants and len(image.cells) < MOST_CELLS:
            self._kept = image, machine
