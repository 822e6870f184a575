"""The commands that look at or change a session."""

import os
from pathlib import Path

import pytest

from bfcalc import BfcalcError, FileError, Interpreter, ParseError, ScopeError
from bfcalc.core.settings import OPTIONS

from support import printed, remarks, run

pytestmark = pytest.mark.usefixtures("in_scratch_folder")


def test_it_is_the_last_value():
    assert run("1 + 1\nit * it\n:type it\n:size it") == "2\n4\nNat\n5 operators"


def test_it_never_replaces_a_definition():
    assert run("let it = 7\n1\nit") == "1\n7"


def test_a_cyclic_it_can_be_used_again():
    assert run("Y (Cons 1)\ntake 2 it") == "let rec a = Cons 1 a in a\n[1, 1]"


def test_a_redefinition_leaves_earlier_uses_alone():
    assert run("let a = 1\nlet b = a\nlet a = a + 1\n[a, b]") == "[2, 1]"


def test_sugar_keeps_its_meaning_when_names_are_shadowed():
    assert run("let add = K\nlet enact = K\ndata T = Succ\n1 + 1\n:enact I K") == "2\n'K"


def test_an_error_loses_nothing():
    interpreter = Interpreter()
    for bad in ("let a = 1\nlet a = nope", "let a : Bool = 2", "data Nat = A | A", "Y I"):
        with pytest.raises(BfcalcError):
            interpreter.run(bad)
    assert printed(interpreter.run("a + 1")) == ["2"]


def test_info_and_env():
    text = "-- Twice over.\nlet twice f x = f (f x)\n:info twice\n:env"
    assert run(text).splitlines() == [
        "twice : forall X. (X -> X) -> X -> X",
        "-- Twice over.",
        "let twice f x = f (f x)",
        "-- 8 operators, defined at <input>:2",
        "twice : forall X. (X -> X) -> X -> X",
    ]


def test_every_listed_setting_can_be_set_to_what_it_is():
    listing = run(":set")
    assert [line.split()[0] for line in listing.splitlines()] == ["lang", *OPTIONS]
    assert run("\n".join(f":set {line}" for line in listing.splitlines()) + "\n:set") == listing


def test_settings_take_effect():
    assert run(":set raw on\nI\n:set raw off\nI") == "S K K\nI"
    assert run(":set unicode on\n:type K") == "∀X Y. X → Y → X"
    assert run(":set optimise on\n:size unquote\n:set optimise off\n:size unquote").split()[
        ::2
    ] == [
        "35",
        "50",
    ]
    with pytest.raises(ScopeError, match="unknown name `enact`"):
        run("let a = K\n:set prelude off\nlet b = a enact")
    with pytest.raises(ParseError, match="steps: expected a whole number"):
        run(":set steps many")


def test_a_long_result_is_shortened_and_all_shows_it():
    results = Interpreter(length=10).run("take 6 (iterate Succ 0)\n:all")
    assert printed(results) == ["[0, 1, 2, ...", "[0, 1, 2, 3, 4, 5]"]
    assert ":all" in remarks(results)[0]


def test_an_endless_result_is_cut_with_a_note():
    results = Interpreter(cutoff=12).run("iterate Succ 0")
    assert printed(results) == ["[0, 1, 2, 3, ...]"]
    assert "more than 12 nodes" in remarks(results)[0]


def test_each_language_keeps_its_definitions():
    text = "let a = 1\n:lang archon\nlet a = tt\na\n:lang bf\na"
    assert run(text) == "tt\n1"


def test_save_reloads_to_the_same_definitions():
    session = """
-- The first a.
let a = 1
let b = a + 1
let a = [b]
data T = Leaf
2 + 2
it + 1
K
3 * 1
it + b
let b = 0
let c = it
:set types off
let lie : Nat = K
:set types warn
:lang archon
let a = ff
:lang bf
"""
    queries = ":env\n:desugar a\n:desugar b\n:desugar c\n:lang archon\na"
    first, second = Interpreter(), Interpreter()
    first.run(session + ":save saved.bf")
    second.load("saved.bf")
    assert printed(second.run(queries)) == printed(first.run(queries))
    assert "-- The first a.\nlet a = 1" in Path("saved.bf").read_text()


def test_a_failed_save_leaves_the_old_file(monkeypatch):
    Path("old.bf").write_text("let precious = K\n")

    def disk_full(_):
        raise OSError(28, "No space left on device")

    monkeypatch.setattr(os, "fsync", disk_full)
    with pytest.raises(FileError, match="no space left"):
        run("let a = S\n:save old.bf")
    assert Path("old.bf").read_text() == "let precious = K\n"
    assert os.listdir() == ["old.bf"]


def test_load_resolves_beside_the_script():
    Path("lib dir").mkdir()
    Path("lib dir/main.bf").write_text(':load "part.bf" -- beside\n:load other.archon\npart')
    Path("lib dir/part.bf").write_text("let part = 3")
    Path("lib dir/other.archon").write_text("let part = tt")
    assert run(":load lib dir/main.bf") == "3"


def test_a_cycle_of_loads_is_reported():
    Path("a.bf").write_text(":load b.bf")
    Path("b.bf").write_text("K\n:load a.bf")
    with pytest.raises(FileError, match=r"b.bf:2:1: .* a.bf -> b.bf -> a.bf"):
        run(":load a.bf")


def test_reload_follows_the_file_and_keeps_what_was_typed():
    interpreter = Interpreter()
    Path("f.bf").write_text("let a = 1\nlet gone = 2")
    interpreter.run(":load f.bf\nlet typed = gone")
    Path("f.bf").write_text("let a = 5")
    assert printed(interpreter.run(":reload\n:env\n[a, typed]")) == [
        "typed : Nat\na : Nat",
        "[5, 2]",
    ]
    Path("f.bf").write_text("let a = (")
    with pytest.raises(ParseError):
        interpreter.run(":reload")
    assert printed(interpreter.run("a")) == ["5"]


def test_reset():
    with pytest.raises(ScopeError):
        run("let a = 1\n:reset\nlet b = a")
    assert run("let add = K\n:reset\nadd 1 1") == "2"
    assert run("let add = K\nlet b = 1\n:reset add\nadd b b\n:env") == "2\nb : Nat\nit : Nat"


def test_a_save_after_a_reload_has_the_same_definitions():
    """In .lam an equation is recursive only if its name is not defined, so forgetting matters."""
    first, second = Interpreter("lambda"), Interpreter("lambda")
    Path("f.lam").write_text("down n = 7\ngone = 1")
    first.run(":load f.lam\ntyped = down 0")
    Path("f.lam").write_text("down n = isZero n 3 (down (pred n))")
    first.run(":reload\n:reload\n:save saved.lam")
    second.load("saved.lam")
    assert printed(second.run(":env")) == printed(first.run(":env"))
    assert printed(second.run("down 2\ntyped")) == ["3", "7"]
    assert Path("saved.lam").read_text().count("isZero") == 1


def test_info_knows_the_operators():
    assert run(":info K") == "K : forall X Y. X -> Y -> X\n-- K s t  ->  s"


@pytest.mark.parametrize(
    ("language", "text", "value"),
    [
        ("bf", "let mine t = Some (enact t)\n:enact --with mine I K", "Some 'K"),
        ("bf", ":import enactors\n:enact --with enact_step K (I S) K", "'(I S)"),
        ("bf", ":import enactors\n:enact --with=enact_cps K (I S) K", "'S"),
        ("lambda", ":enact --with E K x 0", "x"),
        ("lambda", ":enact --with R I x", "'x"),
        ("archon", "let mine = \\n t. swap (eval t)\n:enact --with mine tt", "\\n f. \\n t. t"),
        ("fomega", ":enact --with unquote succ 1", "2"),
        ("fomega", ":enact --with norm succ 1", "[2]"),
    ],
)
def test_enact_with_another_enactor(language, text, value):
    assert run(text, language) == value


@pytest.mark.parametrize(
    ("language", "name", "message"),
    [("bf", "enact_need", "`:import enactors` defines it"), ("fomega", "succ", "needs a type")],
)
def test_enact_with_what_is_no_enactor(language, name, message):
    with pytest.raises(BfcalcError, match=message):
        run(f":enact --with {name} 1", language)
