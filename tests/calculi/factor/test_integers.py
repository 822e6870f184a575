"""Long arithmetic in pieces, against Python's in one."""

import random
from decimal import Decimal

import pytest

from bfcalc.calculi.factor import integers
from bfcalc.calculi.factor.terms import App, B, Bits, K, S
from bfcalc.core.errors import LimitError


def test_the_pieces_add_up(monkeypatch):
    monkeypatch.setattr(integers, "ONE_PIECE", 2000)
    rng = random.Random(0)
    for _ in range(200):
        m, n = (rng.choice([1, -1]) * (rng.getrandbits(rng.randint(1, 900)) + 1) for _ in "mn")
        assert integers.product(m, n) == m * n
        assert integers.division(m, n) == divmod(m, n)
        assert integers.power(m, n % 5) == m ** (n % 5)


@pytest.mark.parametrize(
    "value", [0, -1, 10**602, 10**5000, 1 - 10**5000, -(7**9000)], ids=range(6)
)
def test_a_long_numeral(value):
    assert integers.in_decimal(value) == str(Decimal(value))


def test_a_product_past_the_limit_is_refused_before_it_is_made():
    half = 1 << integers.MOST_BITS // 2
    with pytest.raises(LimitError, match="over the limit"):
        integers.product(half, half)


@pytest.mark.parametrize("value", [2, 3, 6, 2**70 + 5])
def test_bits_are_the_term_that_they_stand_for(value):
    expected = B
    for bit in f"{value:b}"[1:]:
        expected = App(S if bit == "1" else K, expected)
    bits = Bits((B, K, S), value)
    for actual, wanted in (
        (bits, expected),
        (bits.left, expected.left),
        (bits.right, expected.right),
    ):
        assert (actual.digest, actual.size) == (wanted.digest, wanted.size)
