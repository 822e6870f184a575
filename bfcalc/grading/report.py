"""Grades a class. Standard output gets one line for each submission, and nothing else."""

from __future__ import annotations

from collections.abc import Sequence

from bfcalc.core.errors import FileError
from bfcalc.core.reports import disarmed
from bfcalc.core.source import reason
from bfcalc.fronts.terminal.console import Console
from bfcalc.grading.marking import Homework
from bfcalc.grading.worker import mark_all


def grade(homework: Homework, paths: Sequence[str], junit: str | None, console: Console) -> bool:
    """Whether every submission passed. With no paths, the tests are run by themselves."""
    if junit is not None:
        _write(junit, b"")  # a bad path is known at once, and no earlier results outlive this run
    everyone = []
    for marks in mark_all(homework, paths or [None]):
        name = "\\n".join(disarmed(marks.name).splitlines())
        if marks.log:
            # Indented, no text of a student's can pass for a summary where the streams are joined.
            lines = disarmed("\n".join(marks.log)).splitlines()
            console.print_aside("\n  ".join([f"In {name}:", *lines]))
        console.print(f"{name}: {marks.passed} passed, {marks.failed} failed")
        everyone.append(marks)
    if junit is not None:
        from bfcalc.grading.junit import document

        _write(junit, document(everyone))
    if not homework.tests:
        raise FileError(
            f"{homework.source.name} has no tests",
            hint="a test is an :assert, a :forall, a :derive or a :require",
        )
    return all(marks.passed and not marks.failed for marks in everyone)


def _write(path: str, data: bytes) -> None:
    try:
        with open(path, "wb") as file:
            file.write(data)
    except (OSError, ValueError) as error:
        raise FileError(f"cannot write {path}: {reason(error)}") from None
