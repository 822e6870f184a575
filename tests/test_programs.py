"""Runs every script in tests/programs and docs/examples against the comments in it.

`-- => text` is the next line of standard output. `-- warning: text` is part of the next warning.
`-- error: text` is part of the error that stops the script.
"""

import re

import pytest

from bfcalc.calculi import language_of
from bfcalc.cli import main

from support import ROOT

SCRIPTS = sorted(
    path
    for folder in ("tests/programs", "docs/examples")
    for path in (ROOT / folder).rglob("*")
    if language_of(path.name)
)


@pytest.mark.parametrize("script", SCRIPTS, ids=lambda path: str(path.relative_to(ROOT)))
def test_script_does_what_its_comments_say(script, capsys):
    def expected(mark):
        return re.findall(rf"-- {mark} (.*)", script.read_text(encoding="utf-8"))

    status = main([str(script)])
    out, err = capsys.readouterr()

    assert out.splitlines() == expected("=>")
    assert (status != 0) == bool(expected("error:")), err
    for severity in ("warning:", "error:"):
        found = re.findall(rf"^\S+ {severity} (.*)", err, re.MULTILINE)
        assert len(found) == len(expected(severity)), err
        for message, part in zip(found, expected(severity), strict=True):
            assert part in message
