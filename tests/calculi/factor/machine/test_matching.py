"""Matches with many cases, or with long numerals."""

import pytest

from bfcalc import EvaluationError
from bfcalc.calculi.factor.machine.evaluate import Evaluation

from calculi.factor.samples import core
from support import run

CASES = "function 17 -> 1 | 40 -> 2 | 18 -> 3 | 2100 -> 4 | Succ 30 -> 5 | 3 -> 6 | _ -> 0"
EXPECTED = {0: 0, 3: 6, 16: 0, 17: 1, 18: 3, 31: 5, 40: 2, 41: 0, 1024: 0, 2100: 4, 2101: 0}


@pytest.mark.parametrize(
    "making", ["I", "lazy", "(Y (f -> 0 -> 0 | Succ n -> S (K Succ) f n))", "packed"]
)
def test_a_long_numeral_matches_however_the_number_was_made(making):
    packed = "let lazy n = n + 0\n:import int\nlet packed n = toNat (fromNat n)\ntype (0) = Nat\n"
    script = f"{packed}map (n -> ({CASES}) ({making} n)) {list(EXPECTED)}"
    assert run(script, types="off") == str(list(EXPECTED.values()))


def test_a_long_numeral_evaluates_only_as_many_layers_as_it_has_to():
    layers = "let plus = foldr (_ -> Succ) in let failure = (0 -> 0) 1 in "
    match = "(20 -> 1 | _ -> 0) (plus failure (take {} (Y (Cons K))))"
    assert run(layers + match.format(21), types="off") == "0"
    with pytest.raises(EvaluationError, match="no case matches 1"):
        run(layers + match.format(20), types="off")


def test_the_code_for_many_numerals_grows_in_step_with_them():
    def cells(count):
        cases = " | ".join(f"{n} -> {n % 7}" for n in range(count))
        evaluation = Evaluation(core(f"({cases} | _ -> 0) {count - 1}"))
        evaluation.normal_form(100)
        program = evaluation._machine.program
        return len(program.code) + len(program.blocks)

    assert cells(400) < 2.5 * cells(200)


def test_the_constants_of_a_long_match_outlive_collections(work):
    cases = " | ".join(f"{n} -> [{n % 5}, {n % 3}]" for n in range(100))
    term = core(f"sum (map (n -> sum (({cases}) n)) (take 100 (iterate Succ 0)))")
    assert work.normal_form(term, nursery=8).size == 1 + sum(n % 5 + n % 3 for n in range(100))
    assert work.collections >= 100
