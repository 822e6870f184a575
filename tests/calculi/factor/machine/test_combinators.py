"""The machine against the reference reducer, with and without shortcuts, and with a tiny heap."""

import random
import statistics

import pytest

from bfcalc import LimitError
from bfcalc.calculi.factor import COMPILED
from bfcalc.calculi.factor.combinators import expand
from bfcalc.calculi.factor.equality import Unfolder, same
from bfcalc.calculi.factor.machine.evaluate import Evaluation
from bfcalc.calculi.factor.terms import App
from bfcalc.core.limits import Budget

from calculi.factor.samples import computations, core, random_program, reduced, show
from support import command_line, run

TINY = 8  # cells: the collector runs at almost every step
CUTOFF = 10**6


def normal_form(term, **options):
    with Budget(max_steps=10**7):
        return Evaluation(term, **options).normal_form(CUTOFF)


@pytest.mark.parametrize("free", ["", "uv"])
def test_normal_forms_agree_with_the_reference(free, work):
    for term, expected, _ in computations(120, free=free):
        for options in ({}, {"shortcuts": False}, {"nursery": TINY}):
            assert show(work.normal_form(term, **options)) == show(expected), show(term)
    assert statistics.median(work.steps) >= 10
    assert max(work.steps) >= 30
    assert work.collections >= 120


def test_values_have_the_reference_head_and_length():
    taken = 0
    for term, expected, steps in computations(150, "name"):
        value = Evaluation(term, rules_only=True, nursery=TINY).value()
        assert head_and_length(value) == (expected.head, expected.count)
        taken += steps
    assert taken >= 1500


def head_and_length(term):
    unfolder, length = Unfolder(), 0
    while isinstance(term := unfolder.root(term), App):
        term, length = term.left, length + 1
    return term, length


def test_calls_agree_with_their_combinators(work):
    rng, taken = random.Random(0), []
    while len(taken) < 100:
        text = random_program(rng) + rng.choice(["", " K", " (B S)", " u", " (Succ Zero) S"])
        term = core(text)
        if (outcome := reduced(term, steps=300)) and outcome[1] >= 5:
            assert show(work.normal_form(term)) == show(outcome[0]), text
            assert show(work.normal_form(term, nursery=TINY)) == show(outcome[0]), text
            taken.append(outcome[1])
    assert sum(taken) >= 3000
    assert work.collections >= 100


@pytest.mark.parametrize(
    "text",
    [
        "enact",
        "(f -> Pair (f 3) f) fact",
        "equal unblock unblock",
        "size (option 2)",
        "F (foldr add) K K",
        "Pair (map (x -> x + 1)) (enact 'enactSK)",
        "(f -> Pair (size f) (f (B K))) unblock",
        "let d = B K -> S | I in let f = B x -> x | d in F f K B",
        "fact 5",
    ],
)
def test_shortcuts_do_not_show_in_recursive_programs(text):
    plain = normal_form(core(text), rules_only=True)
    assert same(normal_form(core(text)), plain)
    assert same(normal_form(core(text), nursery=TINY), plain)


def test_a_call_shares_what_its_combinator_shares():
    def steps(text):
        with Budget() as budget:
            Evaluation(core(text)).normal_form(CUTOFF)
        return budget.steps

    once = steps("(f -> f 0) (x -> leq (fact 5) 200 x x)")
    assert steps("(f -> f (f (f (f 0)))) (x -> leq (fact 5) 200 x x)") < once + 50


def test_a_loop_that_keeps_nothing_alive_stays_small():
    stream = "let rec more x = Cons x (more x) in more K"
    loop = f"let rec go = Cons _ rest -> go rest | x -> x in go ({stream})"
    with pytest.raises(LimitError, match="steps"), Budget(max_steps=100_000) as budget:
        Evaluation(core(loop), nursery=64).normal_form(CUTOFF)
    assert budget.peak_nodes < 2000


def test_a_body_larger_than_the_nursery_is_built():
    text = f"(x -> B {'(x x) ' * 40}) K"
    assert show(normal_form(core(text), nursery=TINY)) == show(expand(core(f"B {'(K K) ' * 40}")))


@pytest.mark.parametrize(
    "text", ["Y I", "Y Y", "Y (x -> F x K K)", "let rec x = x in x", "Y (x -> E K x K K)"]
)
def test_a_term_that_needs_itself_is_called_a_loop(text):
    with pytest.raises(LimitError, match="loops"):
        run(text, types="off")


@pytest.mark.parametrize(
    ("text", "limit", "message"),
    [
        ("S I I (S I I)", {"steps": 1000}, "1,000 steps"),
        ("S I I (S I I)", {"timeout": 0.05}, "0.05 s"),
        ("(x -> x x x) (x -> x x x)", {"memory": 2}, "2 MB"),
        ("let rec go n = go (Succ n) in go 0", {"memory": 2}, "2 MB"),
    ],
)
def test_limits_stop_a_run(text, limit, message):
    with pytest.raises(LimitError, match=message):
        run(text, types="off", **limit)


def test_the_step_limit_is_exact():
    assert run("K (K S K) K", steps=2) == "S"
    with pytest.raises(LimitError):
        run("K (K S K) K", steps=1)


@pytest.mark.parametrize(
    ("text", "expected", "steps"),
    [("S I I K", "K K", 3), ("S I (K S) I", "S", 4), ("S I I (S I K)", "S I K", 9)],
)
def test_the_identity_among_combinators_is_one_step(text, expected, steps, work):
    assert same(work.normal_form(core(text), nursery=TINY), normal_form(core(expected)))
    assert work.steps == [steps]


def test_compiled_and_uncompiled_take_the_same_steps():
    script = (
        "let rec tak x y z = if x <= y then z else tak (tak (x - 1) y z) (tak (y - 1) z x) (z - 1)"
        """;; (tak 6 4 2, let xs = [1, 2] in xs ++ map Succ xs, "ab", unquote (enact '(K S K)))"""
    )
    compiled, source = (
        command_line("--stats", "-e", script, env={"BFCALC_UNCOMPILED": flag}) for flag in ("", "1")
    )
    assert compiled.stdout == source.stdout == 'Pair 1 (Pair [1, 2, 2, 3] (Pair "ab" S))\n'
    assert compiled.stderr.partition("nodes")[0] == source.stderr.partition("nodes")[0] != ""


def test_the_uncompiled_machine_runs_the_same_source():
    script = ["-e", "enact '(unquote 'K)", "-e", "fact 4", "-e", "unquote 'unquote", "-e", "Y Y"]
    uncompiled = {"BFCALC_UNCOMPILED": "1"}
    assert "not compiled" in command_line("--version", env=uncompiled).stdout
    assert ("not compiled" in command_line("--version").stdout) is not COMPILED
    result = command_line(*script, env=uncompiled)
    assert (result.stdout, result.returncode) == ("'K\n24\nunquote\n", 3)
