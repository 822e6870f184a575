"""A picture says how many steps the machine took, so that a front can step through them."""

import pytest

from bfcalc import Interpreter


@pytest.mark.parametrize(
    ("lang", "statement", "steps"),
    [
        ("bf", ":tree K S K", None),
        ("bf", ":graph K S K", 0),
        ("bf", ":graph --steps 100 K S K", 1),
        ("bf", ":graph --steps 100 S I I (S I I)", 100),
        ("lambda", ":graph --steps 100 K I I", 2),
        ("lambda", r":graph --steps 100 (\x. x x) (\x. x x)", 100),
        ("archon", r":graph --steps 100 (\n x. x) (\n y. y)", 1),
        ("fomega", r":graph --steps 100 (\x:Nat. x) (succ 1)", 2),
    ],
)
def test_steps_taken(lang, statement, steps):
    assert Interpreter(lang).run(statement)[-1].steps == steps
