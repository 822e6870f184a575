"""What `it` stands for, and how messages name a setting."""

import pytest

from bfcalc import BfcalcError, Front, Interpreter

from support import run


class Prompt(Front):
    interactive = True


def test_it_stands_for_an_endless_value_too():
    assert run("7\niterate Succ 0\ntake 5 it", cutoff=1000).endswith("\n[0, 1, 2, 3, 4]")
    assert run("Y (\\rest f. f a rest)\nit (\\x y. x)", "lambda", cutoff=100).endswith("\na")


@pytest.mark.parametrize(("front", "spelling"), [(Front(), "--steps"), (Prompt(), ":set steps")])
def test_a_setting_is_named_as_the_user_can_give_it(front, spelling):
    with pytest.raises(BfcalcError) as caught:
        Interpreter(front=front, steps=10).run("fact 5")
    assert caught.value.message.endswith(f"({spelling})")


def test_the_users_own_message_is_never_reworded():
    with pytest.raises(BfcalcError) as caught:
        Interpreter(front=Prompt()).run(':import text\nerror "pass --raw"')
    assert caught.value.message == "pass --raw"
