"""The partial evaluator in prelude/mix.bf."""

import random

import pytest

from bfcalc import BfcalcError, Interpreter
from bfcalc.calculi.factor.machine.evaluate import Evaluation
from bfcalc.calculi.factor.terms import App, B
from bfcalc.core.limits import Budget

from calculi.factor.machine import programs
from support import ROOT, printed, run

SUBJECTS = ROOT / "tests/benchmarks/programs/subjects.bf"

MORE_SUBJECTS = """
let rec loop n = loop n
let rec count_up n x = if n > x then n else count_up (Succ n) x
let rec dot = [] -> (_ -> 0) | a :: as -> ([] -> 0 | b :: bs -> b * a + dot as bs)
let rec raise x n = match n with 0 -> 1 | Succ m -> x * raise x m
let rec fast n x =
  if n == 0 then 1
  else if n % 2 == 0 then (let y = fast (n / 2) x in y * y)
  else x * fast (n - 1) x
"""


@pytest.fixture(scope="module")
def interpreter():
    interpreter = Interpreter(types="off", steps=30_000_000, length=None)
    interpreter.run(":import mix\n:import lists")
    interpreter.run(SUBJECTS.read_text() + MORE_SUBJECTS + programs.DEFINITIONS)
    return interpreter


def result(interpreter, text):
    (line,) = printed(interpreter.run(text))
    return line


@pytest.mark.parametrize(
    ("program", "static", "residual"),
    [
        ("power", "3", "x -> x * (x * (x * 1))"),
        ("(n -> x -> raise x n)", "2", "x -> x * (x * 1)"),
        ("fast", "5", "x -> let y = x * 1 in let z = y * y in x * (z * z)"),
        ("(s -> x -> x :: reverse s)", "[1, 2, 3]", "x -> [x, 3, 2, 1]"),
        ("(s -> x -> x + fact s)", "3", "x -> x + 6"),
        (
            "dot",
            "[1, 2]",
            "[] -> 0 | x :: y -> x * 1 + (match y with [] -> 0 | z :: _ -> z * 2 + 0)",
        ),
        ("run", "prog", "x -> let y = x + 2 in match pred x with 0 -> y | _ -> pred y + (y + x)"),
    ],
)
def test_the_static_work_is_done(interpreter, program, static, residual):
    assert result(interpreter, f":sugar unquote (specialise '{program} '{static})") == residual


def test_it_ends_on_a_static_loop(interpreter):
    residual = "specialise '(s -> x -> if x then 0 else loop s) '3"
    assert result(interpreter, f":sugar {residual}") == "'(x -> x 0 (loop 3))"
    assert result(interpreter, f"unquote ({residual}) true") == "0"


def test_it_ends_on_a_growing_counter(interpreter):
    assert result(interpreter, "isquote (specialise 'count_up '1)") == "K"
    assert result(interpreter, "map (unquote (specialise 'count_up '1)) [0, 5]") == "[1, 6]"


@pytest.mark.parametrize("program", ["(s -> x -> s / x)", "(s -> 0 -> (Succ n -> n) s | _ -> 1)"])
def test_a_failure_waits_until_run_time(interpreter, program):
    residual = f"specialise '{program} '0"
    assert result(interpreter, f"isquote ({residual})") == "K"
    assert result(interpreter, f"unquote ({residual}) 1") == result(interpreter, f"{program} 0 1")
    with pytest.raises(BfcalcError, match=r"division by zero|no case matches 0"):
        interpreter.run(f"unquote ({residual}) 0")


def test_a_match_with_many_cases_does_not_multiply(interpreter):
    """Each case has three copies of those after it, unless the residual shares them."""

    def operators(cases):
        row = " | ".join(f"Some {n} -> s + {n}" for n in range(cases))
        program = f"(s -> {row} | _ -> s)"
        residual = interpreter.run(f"specialise '{program} '1")[0].term._inner.term
        return residual.size / interpreter.term(f"'{program}")._inner.term.size

    assert operators(8) < 1.5


def test_a_residual_gives_what_the_program_gives(interpreter):
    """Many of the programs take functions apart, and would notice a changed combinator."""
    rng, smaller = random.Random(0), 0
    values = {"n": ["0", "2", "3"], "l": ["[]", "[1, 0, 2]"]}
    for _ in range(20):
        variables = rng.choice([("n1", "l1"), ("l1", "n1"), ("n1", "n2")])
        body = programs.random_text(rng, rng.choice([programs.NAT, programs.LIST]), variables, 3)
        p = f"({' -> '.join(variables)} -> {body})"
        s, d = (rng.choice(values[each[0]]) for each in variables)
        checks = (
            f"unquote special {d} == {p} {s} {d}",
            f"unquote (mix '{p} '{s}) {d} == {p} {s} {d}",
            "isquote special",
            f"size special < size '{p}",
        )
        listed = ", ".join(f"if {each} then 1 else 0" for each in checks)
        outcome = result(interpreter, f"let special = specialise '{p} '{s} in [{listed}]")
        assert outcome in ("[1, 1, 1, 1]", "[1, 1, 1, 0]"), p
        smaller += outcome == "[1, 1, 1, 1]"
    assert smaller >= 12


def test_only_specialise_itself_is_taken_on_trust():
    source = (ROOT / "prelude/mix.bf").read_text()
    interpreter = Interpreter(types="strict")
    interpreter.run(source.replace("let specialise : untyped = specialise_with 'I", ""))
    assert "untyped" not in source.replace("let specialise : untyped", "")
    assert printed(interpreter.run(":type mix\n:type specialise_with")) == [
        "forall X Y. (X -> Y) -> X -> Y",
        "forall X Y Z. (forall W V. W -> V) -> (X -> Y -> Z) -> X -> Y -> Z",
    ]


def test_its_helpers_are_private():
    assert run(":import mix\napply value", types="off") == "apply value"


# Steps, with each of the seven rules as one


def unquoted(quotation):
    if not isinstance(quotation, App):
        return quotation
    if quotation.left is B:
        return quotation.right
    return App(unquoted(quotation.left), unquoted(quotation.right))


def run_as_combinators(interpreter, quotation, argument):
    """The steps and the result of the quoted function on the argument."""
    function = unquoted(interpreter.run(quotation)[-1].term._inner.term)
    call = function(interpreter.term(argument)._inner.term)
    with Budget(10**6) as budget:
        value = Evaluation(call, shortcuts=False).normal_form(10**5)
    return budget.steps, value.digest


@pytest.mark.parametrize("argument", "0123")
def test_the_specialised_interpreter_takes_an_eighth_of_the_steps(interpreter, argument):
    plain, expected = run_as_combinators(interpreter, "'(run prog)", argument)
    special, found = run_as_combinators(interpreter, "specialise 'run 'prog", argument)
    assert found == expected
    assert 8 * special <= plain


@pytest.mark.parametrize(
    ("program", "argument"),
    [
        ("fact", "4"),
        ("pred", "3"),
        ("add 2", "3"),
        ("x -> x * x + x", "4"),
        ("x -> let y = x + x in y * y", "2"),
        ("x -> if x > 2 then x else 0", "4"),
        ("x -> x / 2", "7"),
        ("x -> x % 3", "7"),
        ("power 3", "2"),
        ("run prog", "3"),
        ("reverse", "[1, 2, 3]"),
        ("sum", "[1, 2, 3]"),
        ("length", "[1, 2]"),
        ("map fact", "[2, 3]"),
        ("filter (x -> x > 1)", "[1, 2, 3]"),
        ("xs -> xs ++ xs", "[1, 2]"),
        ("take 2", "[1, 2, 3]"),
        ("sort", "[3, 1, 2]"),
        ("size", "[1, 2]"),
        ("x -> x == [1, 2]", "[1, 2]"),
        ("x :: y :: _ -> x + y | [x] -> x | [] -> 0", "[1, 2]"),
        ("x -> take 3 (iterate Succ x)", "1"),
        ("p -> (snd p, fst p)", "(1, 2)"),
        ("unquote", "'(S K K 1)"),
        ("enact", "'(S K K 1)"),
    ],
)
def test_it_is_jones_optimal_for_unquote(interpreter, program, argument):
    plain, expected = run_as_combinators(interpreter, f"'({program})", argument)
    special, found = run_as_combinators(interpreter, f"specialise 'unquote ''({program})", argument)
    assert found == expected
    assert 0 < special <= plain
