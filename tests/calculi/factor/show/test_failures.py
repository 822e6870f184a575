"""A failure names the user's own definitions that led to it."""

import re

import pytest

from bfcalc import EvaluationError, Front, Interpreter
from bfcalc.calculi.factor.show import callers

CHAIN = """\
:import lists
let f xs = head xs + 1
let g xs = f xs * 2
let h xs = g (tail xs)
"""
TREES = "data Tree = Leaf | Node Nat\nlet top (Node x) = x\n"


def failure(text, **settings):
    with pytest.raises(EvaluationError) as caught:
        Interpreter(**settings).run(text, "a.bf")
    return caught.value


def names(text, **settings):
    return re.findall(r"(?m)^(?:in|called from) `(\w+)`", failure(text, **settings).hint)


def test_the_definitions_come_innermost_first_with_their_places():
    error = failure(CHAIN + "h [1]")
    assert error.message == "head: the list is empty"
    assert error.hint.splitlines() == [
        "in `f`, at a.bf:2:5",
        "called from `g`, at a.bf:3:5",
        "called from `h`, at a.bf:4:5",
    ]


@pytest.mark.parametrize(
    "statement",
    [
        "[1, h [1]]",
        ":assert h [1] == 0",
        ":whnf h [1]",
        ":trace h [1]",
        "sum (map h [[1, 2], [1]])",
    ],
)
def test_every_way_of_running_a_term_says_where(statement):
    assert names(CHAIN + statement) == ["f", "g", "h"]


@pytest.mark.parametrize("optimise", [False, True])
def test_a_failed_match_is_named_once(optimise):
    error = failure(TREES + "let a t = top t + 1\na Leaf", optimise=optimise)
    assert error.message == "no case matches Leaf in `top`"
    assert error.hint.splitlines()[3:] == ["called from `a`, at a.bf:3:5"]


@pytest.mark.parametrize(
    ("program", "expected"),
    [
        # It is the call that failed, and not another one of the same function.
        ("let good n = f [n]\nlet bad n = f []\ngood 1 + bad 1 + good 2", ["f", "bad"]),
        # The function that asks for the value is not the one that made the call.
        ("let double n = n + n\nlet k xs = double (head xs)\nk []", ["k"]),
        ("let rec down = 0 -> f [] | Succ n -> down n\ndown 5000", ["f", "down"]),
        ("let rec a = 0 -> f [] | Succ n -> b n and b n = a n\nb 3", ["f", "a", "b"]),
        ("let rec a = 0 -> f [] | Succ n -> b n and b n = a n\na 3", ["f", "a"]),
        ("let value = f []\nlet k n = n + value\nk 1", ["f", "value", "k"]),
        ("let f = 1\nh [1]", ["f", "g", "h"]),
        ("let ratio n = 1 / n\nratio 0", ["ratio"]),
        (":import int\nlet ratio n = 1 / n\nlet k n = ratio (n - 1)\nk 1", ["ratio", "k"]),
        ("head []", []),
    ],
)
def test_the_chain_follows_the_calls_as_they_are_written(program, expected):
    assert names(CHAIN + program) == expected


def test_a_library_of_the_users_counts_as_their_own(tmp_path):
    (tmp_path / "mine.bf").write_text(CHAIN)
    (tmp_path / "main.bf").write_text(":import mine\ng []")
    with pytest.raises(EvaluationError) as caught:
        Interpreter().load(tmp_path / "main.bf")
    assert caught.value.hint.splitlines()[0] == f"in `f`, at {tmp_path / 'mine.bf'}:2:5"


def test_a_long_chain_keeps_its_two_ends():
    chain = "".join(f"let c{n + 1} x = c{n} x\n" for n in range(40))
    lines = failure(CHAIN + "let c0 x = f x\n" + chain + "c40 []").hint.splitlines()
    assert lines[0].startswith("in `f`")
    assert lines[-2:] == ["... 31 more ...", "called from `c40`, at a.bf:45:5"]


def test_the_second_run_is_bounded(monkeypatch):
    monkeypatch.setattr(callers, "MOST_SECONDS", 0)
    error = failure(CHAIN + "h [1]")
    assert error.message == "head: the list is empty"
    assert "too long to repeat" in error.hint


def test_a_failure_that_is_not_reported_is_not_run_again(monkeypatch):
    rewritings = []
    monkeypatch.setattr(callers, "_mutual_functions", lambda _: rewritings.append(1) or {})
    bf = Interpreter()
    bf.run(CHAIN + ":forall --cases 20 (xs : List Nat). f xs == f xs")
    assert not rewritings
    with pytest.raises(EvaluationError):
        bf.run("f []")
    assert len(rewritings) == 1


class Prompt(Front):
    interactive = True

    def __init__(self):
        self.lines = []

    def show(self, result):
        self.lines.append(result.text)


def test_at_a_prompt_enact_says_how_to_finish_its_result():
    prompt = Prompt()
    Interpreter(front=prompt).run(":enact 2 + 2\n:enact K S K\n:enact I 2")
    value, note, *others = prompt.lines
    assert (value, others) == ("Succ '(add 1 2)", ["'S", "2"])
    assert Interpreter().run(re.search("`(.*)`", note)[1])[-1].text == "4"
    assert len(Interpreter().run(":enact 2 + 2")) == 1
