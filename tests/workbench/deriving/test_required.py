"""Derivations under `--test`."""

import pytest

from bfcalc import EvaluationError, ParseError
from bfcalc.cli import main

from support import run

REQUIRED = ":require S K K B =*> B"


@pytest.mark.parametrize(
    "derivation",
    [
        "S K K B =b> K B (K B) =b> B",
        "I B =d> S K K B =n> K B (K B) =p> B",
        "K (S K K B) S =b> S K K B =b> K B (K B) =b> B <b= K B S",
    ],
)
def test_single_steps_meet_a_requirement(derivation):
    assert run(f":derive {derivation}\n{REQUIRED}") == ""


@pytest.mark.parametrize(
    "derivation",
    [
        "S K K B =*> B",
        "S K K B =b> K B (K B) =~> B",
        "S K K B =b> K B (K B)",
        "B <b= K B (K B) <b= S K K B",
        "S K K B <b= K (S K K B) B =b> K (K B (K B)) B =b> K B B =b> B",
    ],
)
def test_other_derivations_do_not(derivation):
    with pytest.raises(EvaluationError, match="no derivation of this in single steps"):
        run(f":derive {derivation}\n{REQUIRED}")


def test_a_requirement_may_ask_for_an_order():
    run(":derive K a b =n> a\n:require K a b =n*> a")
    with pytest.raises(EvaluationError, match="one uses `=n>`"):
        run(":derive K a b =n> a\n:require K a b =p*> a")
    with pytest.raises(ParseError, match="just a first term and a last one"):
        run(":require K a b =b> a")


@pytest.mark.usefixtures("in_scratch_folder")
@pytest.mark.parametrize(
    ("name", "submission", "marks"),
    [
        ("a.lam", r":derive (\x. x) a =b> a", "2 passed, 1 failed"),
        ("a.lc", r"eval mine : (\y -> y) a =b> a", "2 passed, 1 failed"),
        ("a.lam", r":derive (\x. x) a =*> a", "1 passed, 2 failed"),
        ("a.lam", r":derive (\x. x) a =b> a =b> b", "1 passed, 2 failed"),
        ("a.lam", ":set check on\n:derive (\\x. x) a =*> b =a> a", "1 passed, 2 failed"),
        ("a.bf", ":derive (x -> x) a =b> a", "1 passed, 2 failed"),
    ],
)
def test_the_submission_must_have_the_derivation(tmp_path, capsys, name, submission, marks):
    tests = ":derive (\\x. x) a =b> a\n:derive K a b =*> b\n:require (\\x. x) a =*> a"
    (tmp_path / "tests.lam").write_text(tests)
    (tmp_path / name).write_text(submission)
    assert main(["--test", "tests.lam", name]) == 1
    assert f"{name}: {marks}" in capsys.readouterr().out
