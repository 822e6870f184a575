"""`:sugar`: what it prints, and that its text does what the combinator does."""

import random

import pytest

from bfcalc import BfcalcError, Front, Interpreter
from bfcalc.calculi.factor.machine.evaluate import Evaluation
from bfcalc.core.limits import Budget

from calculi.factor.machine import programs
from calculi.factor.samples import random_program
from support import printed, remarks, run


def sugar(interpreter, text):
    (line,) = printed(interpreter.run(f":sugar {text}"))
    return line


@pytest.mark.parametrize(
    "source",
    [
        "x -> x * (x * 1)",
        "x -> x - 1 - (x - 2) * x",
        "x -> if x then 1 else 2",
        "x -> y -> if x > 1 && y < 3 then [x, y] else []",
        "x -> y -> if x > 1 then 0 else y",
        "x -> y -> x :: x :: y ++ y",
        "x -> let y = x * x in y + y",
        "x -> foldr (y -> z -> if x y then y :: z else z) []",
        "x -> let rec f = 0 -> x | Succ y -> f y + x in f",
        "x -> match x + x with 0 -> true | 2 -> x == 1 | _ -> false",
        '"ab" -> 1 | _ -> 2',
        "[x, _] -> Some x | _ -> None",
        "B _ -> 'K | _ _ -> '(S K) | x -> x",
        "let rec f = 0 -> true | Succ x -> not (f x) in f",
        "let rec a = 1 :: 2 :: a in a",
        "[x -> x * x, pred]",
        "_ -> x -> x",
        "true",
    ],
)
def test_plain_source_comes_back_as_it_was_written(source):
    assert run(f":sugar {source}") == source


@pytest.mark.parametrize(
    ("term", "source"),
    [
        ("S mul (S mul (K 1))", "x -> x * (x * 1)"),
        ("S", "x -> y -> z -> x z (y z)"),
        ("add 2", "x -> Succ (Succ x)"),
        ("unquote", "let rec f = B x -> x | x y -> f x (f y) | x -> x in f"),
        ("map (add 1)", "let rec f = [] -> [] | x :: y -> Succ x :: f y in f"),
        ("x -> y -> E x y 1 2", "x -> y -> E x y 1 2"),
        ("x -> F (pred x) 0 (K I)", "x -> match pred x with _ y -> y | _ -> 0"),
        (
            "filter (x -> x > 2)",
            "let rec f = [] -> [] | x :: y -> let z = f y in if x > 2 then x :: z else z in f",
        ),
    ],
)
def test_it_reads_a_combinator(term, source):
    assert run(f":sugar {term}", types="off" if term.startswith("x -> F") else "warn") == source


@pytest.mark.parametrize(
    ("before", "term", "source"),
    [
        ("let x = 1\nlet f = 2", "fact", "let rec g = 0 -> 1 | Succ y -> Succ y * g y in g"),
        ("", "n -> x n n", "y -> x y y"),
        ("", "n -> n '(K x) n", "y -> y '(K x) y"),
        ("let twice f x = f (f x)", "n -> twice (add n) 1", "x -> twice (add x) 1"),
        ("let plus = add\nlet (+) m n = m * m * n", "n -> add n n + n", "x -> add x x + x"),
        ("let add = 1", "n -> map ((+) n) [n]", "x -> map ((+) x) [x]"),
        ("let match = 1", "n -> (0 -> 1 | _ -> n) (n + n)", "x -> (0 -> 1 | _ -> x) (x + x)"),
        ("let true = 1", "n -> if n > 1 then K else K I", "x -> if x > 1 then K else K I"),
        (":set prelude off", "c -> I (c c) S K", "x -> x x S K"),
        (":import int", "-1 -> 0 | n -> n / 2 + (-3)", "-1 -> 0 | x -> x / 2 + (-3)"),
    ],
)
def test_its_names_and_operators_are_those_in_scope(before, term, source):
    assert run(f"{before}\n:sugar {term}", types="off") == source


def test_a_function_that_may_be_taken_apart_keeps_its_combinator():
    interpreter = Interpreter()
    text = sugar(interpreter, "n -> size (S (K n) I) + S (K n) I 0")
    assert text == "x -> size (S (K x) I) + x 0"


def test_a_function_with_no_normal_form_is_shown_from_its_value():
    interpreter = Interpreter(cutoff=2000)
    interpreter.run("let rec count n = Zero -> n | Succ m -> count (Succ n) m")
    results = interpreter.run(":sugar count 2")
    assert "only the head is evaluated" in remarks(results)[0]
    assert printed(interpreter.run(f"({printed(results)[0]}) 5")) == ["7"]


def test_it_is_shortened_as_a_result_is():
    results = Interpreter(length=12).run(":sugar x -> x * (x * (x * 1))\n:all")
    assert printed(results) == ["x -> x * (x ...", "x -> x * (x * (x * 1))"]


def test_in_another_calculus_it_shows_the_value():
    assert run(r":sugar (\x y. y x) z", "lambda") == run(r"(\x y. y x) z", "lambda")


def test_only_a_long_combinator_at_the_prompt_gets_a_note():
    class Prompt(Front):
        interactive = True

        def show(self, result):
            shown.append(result)

    def is_noted(text):
        shown.clear()
        Interpreter(front=Prompt()).run(text)
        return any(":sugar" in each for each in remarks(shown))

    shown = []
    assert is_noted("filter (x -> x > 2)")
    assert not any(
        map(is_noted, ["add 2", "take 50 (iterate Succ 0)", ":sugar enact", "'(fact 2)"])
    )
    assert not remarks(Interpreter().run("filter (x -> x > 2)"))


def test_shared_parts_are_written_once():
    interpreter = Interpreter()
    interpreter.run("let rec tower = 0 -> Succ | Succ n -> let f = tower n in x -> f (f x) + x")
    small, large = (len(sugar(interpreter, f"tower {n}")) for n in (20, 40))
    assert large < 2.5 * small


def test_a_deep_term_needs_no_recursion():
    interpreter = Interpreter(length=None)
    assert sugar(interpreter, "add 3000") == f"x -> {'Succ (' * 2999}Succ x{')' * 2999}"


# Generated programs


def outcome(interpreter, text):
    """What it prints, or None if it fails or takes too long."""
    try:
        return printed(interpreter.run(text))[0]
    except BfcalcError:
        return None


def typed_functions(count):
    """Functions on numbers, each with some arguments. Many of them take functions apart."""
    rng = random.Random(count)
    for _ in range(count):
        kind = rng.choice([programs.NAT, programs.LIST])
        yield f"n1 -> l1 -> {programs.random_text(rng, kind, ('n1', 'l1'), depth=3)}", "2 [1, 0]"


def check_pasted(functions):
    """Gives the texts that were seen to do what their functions do."""
    interpreter = Interpreter(types="off", steps=100_000, cutoff=3000, length=None)
    interpreter.run(programs.DEFINITIONS)
    checked = []
    for function, arguments in functions:
        expected = outcome(interpreter, f"({function}) {arguments}")
        if expected and (text := outcome(interpreter, f":sugar {function}")):
            assert outcome(interpreter, f"({text}) {arguments}") == expected, (function, text)
            checked.append(text)
    return checked


def test_its_text_gives_the_same_results():
    texts = check_pasted(typed_functions(50))
    assert len(texts) >= 45
    for form in ("let rec ", "match ", "if ", " | "):
        assert sum(form in each for each in texts) >= 2, form


def inspected_functions(count):
    """Each gives a number that depends on every operator in the top of some function."""
    rng = random.Random(count)
    for _ in range(count):
        program = random_program(rng, ("v",))
        digest = "let rec go = 0 -> _ -> [] | Succ n -> (p q -> [go n p, go n q] | o -> B o) in go"
        yield f"v -> ({digest}) 14 (v {program})", "I"


def test_its_text_is_the_same_combinator_wherever_a_program_can_look():
    texts = check_pasted(inspected_functions(30))
    assert len(texts) >= 22
    assert sum(each.count(" | ") > 2 for each in texts) >= 6


def steps(term):
    with Budget(10**6) as budget:
        Evaluation(term, rules_only=True).normal_form(10**5)
    return budget.steps


def test_its_text_repeats_no_work():
    """Each sum is made to cost hundreds of steps, so one repetition would show."""
    interpreter = Interpreter(types="off", length=None)
    interpreter.run(programs.DEFINITIONS)
    interpreter.run("let rec wait = 0 -> I | Succ n -> wait n")
    interpreter.run("let (+) m n = wait (add (sub m m) 40) (add m n)")
    once, twice = (steps(interpreter.term(each)._inner.term) for each in ("0 + 0", "0 + 0 + 0"))
    addition = twice - once
    rng = random.Random(0)
    for _ in range(8):
        outer = programs.random_text(rng, programs.NAT, ("n1",), depth=1)
        inner = programs.random_text(rng, programs.NAT, ("n1", "n2", "n3"), depth=2)
        function = f"n1 -> let n2 = {outer} + n1 in n3 -> mul n2 ({inner}) + sub n2 n3"
        value, text = (
            interpreter.run(each)[-1] for each in (function, sugar(interpreter, function))
        )
        thrice = interpreter.term("f -> sum (map (f 1) [0, 1, 2])")
        shared, pasted = (steps(thrice(each.term)._inner.term) for each in (value, text))
        assert shared > 2 * addition > 600
        assert pasted < shared + addition / 2, function


def test_the_text_of_a_quotation_is_the_very_same_quotation():
    interpreter, rng, texts = Interpreter(types="off", length=None), random.Random(0), []
    for _ in range(25):
        quotation = f"'({random_program(rng)})"
        texts.append(sugar(interpreter, quotation))
        interpreter.run(f":assert {texts[-1]} == {quotation}")
    assert sum(" | " in each for each in texts) >= 6


@pytest.mark.parametrize(
    ("text", "hidden"),
    [
        ("data T = A | C\nlet f = A -> 1 | C -> 2\ndata U = A | D\n:sugar f", "`A`"),
        ("data P = Pair Nat\n:sugar x -> (x, 1)", "`Pair`"),
        ("data T = A | C\nlet f = A -> 1 | C -> 2\ndata T = A | C\n:sugar f", None),
        ("data L = Nil | Cons Nat L\n:sugar x -> [x, 1]", None),
    ],
)
def test_a_replaced_constructor_gets_a_warning(text, hidden):
    said = [each for each in remarks(Interpreter().run(text)) if "will not paste back" in each]
    assert [each.split()[-1] for each in said] == ([hidden] if hidden else [])
