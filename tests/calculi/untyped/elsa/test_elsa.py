"""Elsa's files: its own tests, and the ways in which it is stricter than a .lam file."""

import pytest

from bfcalc import BfcalcError, Interpreter
from bfcalc.cli import main

from support import run

VERDICTS = {
    "ok": (0, ""),
    "invalid": (1, "is wrong"),
    "further": (1, "does not end in a normal form"),
    "dupdefn": (1, "already a definition"),
    "dupeval": (1, "already a derivation"),
    "timeout": (3, "could not decide"),
}


@pytest.mark.parametrize("folder", VERDICTS)
def test_every_verdict_of_elsas_agrees(shared, folder, capsys):
    files = sorted((shared / "corpora/elsa" / folder).glob("*.lc"))
    assert files
    for file in files:
        status, (out, err) = main([str(file)]), capsys.readouterr()
        assert (status, out, bool(err)) == (VERDICTS[folder][0], "", folder != "ok"), file
        assert VERDICTS[folder][1] in err


@pytest.mark.parametrize(
    "text",
    [
        r"let a = \x -> x let b = a eval one : b y =*> y conf two : b =d> a",
        "let k =\n\\x y ->\nx\neval\none\n:\nk a\nb\n=~>\na",
        "{- a\nlet comment -} eval x#1' : {- too -} a# -- and this",
        "eval early : late a =*> a\nlet id = \\x -> x\nlet late = id",
        "eval free : K a b =*> K a b",
        r"let id = \x -> x eval shadowed : (\id -> id) a =b> a",
        r"conf suffix : (\x -> x) (\y -> y) =b:s> \z -> z",
    ],
)
def test_what_elsa_accepts(text):
    assert run(text, "elsa") == ""


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (r"conf c : (\x y -> x) y =b> \z -> y", r"(?s)renames.*=a> \(\\x y' -> x\) y"),
        (r"conf c : (\x y -> x) y =b> \y -> y", r"(?s)`y` was captured.*=a> \(\\x y' -> x\) y"),
        (r"let id = \x -> x conf c : (\x id -> x) id =b> \id -> id", "`id` was captured"),
        (r"conf c : (\x -> x) (\y -> y) =b> \z -> z", "renames a bound variable"),
        (r"conf c : (\x -> x) (\y -> y) =n> \z -> z", "renames a bound variable"),
        (r"let id = \x -> x conf c : id =d> \y -> y", "renames a bound variable"),
        (r"let id = \x -> x eval stuck : id id", "`stuck` does not end in a normal form"),
        (r"let loop = \x -> loop x", "cannot use itself"),
        (r"let a = b let b = \x -> x", "`b` is not defined"),
        ("eval c : f 2", "no numerals"),
        (r"eval c : \x. x", "have no `.`"),
        (r"eval c : f \x -> x", "needs brackets"),
        ("let f x = x", "takes no parameters"),
        ("eval c : a =b>\nlet a = a", "ends too soon"),
    ],
)
def test_what_elsa_refuses(text, message):
    with pytest.raises(BfcalcError, match=message):
        run(text, "elsa")


def test_every_wrong_derivation_of_a_file_is_reported(tmp_path, capsys):
    file = tmp_path / "two.lc"
    file.write_text("conf one : a =b> b\nconf right : a =a> a\nconf two : a =a> b")
    assert main([str(file)]) == 1
    errors = capsys.readouterr().err
    assert "1:14: error: step 1 of `one`" in errors
    assert "3:14: error: step 1 of `two`" in errors


def test_a_file_can_be_loaded_again_and_used(tmp_path):
    file = tmp_path / "again.lc"
    file.write_text("let k = \\x y -> x\neval one : k a b =*> a")
    interpreter = Interpreter()
    interpreter.run(f':load "{file}"\n:reload')
    assert interpreter.run("k a")[-1].text == r"\y -> a"
