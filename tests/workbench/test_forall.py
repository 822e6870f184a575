"""`:forall`, and its power to tell a wrong enactor from Figure 4's."""

import re

import pytest

from bfcalc import BfcalcError, EvaluationError, Interpreter, LimitError
from bfcalc.calculi.factor.machine.compiler import Compiler

from support import printed, remarks, run

FIGURE_4 = "let rec" + run(":info enact").split("let rec", 1)[1].rsplit("\n--", 1)[0]

# Each of these is well typed. The number is the most operators that its counterexample may have.
WRONG = [
    ("-> enact (x1 (B Y x1))", "-> x1 (B Y x1)", 3),
    ("-> enact (K x2 x1)", "-> x2", 3),
    ("-> enact (S x3 x2 x1)", "-> S x3 x2 x1", 4),
    ("-> enact (F (evalop x3) x2 x1)", "-> F (evalop x3) x2 x1", 5),
    ("-> enact (F (evalop x3) x2 x1)", "-> x2", 5),
    ("-> enact (x5 (evalop x4) (evalop x3) x2 x1)", "-> x5 (evalop x4) (evalop x3) x2 x1", 6),
    ("-> B B x4 x3 x2 x1", "-> B x4 x3 x2 x1", 5),
    ("  | B B x4 x3 x2 x1 -> B B x4 x3 x2 x1\n", "", 5),
    ("F (evalop x3)", "F x3", 4),
    ("F (evalop x3)", "F (enact x3)", 4),
    ("F (evalop x3)", "F (unblock x3)", 5),
    ("(evalop x4)", "x4", 5),
    ("(evalop x4)", "(enact x4)", 5),
    ("(evalop x4)", "(unblock x4)", 7),
    ("x4) (evalop x3)", "x4) x3", 5),
    ("x4) (evalop x3)", "x4) (enact x3)", 5),
    ("x4) (evalop x3)", "x4) (unblock x3)", 7),
    ("unblock (enact x)", "enact x", 4),
    ("unblock (enact x)", "unblock x", 5),
    ("enact1 (enact x2 x1)", "enact1 (x2 x1)", 3),
    ("enact1 (enact x2 x1)", "enact x2 x1", 2),
]
HARMLESS = [("(K x2 x1)", "(K x2 x2)"), ("(K x2 x1)", "(K x2 K)")]


def compare(old, new, options=""):
    assert FIGURE_4.count(old) == 1
    mine = re.sub(r"\benact\b", "mine", FIGURE_4.replace(old, new))
    return run(f"{mine}\n:forall {options} t. mine 't == enact 't", types="strict")


@pytest.mark.parametrize(("old", "new", "most"), WRONG)
def test_a_wrong_enactor_is_caught_with_a_small_counterexample(old, new, most):
    with pytest.raises(EvaluationError, match="counterexample") as caught:
        compare(old, new)
    term = re.match(r"t = (.*)", caught.value.hint).group(1)
    assert int(run(f":size {term}").split()[0]) <= most


@pytest.mark.parametrize(("old", "new"), HARMLESS)
def test_a_harmless_change_passes(old, new):
    assert int(re.search(r"(\d+) cases passed", compare(old, new, "--cases 100")).group(1)) > 80


@pytest.mark.parametrize(
    ("language", "claim", "hint"),
    [
        ("bf", "(xs : List Nat). reverse xs == xs", "xs = [0, 1]\nleft:  [1, 0]\nright: [0, 1]"),
        ("bf", "(a b : Bool). a && b == a", "a = true\nb = false\nleft:  false\nright: true"),
        ("bf", "(n : Nat). leq n 11 == true", "n = 12\nleft:  false\nright: true"),
        ("bf", "(n : Nat). n != 2", "n = 2\nleft:  2\nright: 2"),
        ("bf", "(o : Option Bool). (Some b -> o) o == o", "o = None\nleft:  error: "),
        ("bf", "t. Y I == t", "t = K\nleft:  error: this term loops"),
        ("lambda", "(m n : Nat). sub (add m n) m == m", "m = 0\nn = 1\nleft:  1\nright: 0"),
        ("lambda", "t. R 't == 't", "t = \\x. (\\y. y) x\n"),
    ],
)
def test_a_counterexample_is_shrunk(language, claim, hint):
    with pytest.raises(EvaluationError) as caught:
        run(f":forall {claim}", language)
    assert caught.value.exit_status == 1
    assert hint in caught.value.hint


@pytest.mark.parametrize(
    ("language", "claim", "least"),
    [
        ("bf", "t. unquote 't == t", 80),
        ("bf", "(a b : Bool). not (a && b) == not a || not b", 4),
        ("bf", "f (xs : List (Pair Nat Bool)). length (map f xs) == length xs", 100),
        ("lambda", "t. E 't == t", 80),
    ],
)
def test_a_true_claim_reports_how_many_cases_passed(language, claim, least):
    said = run(f":forall --cases 100 {claim}", language)
    assert (
        least <= int(re.fullmatch(r"no counterexample found: (\d+) cases passed.*", said)[1]) <= 100
    )


def test_the_seed_chooses_the_random_cases():
    claim = "t. size (unquote 't) == size t"
    said = [run(f":forall --cases 150 --seed {seed} {claim}") for seed in (1, 1, 2, 3)]
    assert said[0] == said[1]
    assert len(set(said)) > 1


def test_almost_nothing_tested_is_a_failure():
    with pytest.raises(LimitError, match="20 of 20 cases were set aside"):
        run(":forall --cases 20 (n : Nat). fact (n + 20) == 0")


def test_the_steps_are_shared_out():
    results = Interpreter(steps=2000).run(":forall --cases 20 (n : Nat). n * n * 0 == 0")
    assert re.search(r"passed, and \d+ set aside", printed(results)[0])
    assert "just one side finished, as for n = " in remarks(results)[0]


def test_the_variables_leave_no_trace_and_check_runs_nothing():
    assert run("let t = 7\n:forall --cases 5 t. t == t\nt").endswith("\n7")
    assert run(":forall t. t != t", check=True) == ""


@pytest.mark.parametrize(
    ("text", "column", "message"),
    [
        (":forall K == K", 11, "expected a variable"),
        (":forall", 1, "usage"),
        (":forall n : Nat. n == n", 11, "expected a variable"),
        (":forall x x. x == x", 11, "cannot be a variable"),
        (":forall (f : Nat -> Nat). f == f", 9, "no values to try"),
        (":forall (n : Natt). n == n", 14, "unknown type"),
        ("data Stream = More Stream;; :forall (s : Stream). s == s", 37, "no small finite value"),
        (":lang archon;; :forall t. t == t", 24, "works in .bf"),
    ],
)
def test_a_faulty_claim_is_located(text, column, message):
    with pytest.raises(BfcalcError, match=message) as caught:
        run(text)
    assert caught.value.span.column == column


def test_a_search_reports_the_cases_that_it_never_reached():
    text = "let f = 0 -> 0 | 99 -> 1 | n -> n\n:forall --profile --cases 10 (n : Nat). f n == n"
    assert run(text).splitlines()[1:] == [
        "calls  definition and case",
        "   10  f",
        "    1    0",
        "    0    99   -- never reached",
        "    9    n",
    ]


def counterexample(text, error=EvaluationError, **options):
    with pytest.raises(error) as caught:
        run(text, **options)
    return caught.value.hint.splitlines()


@pytest.mark.parametrize(
    ("claim", "smallest"),
    [
        ("xs. reverse xs == xs", ["xs = [0, 1]"]),
        ("x xs. x :: xs == xs ++ [x]", ["x = 0", "xs = [1]"]),
        ("a b. a || b", ["a = false", "b = false", "value: false"]),
        ("p. fst p + snd p < 1", ["p = Pair 0 1"]),
        ("x (xs : List Bool). length (filter I (x :: xs)) == 0", ["x = true", "xs = []"]),
        ("a b. a < b || a == b", ["a = 1", "b = 0"]),
        ("n. let m = n + 1 in m != m", ["n = 0"]),
        ("s t. s ^ t == t ^ s", ['s = "a"', 't = "b"']),
        ("t. t == S", ["t = K"]),
        ("f n. f (n + 0) == n", ["f = K", "n = 0"]),
        ("t. K t (t t, pred t) == S", ["t = K"]),
        ("n. (0 -> 1) n != 0", ["n = 1"]),
        ("n. n != 17", ["n = 17"]),
        ("xs. I xs != [1]", ["xs = [1]"]),
    ],
)
def test_a_plain_variable_ranges_over_the_data_that_it_is_used_as(claim, smallest):
    assert counterexample(f":forall {claim}")[: len(smallest)] == smallest


@pytest.mark.parametrize(
    "claim",
    [
        "xs. reverse (reverse xs) == xs",
        "a b. a < b || a == b || b < a",
        "xs. match xs with [] -> true | _ :: ys -> length ys + 1 == length xs",
    ],
)
def test_a_law_of_data_passes(claim):
    assert run(f":forall --cases 40 {claim}").endswith(": 40 cases passed")


@pytest.mark.parametrize(
    ("claim", "smallest"),
    [
        ("n. n < 4294967296", "n = 4294967296"),
        ("n. n > -77777777777", "n = -77777777777"),
        ("xs. sum xs < 10000000000", "xs = [10000000000]"),
        ("xs. reverse xs == xs", "xs = [0, 1]"),
    ],
)
def test_integers_are_large_and_shrink(claim, smallest):
    assert counterexample(f":import int\n:forall {claim}")[0] == smallest


def test_a_list_may_have_several_items_that_are_not_tiny():
    claim = ":forall xs. length (filter (x -> x > 3) xs) < 3"
    assert counterexample(claim)[0] == "xs = [4, 4, 4]"


def test_strings_are_real_and_varied():
    """A string of a single letter from outside ASCII takes eight bits or more."""
    text = "let rec bits = NoBits -> 0 | _ c -> 1 + bits c\n"
    claim = ":forall (s : String). (Text cs -> length (filter (c -> bits c > 7) cs)) s == 0"
    assert re.fullmatch(r's = "[^ -~]"', counterexample(text + claim, unicode=True)[0])


ENDLESS = {
    "bf": "let rec grow n = grow (Succ n)\nlet f n = if n >= 3 then grow 0 else n\n",
    "lambda": "grow n = grow (succ n)\nf n = isZero (sub 3 n) (grow 0) n\n",
}


@pytest.mark.parametrize("language", ENDLESS)
@pytest.mark.parametrize("claim", ["f n == n", "n == f n", "f n != 99"])
def test_on_data_a_side_that_does_not_finish_fails_the_claim(language, claim):
    text = f"{ENDLESS[language]}:forall (n : Nat). {claim}"
    assert counterexample(text, LimitError, lang=language, steps=1_000_000)[0] == "n = 3"


def test_on_data_an_endless_result_fails_the_claim():
    claim = ":forall n. (if n < 2 then [] else iterate Succ n) == []"
    assert counterexample(claim, LimitError, cutoff=5000)[0] == "n = 2"


def test_a_side_that_is_only_slow_does_not():
    assert "set aside" in run(":forall n. fact n * 0 == 0", steps=1_000_000)


def test_a_claim_that_is_slow_on_large_integers_spends_few_steps_on_them():
    """A side's share is 4,000 steps, and `sumTo n` takes about n of them."""
    results = Interpreter(steps=4_000_000).run(
        ":import int\nlet rec sumTo n = if n <= 0 then 0 else n + sumTo (n - 1)\n"
        ":forall n. n < 0 || sumTo n == n * (n + 1) / 2"
    )
    assert re.search(r"\d{3} cases passed, and \d+ set aside", printed(results)[-1])
    assert int(re.search(r"as for n = (\d+)", remarks(results)[0])[1]) < 1000


def test_a_slow_side_that_gives_a_wrong_answer_is_found_by_the_second_try():
    claim = ":forall n. (if n == 3 then fact 7 * 0 else n) == n"
    assert counterexample(claim, steps=2_000_000) == ["n = 3", "left:  0", "right: 3"]


def test_on_terms_a_side_that_does_not_finish_is_set_aside():
    text = ENDLESS["bf"] + ":forall --cases 30 t. (K -> grow 0 | x -> x) t == t"
    assert "set aside" in run(text, steps=300_000)


@pytest.mark.parametrize(
    ("language", "definitions", "side"),
    [
        ("bf", "let chosen = if 1 < 2 then pred else I", "chosen (sum (map (x -> x * n) [1, n]))"),
        ("bf", ":import lists", "sort (take n (iterate (x -> (x * 3 + 1) % 7) n))"),
        (
            "bf",
            "let rec long = 0 -> 0 | k -> long (k - 1)",
            "(n, long (n % 3 * 300), fact (n % 5))",
        ),
        ("bf", "let odd = 1 -> 1 | 3 -> 3 | k if k > 3 -> k", "enact '(odd n + 1)"),
        ("bf", ":import int", "pow (fromNat n - 9) 30 / 7"),
        ("lambda", "square n = mul n n", "E '(square (pred n))"),
    ],
)
def test_terms_that_share_code_have_the_values_that_they_have_alone(language, definitions, side):
    interpreter = Interpreter(language)
    interpreter.run(definitions)
    type = " : Nat" if language == "bf" else ""
    terms = [interpreter.term(re.sub(r"\bn\b", f"({n}{type})", side)) for n in range(10)]

    def values():
        for term in terms:
            try:
                yield interpreter.evaluate(term)
            except EvaluationError as error:
                yield error.message

    alone = list(values())
    with interpreter._session.calculus.sharing_code():
        assert list(values()) == alone
    assert len(set(map(str, alone))) > 5


def test_a_claims_definitions_are_compiled_once(monkeypatch):
    filled = []
    fill = Compiler._fill
    monkeypatch.setattr(Compiler, "_fill", lambda *given: filled.append(fill(*given)))
    run(":import lists\n:forall --cases 200 (xs : List Nat). sort (reverse xs) == sort xs")
    assert 0 < len(filled) < 200
