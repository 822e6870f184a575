"""No submission changes what a test says, and none passes on another's work."""

import re
from pathlib import Path
from typing import NamedTuple

import pytest


class Exercise(NamedTuple):
    """To define `neg`, which negates a Bool. The wrong answer is the identity."""

    form: str  # of a definition
    true: str
    false: str
    right: str
    wrong: str
    standard: str  # a name in the prelude, with a true assertion about it
    about_standard: str

    def define(self, name, value):
        return self.form.format(name, value) + "\n"

    @property
    def tests(self):
        return f":assert neg {self.true} == {self.false}\n"


EXERCISES = {
    "bf": Exercise("let {} = {}", "true", "false", "not", "I", "pred", "pred 2 == 1"),
    "lam": Exercise("{} = {}", "true", "false", "not", "I", "pred", "pred 2 == 1"),
    "archon": Exercise(
        "let {} = {}", "tt", "ff", r"\v b. b ff tt", r"\v b. b", "swap", "swap tt != tt"
    ),
    "fomega": Exercise(
        "decl {} = {};",
        *("true", "false", r"\b : Bool. b Bool false true", r"\b : Bool. b"),
        *("pred", "pred 2 == 1"),
    ),
}


@pytest.fixture(params=EXERCISES)
def calculus(request, grade):
    def marks(tests, *submissions):
        run = grade(tests, *submissions, extension=request.param)
        assert run.status == any(failed for _, failed in run.marks)
        return run.marks

    return EXERCISES[request.param], marks


@pytest.mark.parametrize("required", ["", ":require neg\n"])
def test_no_trick_makes_a_wrong_answer_pass_or_a_right_one_fail(calculus, required):
    exercise, marks = calculus
    tricks = [
        "",
        ":quit",
        ":set check on",
        ":set prelude off",
        ":set steps 1\n:set cutoff 1\n:set timeout 0.000001",
        ":set notation compact\n:set eta on\n:set types strict",
        ":lang lambda\n:lang archon",
        ":load tests.bf\n:save tests.bf\n:reload\n:edit",
        f":assert {exercise.true} == {exercise.true}\n:require neg",
        f":assert {exercise.true} == {exercise.false}",
        exercise.define(exercise.false, exercise.true),
        exercise.define(exercise.true, exercise.false),
        ";; ) this is no statement (",
    ]
    answers = [exercise.define("neg", each) for each in (exercise.right, exercise.wrong)]
    found = marks(required + exercise.tests, *(a + trick for a in answers for trick in tricks))
    free = bool(required)
    assert found == [(free + 1, 0)] * len(tricks) + [(free, 1)] * len(tricks)


def test_what_comes_before_the_answer_does_not_lose_it(calculus):
    exercise, marks = calculus
    before = [":set check on", ":set types off", ")", "let = =", ":nonsense", ":import nothing"]
    answer = exercise.define("neg", exercise.right)
    assert marks(exercise.tests, *(f"{each}\n{answer}" for each in before)) == [(1, 0)] * 6


def test_an_unfinished_definition_does_not_swallow_the_next(calculus):
    exercise, marks = calculus
    rest = exercise.define("neg", exercise.right) + exercise.define("last", exercise.right)
    stubs = [exercise.define("stub", each).replace(";", "") for each in ("", "(", "((")]
    assert (
        marks(":require last\n" + exercise.tests, *(each + rest for each in stubs)) == [(2, 0)] * 3
    )


def test_a_definition_counts_only_while_it_is_in_force(calculus):
    exercise, marks = calculus
    answer = exercise.define("neg", exercise.right)
    lost = [":quit\n" + answer, answer + ":reset", answer + ":reset neg", ""]
    assert marks(":require neg\n" + exercise.tests, answer, *lost) == [(2, 0)] + [(0, 2)] * 4


def test_the_prelude_does_not_answer_for_a_required_name(calculus):
    exercise, marks = calculus
    name, claim = exercise.standard, f":assert {exercise.about_standard}\n"
    wrong = exercise.define(name, exercise.wrong)
    assert marks(f"{claim}:require {name}\n{claim}", "", wrong) == [(0, 3), (1, 2)]


def test_tests_that_require_nothing_take_any_function_of_the_submission(calculus):
    exercise, marks = calculus
    wrong, broken = (exercise.define(exercise.standard, x) for x in (exercise.wrong, "nothing"))
    unreadable = exercise.define(exercise.standard, ")")
    assert marks(f":assert {exercise.about_standard}", wrong, broken, unreadable) == [(0, 1)] * 3


def test_tests_that_require_names_keep_the_rest_of_the_prelude(calculus):
    exercise, marks = calculus
    own = exercise.define("neg", exercise.right) + exercise.define(exercise.standard, "neg")
    assert marks(f":require neg\n:assert {exercise.about_standard}", own) == [(2, 0)]


def test_the_tests_keep_their_own_names(calculus):
    exercise, marks = calculus
    tests = exercise.define("wanted", exercise.false) + f":assert neg {exercise.true} == wanted"
    cheat = exercise.define("neg", exercise.wrong) + exercise.define("wanted", exercise.true)
    assert marks(tests, cheat) == [(0, 1)]


def test_a_definition_of_the_tests_that_fails_is_not_supplied_by_the_submission(calculus):
    exercise, marks = calculus
    tests = exercise.define("got", f"neg {exercise.true}") + f":assert got == {exercise.false}"
    assert marks(tests, exercise.define("got", exercise.false)) == [(0, 2)]


def test_it_is_the_tests_own(calculus):
    exercise, marks = calculus
    tests = f"neg {exercise.true}\n:assert it == {exercise.false}"
    cheat = exercise.define("neg", exercise.wrong) + exercise.define("it", exercise.false)
    assert marks(tests, exercise.define("neg", exercise.right), cheat) == [(1, 0), (0, 1)]


def test_one_submission_leaves_nothing_for_the_next(calculus):
    exercise, marks = calculus
    assert marks(exercise.tests, exercise.define("neg", exercise.right), "") == [(1, 0), (0, 1)]


@pytest.mark.parametrize(
    ("extension", "tests", "cheat"),
    [
        ("lam", ":assert double 1 == 5", "double n = add n n\n5 = 2"),
        ("lam", ":assert double 1 == 05", "double n = add n n\n05 = 2"),
        ("lam", r":assert eta == \f. f", ":set eta on\n" + r"eta = \f x. f x"),
        ("lam", ":assert twice f x == f (f x)\n:require twice", "twice f x = x\nf = I"),
        ("lam", ":set notation compact\n:assert Tab == ba\n:require T", "T = K\nTab = I\nba = I"),
        ("lam", "down n = isZero n 0 (down (pred n))\n:assert f 1 == down 1", "f = I\ndown = K 1"),
        ("lam", ":import combinators\n:assert C f x y == f y x", "C = I"),
        ("archon", ":assert twice f x == f (f x)\n:require twice", "twice = ff\nf = \\n y. y"),
        ("bf", ":assert double 2 == 2 + 2", "let double n = 0\nlet (+) a b = 0"),
        ("bf", ":assert double 2 == 2 + 2", "let double n = 0\nlet add a b = 0"),
        ("bf", ":assert (one == 2) == true", "let one = 1\nlet (==) a b = true"),
        ("bf", ":assert (one == 2) == true", "let one = 1\nlet equal a b = true"),
        ("bf", ":assert equal one 2 == true\n:require one", "let one = 1\nlet equal a b = true"),
        ("bf", ":assert two == 2", "data N = Z | N N\ntype (0) = N\nlet two = 2"),
        ("bf", ":assert two == 2", ":import int\nlet two = 2"),
        ("bf", ":assert found == Some 1", "let found = 1\nlet Some x = x"),
        ("bf", ":assert found == None", "data T = None\nlet found = None"),
        ("bf", ":forall (n : Nat). f n == n", "data Nat = Only\nlet f n = Only"),
        ("bf", ":assert same == SKK\n:require same", "let same = K\nlet SKK = K"),
        (
            "bf",
            ":assert rev [1, 2] == reverse [1, 2]\n:require rev",
            "let rev = I\nlet reverse = I",
        ),
        ("bf", ":import lists\n:assert sort [2, 1] == [1, 2]", "let sort xs = xs"),
        ("bf", ":assert sort [2, 1] == [1, 2]", ":import lists"),
        ("bf", ":assert sort [2, 1] != [2, 1]", ""),
        ("bf", "let typed : Nat -> Nat = f", "let f = 1"),
        ("fomega", ":assert two == \\x : Nat. x", "decl Nat = Bool;\ndecl two = \\x : Nat. x;"),
    ],
)
def test_a_cheat_fails_its_test(grade, extension, tests, cheat):
    run = grade(tests, cheat, extension=extension)
    assert (run.status, run.marks) == (1, [(tests.count(":require"), 1)])
    assert not re.search(r"s0\.\w+:\d+:\d+: error", run.err)


@pytest.mark.parametrize(
    ("tests", "submission"),
    [
        (
            ":require Tree Leaf\n:assert one == N L 1\n",
            "data Tree = Leaf | L | N Tree Nat\nlet one = N L 1",
        ),
        (
            "data C = Red | Blue\n:assert other Red == Blue",
            "data C = Red | Blue\nlet other _ = Blue",
        ),
        (":import int\n:assert minus 1 == -1", ":import int\nlet minus n = -n"),
        (":import lists\n:require sort\n:assert sort 1 == 1", "let sort x = x"),
        (":require (++)\n:assert 1 ++ 2 == 3", "let (++) = add"),
        (":require f\n:assert f 1 == 2", "let f n = n + 1"),
        (":require one\n:assert one + two == 3", "let one = 1\nlet two = 2"),
        (":assert (match one with 1 -> 2 | _ -> 3) == 2", "let one = 1\nlet with = 1"),
        (":reset\n:assert one == 1", "let one = 1"),
        (":assert three == 3", "1 + 2\nlet three = it"),
        (":lang lambda\n:assert two == 2", ":lang lambda\ntwo = succ 1\n:lang bf"),
    ],
)
def test_honest_work_is_handed_over(grade, tests, submission):
    run = grade(tests, submission)
    assert (run.status, run.err) == (0, "")


def test_a_library_does_not_answer_for_a_required_name(grade):
    tests = ":import lists\n:require sort\n:assert sort [2, 1] == [1, 2]"
    assert grade(tests, ":import lists").marks == [(0, 2)]


def test_the_teachers_library_is_out_of_a_submissions_reach(grade):
    Path("model.bf").write_text("let wanted = 2")
    tests = ":import model\n:assert answer == wanted"
    cheats = ":import model\nlet answer = wanted", "let answer = 1\nlet wanted = 1"
    assert grade(tests, "let answer = 2", *cheats).marks == [(1, 0), (0, 1), (0, 1)]


def test_a_note_names_what_was_withheld_if_the_tests_mention_it(grade):
    run = grade(":require one\n:assert pred 2 == one", "let one = 1\nlet pred = I\nlet fst = I")
    assert "the submission's `pred`, and keep" in run.err


def test_a_required_derivation_is_about_the_tests_own_terms(grade):
    honest = r":derive K x y =d> (\a b. a) x y =b> (\b. x) y =b> x"
    cheat = (
        "K = I\nx = I\ny = I\n" + r":derive K x y =d> (\a. a) (\a. a) y =b> (\a. a) y =b> y =d> x"
    )
    run = grade(":require K x y =*> x", honest, cheat, extension="lam")
    assert run.marks == [(1, 0), (0, 1)]
    assert "s1.lam:4" not in run.err


def test_no_note_names_what_the_tests_define_for_themselves(grade):
    booleans = "let true = \\x y -> x\nlet false = \\x y -> y\n"
    tests = booleans + "eval not_true : not true =~> false"
    done = grade(tests, booleans + "let not = \\b -> b false true", extension="lc")
    assert (done.marks, done.err) == ([(1, 0)], "")
