"""What users stored with an earlier release opens whole. The files in stored/ never change."""

import shutil

from bfcalc import Interpreter
from bfcalc.fronts.terminal.prompt import _ForgivingHistory

from support import ROOT, printed, remarks

STORED = ROOT / "tests" / "stored"


def test_a_script_of_version_1():
    results = Interpreter().load(STORED / "script-v1.bf")
    assert printed(results) == (STORED / "script-v1.out").read_text().splitlines()


def test_a_saved_file_of_version_1():
    interpreter = Interpreter()
    assert remarks(interpreter.load(STORED / "saved-v1.bf")) == []
    uses = r"""
[eight, area (Box 2 3), with match 1]
:lang lambda
twice down 2
:lang archon
flip (\n a. \n b. a) tt ff
:lang fomega
same Nat 2
"""
    assert printed(interpreter.run(uses)) == ["[8, 6, 4]", "7", "ff", "2"]


def test_a_saved_file_of_version_1_that_imports_after_its_own_definitions():
    interpreter = Interpreter()
    assert remarks(interpreter.load(STORED / "saved-v1-with-libraries.bf")) == []
    uses = "big\n[pick [4], pick [3]]\ncompare (2 : Nat) (1 : Nat)\n:lang lambda\nDD"
    assert printed(interpreter.run(uses)) == [str(2**70 + 1), "[GT, LT]", "false", "4"]


def test_a_history_of_version_1(tmp_path):
    path = str(shutil.copy(STORED / "history-v1", tmp_path))
    _ForgivingHistory(path).store_string("K")
    assert list(_ForgivingHistory(path).load_history_strings()) == [
        "K",
        '"λ" ^ "x"',
        "let rec len =\n  [] -> 0\n| Cons _ xs -> 1 + len xs",
        "let six = 2 * 3",
    ]
