"""`true` and `false` test a Bool in a case, and bind as parameters."""

import itertools
import random

import pytest

from bfcalc import EvaluationError, Interpreter

from support import printed, remarks, run

TRUTHS = ["true", "false"]


@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("map (function true -> 1 | false -> 0) [true, false]", "[1, 0]"),
        ("map (false -> 0 | true -> 1) [true, false]", "[1, 0]"),
        ("map (true -> false | _ -> true) [true, false]", "[false, true]"),
        ("map (fun b -> function true -> b | false -> 0) [7] == []", "false"),
        ("match 1 < 2 with true -> true | false -> false", "true"),
        ("map (Some true -> true | _ -> true) [Some false]", "[true]"),
        ("map (Some true -> true | Some false -> true | None -> false) [Some false]", "[true]"),
        ("case 2 < 1 of | true -> 1 | false -> 0", "0"),
        ("map (Some true -> 1 | Some false -> 2 | None -> 3) [Some false, None]", "[2, 3]"),
        ("map ([true] -> 1 | false :: _ -> 2 | _ -> 3) [[true], [false], []]", "[1, 2, 3]"),
        ("map ((true, n) if n > 1 -> n | _ -> 0) [(true, 2), (true, 1), (false, 2)]", "[2, 0, 0]"),
        ("unquote (enact '((true -> 1 | false -> 0) false))", "0"),
    ],
)
def test_a_case_tests(text, value):
    results = Interpreter(types="strict").run(text)
    assert (printed(results), remarks(results)) == ([value], [])


@pytest.mark.parametrize(
    "text",
    [
        r"\true false. true",
        "true -> false -> false",
        "fun true false -> false",
        "function true -> true",
        "(true, false) -> false true",
        "Zero -> true -> false -> true | true -> false -> false",
        "B true -> true | false -> false",
        "function Some true -> true | None -> 0",
        "function 0 -> 0 | true -> true",
        "function [] -> 0 | true :: false -> true false",
        "let (true, false) = (K, S) in true",
    ],
)
def test_a_parameter_binds(text):
    renamed = text.replace("true", "yes").replace("false", "no")
    results = Interpreter(types="off").run(f":desugar {text}")
    assert (printed(results), remarks(results)) == ([run(f":desugar {renamed}")], [])


def test_one_case_that_does_not_use_the_name_tests_it():
    assert "no case for false" in remarks(Interpreter().run("let f = function true -> 1"))[0]


def test_truth_tables_take_the_first_row_that_fits_and_know_what_they_lack():
    rng, interpreter, outcomes = random.Random(1), Interpreter(types="strict"), set()
    for _ in range(20):
        rows = [rng.choices([*TRUTHS, "_"], k=2) for _ in range(rng.randint(2, 4))]
        cases = " | ".join(f"({a}, {b}) -> {n}" for n, (a, b) in enumerate(rows))
        warnings = "".join(remarks(interpreter.run(f"let f = function {cases}")))
        lacking = []
        for a, b in itertools.product(TRUTHS, repeat=2):
            fitting = [n for n, row in enumerate(rows) if row[0] in (a, "_") and row[1] in (b, "_")]
            if fitting:
                assert printed(interpreter.run(f"f ({a}, {b})")) == [str(fitting[0])], cases
            else:
                lacking.append((a, b))
                with pytest.raises(EvaluationError, match="no case matches"):
                    interpreter.run(f"f ({a}, {b})")
        assert ("no case for" in warnings) == bool(lacking), cases
        outcomes.add(bool(lacking))
    assert outcomes == {True, False}
