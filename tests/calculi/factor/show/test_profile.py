"""`:profile`."""

import pytest

from bfcalc import EvaluationError, LimitError

from support import printed, run


def rows(text):
    lines = run(text).split("definition and case\n")[1].splitlines()
    return [" ".join(line.split()) for line in lines]


def test_calls_are_counted_by_definition_and_case_busiest_first():
    assert rows(":profile fact 3") == [
        *("15 add", "6 0", "9 Succ m"),
        *("9 mul", "3 0", "6 Succ m"),
        *("4 fact", "1 0", "3 Succ n"),
    ]


def test_a_local_function_stands_under_its_definition():
    text = ":profile let rec last = [x] -> x | [] -> K | _ :: xs -> last xs in last [K, K, K]"
    assert rows(text) == [
        "the expression",
        "3 last",
        "1 [x]",
        "0 [] -- never reached",
        "2 Cons _ xs",
    ]


def test_a_function_that_a_definition_only_passes_on_is_not_called_by_its_name():
    found = rows("let f = map (0 -> 0 | n -> n)\n:profile f [0, 1, 2]")
    assert found[found.index("f") :][:3] == ["f", "1 0", "2 n"]


def test_a_definition_that_never_ran_is_just_named():
    assert rows("let f = 0 -> 1 | _ -> 2\n:profile K 1 f") == ["0 f -- never reached"]


def test_each_identity_function_has_its_own_count():
    assert rows("let same x = x\n:profile S same I (same K)") == ["2 same", "1 I"]


def test_a_run_that_meets_a_limit_has_a_profile():
    with pytest.raises(LimitError) as caught:
        run("let rec spin n = spin (Succ n)\n:profile spin 0", steps=1000)
    assert printed(caught.value.results)[0].endswith("  spin")


def test_a_free_variable_is_refused_since_nothing_would_be_counted():
    with pytest.raises(EvaluationError, match="`x` is free"):
        run(":profile pred x")
