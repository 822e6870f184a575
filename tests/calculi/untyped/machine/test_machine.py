"""The machine's collector, limits and loop detection, and the figures of Table 1."""

import re

import pytest

from bfcalc import Interpreter, LimitError
from bfcalc.calculi.untyped import COMPILED
from bfcalc.calculi.untyped.machine.compiler import Code
from bfcalc.calculi.untyped.machine.driver import Machine
from bfcalc.calculi.untyped.machine.evaluate import normal_form
from bfcalc.calculi.untyped.terms import church, same
from bfcalc.core.limits import Budget

from support import command_line, printed, remarks, run

compiled_only = pytest.mark.skipif(not COMPILED, reason="too slow for the uncompiled machine")


def term(text):
    return Interpreter("lambda").term(text)._inner


def steps(text):
    results = Interpreter("lambda").run(f":stats {text}")
    return printed(results)[0], int(re.search(r"[\d,]+", remarks(results)[0])[0].replace(",", ""))


def test_table_1():
    direct, through_e, through_r = map(
        steps, ["Ackermann 3", "E '(Ackermann 3)", "R '(Ackermann 3)"]
    )
    assert [direct[0], through_e[0], through_r[0]] == ["61", "61", "'61"]
    assert direct[1] == 3684
    assert direct[1] < through_e[1] < 35 * direct[1]
    assert through_e[1] < through_r[1] < 50 * direct[1]


def test_an_argument_is_evaluated_once():
    _, once = steps(r"(\x. x) (100 I I)")
    _, twice = steps(r"(\x. x x) (100 I I)")
    assert twice == once + 1


@pytest.mark.parametrize("nursery_cells", [6, 32, 128])
def test_both_collectors_keep_what_is_live(nursery_cells):
    program = term("E '(ack 2 3)")
    machine = Machine(Code(program).program, nursery_cells=nursery_cells)
    machine.run(cutoff=100)
    assert min(machine.collections) > 0
    assert same(normal_form(program, 100, nursery_cells=nursery_cells), church(9))


def test_a_long_stream_runs_in_a_small_heap():
    with Budget() as budget:
        normal_form(term("mul 200 200"), 10_000, nursery_cells=1024)
    assert budget.peak_nodes < 1024


def test_a_variable_far_up_the_env_is_found():
    names = [f"x{number}" for number in range(200)]
    text = rf"\{' '.join(names)}. x199 (x0 x1) (x70 x130) (\y. x139 y) (x140 x141)"
    assert run(rf"(\z. {text}) I", "lambda") == text


@compiled_only
def test_five_million_is_decoded_and_printed():
    assert run("mul 5 (pow 10 6)\n:assert it == 5000000", "lambda") == "5000000"
    written = run("mul 5 (pow 10 6)", "lambda", raw=True)
    assert written == "\\f. \\x. " + "f (" * 4_999_999 + "f x" + ")" * 4_999_999


def test_a_run_counts_as_one_node():
    assert run("mul 30 30", "lambda", cutoff=50) == "900"


@pytest.mark.parametrize("text", ["Y f", "Y K", r"Y \r. f r r", r"\h. Y h"])
def test_an_endless_normal_form_is_cut(text):
    results = Interpreter("lambda", cutoff=100).run(text)
    assert "..." in printed(results)[0]
    assert "may be endless" in remarks(results)[-1]


def test_looking_for_names_never_costs_the_start_of_an_endless_result():
    growing = r"((\x. x x x) (\x. x x x))"
    for settings in ({}, {"steps": 200}, {"raw": True}):
        (start,) = printed(Interpreter("lambda", cutoff=20, **settings).run(f"f P {growing}"))
        assert "..." in start


def test_the_step_limit_is_exact():
    assert run("Ackermann 3", "lambda", steps=3684) == "61"
    with pytest.raises(LimitError, match="3,683 steps"):
        run("Ackermann 3", "lambda", steps=3683)


@pytest.mark.parametrize(
    ("limit", "message"),
    [({"steps": 10_000}, "steps"), ({"timeout": 0.05}, "timeout"), ({"memory": 1}, "memory")],
)
def test_a_growing_term_stops_at_each_limit(limit, message):
    interpreter = Interpreter("lambda")
    interpreter.run("".join(f":set {key} {value}" for key, value in limit.items()))
    with pytest.raises(LimitError, match=message):
        interpreter.run(r"(\x. x x x) (\x. x x x)")


@pytest.mark.parametrize("text", [r"(\x. x x) (\x. x x)", "Y I", r"\z. z (Y (\f b. f b) z)"])
def test_a_state_that_recurs_is_called_a_loop(text):
    with Budget(max_steps=1_000_000), pytest.raises(LimitError, match="loops"):
        normal_form(term(text), 100, nursery_cells=256)


@pytest.mark.parametrize("text", ["20000 I true", "200 (200 I) true", "pow 2 12 not true"])
def test_a_long_run_is_not_called_a_loop(text):
    assert same(normal_form(term(text), 100, nursery_cells=60), term("true"))


def test_the_source_runs_uncompiled():
    arguments = ["--lang", "lambda", "--stats", "-e", "R '(Ackermann 2)"]
    source = command_line(*arguments, env={"BFCALC_UNCOMPILED": "1"})
    default = command_line(*arguments)
    assert source.stdout == default.stdout == "'7\n"
    assert source.stderr.split(" steps")[0] == default.stderr.split(" steps")[0]
