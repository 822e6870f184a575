import re
from pathlib import Path
from typing import NamedTuple

import pytest

from bfcalc.cli import main


class Run(NamedTuple):
    status: int
    out: str
    err: str

    @property
    def marks(self):
        """How many tests passed and failed, for each submission."""
        lines = (re.fullmatch(r".*: (\d+) passed, (\d+) failed", x) for x in self.out.splitlines())
        return [(int(each[1]), int(each[2])) for each in lines]


@pytest.fixture
def cli(capsys, in_scratch_folder):
    def call(*arguments):
        try:
            status = main(arguments)
        except SystemExit as leaving:
            status = leaving.code
        return Run(status, *capsys.readouterr())

    return call


@pytest.fixture
def grade(cli):
    """Grades texts, which it writes as tests.bf, s0.bf, s1.bf and so on."""

    def call(tests, *submissions, extension="bf", flags=()):
        names = [f"s{number}.{extension}" for number in range(len(submissions))]
        for name, text in zip([f"tests.{extension}", *names], [tests, *submissions], strict=True):
            Path(name).write_bytes(text if isinstance(text, bytes) else text.encode())
        return cli("--test", f"tests.{extension}", *names, *flags)

    return call
