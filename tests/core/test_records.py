"""Our NamedTuple does what the standard one does, as far as it goes."""

import pickle

import pytest

from bfcalc.core.records import NamedTuple


class Point(NamedTuple):
    x: int
    y: int = 2

    @property
    def total(self):
        return self.x + self.y


def test_fields_defaults_matching_and_pickling():
    assert Point(1) == Point(y=2, x=1) == Point(1, 5)._replace(y=2) == (1, 2)
    copy = pickle.loads(pickle.dumps(Point(3, 4)))
    match copy:
        case Point(x, y):
            assert (x, y, copy.total) == (3, 4, 7)
        case _:
            pytest.fail("it is no Point")


@pytest.mark.parametrize(
    ("values", "named"),
    [((1, 2, 3), {}), ((1,), {"x": 1}), ((1,), {"z": 1}), ((), {}), ((), {"y": 1})],
)
def test_a_value_with_no_field_or_a_field_with_no_value_is_refused(values, named):
    with pytest.raises(TypeError):
        Point(*values, **named)
