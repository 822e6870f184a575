"""What the tests share."""

import os
import subprocess
import sys
from pathlib import Path

from bfcalc import Interpreter, Output, Remark, Value

ROOT = Path(__file__).resolve().parents[1]
PAGES = [ROOT / "README.md", ROOT / "docs/README.md"] + [
    page
    for part in ("learn", "reference", "internals")
    for page in sorted((ROOT / "docs" / part).glob("*.md"))
]


def printed(results):
    """The lines that a script would put on standard output."""
    return [result.text for result in results if isinstance(result, Value | Output)]


def remarks(results):
    return [result.text for result in results if isinstance(result, Remark)]


def run(text, lang="bf", **settings):
    """The standard output of a script in a new interpreter."""
    return "\n".join(printed(Interpreter(lang, **settings).run(text)))


def command_line(*arguments, stdin="", env=None, cwd=None):
    """Runs the real program, and returns the finished process."""
    return subprocess.run(
        [sys.executable, "-m", "bfcalc", *map(str, arguments)],
        input=stdin,
        capture_output=True,
        encoding="utf-8",
        env={**os.environ, **(env or {})},
        cwd=cwd,
        timeout=300,
    )
