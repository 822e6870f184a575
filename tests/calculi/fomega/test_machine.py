"""The machine's collector, and how it counts the successors of a number."""

import pytest

from bfcalc import Interpreter, LimitError
from bfcalc.calculi.fomega.machine import driver, evaluate
from bfcalc.calculi.fomega.machine.encoding import SLACK

from support import printed, remarks

MANY_TYPES = "".join(rf"/\X{n}. " for n in range(50))
STATEMENTS = [
    "fact 5",
    "(fact 4, plus 30 five)",
    r"\n:Nat. plus 30 n",
    "norm Nat [fact 2]",
    r"unquote (forall A. A -> A) [/\A. \x:A. x]",
    "eval Bool [and true false]",
    rf"{MANY_TYPES} \f:Bot. f (X0 -> X1 -> Nat) (f X0) (f X1)",
    r"\f:Bot. f" + " (Nat -> Bot) (fact 3)" * 100,
    ":whnf pred (times 20 20)",
    ":graph --steps 150 matchNat (pred (pred (fact 4))) Nat 0 succ",
]


def outcome(statement):
    """What it prints, and in how many steps."""
    results = Interpreter("fomega", stats=True).run(statement)
    return printed(results), [each.split(" steps")[0] for each in remarks(results)]


@pytest.mark.parametrize("statement", STATEMENTS, ids=range(len(STATEMENTS)))
def test_collecting_often_changes_nothing(statement, monkeypatch):
    expected, collections = outcome(statement), []
    collect = driver.Evaluator._collect
    monkeypatch.setattr(driver, "FIRST_CELLS", 2 * SLACK)
    monkeypatch.setattr(driver, "_GROWTH", 2)
    monkeypatch.setattr(
        driver.Evaluator, "_collect", lambda *given: collections.append(collect(*given))
    )
    assert outcome(statement) == expected
    assert collections


@pytest.mark.parametrize("at_a_time", [1, 2, 7])
def test_successors_are_counted_across_batches(at_a_time, monkeypatch):
    monkeypatch.setattr(evaluate, "_SUCCESSORS_KEPT", at_a_time)
    session = Interpreter("fomega")
    for n in range(16):
        assert printed(session.run(f"plus {n} 1000000\ntimes {n} 3")) == [
            f"{n + 10**6}",
            f"{3 * n}",
        ]


def test_an_endless_number_is_counted_in_little_memory():
    session = Interpreter("fomega", memory=8, cutoff=20_000)
    (note,) = remarks(session.run("decl rec endless : Nat = succ endless;\nendless"))
    assert "a number above 200,000" in note


def test_a_growing_heap_stops_at_the_memory_limit():
    session = Interpreter("fomega", memory=4)
    with pytest.raises(LimitError, match="4 MB of memory"):
        session.run(r"decl rec grow : Nat -> Nat = \n. grow (succ n); grow 0")
