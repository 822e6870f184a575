"""Recursion on the heap behaves as recursion on the stack does."""

import pytest

from bfcalc.core.recursion import unwind


def descend(depth, at_the_bottom):
    return 1 + (yield descend(depth - 1, at_the_bottom)) if depth else at_the_bottom()


def guarded(call, instead):
    try:
        return (yield call)
    except ZeroDivisionError:
        return (yield from instead)


def immediately(value):
    yield from ()
    return value


def test_a_result_comes_back_from_any_depth():
    assert unwind(descend(50_000, lambda: 7)) == 50_007
    assert unwind(immediately(None)) is None
    assert unwind(immediately((1, 2))) == (1, 2)


@pytest.mark.parametrize(
    ("instead", "result"), [(lambda: immediately(5), 5), (lambda: descend(3, int), 3)]
)
def test_a_caller_that_handles_an_error_returns_or_calls_again(instead, result):
    assert unwind(guarded(descend(500, lambda: 1 // 0), instead())) == result


def test_a_handler_may_raise_another_error():
    with pytest.raises(KeyError):
        unwind(guarded(descend(2, lambda: 1 // 0), descend(2, lambda: {}[0])))
