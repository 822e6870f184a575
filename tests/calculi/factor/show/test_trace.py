"""How calls, failed matches and recursion appear in a trace."""

import pytest

from bfcalc import EvaluationError, Interpreter, Trace

from support import remarks

PROGRAM = """\
let rec total xs = match xs with [] -> 0 | x :: rest -> x + total rest
let second xs = match xs with _ :: rest -> (match rest with y :: _ -> y | [] -> 0) | [] -> 0
let both a b = match (a, b) with (Some x, Some y) -> x | _ -> 0
let latter a b = match b with Some y -> y | None -> 0
let computed n = match pred n with 0 -> None | Succ m -> Some m
let local xs = let n = 1 in match xs with [] -> n | _ -> 0
let top (Some x) = x
let later = I None
"""


def steps(results):
    (trace,) = (each for each in results if isinstance(each, Trace))
    return [(step.before + step.redex + step.after, step.rule) for step in trace.steps]


def traced(text):
    return steps(Interpreter().run(f"{PROGRAM}:trace {text}"))


@pytest.mark.parametrize(
    ("term", "start"),
    [
        ("total [1]", [("total [1]", "total, case Cons x rest")]),
        ("total (I [])", [("total (I [])", "I"), ("total []", "total, case []"), ("0", "")]),
        (
            "second (1 :: I [2])",
            [
                ("second (Cons 1 (I [2]))", "I"),
                ("second [1, 2]", "second, case Cons _ rest, case Cons y _"),
            ],
        ),
        (
            "both (I None) (I None)",
            [("both (I None) (I None)", "I"), ("both None (I None)", "both, case _")],
        ),
        (
            "latter later later",
            [("latter later later", "definition of later"), ("latter later (I None)", "I")],
        ),
        ("local []", [("local []", "local, case []"), ("1", "")]),
        (
            "computed 1",
            [
                ("computed 1", "computed"),
                ("match pred 1 with ...", "pred, case Succ n"),
                ("match 0 with ...", "case 0"),
            ],
        ),
        ("total xs + 1", [("add (total xs) 1", "")]),
    ],
)
def test_a_call_never_shows_the_cases_of_its_match(term, start):
    assert traced(term)[: len(start)] == start


def test_a_match_in_the_traced_term_is_shown_whole():
    assert traced("match I 0 with 0 -> 1 | _ -> 2")[1] == ("(0 -> 1 | _ -> 2) 0", "case 0")


@pytest.mark.parametrize("order", ["normal", "applicative"])
@pytest.mark.parametrize(
    "term",
    ["total [1, 2]", "second [1, 2]", "both (Some 1) later", "computed 3", "length [1]", "5 - 2"],
)
def test_a_trace_ends_at_the_value(order, term):
    value = Interpreter().run(PROGRAM + term)[-1].text
    assert traced(f"--order {order} {term}")[-1] == (value, "")


@pytest.mark.parametrize(
    ("term", "last", "message"),
    [
        (
            "top None + 1",
            ("add (top None) 1", "top, no case matches"),
            "no case matches None in `top`",
        ),
        (
            "--order normal [top None]",
            ("[top None]", "top, no case matches"),
            "no case matches None in `top`",
        ),
        ("--all top None", ("NoMatch None", ""), "no case matches None"),
        ("--all F (NoMatch K) K K", ("F (NoMatch K) K K", "failure"), "no case matches K"),
        ("pred (NoMatch 1)", ("pred (NoMatch 1)", "failure"), "no case matches 1"),
        ("Some (NoMatch 1)", ("Some (NoMatch 1)", ""), "no case matches 1"),
    ],
)
def test_a_failed_match_ends_the_trace_as_an_error(term, last, message):
    with pytest.raises(EvaluationError) as caught:
        traced(term)
    assert (steps(caught.value.results)[-1], caught.value.message) == (last, message)


def test_a_failure_that_is_never_needed_is_no_error():
    assert traced("K 1 (top None)")[-1] == ("1", "")


@pytest.mark.parametrize(
    ("term", "value"),
    [
        ("--all --steps 2000 length [1]", "Succ Zero"),
        ("let rec f = 0 -> 7 | Succ n -> f n in f 1", "7"),
        ("Y (f -> 0 -> 7 | Succ n -> f n) 1", "7"),
    ],
)
def test_applicative_order_unfolds_y_only_to_use_it(term, value):
    assert traced(f"--order applicative {term}")[-1] == (value, "")


def test_a_recursion_that_is_left_folded_gets_a_note():
    results = Interpreter().run(":trace --order applicative Y (K 1)")
    assert "--order normal unfolds it" in remarks(results)[0]


def test_a_conditional_and_a_truth_value_take_one_step_each():
    assert traced("if not true then 1 else 2") == [
        ("cond (not true) 1 2", "cond"),
        ("not true 1 2", "not"),
        ("true false true 1 2", "true"),
        ("false 1 2", "false"),
        ("2", ""),
    ]
