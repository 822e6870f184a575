"""The seven rules and the three orders."""

import pytest

from bfcalc import Interpreter
from bfcalc.calculi.factor.combinators import expand
from bfcalc.calculi.factor.reduce import reductions

from calculi.factor.samples import core, show
from support import remarks, run


def sequence(text, order="name"):
    return [
        (show(term), redex and redex.contraction.rule)
        for (term, redex), _ in zip(reductions(expand(core(text)), order), range(9), strict=False)
    ]


@pytest.mark.parametrize(
    ("redex", "rule", "result"),
    [
        ("Y t", "Y", "t (Y t)"),
        ("K s t", "K", "s"),
        ("S s t u", "S", "s u (t u)"),
        ("F K s t", "F operator", "s"),
        ("F Zero s t", "F operator", "s"),
        ("F (S p q) s t", "F compound", "t (S p) q"),
        ("F (B p q r w v) s t", "F compound", "t (B p q r w) v"),
        ("E K K s t", "E same", "s"),
        ("E Nil Nil s t", "E same", "s"),
        ("E K S s t", "E different", "t"),
        ("E (K K) (K K) s t", "E different", "t"),
    ],
)
def test_rule(redex, rule, result):
    assert sequence(redex) == [(redex, rule), (result, None)]


@pytest.mark.parametrize("text", ["F x s t", "F (x y) s t", "E K x s t", "B (K a b)", "S (K a b)"])
def test_no_step_by_name(text):
    assert sequence(text) == [(text, None)]


def test_f_and_e_evaluate_what_they_inspect():
    assert sequence("F (K K a) s t")[1] == ("F K s t", "F operator")
    assert [term for term, _ in sequence("E (K K a) (K K b) s t")] == [
        "E (K K a) (K K b) s t",
        "E K (K K b) s t",
        "E K K s t",
        "s",
    ]


def test_orders_differ_on_an_unused_argument():
    assert sequence("K (B (K a b)) (K c d)", "normal")[1][0] == "B (K a b)"
    assert sequence("K (B (K a b)) (K c d)", "normal")[2] == ("B a", None)
    assert sequence("K a (K c d)", "applicative")[1] == ("K a c", "K")


def test_a_trace_that_stops_at_a_head_normal_form_says_so():
    def notes(command):
        return remarks(Interpreter().run(command))

    assert "--order normal" in notes(":trace 2 + 1")[0]
    assert notes(":trace --all K (I K)") == notes(":trace 2 + 1")
    assert notes(":trace --order normal 2 + 1") == notes(":trace 0 + 1") == []


def test_a_call_of_a_mutually_recursive_function_is_one_step():
    functions = "let rec even = 0 -> K | Succ n -> odd n and odd = 0 -> K I | Succ n -> even n"
    assert run(f"{functions}\n:trace even 2").splitlines()[::2] == [
        "   even 2",
        "-> odd 1",
        "-> even 0",
        "-> K",
    ]


def test_enact_says_briefly_why_it_is_stuck():
    results = Interpreter().run(":enact S K K f K")
    assert (
        remarks(results)[-1] == "note: the enactor is stuck: it needs the value of f, which is free"
    )
    assert sum(len(each.text) for each in results) < 500
