"""How `:assert` is read, and when a passing one is doubted."""

import pytest

from bfcalc import EvaluationError, Interpreter, Remark, ScopeError

from support import run


def warnings(text, language="bf", **settings):
    results = Interpreter(language, **settings).run(text)
    return [each for each in results if isinstance(each, Remark) and each.severity == "warning"]


@pytest.mark.parametrize(
    ("language", "true", "false"),
    [
        ("bf", "1 < 2", "2 < 1"),
        ("bf", "(1 == 1)", "(1 != 1)"),
        ("bf", "1 == 1 && 2 != 3", "1 == 1 && 2 != 2"),
        ("bf", "1 == 1 && 2 < 3", "1 == 1 && 3 < 2"),
        ("bf", "2 < 1 || 1 == 1", "2 < 1 || 1 == 2"),
        ("bf", "if false then true else 1 == 1", "if false then true else 1 == 2"),
        ("bf", "match 1 with 0 -> false | n -> n == 1", "match 2 with 0 -> true | n -> n == 1"),
        ("bf", "match 1 with 1 -> 2 == 2 | _ -> false", "match 1 with 1 -> 2 == 3 | _ -> true"),
        ("bf", "let xs = [1] in reverse xs == xs", "let x = 1 in x != x"),
        ("bf", "let a = 1 in let (b, c) = (a, a) in b == c", "let a = 1 in let b = a in a != b"),
        ("bf", "let a = 1 in a + 1 == let a = 2 in a", "let a = 1 in a == let a = 2 in a"),
        ("bf", "(let x = 1 in x) != x", "let y = 1 in (let x = y in x) == x"),
        ("bf", "false == true && false", "false && true == true"),
        ("bf", "if true then 1 else 2 == 1", "x -> x == K"),
        ("lambda", "isZero 0", "isZero 1"),
        ("lambda", "let a = 1; b = 2 in let c = 3 in add a b == c", "let x = 1 in x != x"),
        ("lambda", "(let x = 1 in x) != x", "let y = 1 in (let x = y in x) == x"),
        ("archon", "veq x x", "veq x y"),
        ("archon", "let a = tt in let b = a in a == b", "let x = tt in x != x"),
        ("archon", "(let x = tt in x) != x", "let y = tt in (let x = y in x) == x"),
        ("fomega", "and true true;", "and true false"),
        ("fomega", "let n : Nat = 2 in plus n 0 == n", "let five : Nat = 2 in five != five"),
        ("fomega", "(let five = 2 in five) != five", "let n = 2 in (let five = n in five) == five"),
    ],
)
def test_a_true_assertion_passes_quietly_and_a_false_one_fails(language, true, false):
    assert warnings(f":assert {true}", language) == []
    with pytest.raises(EvaluationError, match="assertion failed"):
        run(f":assert {false}", language)
    assert run(f":assert {false}", language, check=True) == ""


def test_what_is_no_bool_is_shown():
    with pytest.raises(EvaluationError, match="neither true nor false") as caught:
        run(":assert 1 + 1")
    assert caught.value.hint == "value: 2"
    with pytest.raises(ScopeError, match="needs `true`"):
        run(":assert K", prelude=False)


def test_true_is_the_preludes():
    with pytest.raises(EvaluationError, match="it is false"):
        run("let true = false\n:assert true")


@pytest.mark.parametrize(
    ("language", "text"),
    [
        ("bf", ":assert revrese [1, 2] != [1, 2]"),
        ("bf", ":forall --cases 5 (xs : List Nat). xs != revrese xs"),
        ("lambda", ":assert revrese 1 != 1"),
        ("archon", ":assert tt != revrese"),
    ],
)
def test_a_difference_with_an_unknown_word_is_doubted(language, text):
    (warning,) = warnings(text, language)
    assert warning.span.text == "revrese"
    assert warnings(text.replace("revrese", "f"), language) == []


def test_an_equation_may_have_any_free_variables():
    assert warnings(":assert K this that == this") == []


@pytest.mark.parametrize(
    ("claim", "as_read"),
    [
        ("true != true && false", "true != (true && false)"),
        ("true || false != false", "(true || false) != false"),
        ("let a = true in a && a ≠ (a && false)", "(a && a) ≠ (a && false)"),
        ("if true then true else false != false", "(if true then true else false) != false"),
    ],
)
def test_a_difference_that_has_another_reading_shows_its_own(claim, as_read):
    (warning,) = warnings(f":assert {claim}")
    assert warning.message == f"this is read as `{as_read}`"
    assert warnings(f":assert let a = true in {as_read}") == []


def test_a_failed_equation_that_has_another_reading_shows_its_own():
    with pytest.raises(EvaluationError) as caught:
        run(":assert false == true || true")
    assert "read as `false == (true || true)`" in caught.value.hint


def test_a_let_is_warned_of_once():
    assert len(warnings(":assert let f = 0 -> 0 in f 0 == f 0")) == 1


@pytest.mark.parametrize(
    ("language", "text"),
    [
        ("bf", ":assert unquote\n(enact 'K) == K"),
        ("bf", ":assert K\nS\n\n(1 == 1) != K"),
        ("bf", ":forall --cases 5 n. add\nn 0 == n"),
        ("lambda", ":assert add 2\n3 == 5"),
        ("archon", ":assert tt\nff tt == ff"),
        ("fomega", ":assert plus 2\n3 == 5"),
    ],
)
def test_a_left_side_may_go_on_in_column_0(language, text):
    assert warnings(text, language) == []


@pytest.mark.parametrize(
    ("language", "text", "output"),
    [
        ("bf", ":assert 1 < 2\n1 + 1 == 3", "false"),
        ("bf", ":assert not false\nlet same = 1 == 1\nsame", "true"),
        ("bf", ":assert true;;\nK == S", "false"),
        ("lambda", ":assert isZero 0\ntwo = 2\nthree ≡ 3\nadd two three", "5"),
    ],
)
def test_a_bool_does_not_take_in_the_next_statement(language, text, output):
    assert run(text, language) == output
