"""Compiled functions against the combinators that they stand for."""

import random
import statistics
from collections import namedtuple
from contextlib import suppress

import pytest

from bfcalc import Interpreter, LimitError
from bfcalc.calculi.factor.equality import same
from bfcalc.calculi.factor.machine import builder, driver
from bfcalc.calculi.factor.machine.evaluate import Evaluation
from bfcalc.calculi.factor.terms import App, Function, Named
from bfcalc.core.limits import Budget

from calculi.factor.machine.programs import DEFINITIONS, LIST, NAT, PAIR, UNARY, random_text
from calculi.factor.samples import core
from support import printed, run

TINY = 8  # cells

Program = namedtuple("Program", "interpreter text term expected steps")


# All of a function's body is compiled. Outside one, only the calls that pass a function are.
INSIDE = "I (n -> l -> u -> {}) 2 [1, 3] (x -> x + x)"
OUTSIDE = "let n = 2 in let l = [1, 3] in let u x = x + x in {}"


def generated(seed, count, place=INSIDE):
    """Programs whose combinators take from 200 to 100,000 steps, with their normal forms."""
    rng, interpreter = random.Random(seed), Interpreter(types="off")
    interpreter.run(DEFINITIONS)
    while count:
        kind = rng.choice([NAT, NAT, NAT, LIST, LIST, PAIR, UNARY])
        text = place.format(random_text(rng, kind, ("n", "l", "u"), depth=5))
        term = interpreter.term(text)._inner.term
        expected = None
        with suppress(LimitError), Budget(max_steps=100_000) as budget:
            expected = Evaluation(term, rules_only=True).normal_form(10**6)
        if expected is not None and budget.steps >= 200:
            count -= 1
            yield Program(interpreter, text, term, expected, budget.steps)


@pytest.mark.parametrize(("seed", "place"), list(enumerate([INSIDE] * 3 + [OUTSIDE] * 2)))
def test_generated_programs_agree_with_their_combinators(seed, place, work):
    for program in generated(seed, 65, place):
        assert same(work.normal_form(program.term, nursery=TINY), program.expected), program.text
        assert work.steps[-1] <= program.steps, program.text
    assert statistics.median(work.steps) >= 20
    assert work.collections >= 500


def test_generated_programs_agree_with_their_desugar_output(work):
    for interpreter, text, term, _, _ in generated(3, 12):
        [written_out] = printed(interpreter.run(f":desugar {text}"))
        combinator = interpreter.term(written_out)._inner.term
        assert combinator.is_combinator
        assert same(work.normal_form(term, nursery=TINY), work.normal_form(combinator)), text
    assert sum(work.steps) >= 3000


def test_a_compiler_out_of_effort_builds_the_same_values(work, monkeypatch):
    monkeypatch.setattr(builder, "BASIC_EFFORT", 10)
    monkeypatch.setattr(builder, "EFFORT_PER_NODE", 1)
    for program in generated(4, 40):
        assert same(work.normal_form(program.term, nursery=TINY), program.expected), program.text
    assert work.collections >= 500


@pytest.mark.parametrize("held", [1, 2, 3, 7])
@pytest.mark.parametrize("fields", [1, 2, 3, 7])
def test_data_takes_a_thunks_place_only_if_it_fits(held, fields):
    numbers = [str(each) for each in range(1, held + 1)]
    parameters = "".join(f"x{each} -> " for each in numbers)
    data = "Wide" + f" x{held}" * fields
    thunk = f"K ({data}) (x{' x'.join(numbers)})"
    text = f"I ({parameters}[{thunk}, {thunk}, {thunk}]) {' '.join(numbers)}"
    shown = run(f"data Wide = Wide{' Nat' * fields} ;; {text}", types="off")
    assert shown == "[{0}, {0}, {0}]".format(data.replace("x", ""))


@pytest.mark.parametrize(
    ("body", "expected"),
    [
        ("map (Pair x) ys", "[Pair 7 1, Pair 7 2]"),
        ("map (Three x x) ys", "[Three 7 7 1, Three 7 7 2]"),
        ("let c = Three x in map (y -> c y y) ys", "[Three 7 1 1, Three 7 2 2]"),
        ("let c = Pair x in map (_ -> c) ys", "[Pair 7, Pair 7]"),
        ("let c = Pair x in map (y -> F c K (_ -> a -> a + y)) ys", "[8, 9]"),
        ("let c = Pair x in let rec go = [] -> c 0 | Cons _ r -> go r in go ys", "Pair 7 0"),
        ("let c = Pair x in F (y -> K (c y)) K K", "S (K K)"),
        ("let c = Pair x in F (y -> K (c y)) K (K I)", "Pair 7"),
    ],
)
def test_a_function_keeps_a_constructor_that_awaits_arguments(body, expected):
    definitions = f"data Three = Three Nat Nat Nat ;; let f x ys = {body}"
    assert run(f"{definitions} ;; f 7 [1, 2]", types="off") == expected


def steps(text):
    with Budget() as budget:
        Evaluation(core(text)).normal_form(10**6)
    return budget.steps


@pytest.mark.parametrize(
    "function",
    [
        "I (x -> y -> if {costly} then y else 0) 6",
        "I (x -> let c = {costly} in y -> c y 0) 6",
        "I (x -> I (c -> y -> c y 0) ({costly})) 6",
        "I (x -> let f a b = a b 0 in f ({costly})) 6",
        "I (x -> let rec go = 0 -> {costly} 0 0 | Succ k -> go k in go) 6",
        "I (Succ x -> y -> {costly} y 0) 7",
        "I (x -> let f y = {costly} y 0 in z -> f (f z)) 6",
        "I (x -> S (c -> d -> y -> c (d y 0) 0) I ({costly})) 6",
    ],
)
def test_work_on_an_early_argument_is_done_once(function):
    costly = "leq (fact x) (fact x)"
    function = function.format(costly=costly)
    once = steps(f"I (x -> {costly}) 6")
    assert once > 1000
    assert once < 1.1 * steps(f"I (f -> f 1 + f 1 + f 1 + f 1) ({function})") < 1.5 * once


@pytest.mark.parametrize(
    "use",
    [
        "filter {} numbers",
        "I (xs -> filter {} xs) numbers",
        "let keep = filter {} in keep numbers",
    ],
)
def test_a_function_that_is_passed_outside_all_functions_is_inlined(use):
    test = "(Zero -> true | _ -> false)"
    program = "let numbers = take 1000 (Y (Cons 1)) in " + use
    hidden = steps(program.format(f"(K {test} K)"))
    assert steps(program.format(test)) < hidden - 900


def test_a_call_that_passes_a_function_is_made_once():
    shared = "let c = foldr (x -> y -> leq x x && y) true [fact 6] in "
    once = steps(shared + "c")
    assert 700 < once <= steps(shared + "[c, c, I (f -> f c) I]") < 1.1 * once


@pytest.mark.parametrize(
    "loop",
    [
        "let rec go x = go x in go K",
        "let rec go x y = go y x in go K S",
        "let rec go y = K -> go y y | x -> x in go K K",
        "let rec go = Pair a b -> go (Pair b a) | x -> x in go (Pair K S)",
        "let rec go x = (K -> go x | y -> y) (F x x x) in go K",
        "I (w -> w w) (w -> w w)",
        "let rec go = Cons _ rest -> go rest | x -> x in go (Y (Cons K))",
        "filter (_ -> false) (let rec more x = Cons x (more x) in more 0)",
    ],
)
@pytest.mark.parametrize("limit", [{"steps": 20_000}, {"timeout": 0.05}])
def test_limits_stop_a_loop_that_keeps_nothing(loop, limit):
    with pytest.raises(LimitError, match=f"--{next(iter(limit))}"):
        run(loop, types="off", memory=8, **limit)


@pytest.mark.parametrize(
    "text", ["let rec deep x = pred (deep x) in deep 0", "let rec go n = go (Succ n) in go 0"]
)
def test_memory_limits_say_whose_they_are(text, monkeypatch):
    with pytest.raises(LimitError, match=r"4 MB of memory \(--memory\)"):
        run(text, memory=4)
    monkeypatch.setattr(driver, "MOST_CELLS", 1 << 20)
    with pytest.raises(LimitError, match="the most the machine can use"):
        run(text, memory=4200)


@pytest.mark.parametrize(
    "text",
    [
        "let rec f x = f x in F f K K",
        "I (x -> let rec y = pred y + x in y) 1",
        "let rec a = Succ (pred (pred a)) in a",
    ],
)
def test_a_value_that_needs_itself_is_called_a_loop(text):
    with pytest.raises(LimitError, match="loops"):
        run(text, types="off", steps=10**6)


@pytest.mark.parametrize(
    "text",
    [
        "let xs = iterate I K in I (n -> last n xs) (200 * 200)",
        "I (n -> last n (iterate I K)) (200 * 200)",
        "let xs = iterate I K in (let go f ys = f (200 * 200) ys in go last xs)",
        "let f n = (K -> 1 | _ -> 0) (last n (iterate I K)) in Succ (f (200 * 200))",
    ],
)
def test_a_constant_list_is_freed_as_it_is_consumed(text):
    last = "let rec last = Zero -> (Cons x _ -> x) | Succ n -> (Cons K xs -> last n xs) in "
    with Budget() as budget:
        Evaluation(core(last + text), nursery=64).normal_form(10**6)
    assert budget.steps > 40_000
    assert budget.peak_nodes < 10_000


def test_a_growing_result_does_not_make_its_stream_old(monkeypatch):
    stream = "take (150 * 150) (let rec xs = append [1, 1, 1, 1, 1] (Cons 0 xs) in xs)"
    term = core(f"length (filter (Zero -> true | _ -> false) ({stream}))")

    def peak_nodes(grace):
        monkeypatch.setattr(driver, "GRACE", grace)
        with Budget() as budget:
            Evaluation(term, nursery=512).normal_form(10**6)
        return budget.peak_nodes

    assert peak_nodes(16) < 0.7 * peak_nodes(10**6)


def test_looking_inside_a_function_does_not_slow_its_calls():
    work = "leq (f (fact 5)) (fact 6)"
    twice = "let rec twice = Zero -> 0 | Succ n -> Succ (Succ (twice n)) in "
    looked = steps(f"{twice} I (f -> F f K (_ -> _ -> {work})) twice")
    assert looked < steps(f"{twice} I (f -> {work}) twice") + 50


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("I (x -> " + "Succ (pred (" * 1500 + "x" + "))" * 1500 + ") 1", "1"),
        ("I (x -> length [" + ", ".join(["x"] * 2000) + "]) 1", "2000"),
        ("I (x -> " + "if leq x 0 then 0 else " * 600 + "x) 1", "1"),
        ("I (x -> " + "let x = pred (Succ x) in " * 600 + "x) 1", "1"),
        ("I (" + " | ".join(f"{n} -> {n + 1}" for n in range(60)) + " | _ -> 0) 59", "60"),
        ("I (x -> (B _ -> 1 | _ -> 2) " + "'" * 40 + "(K x)) K", "2"),
    ],
    ids=["deep", "long", "ifs", "lets", "cases", "quotations"],
)
def test_a_huge_function_compiles(text, expected):
    assert run(text, types="off") == expected


def test_cases_are_counted_on_request():
    term = core("leq 7 (fact 3)")
    evaluation = Evaluation(term, counting=True)
    evaluation.normal_form(100)
    leq = term.head
    assert isinstance(leq, Named) and isinstance(leq.term, App)
    outer = leq.term.right.cases[0].body
    inner = outer.cases[1].body
    assert isinstance(inner, Function)
    counts = evaluation.counts()
    assert [counts.get((f, case), 0) for f in (outer, inner) for case in (0, 1)] == [0, 7, 1, 6]
