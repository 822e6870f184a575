"""Slips that leave a valid program: a missing `rec`, and a misspelt constructor."""

import pytest

from bfcalc import Interpreter

from support import remarks

DATA = """
:import lists
data Tree = Leaf | Node Tree Tree
data Rose = Rose Nat (List Rose)
data Stack = Stack (List Nat)
data Line = Solid | LongDashed | Wide Nat
data Grade = A | C | D1
"""


def warnings(text):
    return "\n".join(remarks(Interpreter(types="off").run(DATA + text)))


@pytest.mark.parametrize(
    "text",
    [
        "let size t = match t with Leaf -> 0 | Node l r -> 1 + size l + size r",
        "let length = function [] -> 0 | _ :: t -> 1 + length t",
        "let map f = [] -> [] | x :: xs -> f x :: map f xs",
        "let zip a b = match (a, b) with (x :: xs, y :: ys) -> (x, y) :: zip xs ys | _ -> []",
        "let fact n = if n == 0 then 1 else n * fact (n - 1)",
        "let fact : Nat -> Nat = function 0 -> 1 | n -> let m = n - 1 in n * fact m",
        "let fact = function n if n > 0 -> n * fact (n - 1) | _ -> 1",
        "let all p xs = null xs || p (head xs) && all p (tail xs)",
        "let size (Rose _ children) = 1 + sum (map size children)",
        "data T = L | N (T, Nat, T)\nlet size = function L -> 0 | N (l, _, r) -> size l + size r",
        "data T = L | N (Option T)\nlet size = function N (Some t) -> 1 + size t | _ -> 0",
        "let fact n = (n == 0) 1 (n * fact (n - 1))",
        "let size = x y -> size x + size y | _ -> 2",
        "let go n = 0\nlet go n = if n > 9 then n else go (n + 1)",
        "let f xs = let sum = function [] -> 0 | y :: ys -> y + sum ys in sum xs",
        "let f go = let go n = if n > 9 then n else go (n + 1) in go 0",
    ],
)
def test_a_recursion_without_rec_gets_a_warning(text):
    assert warnings(text).count("for recursion, write `let rec") == 1


@pytest.mark.parametrize(
    "text",
    [
        "let reverse xs = 0 :: reverse xs",
        "let take n = take (n + 1)",
        "let head xs = if null xs then 0 else head xs",
        "let take n xs = if n > 5 then take 5 xs else take n xs",
        "let length (Stack xs) = length xs",
        "let map f = function None -> None | Some xs -> Some (map f xs)",
        "let sum = function [] -> 1 | xs -> sum xs",
        "let f xs = let xs = match xs with [] -> [] | _ :: t -> t ++ xs in xs",
        "let f n = let n = if n > 0 then n - 1 else n in n",
        "let add m n = if m == 0 then n else Succ ((m - 1) + n)",
        "let size n = if n > 0 then (size -> size (n - 1)) I else 0",
        "let rec length = function [] -> 0 | _ :: t -> 1 + length t",
    ],
)
def test_a_wrapper_gets_none(text):
    assert warnings(text) == ""


@pytest.mark.parametrize(
    ("cases", "nearest"),
    [
        ("Solid -> 0 | LongDaashed -> 1", "LongDashed"),
        ("LongDaashed -> 0 | Solid -> 1", "LongDashed"),
        ("Solid -> 0 | Long_Dashed -> 1", "LongDashed"),
        ("LT -> 0 | EQ -> 1 | GE -> 2", "GT"),
        ("LT -> GT | EQ -> EQ | GE -> GE", "GT"),
        ("Some GE -> 0 | _ -> 1", "GT"),
        ("Node _ _ -> 0 | Leaf5 -> 1", "Leaf"),
        ("Node LEAF _ -> 0 | _ -> 1", "Leaf"),
        ("Solid -> 0 | WiDe n -> n | _ -> 1", "Wide"),
        ("Solid -> 0 | Wide _ -> 1 | longdashed -> 2", "LongDashed"),
        ("A -> 0 | C -> 1 | D2 -> 2", "D1"),
        ("A -> 0 | D1 -> 1 | G -> 2", "C"),
    ],
)
@pytest.mark.parametrize("form", ["", "function", "x -> match x with"])
def test_a_misspelt_constructor_gets_the_nearest(form, cases, nearest):
    found = warnings(f"let f = {form} {cases}")
    assert "is not a constructor" in found
    assert f"did you mean {nearest}?" in found


@pytest.mark.parametrize(
    "text",
    [
        r"let f = \M N X1. M",
        "let f = M N -> M | _ -> K",
        "let f = B M -> M | M -> M",
        "let f = Cons X XS -> X | [] -> 0",
        "let f LHS RHS = RHS LHS",
        "let (Q, R) = (1, 2)",
    ],
)
def test_a_variable_may_have_a_capital(text):
    assert warnings(text) == ""
