"""A step that names a local function is never called wrong for that reason."""

import pytest

from bfcalc import EvaluationError, LimitError

from support import run

GROUPS = """
let rec even n = match n with 0 -> true | Succ m -> odd m
and odd n = match n with 0 -> false | Succ m -> even m
let parity k =
  let rec ev n = (match n with 0 -> true | Succ m -> od m)
  and od n = (match n with 0 -> false | Succ m -> ev m) in ev k
"""


@pytest.mark.parametrize(
    "chain",
    [
        "even 2 =*> snd even_odd 1 =*> true",
        "odd 1 <*= fst even_odd 2",
        "parity 2 =*> snd ev_od 1",
        "parity 1 =*> let od = snd ev_od in ev 1",
        "parity 2 =*> ev 0 =*> true",
    ],
)
def test_a_true_step_holds(chain):
    assert run(f"{GROUPS}:derive {chain}") == ""


@pytest.mark.parametrize(
    "chain",
    ["parity 2 =*> od 1", "(x -> x (sum [1])) =*> x -> x (fold [1])"],
)
def test_a_name_whose_meaning_is_not_found_leaves_the_step_undecided(chain):
    with pytest.raises(LimitError, match="could not decide") as caught:
        run(f"{GROUPS}:derive {chain}")
    assert "is a local name" in caught.value.hint


@pytest.mark.parametrize(
    "chain",
    [
        "odd 1 <*= fst even_odd 1",
        "parity 2 =*> ev 1",
        "parity 2 =*> unknown 1",
        "parity 2 =b> od 1",
        "sum [1] =*> fold [2]",
    ],
)
def test_a_false_step_is_still_wrong(chain):
    with pytest.raises(EvaluationError, match="step 1 is wrong"):
        run(f"{GROUPS}:derive {chain}")


def test_equal_terms_that_do_not_reduce_to_each_other_are_shown_where_they_meet():
    with pytest.raises(EvaluationError, match="no sequence of steps") as caught:
        run(":derive map f [a, b] =*> f a :: map f [b]")
    assert caught.value.hint.startswith("both reduce to\n  [f a, f b]\n")
    assert run(":derive map f [a, b] =*> [f a, f b] <*= f a :: map f [b]") == ""
