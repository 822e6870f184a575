"""The library `int`, against Python's integers."""

import math

import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st

from bfcalc import EvaluationError, Interpreter, TypeCheckError

from support import printed, remarks, run

integers = st.integers(-9, 9) | st.integers(-(2**70), 2**70)


def value(text):
    results = Interpreter(types="strict").run(f":import int\n{text}")
    assert not remarks(results)
    return "\n".join(printed(results))


@settings(max_examples=60)
@given(integers, integers)
@example(-(2**64), 2**32)
@example(2**65 - 1, -3)
def test_arithmetic_and_comparison(m, n):
    names = f"let (m, n) = ({m}, {n}) in "
    expected = [m + n, m - n, m * n, -m, abs(m), math.gcd(m, n), max(m, n), min(m, n), m**3]
    terms = "m + n, m - n, m * n, -m, abs m, gcd m n, max m n, min m n, pow m 3"
    if n:
        expected, terms = [*expected, m // n, m % n], f"{terms}, m / n, m % n"
    assert value(f"{names}[{terms}]") == str(expected)
    truths = [m < n, m <= n, m > n, m >= n, m == n, m != n, True]
    tests = f"[m < n, m <= n, m > n, m >= n, m == n, m != n, match m with {m} -> true | _ -> false]"
    assert value(names + tests) == str(truths).lower()


@settings(max_examples=20)
@given(integers)
def test_conversions(n):
    assert value(f'(showNumber ({n}), readNumber "{n}" == Some ({n}))') == f'Pair "{n}" true'
    small = n % 300
    assert value(f"(toNat {small}, fromNat ({small} : Nat))") == f"Pair ({small} : Nat) {small}"


def test_large_numbers_are_exact():
    assert value("fact 25") == str(math.factorial(25))
    assert value("9" * 5000 + " + 1") == "1" + "0" * 5000


def test_an_enactor_runs_it():
    assert value("unquote (enact '(3 - 5 * 7 / 2))") == "-14"


@pytest.mark.parametrize("imports", ["int lists text", "text lists int", "lists int text"])
def test_every_function_that_counts_counts_in_int(imports):
    interpreter = Interpreter()
    interpreter.run("\n".join(f":import {name}" for name in imports.split()))
    lines = run(":import lists\n:import text\n:env --all").splitlines()
    counting = {line.split(" : ")[0] for line in lines if "Nat" in line.partition(" : ")[2]}
    assert {"length", "range", "ord", "(<)"} <= counting
    for name in counting - {"Zero", "Succ"}:
        assert "Nat" not in printed(interpreter.run(f":type {name}"))[0], name


@pytest.mark.parametrize(
    "text",
    ["toNat 1 == 1", "Succ 1", "toNat 1 + 1", "let f = 0 -> K | _ -> K\nf Zero", "elem Zero [0]"],
)
def test_mixing_nat_and_int_is_an_error(text):
    with pytest.raises(TypeCheckError, match=r"\(3 : Nat\)"):
        run(f":import int\n{text}")


@pytest.mark.parametrize("text", ["1 / 0", "0 % 0", "toNat (-1)", "fact (-1)", "pow 2 (-1)"])
def test_what_has_no_value_says_why(text):
    with pytest.raises(EvaluationError, match=r"division by zero|negative"):
        value(text)


def test_a_library_that_uses_int_leaves_its_importer_alone(tmp_path):
    (tmp_path / "debt.bf").write_text(":import int\nlet debt = 3 - 5\n")
    (tmp_path / "main.bf").write_text(
        ":import debt\ndebt\n(3 - 5, length [K] + fact 3)\ntoNat (abs debt) * 2\n(-2 : Int)"
    )
    results = Interpreter(types="strict").load(tmp_path / "main.bf")
    assert printed(results) == ["(-2 : Int)", "Pair 0 7", "4", "(-2 : Int)"]


def test_your_own_definition_is_never_replaced(tmp_path):
    (tmp_path / "mine.bf").write_text("let range = K\n")
    (tmp_path / "main.bf").write_text(":import int\n:import mine\nlet take = S\n(range, take)")
    assert printed(Interpreter().load(tmp_path / "main.bf")) == ["Pair K S"]


@pytest.mark.parametrize(
    ("definition", "warns"),
    [
        ("let f = 0 -> K | _ -> K", True),
        ("let f n = n == 0", True),
        ("let g = 0 -> 1 | _ -> 2\nlet f n = g n", True),
        ("let f n = (n, 1)", False),
        (":import int\nlet f n = n == 0", False),
    ],
)
def test_an_earlier_function_that_tests_for_a_nat_gets_a_warning(definition, warns):
    said = "".join(remarks(Interpreter().run(f"{definition}\n:import int\nf 0")))
    assert ("warning" in said and "numerals are of type Int" in said) == warns
