"""Hints on type errors, and what `untyped` excuses."""

import pytest

from bfcalc import Interpreter, ScopeError, TypeCheckError
from bfcalc.calculi.factor.surface.hints import HINTS

from support import printed, remarks, run

HABITS = {
    "2 ^ 10": [
        "let f x = x ^ 2",
        "1 + 2 ^ 10",
        "3 * (2 ^ 10)",
        "foldr (^) 1 [2]",
        "let power = (^)\npower 2 3",
        ":import int\n2 ^ 10",
    ],
    '"a" ++ "b"': [
        'let f s = s ++ "!"',
        'append "a" "b"',
        'foldr (++) "" ["a"]',
        'let s : String = "a" ++ "b"',
    ],
    "[1] ^ [2]": [],
    '"a" + "b"': ["[1] + [2]", ':import int\n"a" + "b"'],
    'length "abc"': ['length ("a" ^ "b")'],
    'sort ["b", "a"]': [
        'let names = ["b"]\nsort names',
        "sort [(2, 1)]",
        'map sort [["a"]]',
        'sortBy (<=) ["a"]',
        '"a" < "b"',
        'max "a" "b"',
        ':import int\nsort ["b", "a"]',
    ],
}


def hint(text):
    with pytest.raises(TypeCheckError) as caught:
        run(f":import lists\n{text}", check=True)
    return caught.value.hint


@pytest.mark.parametrize(
    ("habit", "text"), [(habit, text) for habit in HABITS for text in [habit, *HABITS[habit]]]
)
def test_a_habit_gets_its_hint(habit, text):
    assert hint(text) == HINTS[habit]


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("2 * [1 + 2]", HINTS["f [g x]"]),
        ("[x -> x] 1", HINTS["f [g x]"]),
        ("map [fun x -> x + 1] [1]", HINTS["f [g x]"]),
        ("[add 1] 2", HINTS["f [g x]"]),
        ("1 + length", "is an argument missing?"),
        (":import int\nlength == 0", "a function is compared with data"),
        ("length [1] 2", "too many arguments"),
        ("data Maybe a = None | Some a\noption 0 I (Some 1)", "Maybe and Option are different"),
    ],
)
def test_other_hints(text, words):
    assert words in hint(text)


@pytest.mark.parametrize(
    "text",
    [
        'let sort = map Succ\nsort ["a"]',
        '"a" ^ pretty_print (Succ "b")',
        "Succ [1]",
        "Succ true",
        "map 1",
    ],
)
def test_no_hint_is_given_at_random(text):
    assert hint(text) == ""


@pytest.mark.parametrize(
    ("text", "habit"), [("type t = C of Nat", "type t = A | C"), ("(1 : int)", "type int")]
)
def test_a_type_from_another_language(text, habit):
    with pytest.raises(ScopeError) as caught:
        run(text)
    assert caught.value.hint == HINTS[habit]


def test_a_warning_and_the_type_command_have_the_hint_too():
    (warning,) = remarks(Interpreter().run("let n = 2 ^ 10"))
    assert HINTS["2 ^ 10"] in warning
    assert hint(":type 2 ^ 10") == HINTS["2 ^ 10"]


@pytest.mark.parametrize(
    "text",
    [
        'let rec f : untyped = 1 and g : Nat = "a"',
        'let rec g : Nat = "a" and f : untyped = S I I',
        'let rec f x : untyped = x x and g y : Nat = "a"',
        'let rec f : untyped = enactexp and g : Nat = "a"',
        'let rec f : untyped = 1 and g = Succ "a"',
    ],
)
def test_untyped_excuses_only_its_own_definition(text):
    with pytest.raises(TypeCheckError, match="expected Nat, but found String"):
        run(text, check=True)


def test_the_others_may_use_the_untyped_one():
    text = "let rec f : untyped = S I I and g : Nat -> Nat = n -> f (K n) and h = enactexp"
    assert run(text, check=True) == ""
    results = Interpreter().run(f"{text}\ng 1")
    assert (printed(results), remarks(results)) == (["1"], [])
