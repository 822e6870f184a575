"""Generated matches on numbers, against a search through their values."""

import itertools
import random

from bfcalc import Interpreter

from support import remarks

VALUES = range(6)
PATTERNS = {
    **{str(n): {n} for n in range(4)},
    "_": set(VALUES),
    "Succ _": set(VALUES[1:]),
    "Succ 1": {2},
    "Succ (Succ _)": set(VALUES[2:]),
}


def test_the_warnings_are_those_that_the_values_call_for():
    rng, interpreter, outcomes = random.Random(1), Interpreter(types="off"), set()
    for _ in range(50):
        rows = [rng.choices(list(PATTERNS), k=2) for _ in range(rng.randint(1, 10))]
        matched = [set(itertools.product(PATTERNS[a], PATTERNS[b])) for a, b in rows]
        cases = " | ".join(f"({a}, {b}) -> 0" for a, b in rows)
        warnings = "".join(remarks(interpreter.run(f"let f = {cases}")))

        is_partial = len(set().union(*matched)) < len(VALUES) ** 2
        assert ("no case for" in warnings) == is_partial, cases
        covered = sum(any(row <= other for other in matched[:n]) for n, row in enumerate(matched))
        assert warnings.count("unreachable") == covered, cases
        outcomes.add((is_partial, covered > 0))
    assert outcomes >= {(True, True), (True, False), (False, True)}


def test_the_least_missing_number_is_named():
    cases = " | ".join(f"{n} -> 0" for n in range(30) if n != 17)
    assert "no case for 17\n" in remarks(Interpreter().run(f"let f = {cases}"))[0]
