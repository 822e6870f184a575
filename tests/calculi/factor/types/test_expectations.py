"""Warnings for a generic function that is given what none of its cases is for."""

import pytest

from bfcalc import Interpreter

from support import printed, remarks, run

GIVEN = """\
let isEmpty = function [] -> true | _ -> false
let isZero = function 0 -> true | _ -> false
"""
NO_STRING = "no case of `isEmpty` but the default can match a `String`"
SHAPE = "data Shape = Square Nat\nlet area = function Square n -> n * n | _ -> 0\n"
NEW_SHAPE = "data Shape = Square Nat | Dot\n"
MAYBE = "data Maybe a = None | Some a\n"


def warnings(text, **settings):
    return remarks(Interpreter(check=True, **settings).run(GIVEN + text))


@pytest.mark.parametrize(
    "text",
    [
        'isEmpty ""',
        'let s = "" in isEmpty s',
        'let e = isEmpty\ne ""',
        'let e = isEmpty in (e [1], e "")',
        'let blank s = not (isEmpty s)\nblank ""',
        'let blank s = isEmpty s\nlet b2 s = blank s || blank s\nb2 ""',
        'let both a b = isEmpty a && isEmpty b\nlet partly = both [1]\npartly ""',
        'map isEmpty ["a"]',
        'let each = map isEmpty\neach ["a"]',
        'let first p = isEmpty (fst p)\nfirst ("", 1)',
        'let (e, z) = (isEmpty, isZero)\ne ""',
        '(f -> f "") isEmpty',
        "let f (s : String) = isEmpty s",
        "(isEmpty : String -> Bool)",
        'isEmpty\nit ""',
        'let inner = function Some x -> isEmpty x | _ -> true\ninner (Some "")',
        'let rec f x = g x and g x = h x and h x = isEmpty x\nf ""',
        'let rec f n a b = if n <= 0 then isEmpty a else f (n - 1) b a\nf 1 [] ""',
        'type Name = String\nlet s : String = ""\nlet n : Name = s\nisEmpty (n ^ s)',
        ':import lists\nall isEmpty ["a"]',
        '\'(isEmpty "")',
        ':assert isEmpty "" == false',
    ],
)
def test_the_argument_is_followed_to_the_cases(text):
    (warning,) = warnings(text)
    assert NO_STRING in warning


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("isEmpty (filter isZero)", "can match a function"),
        ("isEmpty (filter isZero)", "is an argument missing?"),
        ("isEmpty true", "can match a `Bool`"),
        ("isZero (Some 0)", "can match an `Option Nat`"),
        ('map (function [] -> 1 | _ -> 0) ["a"]', "no case of this match but the default"),
        ('let f x = match x with [] -> 1 | _ -> 0\nf "a"', "no case of `f` but"),
        ('let f = function x :: _ if true -> 1 | [] -> 2 | _ -> 0\nf "a"', "no case of `f` but"),
        ('let rec len = function _ :: t -> 1 + len t | _ -> 0\nlen "a"', "no case of `len` but"),
        ('let f = function "a" -> 1 | _ -> 0\nf ["a"]', "can match a `List String`"),
        ("let f = function Cons x -> 1 | _ -> 0\nf [1]", "is for a function"),
        (
            'let f = function Some [] -> 1 | None -> 2 | _ -> 0\nf (Some "")',
            "the case `Some []` of `f` tests for a `List X`, but would get a `String`",
        ),
        (
            'let f a b = match (a, b) with (0, _) -> 1 | (_, []) -> 2 | _ -> 3\nf 1 ""',
            "the case `(_, [])` of `f` tests for a `List X`, but would get a `String`",
        ),
        ("let f = function [] -> 0 | Cons x -> 1 | _ -> 2", "`Cons` takes two arguments, but"),
        ("length == 0", "a function is compared with a number"),
        ("0 != length", "a number is compared with a function"),
        ("equal length 0", "a function is compared with a number"),
        ("let none n = n == 0\nnone length", "a function is compared with a number"),
        ("let same a b = a == b\nsame 1 (add 1)", "a number is compared with a function"),
        ('filter (x -> x == 1) ["a"]', "a `String` is compared with a number"),
        ('Some "a" == Some 1', "a `String` is compared with a number"),
        ('"" == []', "a `String` is compared with a `List X`"),
        ("isZero 0 == 1", "a `Bool` is compared with a number"),
        (
            "let rec has x = function [] -> false | y :: t -> x == y || has x t\nhas 1 [[1]]",
            "compa",
        ),
    ],
)
def test_what_is_said(text, words):
    (warning,) = warnings(text)
    assert words in warning


@pytest.mark.parametrize(
    "text",
    [
        '(isEmpty [1], isEmpty ["a"], isEmpty [], isZero 3, isEmpty (Y I))',
        'let e x = isEmpty x in (e [1], e ["a"])',
        '(size "a", unblock 3, isquote [1], pretty_print 2, K == S, [] == [1], true == K)',
        "let shrink = Succ n -> n | Cons _ rest -> rest | x -> x\n(shrink 1, shrink [1], shrink K)",
        "map (function Some 0 -> 1 | Some [] -> 2 | _ -> 3) [Some 1]",
        'let f = Zero -> true | isEmpty\n(f 1, f [], f "")',
        'let f x = isZero x || isEmpty x\n(f 1, f [], f "")',
        'let f x = x == 0 || x == "a"\n(f 1, f "a")',
        "let f = function 0 if true -> 1 | [] if true -> 2 | _ -> 3\n(f 0, f [])",
        'let name = Nil -> "Nil" | Cons -> "Cons" | _ -> "?"\n(name Nil, name Cons)',
        "let rec f = Nil -> 0 | Cons x -> 1 | x y -> f x | _ -> 2\nf [1]",
        "let isK = K -> true | _ -> false\nisK 3",
        'let any : X -> Bool = function [] -> true | _ -> false\nany ""',
        'let any (x : A) = isEmpty x\nany ""',
        'update (Succ n -> n | x -> x) ("a", [1])',
        'let zeros x = search (y -> if isZero y then Some 0 else None) x\nzeros ("a", [0])',
        'let has a = search (y -> if y == a then Some 0 else None)\nhas 1 ["a"]',
        'let rec count = 0 -> 1 | x y -> count x + count y | _ -> 0\ncount ("a", 0)',
        "let rec count t = cond (isZero t) 1 (F t 0 (x -> y -> count x + count y))\ncount [0]",
        "let rec has a t = t == a || (x y -> has a x || has a y | _ -> false) t\nhas 1 [1]",
        "let rec has a t = t == a || F t false (x -> y -> has a x || has a y)\nhas 1 [1]",
        "let rec depth = x :: _ -> 1 + depth x | _ -> 0\n(depth [[1]], depth 1)",
        "let rec depth = x :: _ -> 1 + inner x | _ -> 0 and inner x = depth x\ndepth [[1]]",
        'let rec f x = g x && g 1 and g y = true\nf "a"',
        "let f x = x == [x]\nlet g x y = x == y && y == x\ng 1 2",
        f"{SHAPE}data Shape = Square Nat\narea (Square 1)",
        f"{MAYBE}let has = function Some _ -> true | _ -> false\nhas (Some 1)",
        "data T = Leaf | Fork T T\nlet f = Leaf -> 1 | _ -> 0\ndata U = Leaf | Node U U",
        ":import int\ndata Char = A Nat\n(compare (toNat 1) Zero, compare (A Zero) (A Zero))",
        ":import int\nlet f n = n == 0\n(f 1, isZero (toNat 0), size 3, sort [2, 1])",
    ],
)
def test_a_right_program_is_quiet(text):
    assert warnings(text) == []


def test_the_type_and_the_value_are_unchanged():
    results = Interpreter(types="strict").run(f'{GIVEN}:type isEmpty\nisEmpty ""')
    assert printed(results) == ["forall X. X -> Bool", "false"]
    assert len(remarks(results)) == 1


def test_a_library_keeps_its_expectations(tmp_path):
    (tmp_path / "mine.bf").write_text(GIVEN)
    (tmp_path / "main.bf").write_text(':import mine\nisEmpty ""')
    (warning,) = remarks(Interpreter().load(tmp_path / "main.bf"))
    assert NO_STRING in warning
    assert "mine.bf:1:24" in warning


def test_a_chain_of_growing_expectations_is_cut_short():
    chain = "".join(
        f"let f{n + 1} = function (a, b) -> f{n} a && f{n} b | _ -> true\n" for n in range(40)
    )
    assert run(f"{GIVEN}let f0 = isZero\n{chain}:type f40") == "forall X. X -> Bool"


@pytest.mark.parametrize(
    ("before", "use"),
    [
        ("", "area (Square 1)"),
        ("", "map area [Dot]"),
        ("let old = Square 1\n", "old == Square 1"),
        ("let old = Square 1\n", "(s -> match s with Square n -> n | _ -> 0) old"),
        ("let f : X -> Nat = area\n", "f (Square 1)"),
        ("let f = Square n -> n | Succ n -> n | _ -> 0\n", "f (Square 1)"),
        ("let f x = search (Square n -> Some n | _ -> None) x\n", "f [(1, Square 1)]"),
        ("let f = update (Square n -> Square 0 | x -> x)\nlet g x = f [x]\n", "g Dot"),
    ],
)
def test_a_use_of_a_type_that_was_declared_again(before, use):
    results = Interpreter().run(f"{SHAPE}{before}{NEW_SHAPE}{use}")
    at_declaration, at_use = remarks(results)
    assert "this replaces `Shape`, but `area`" in at_declaration
    assert "two types called Shape" in at_use


def test_the_declaration_names_all_that_uses_the_old_type_and_no_more():
    uses = "let s = Square 1\nlet n = area s\ndata Drawing = Drawing (List Shape)\nSquare 2\n"
    (warning,) = warnings(f"{SHAPE}{uses}{NEW_SHAPE}")
    assert "but `area`, `s`, `Drawing` still use the old type" in warning


def test_your_own_maybe():
    has = "let has = function Some _ -> true | _ -> false\n"
    at_declaration, at_use = warnings(f"{has}{MAYBE}has (Some 1)")
    assert "replaces the constructors of `Option`, but `has` still uses" in at_declaration
    assert "no case of `has` but the default can match this `Maybe Nat`" in at_use
    (at_use,) = warnings(f":import lists\n{MAYBE}{has}has (find isZero [0])")
    assert "Option and Maybe are different types, though each has a `None`" in at_use
