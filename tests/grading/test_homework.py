"""The worked homework of docs/learn/grading.md."""

import re
from glob import glob

from support import ROOT

PAGE = (ROOT / "docs/learn/grading.md").read_text(encoding="utf-8")
HOMEWORK = ROOT / "docs/examples/homework"


def test_the_homework_is_graded_as_the_manual_says(cli, monkeypatch):
    monkeypatch.chdir(HOMEWORK)
    run = cli("--test", "tests.bf", *sorted(glob("submissions/*.bf")), "--timeout", "off")
    assert (run.status, run.out) == (1, re.search(r"(?s)\$ bfcalc .*?\n(.*?)```", PAGE)[1])


def test_the_manual_quotes_the_tests():
    assert re.search(r"(?s)```\n(.*?)```", PAGE)[1] in (HOMEWORK / "tests.bf").read_text()
