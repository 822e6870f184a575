"""The infix operators: how tightly each one binds, and what it means until it is defined."""

from __future__ import annotations

from typing import Any, NamedTuple

from bfcalc.calculi.factor.surface import tree
from bfcalc.calculi.factor.surface.hints import HINTS
from bfcalc.core.errors import ParseError
from bfcalc.core.spans import Span

LEFT, RIGHT, NEITHER = "groups to the left", "groups to the right", "does not group"


class InfixOperator(NamedTuple):
    name: str  # under which it can be defined: `(+)`
    precedence: int
    grouping: str
    standard: str  # the prelude's name for its meaning


# From the loosest to the tightest. An operator with no word for it is in the prelude as itself.
_LEVELS = (
    (RIGHT, {"||": "or"}),
    (RIGHT, {"&&": "and"}),
    (NEITHER, {"==": "equal", "!=": "", "<": "", "<=": "leq", ">": "", ">=": ""}),
    (RIGHT, {"::": "Cons", "++": "append", "^": "concat"}),
    (LEFT, {"+": "add", "-": "sub"}),
    (LEFT, {"*": "mul", "/": "", "%": ""}),
)

OPERATORS = {
    symbol: InfixOperator(f"({symbol})", precedence, grouping, word or f"({symbol})")
    for precedence, (grouping, level) in enumerate(_LEVELS)
    for symbol, word in level.items()
}
OPERATORS |= {"≡": OPERATORS["=="], "≠": OPERATORS["!="], "≢": OPERATORS["!="]}


def grouped(span: Span, *parts: Any) -> tree.Expression:
    """The tree of `operand symbol operand ...`, by Dijkstra's shunting yard."""
    text = span.source.text
    waiting: list[tuple[int, tree.Expression, Span]] = []  # a start, a left operand and its symbol
    start, operand = span.start, parts[0]

    def apply_last(end: int) -> tuple[int, tree.Expression]:
        start, left, symbol = waiting.pop()
        while text[start].isspace():
            start += 1
        while text[end - 1].isspace():
            end -= 1
        return start, tree.Infix(Span(span.source, start, end), left, symbol, operand)

    for symbol, following in zip(parts[1::2], parts[2::2], strict=True):
        while waiting and _applies_first(waiting[-1][2], symbol):
            start, operand = apply_last(symbol.start)
        waiting.append((start, operand, symbol))
        start, operand = symbol.end, following
    while waiting:
        start, operand = apply_last(span.end)
    whole: tree.Expression = operand
    return whole


def _applies_first(earlier: Span, later: Span) -> bool:
    first, second = OPERATORS[earlier.text], OPERATORS[later.text]
    if first.precedence != second.precedence:
        return first.precedence > second.precedence
    if first.grouping == NEITHER:
        raise ParseError("comparisons do not chain", later, HINTS["a < b < c"])
    return first.grouping == LEFT
