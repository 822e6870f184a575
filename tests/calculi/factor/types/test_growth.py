"""Large declarations and definitions keep their types, and are not searched again and again."""

import pytest

from bfcalc import Interpreter, TypeCheckError
from bfcalc.calculi.factor import type_forms
from bfcalc.calculi.factor.types.metacontext import Metacontext

from support import remarks, run


def calls(monkeypatch, owner, name, text):
    """How often a function is called while the text is checked."""
    interpreter, plain, made = Interpreter(check=True), getattr(owner, name), []
    interpreter.run("K")
    with monkeypatch.context() as patch:
        patch.setattr(owner, name, lambda *given: made.append(1) or plain(*given))
        assert not remarks(interpreter.run(text))
    return len(made)


def ring_of_types(size, last="X"):
    types = [f"T{n} X = A{n} X | B{n} (T{(n + 1) % size} X)" for n in range(size)]
    return f"data {' and '.join(types)} | Last ({last})\n"


def test_a_group_of_types_is_searched_once(monkeypatch):
    def work(size):
        functions = "".join(f"let f{n} = A{n} _ -> 1 | _ -> 0\n" for n in range(size))
        return calls(monkeypatch, type_forms, "_affected", ring_of_types(size) + functions)

    assert 0 < work(100) < 12 * work(10)


@pytest.mark.parametrize("asked_first", [0, 1, 2])
@pytest.mark.parametrize("asked", ["T0", "T1", "T2", "Outer"])
@pytest.mark.parametrize(("last", "is_covariant"), [("Nat -> X", True), ("X -> Nat", False)])
def test_covariance_belongs_to_all_that_reach_a_field(asked_first, asked, last, is_covariant):
    text = f"{ring_of_types(3, last)}data Outer X = Outer (T1 X)\n"
    text += f"let f = A{asked_first} _ -> 1 | _ -> 0\n"
    text += f"let g (v : {asked} (forall X. X -> X)) : {asked} (Nat -> Nat) = v"
    if is_covariant:
        assert run(text) == ""
    else:
        with pytest.raises(TypeCheckError):
            run(text)


def test_a_numeral_in_a_pattern_is_not_unfolded(monkeypatch):
    def work(number):
        return calls(monkeypatch, Metacontext, "work", f"let f = Some {number} -> 1 | _ -> 0")

    assert 0 < work(1000) == work(3)


def test_a_large_group_of_functions_keeps_its_types():
    equations = (f"f{n} d = 0 -> d | Succ k -> f{(n + 1) % 200} d k" for n in range(200))
    text = f"let rec {' and '.join(equations)}\n:type f199\nf0 K 300"
    results = Interpreter().run(text)
    assert not remarks(results)
    assert [each.text for each in results[-2:]] == ["forall X. X -> Nat -> X", "K"]


def test_a_group_uses_your_own_pairs_if_there_is_no_prelude():
    pairs = "data Pair A B = Pair A B\nlet fst (Pair a _) = a\nlet snd (Pair _ b) = b\n"
    group = "let rec f x = g x and g x = x and h = K\n:type f\n:type h"
    assert run(pairs + group, prelude=False) == "forall X. X -> X\nforall X Y. X -> Y -> X"
