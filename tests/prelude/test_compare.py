"""`compare` against Python's order, and the generic functions on every shipped quotation."""

import json
import random

import pytest

from bfcalc import EvaluationError, Interpreter
from bfcalc.core.libraries import shipped_path

from support import printed, remarks, run


def written(value):
    if isinstance(value, tuple):
        return f"({', '.join(map(written, value))})"
    if isinstance(value, list):
        return f"[{', '.join(map(written, value))}]"
    return json.dumps(value, ensure_ascii=False)


@pytest.mark.parametrize(("library", "least"), [("lists", 0), ("int", -9)])
def test_values_sort_as_in_python(library, least):
    rng, interpreter = random.Random(1), Interpreter(types="strict")
    interpreter.run(f":import {library}")

    def number():
        return rng.randint(least, 9)

    def string():
        return "".join(rng.choices("abcZ 0é", k=rng.randint(0, 3)))

    def numbers():
        return [number() for _ in range(rng.randint(0, 3))]

    for make in number, string, numbers, lambda: (rng.random() < 0.5, string(), number()):
        values = [make() for _ in range(12)]
        assert values != sorted(values)
        claim = f"sortWith compare {written(values)} == {written(sorted(values))}"
        assert printed(interpreter.run(claim)) == ["true"], claim


DATA = ":import lists\ndata Colour = Red | Green | Blue\ndata Shape = Box Nat Nat | Dot\n"


def test_data_goes_by_the_number_of_fields_or_by_the_order_given():
    shapes = "[Box 2 1, Dot, Box 1 2]"
    assert run(f"{DATA}sortWith compare {shapes}") == "[Dot, Box 1 2, Box 2 1]"
    assert run(f"{DATA}sortWith (compareIn [Box 0 0, Dot]) {shapes}") == "[Box 1 2, Box 2 1, Dot]"
    by_colour = "sortWith (compareIn [Red, Green, Blue]) [[Blue], [Red, Green], [Red], []]"
    assert run(DATA + by_colour) == "[[], [Red], [Red, Green], [Blue]]"


def test_constructors_with_no_known_order_are_refused():
    with pytest.raises(EvaluationError, match="compareIn"):
        run(f"{DATA}compare Red Blue")


@pytest.mark.parametrize("library", ["lists", "text", "int", "enactors"])
def test_a_library_loads_with_no_warning(library):
    with open(shipped_path(library, ".bf"), encoding="utf-8") as file:
        assert remarks(Interpreter().run(file.read())) == []


@pytest.mark.parametrize("term", ["(/)", "(%)", "(x if x -> 1)", "(true -> 1 | false -> 0)"])
def test_a_quotation_that_holds_a_failure_can_be_looked_at(term):
    assert run(f"isquote '{term}\nsize '{term} > 0", types="off") == "K\nK"


def test_the_failure_still_happens_when_it_is_run():
    assert run("unquote '(/) 7 2") == "3"
    with pytest.raises(EvaluationError, match="division by zero"):
        run("unquote '(/) 7 0")
