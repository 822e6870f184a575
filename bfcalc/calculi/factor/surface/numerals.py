"""What a numeral stands for. `type (0) = T` chooses any data type of one of these shapes:

    data T = Zero | Succ T                     2 is Succ (Succ Zero)
    data T = Zero | Plus D                     6 is Plus (Even (Odd One))
    data T = Zero | Plus D | Minus D           where data D = One | Even D | Odd D

The names do not matter, but their order does. A number has just one form, so it can be a pattern.
"""

from __future__ import annotations

import re
from collections.abc import Mapping

from bfcalc.calculi.factor.terms import App, Repeated, Term
from bfcalc.calculi.factor.type_forms import (
    Applied,
    Arrow,
    DataConstructor,
    Declaration,
    Forall,
    Type,
    nodes,
)
from bfcalc.core.errors import BfcalcError, LimitError, ScopeError
from bfcalc.core.limits import MAX_LITERAL, tick
from bfcalc.core.spans import Span
from bfcalc.core.workspace import Binding

CURRENT = "(0)"
NATURAL = "Nat"  # the type of numerals until one is declared
MOST_DIGITS = 100_000  # conversion from decimal takes quadratic time
USE_BINARY = "`:import int` gives integers of any size"


class Unary:
    is_signed = False

    def __init__(self, zero: DataConstructor, succ: DataConstructor) -> None:
        self.zero, self.succ = zero, succ

    def term(self, digits: str, span: Span) -> Term:
        value = int(digits.lstrip("0")[:20] or "0")
        if value > MAX_LITERAL:
            message = f"this literal is too large for unary, whose limit is {MAX_LITERAL:,}"
            raise LimitError(message, span, USE_BINARY)
        return Repeated(self.succ, value, self.zero) if value else self.zero

    def value(self, term: Term, known: dict[Term, int | None]) -> int | None:
        """With the values that are `known`, it visits a chain once, even one that ends badly."""
        chain = []
        while isinstance(term, App) and term.left is self.succ and term not in known:
            times, below = (
                (term.times, term.base) if isinstance(term, Repeated) else (1, term.right)
            )
            chain.append((term, times))
            term = below
        value = 0 if term is self.zero else known.get(term) if term.head is self.succ else None
        for link, times in reversed(chain):
            known[link] = value = None if value is None else value + times
        return value


class Binary:
    def __init__(self, signs: list[DataConstructor], digits: list[DataConstructor]) -> None:
        self.zero, *self._signs = signs
        self._one, *self._bits = digits
        self.is_signed = len(self._signs) > 1

    def term(self, digits: str, span: Span) -> Term:
        from decimal import Decimal  # `int` alone refuses a long numeral

        if len(digits) > MOST_DIGITS:
            raise LimitError(f"this literal has over the limit of {MOST_DIGITS:,} digits", span)
        value = int(Decimal(digits))
        term: Term = self._one
        for bit in f"{abs(value):b}"[1:]:
            term = App(self._bits[bit == "1"], term)
            tick()
        return App(self._signs[value < 0], term) if value else self.zero

    def value(self, term: Term, _: object) -> int | None:
        if not isinstance(term, App) or term.left not in self._signs:
            return 0 if term is self.zero else None
        sign, term = "" if term.left is self._signs[0] else "-", term.right
        bits = []
        while isinstance(term, App) and term.left in self._bits:
            bits.append("0" if term.left is self._bits[0] else "1")
            term = term.right
        return int(f"{sign}1{''.join(reversed(bits))}", 2) if term is self._one else None


Notation = Unary | Binary


def in_decimal(value: int) -> str:
    if value.bit_length() < 1000:
        return str(value)
    from decimal import Decimal

    return str(Decimal(value))


class Numerals(Binding):
    """`(0)` says what numerals mean. `(0 : T)` lets a T be written so, whatever they mean."""

    def __init__(self, name: str, notation: Notation) -> None:
        super().__init__(name)
        self.notation = notation
        self.type = notation.zero.type
        self.is_passed_on = name != CURRENT
        # What its file goes on to redefine, such as `length`: the old binding, and the new.
        self.stand_ins: dict[Binding, Binding] = {}


def declare(type: Type, span: Span) -> list[Binding]:
    notation = _notation(type)
    if notation is None:
        hint = "it must be like Nat, or like Int, which `:import int` and `:info Int` show"
        raise ScopeError("numerals cannot stand for this type", span, hint)
    return [Numerals(_name_for(notation.zero.declaration), notation), Numerals(CURRENT, notation)]


def chosen(scope: Mapping[str, Binding], declaration: Declaration | None = None) -> Notation | None:
    """The notation that was declared for the type, or else for numerals as they stand."""
    binding = scope.get(_name_for(declaration) if declaration else CURRENT)
    if isinstance(binding, Numerals) and declaration in (None, binding.notation.zero.declaration):
        return binding.notation
    return None


def stand_ins(scope: Mapping[str, Binding]) -> dict[Binding, Binding]:
    """A later import may bring an old binding back, but the one for the numerals is meant."""
    current = scope.get(CURRENT)
    return current.stand_ins if isinstance(current, Numerals) else {}


def adopt(definition: Binding, place: Span, scope: Mapping[str, Binding]) -> None:
    """A file that chooses the numerals and then redefines a name gives the two out together."""
    current, old = scope.get(CURRENT), scope.get(definition.key)
    if isinstance(current, Numerals) and _is_from(current, place) and old is not None:
        if not (_is_from(old, place) and old.is_passed_on):
            definition.is_passed_on = False
        if old.library:
            current.stand_ins[old] = definition


def type_names(scope: Mapping[str, Binding]) -> list[str]:
    """Nat and the type that numerals were declared to have; or nothing, if none was."""
    notation = chosen(scope)
    name = notation.zero.declaration.name if notation else NATURAL
    return [name, NATURAL] if name != NATURAL else []


def refuse_mixture(error: BfcalcError, names: list[str]) -> None:
    """Raises a type error that is about both of the types."""
    if set(names) <= set(re.findall(r"\w+", error.message)):
        advice = f"numerals are of type {names[0]} here; a {NATURAL} is written `(3 : {NATURAL})`"
        error.hint = f"{error.hint}\n{advice}".strip()
        raise error


def asks_for_no_nat(type: Type | None) -> bool:
    """Whether it is polymorphic and asks for no Nat, so that no type error shows up a mixture."""
    if not isinstance(type, Forall):
        return False
    type, parameters = type.parts[0], []
    while isinstance(type, Arrow):
        parameter, type = type.parts
        parameters.append(parameter)
    return bool(parameters) and not any(
        isinstance(each, Applied) and each.declaration.name == NATURAL
        for each in nodes(*parameters)
    )


def _is_from(binding: Binding, place: Span) -> bool:
    return binding.span is not None and binding.span.source is place.source


def _name_for(declaration: Declaration) -> str:
    return f"(0 : {declaration.name})"


def _notation(type: Type) -> Notation | None:
    outer = _data(type)
    inner = outer and _only_field(outer)
    if outer is None or inner is None:
        return None
    if inner is outer:
        return Unary(*outer.constructors) if len(outer.constructors) == 2 else None
    if len(outer.constructors) <= 3 == len(inner.constructors) and _only_field(inner) is inner:
        return Binary(outer.constructors, inner.constructors)
    return None


def _only_field(declaration: Declaration) -> Declaration | None:
    """The type that each constructor holds one of, apart from the first, which holds nothing."""
    first, *others = declaration.constructors
    held = {_data(each.fields[0]) if len(each.fields) == 1 else None for each in others}
    return held.pop() if len(held) == 1 and not first.fields else None


def _data(type: Type) -> Declaration | None:
    while isinstance(type, Applied) and not type.parts:
        if type.declaration.body is None:
            return type.declaration
        type = type.declaration.body
    return None
