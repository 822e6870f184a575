"""A large function's combinator is built only when something looks at it."""

import pytest

from bfcalc import Interpreter
from bfcalc.calculi.factor import combinators
from bfcalc.calculi.factor.equality import same

from support import run


def words(count):
    return "let f = " + "".join(f'"word{i}" -> {i % 7} | ' for i in range(count)) + "_ -> 9\n"


def test_a_function_whose_combinator_passes_the_limit_still_runs(monkeypatch):
    monkeypatch.setattr(combinators, "MAX_DESUGARED_NODES", 30_000)
    assert run(words(150) + 'f "word149"\nf "other"\n(f "word3", true)') == "2\n9\nPair 3 true"


PROGRAM = """
let rec walk = [] -> 0 | 3 :: rest -> walk rest | x :: rest -> (let k = y -> y in k x) + walk rest
let uses = B x -> walk | other -> other
:desugar walk
:size uses
F (K (z -> walk [z])) K (a -> b -> b)
size 'walk
unquote (enact '(walk [3, 1]))
"""


@pytest.mark.parametrize("at_once", [12, 60, 300])
def test_nothing_can_tell_when_a_combinator_was_built(at_once, monkeypatch):
    expected = run(PROGRAM, raw=True, types="off")
    monkeypatch.setattr(combinators, "MOST_NODES_BUILT_AT_ONCE", at_once)
    assert run(PROGRAM, raw=True, types="off") == expected


def test_a_large_function_in_a_result_is_printed_by_name(monkeypatch):
    monkeypatch.setattr(combinators, "MOST_NODES_BUILT_AT_ONCE", 100)
    assert run(words(2) + "(f, 1)") == "Pair f 1"


def test_a_session_that_only_checks_has_the_same_combinators():
    text = "let tiny = \\f a b. f a b\nlet small x = x x\nlet f = y z -> y | tiny\n"
    text += "let g = y z -> z | small\nlet h = B y -> f | g"

    def combinator(check):
        interpreter = Interpreter(check=check)
        interpreter.run(text.replace(" =", " : untyped ="))
        return combinators.expand(interpreter._session.calculus.scope["h"].term)

    assert same(combinator(check=True), combinator(check=False))
