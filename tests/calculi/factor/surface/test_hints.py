"""Habits from OCaml, Haskell and Standard ML each get a message that says what to write."""

import pytest

from bfcalc import BfcalcError, Interpreter
from bfcalc.calculi.factor.surface.hints import HINTS

from support import remarks, run

REFUSED = {
    "List.rev [1]": "write `reverse`",
    "List.map Succ [1]": "write just `map`",
    "List.length [1]": "write just `length`, if",
    "List.take 1 [1]": "write just `take`, if",
    "Data.List.sort [1]": "write just `sort`, after `:import lists`",
    "List.concat [[1]]": "`flatten`",
    "let h f g = f . g": "`x -> f (g x)`",
    "let h f g = f.g": "`x -> f (g x)`",
    "let f = fun x . x": "`fun x -> t`",
    "1.5": "only whole numbers",
    "[1] |> length": "as `f x`",
    "length $ [1]": "as `f (g x)`",
    "[1] @ [2]": "write `++`",
    "[1] !! 0": "`nth`",
    "1 <+> 2": "a function with a name",
    "1 ≤ 2": "write `<=`",
    "1 =< 2": "write `<=`",
    "5 `div` 2": "write `f a b`",
    "(** a comment *) 1": "`{- ... -}`",
    "let f () = 1": "no unit value",
    "let p = { x = 1 }": "no records",
    "let x = 1;": "leave it out",
    "let x = 1; -- one\nx": "leave it out",
    "1; 2": "two statements",
    "[x | x <- xs]": "no list comprehension",
    "let f = fn x => x": "write `->`",
    "let f x = Just x": "write `Some`",
    "let f x = x mod 2": "write `a % b`",
    "type t = A | C of Nat": "`data T A =",
    "type t =\n  | A\n  | C of Nat": "`data T A =",
    "type 'a t = A": "`data Tree A`",
    "let f (x : 'a list) = x": "`List A`",
    "module M = struct\n  let x = 1\nend": "no modules",
    "import qualified Data.Map as M": "`:import lists`",
    "newtype Age = Age Nat": "`data T A =",
    "fun f n = n + 1": "write `let f ... =`",
    "val x = 3": "write `let x ... =`",
    "fun fact 0 = 1\n  | fact n = n": "`let rec fact = function",
    "let f 0 = 1\n    f n = n": "`let rec f = function",
    "let (>>=) a b = a": "give the function a name",
    "let ( !! ) a b = a": "give the function a name",
    "let a = 1\n    b = 2\n in a + b": "its own `let`",
    "let a = 1 b = 2 in a + b": "its own `let`",
    "let a = 1; b = 2 in a + b": "its own `let`",
    "let f x =\n  x = 0": "to compare, write `==`",
    "f :: (a -> b) -> [a] -> [b]": "`let f : T =`",
    "f :: Eq a => a -> Bool": "leave out the constraint",
    "val f : int -> int": "`let f : T =`",
    "3 : Nat": "`(t : T)`",
    "let tl (h:t) = t": "`x :: xs`",
    "let f (x:y:r) = x": "`x :: xs`",
    "let f (x:[]) = x": "`x :: xs`",
    "let f ((a, b):rest) = a": "`x :: xs`",
    "let f = function l@(x :: _) -> l": "`whole -> match whole with",
    "let f = function x when x > 0 -> 1 | _ -> 0": "`p if c -> s`",
}

WARNED = {
    "pick :: [a] -> a": "`let pick : T =`",
    "f :: Int -> Int -> Int": "`let f : T =`",
    "xs :: [Nat]": "`let xs : T =`",
    "import Primes": "`:import lists`",
    "open List": "`:import lists`",
    "module Main where": "no modules",
    "let hd (h:t) = h": "`x :: xs`",
    "let hd (a : b) = a": "`x :: xs`",
    "let f = (x:_) -> x": "`x :: xs`",
    "let f (x:_) (y:_) = y": "`x :: xs`",
    "let f = (_ :: _ as whole) -> whole | _ -> []": "`whole -> match whole with",
    "let f = function Some x as o -> o | _ -> None": "`whole -> match whole with",
    "let f = function x :: (y :: _ as t) -> t | _ -> []": "`whole -> match whole with",
    "let f ((a, b) as p) = p": "`whole -> match whole with",
    "let f b = function x :: _ when b -> 1 | _ -> 0": "`p if c -> s`",
    "let neg true = false": "only in a case",
    "let f = fun (true, x) -> x": "only in a case",
}

QUIET = [
    "1 :: [2]",
    "let x = 1\nlet y = 2\nx :: [y]",
    "let p = (1, 2)\np :: [Pair 1 2]",
    "x :: _ -> x | [] -> 0",
    "let open x = x\nopen 1",
    "let id (x : a) = x",
    "let first (x : t) (y : t) = x",
    "let f (x : t) : t = x",
    "type t = Nat\nlet f (x : t) = x",
    "let f = function a :: as -> a | [] -> 0",
    "let f = as bs -> size as | _ -> 0",
]


@pytest.mark.parametrize(("text", "advice"), REFUSED.items())
def test_an_error_says_what_to_write(text, advice):
    with pytest.raises(BfcalcError) as caught:
        run(text)
    assert advice in caught.value.hint


@pytest.mark.parametrize(("text", "advice"), WARNED.items())
def test_a_habit_that_is_valid_here_gets_a_warning(text, advice):
    warning = remarks(Interpreter(types="off").run(text))[0]
    assert "warning" in warning
    assert advice in warning


@pytest.mark.parametrize("text", QUIET)
def test_a_right_program_gets_none(text):
    assert remarks(Interpreter().run(text)) == []


def test_no_hint_is_for_a_name_that_the_prelude_defines():
    listed = {line.split()[0] for line in run(":env --all").splitlines() if line.strip()}
    assert "reverse" in listed
    assert listed.isdisjoint(HINTS)
