"""The text of type errors."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from bfcalc.calculi.factor.surface.syntax import Pattern
from bfcalc.calculi.factor.terms import E
from bfcalc.calculi.factor.type_forms import (
    DataConstructor,
    Meta,
    Rigid,
    Type,
    arrows,
    data_types_in,
)
from bfcalc.calculi.factor.types.metacontext import Mismatch
from bfcalc.calculi.factor.types.patterns import Impossible, heads_of, shape_of
from bfcalc.calculi.factor.types.printer import TypePrinter
from bfcalc.core.errors import TypeCheckError
from bfcalc.core.spans import Span

TYPE_LENGTH = 200
PATTERN_LENGTH = 60

ABOUT_E = (
    "E has no principal type, so a pattern with E in it says nothing about the types of E's\n"
    "arguments (section 7.1); Figure 4 matches every other operator first, and so never names E"
)
SECOND_LOOK = (
    "F can take a body out of a case that has not matched, so the body must also have some type\n"
    "without what the pattern shows"
)
UNGUARDED = (
    "the last thing that this pattern tests has the form `x y` or `B x`, or starts with E, and\n"
    "such a pattern shows nothing about the argument's type"
)
BARE_ATOM = (
    "this pattern has no arguments, so it shows only that the very same operator or constructor\n"
    "has the argument's type"
)
INFINITE = "the two would agree only in an infinite type, as when a function is applied to itself"
NOT_POLYMORPHIC = (
    "this is needed at every type, but works at only one; to make a parameter polymorphic,\n"
    "annotate it, as in `(f : forall X. X -> X)`"
)

Pair = tuple[Type, Type]

_NUMBERS = ("no", "one", "two", "three", "four", "five", "six", "seven", "eight", "nine")


class EnclosingCase(NamedTuple):
    """A case that is being checked. The `caveat` says why its pattern's facts cannot be used."""

    pattern: Pattern
    caveat: str = ""


class TypeMismatch(TypeCheckError):
    """The type that was found is not the one that was expected.

    `types` has the two in that order, and `clash` has the parts of them that differ.
    `declarations` has the data types that occur in either.
    """

    def __init__(
        self, message: str, span: Span, hints: list[str], types: Pair, clash: Pair | None
    ) -> None:
        super().__init__(message, span, "\n".join(hints))
        self.declarations = data_types_in(*types)
        self.types = types
        self.clash = clash or types


def excerpt(pattern: Span) -> str:
    return " ".join(pattern.text.split())[:PATTERN_LENGTH]


def mismatch(
    printer: TypePrinter,
    found: Type,
    expected: Type,
    why: Mismatch,
    span: Span,
    cases: Sequence[EnclosingCase],
) -> TypeCheckError:
    wanted, actual = printer.show(expected, TYPE_LENGTH), printer.show(found, TYPE_LENGTH)
    hints = []
    if cases:
        hints.append(f"in the case for `{excerpt(cases[-1].pattern.span)}`")
    if isinstance(why.culprit, Meta):
        hints.append(INFINITE)
    rigid = [each for each in printer.named if isinstance(each, Rigid)]
    if hidden := [printer.name(each) for each in rigid if each.variable is None]:
        what = "is the type of a part" if len(hidden) == 1 else "are the types of parts"
        hints.append(f"{', '.join(hidden)} {what} that a pattern took out, and could be any type")
    elif isinstance(why.culprit, Rigid):
        hints.append(NOT_POLYMORPHIC)
    if any(E in heads_of(case.pattern.term) for case in cases):
        hints.append(ABOUT_E)
    hints += dict.fromkeys(case.caveat for case in cases if case.caveat)
    message = f"expected {wanted}, but found {actual}"
    return TypeMismatch(message, span, hints, (found, expected), why.clash)


def impossible(printer: TypePrinter, why: Impossible, pattern: Pattern) -> TypeCheckError:
    _, parameters, result = shape_of(why.atom)
    hints = []
    if isinstance(why.atom, DataConstructor) and why.count != len(parameters):
        if why.count > len(parameters):
            return TypeCheckError(miscount(why.atom, why.count), pattern.span)
        hints.append(miscount(why.atom, why.count))
    wanted = printer.show(why.argument_type, TYPE_LENGTH)
    found = arrows(*parameters[why.count :], result)
    actual = printer.show(found, TYPE_LENGTH)
    message = f"expected {wanted}, but found a pattern of type {actual}"
    return TypeMismatch(message, pattern.span, hints, (found, why.argument_type), None)


def miscount(constructor: DataConstructor, count: int) -> str:
    fields = len(constructor.fields)
    takes = f"{_in_words(fields)} argument{'' if fields == 1 else 's'}"
    given = _in_words(count) if count else "none"
    return f"`{constructor.name}` takes {takes}, but this pattern gives it {given}"


def _in_words(number: int) -> str:
    return _NUMBERS[number] if number < len(_NUMBERS) else str(number)
