"""Arithmetic on Python's integers that keeps to the statement's budget.

Nothing can interrupt one of Python's own operations from another thread, or at a timeout. So an
operation that could take long is split into smaller ones, and the budget is polled between them.
"""

from __future__ import annotations

from functools import cache
from math import log2

from bfcalc.core.errors import LimitError
from bfcalc.core.limits import current_budget

MOST_BITS = 1 << 24

# An operation is done in one piece if its operands' lengths in bits multiply to at most this. That
# takes about a tenth of a second.
ONE_PIECE = 1 << 36
_SHORT_NUMERAL = 2000  # bits; `str` takes quadratic time, and may refuse over 640 digits


def too_long() -> LimitError:
    return LimitError(
        f"a number would be over the limit of {MOST_BITS:,} bits, about five million digits"
    )


def product(m: int, n: int) -> int:
    if m.bit_length() * n.bit_length() <= ONE_PIECE:
        return m * n
    if m.bit_length() + n.bit_length() - 1 > MOST_BITS:
        raise too_long()
    current_budget().poll()
    # Karatsuba's method, which makes three products of half the length.
    half = max(m.bit_length(), n.bit_length()) // 2
    (m_high, m_low), (n_high, n_low) = _halves(m, half), _halves(n, half)
    high, low = product(m_high, n_high), product(m_low, n_low)
    if m_high and n_high:
        middle = product(m_high + m_low, n_high + n_low) - high - low
    else:
        middle = product(m_high, n_low) + product(m_low, n_high)
    return (high << 2 * half) + (middle << half) + low


def division(m: int, n: int) -> tuple[int, int]:
    """The same as `divmod`."""
    quotient_bits = m.bit_length() - n.bit_length()
    if quotient_bits * n.bit_length() <= ONE_PIECE:
        return divmod(m, n)
    current_budget().poll()
    # Long division, with two digits that are each half as long as the quotient.
    half = quotient_bits // 2
    m_high, m_low = _halves(m, half)
    high, rest = division(m_high, n)
    low, rest = division((rest << half) + m_low, n)
    return (high << half) + low, rest


def quotient(m: int, n: int) -> int:
    return division(m, n)[0]


def remainder(m: int, n: int) -> int:
    return division(m, n)[1]


def power(m: int, n: int) -> int:
    """For n of 0 or more. It refuses a result that is too long before it does any work."""
    if abs(m) <= 1:
        return m if n % 2 else abs(m) if n else 1
    if n > MOST_BITS / log2(abs(m)):
        raise too_long()
    result = 1
    for bit in f"{n:b}":
        result = product(result, result)
        if bit == "1":
            result = product(result, m)
    return result


def in_decimal(value: int) -> str:
    if value.bit_length() <= _SHORT_NUMERAL:
        return str(value)
    from decimal import MAX_EMAX, MAX_PREC, Context, Decimal

    exact = Context(prec=MAX_PREC, Emax=MAX_EMAX)  # its multiplication is close to linear

    @cache
    def two_to(bits: int) -> Decimal:
        return exact.power(2, bits)

    def converted(part: int, bits: int) -> Decimal:
        if bits <= _SHORT_NUMERAL:
            return Decimal(part)
        current_budget().poll()
        half = bits // 2
        high, low = _halves(part, half)
        return exact.fma(converted(high, bits - half), two_to(half), converted(low, half))

    return str(converted(value, value.bit_length()))


def _halves(value: int, bits: int) -> tuple[int, int]:
    """The quotient and the remainder on division by 2 to the power `bits`."""
    return value >> bits, value & (1 << bits) - 1
