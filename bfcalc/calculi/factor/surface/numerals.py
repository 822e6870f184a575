"""What a numeral stands for. `type (0) = T` chooses any data type of one of these shapes:

    data T = Zero | Succ T                     2 is Succ (Succ Zero)
    data T = Zero | Plus D                     6 is Plus (Even (Odd One))
    data T = Zero | Plus D | Minus D           where data D = One | Even D | Odd D

The names do not matter, but their order does. A number has just one form, so it can be a pattern.
"""

from __future__ import annotations

from collections.abc import Mapping, Set

from bfcalc.calculi.factor.terms import App, Bits, Repeated, Term
from bfcalc.calculi.factor.type_forms import Applied, DataConstructor, Declaration, Type
from bfcalc.core.errors import LimitError, ScopeError
from bfcalc.core.limits import MAX_LITERAL, tick
from bfcalc.core.spans import Span
from bfcalc.core.workspace import Binding

CURRENT = "(0)"
NATURAL = "Nat"  # the type of numerals until one is declared
MOST_DIGITS = 100_000  # conversion from decimal takes quadratic time
USE_BINARY = "`:import int` gives integers of any size"


class Unary:
    """The first shape: it turns numerals into terms, and terms back into numbers."""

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
        """The number that the term stands for, if it is one.

        The answer for each inner term is kept in `known`. Without that, printing a long
        `Succ (Succ (... x))`, which is no number, would walk the chain again at every link.
        """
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
    """The other two shapes, whose digits have the lowest bit outermost."""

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
        if isinstance(term, Bits) and term.constructors == (self._one, *self._bits):
            return -term.value if sign else term.value
        bits = []
        while isinstance(term, App) and term.left in self._bits:
            bits.append("0" if term.left is self._bits[0] else "1")
            term = term.right
        return int(f"{sign}1{''.join(reversed(bits))}", 2) if term is self._one else None


Notation = Unary | Binary


class Numerals(Binding):
    """`type (0) = T` makes two of these bindings, under names that no program can write.

    The one named `(0)` gives plain numerals their meaning, until another such declaration. The one
    named `(0 : T)` stays, so that a numeral annotated with T, as in `(3 : T)`, is always a T.
    """

    def __init__(self, name: str, notation: Notation) -> None:
        super().__init__(name)
        self.notation = notation
        self.type = notation.zero.type
        self.is_passed_on = name != CURRENT
        # For each library function that its file goes on to redefine, the new definition.
        self.stand_ins: dict[Binding, Binding] = {}


def declare(type: Type, span: Span) -> list[Binding]:
    notation = _notation(type)
    if notation is None:
        hint = "its constructors must have the shape of Nat's, or of Int's in the library `int`"
        raise ScopeError("numerals cannot stand for this type", span, hint)
    return [Numerals(_name_for(notation.zero.declaration), notation), Numerals(CURRENT, notation)]


def chosen(scope: Mapping[str, Binding], declaration: Declaration | None = None) -> Notation | None:
    """The notation that was declared for the type, or else for numerals as they stand."""
    binding = scope.get(_name_for(declaration) if declaration else CURRENT)
    if isinstance(binding, Numerals) and declaration in (None, binding.notation.zero.declaration):
        return binding.notation
    return None


def stand_ins(scope: Mapping[str, Binding]) -> dict[Binding, Binding]:
    """The definitions to use in place of others, because they count in the numerals' type.

    After `:import int` and then `:import lists`, `range` still means the one that `int` defines.
    """
    current = scope.get(CURRENT)
    return current.stand_ins if isinstance(current, Numerals) else {}


def adopt(definition: Binding, place: Span, scope: Mapping[str, Binding]) -> None:
    """Ties a redefinition to the numerals that its file has chosen, as `int` does with `length`.

    Like the numerals, it then reaches only those who import that file directly.
    """
    current, old = scope.get(CURRENT), scope.get(definition.key)
    if isinstance(current, Numerals) and _is_from(current, place) and old is not None:
        if not (_is_from(old, place) and old.is_passed_on):
            definition.is_passed_on = False
        if old.library:
            current.stand_ins[old] = definition


def is_number(declaration: Declaration, scope: Mapping[str, Binding]) -> bool:
    return declaration.name == NATURAL or chosen(scope, declaration) is not None


def mixture_hint(types: Set[Declaration], scope: Mapping[str, Binding]) -> str:
    """What to tell the user, if the types include both Nat and another type of numerals."""
    notation = chosen(scope)
    if notation is None or (current := notation.zero.declaration).name == NATURAL:
        return ""
    if current not in types or all(each.name != NATURAL for each in types):
        return ""
    return f"numerals are of type {current.name} here; a Nat is written `(3 : Nat)`"


def _is_from(binding: Binding, place: Span) -> bool:
    return binding.span is not None and binding.span.source is place.source


def _name_for(declaration: Declaration) -> str:
    return f"(0 : {declaration.name})"


def _notation(type: Type) -> Notation | None:
    """The notation for the type, if it has one of the three shapes."""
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
    """The data type with no parameters that the type is, or abbreviates."""
    while isinstance(type, Applied) and not type.parts:
        if type.declaration.body is None:
            return type.declaration
        type = type.declaration.body
    return None
