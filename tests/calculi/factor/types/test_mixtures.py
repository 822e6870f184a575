"""To mix Nat with another type of numerals is an error, however the types are spelt."""

import pytest

from bfcalc import Interpreter, TypeCheckError

from support import printed, remarks, run

COUNT = "type Count = Nat\nlet three : Count = toNat 3\n"


@pytest.mark.parametrize(
    "text",
    [
        f"{COUNT}three == 3",
        f"{COUNT}[3] == [three]",
        f"{COUNT}match three with 3 -> 1 | _ -> 0",
        "type Whole = Int\nlet n : Whole = 3\nn == toNat 3",
        "type Counts = List Nat\nlet ns : Counts = [Zero]\nns == [0]",
    ],
)
def test_an_abbreviation_does_not_hide_a_mixture(text):
    with pytest.raises(TypeCheckError, match=r"\(3 : Nat\)"):
        run(f":import int\n{text}")


def test_a_type_too_long_to_print_does_not_hide_one():
    padding = '"", ' * 30
    with pytest.raises(TypeCheckError, match=r"\(3 : Nat\)"):
        run(f":import int\nlet a = ({padding}Zero)\nlet b = ({padding}0)\na == b")


def test_another_type_error_is_still_a_warning():
    results = Interpreter().run(':import int\nK 1 (1 + "a")')
    assert (printed(results), len(remarks(results))) == (["1"], 1)
