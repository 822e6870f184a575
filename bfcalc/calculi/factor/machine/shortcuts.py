"""The library definitions that the machine has a faster way to run.

The library's source is the meaning, as it is for Agda's built-in naturals and Nock's jets. A
shortcut evaluates the operands that the source would, in the same order. If they turn out to be
known numbers (packing.py), it works out the answer directly, and otherwise the source runs.

A shortcut belongs to a combinator. The table has that combinator's digest, which covers all that
the definition uses, so a definition that has been edited loses its shortcut, and another of the
same name never gets it. The name only saves working out the digest of every other definition.
"""

from __future__ import annotations

import operator
from collections.abc import Callable
from functools import cache, lru_cache
from typing import NamedTuple

from bfcalc.calculi.factor import integers
from bfcalc.calculi.factor.combinators import Translator
from bfcalc.calculi.factor.machine.encoding import (
    ABOVE_ONE,
    BOOLEAN,
    CHARACTER,
    DIGITS,
    INTEGER,
    NATURAL,
    NEVER,
    ONE_CHARACTER,
    PAIR,
    SMALL_BITS,
    STRING,
    UNLESS_ZERO,
)
from bfcalc.calculi.factor.machine.packing import Operation
from bfcalc.calculi.factor.terms import (
    NO_MATCH,
    OPERATORS,
    App,
    Atom,
    Case,
    Constructor,
    Function,
    Named,
    Quote,
    Term,
    Var,
    Y,
)
from bfcalc.core.graphs import reachable
from bfcalc.core.recursion import unwind


def _right_first(
    function: Callable[[int, int], object], in_pieces: Callable[[int, int], object], result: int
) -> Operation:
    """For a source that looks at the integer on the left only if that on the right is not 0."""
    return Operation(function, _INTEGERS, result, True, UNLESS_ZERO, in_pieces)


def _power(m: int, n: int) -> int | None:
    return integers.power(m, n) if n >= 0 else None


def _long_division(divisor: int, digits: int) -> tuple[int, int] | None:
    return integers.division(digits, divisor) if divisor > 0 else None


def _unless_negative(n: int) -> int | None:
    return n if n >= 0 else None


def _is_among(characters: bytes) -> Operation:
    return Operation(frozenset(characters).__contains__, [ONE_CHARACTER], BOOLEAN)


class Shortcut(NamedTuple):
    name: str
    digests: tuple[int, int]  # the `digest` of its term as it stands, and under --optimise
    operation: Operation


_INTEGERS, _DIGITS = [INTEGER, INTEGER], [DIGITS, DIGITS]
_same = operator.index  # a conversion changes only the kind
_LETTERS = bytes(range(ord("a"), ord("z") + 1))

# fmt: off
SHORTCUTS = [
    # The executor does these itself on small integers, and encoding.py names their places here.
    Shortcut("add", (0x059E0760F1187A7, 0x4CAC80F54B11FBB),
             Operation(operator.add, _INTEGERS, INTEGER, then=UNLESS_ZERO)),
    Shortcut("sub", (0x4C192153C5D1D90, 0x440FD82E13A22C7),
             Operation(operator.sub, _INTEGERS, INTEGER)),
    Shortcut("mul", (0x1A119F6B65138E3, 0x5C6BE601394B933),
             _right_first(operator.mul, integers.product, INTEGER)),
    Shortcut("(/)", (0x2F6DB1B836433A1, 0x78E1BAF6B2A7B13),
             _right_first(operator.floordiv, integers.quotient, INTEGER)),
    Shortcut("(%)", (0x2D1A88E2B58CE71, 0x768E922131F15E3),
             _right_first(operator.mod, integers.remainder, INTEGER)),
    Shortcut("negate", (0x5612792F646300F, 0x6C6D9D9043A851C),
             Operation(operator.neg, [INTEGER], INTEGER)),
    Shortcut("leq", (0x2F764825EB021F0, 0x66F6FA8CE19AD55),
             Operation(operator.le, _INTEGERS, BOOLEAN)),
    # The prelude's. On all but integers, the instruction COMPARE takes the place of its source.
    Shortcut("equal", (0x11239BDB8CA90C6, 0x11239BDB8CA90C6),
             Operation(operator.eq, _INTEGERS, BOOLEAN)),

    # The rest of `int`.
    Shortcut("divMod", (0x19862DC36D84F59, 0x509D02CCE24BFFF),
             _right_first(divmod, integers.division, PAIR)),
    Shortcut("pow", (0x3303F37B00E000D, 0x053C63B90B53D0C),
             Operation(_power, _INTEGERS, INTEGER, right_first=True, then=ABOVE_ONE)),
    Shortcut("toNat", (0x295AEC718884F7C, 0x6C55F9CDC82F046),
             Operation(_unless_negative, [INTEGER], NATURAL)),
    Shortcut("fromNat", (0x1839F6EF6C97298, 0x318F3929FE36D01),
             Operation(_same, [NATURAL], INTEGER)),
    Shortcut("ord", (0x07427B92EDE0F36, 0x51A36134215DA85),
             Operation(_same, [ONE_CHARACTER], INTEGER)),
    Shortcut("showNumber", (0x777B740311C999F, 0x5948C148BE7983C),
             Operation(integers.in_decimal, [INTEGER], STRING)),

    # The source runs when only a sign is known, as that of `length xs` is at first. It calls these
    # when the digits are needed, and so its result joins the fast path.
    Shortcut("digitsNext", (0x28AB6D6C719BC54, 0x3BBD67C5A06780D),
             Operation((1).__add__, [DIGITS], DIGITS)),
    Shortcut("digitsBelow", (0x29B1C7689235F10, 0x68BEF2EA2D6ABC0),
             Operation(lambda d: 2 * d - 1, [DIGITS], DIGITS)),
    Shortcut("digitsSum", (0x31D021CFF535808, 0x3762BE157F2651C),
             Operation(operator.add, _DIGITS, DIGITS)),
    Shortcut("digitsDifference", (0x276A600A2689AAB, 0x608E454B76EDB1F),
             Operation(operator.sub, _DIGITS, INTEGER)),
    Shortcut("digitsProduct", (0x7F8CFB135F79E08, 0x5649C8B002EB3DD),
             Operation(integers.product, _DIGITS, DIGITS, right_first=True, then=NEVER)),
    Shortcut("digitsDivided", (0x28B9CC8828D7439, 0x34D7230F98E83B3),
             Operation(_long_division, [INTEGER, DIGITS], PAIR, right_first=True, then=NEVER)),

    # Those of `text`. `bits` is local to `chr`, which itself does not evaluate its argument.
    Shortcut("ord", (0x3EA9B1A57402223, 0x24161856C0B0AFA),
             Operation(_same, [ONE_CHARACTER], NATURAL)),
    Shortcut("bits", (0x4B3A44801EFF008, 0x2413FBFD90EBFED),
             Operation(_same, [NATURAL], CHARACTER)),
    Shortcut("showNumber", (0x2C172250918F43F, 0x5EFE406F0B87DA5),
             Operation(integers.in_decimal, [NATURAL], STRING)),
    Shortcut("isDigit", (0x33233280010F1EE, 0x1A633B57D911314),
             _is_among(b"0123456789")),
    Shortcut("isLetter", (0x6EB58BEBAE898C8, 0x55D2B9790B66109),
             _is_among(_LETTERS + _LETTERS.upper())),
    Shortcut("isSpace", (0x7BEA75CAF6FE220, 0x07B5FD8121DB433),
             _is_among(b" \t\n\v\f\r")),
]
# fmt: on

OPERATIONS = [each.operation for each in SHORTCUTS]
SIGNS = ("Positive", "Negative")

_CONSTRUCTORS = {
    *("Nought", *SIGNS, "One", "Even", "Odd", "Zero", "Succ"),
    *("NoBits", "Bit0", "Bit1", "Text", "Nil", "Cons", "Pair"),
}
_NAMES = {each.name for each in SHORTCUTS}
_PLACES = {digest: place for place, each in enumerate(SHORTCUTS) for digest in each.digests}


class Shortcuts:
    """Finds the shortcuts in one term. Unless `enabled`, there are none.

    A digest knows a constructor only by its name, and a user may declare that name again. So the
    first shortcut to use a name settles which constructor it means, and one that disagrees is lost.
    """

    def __init__(self, enabled: bool) -> None:
        self._enabled = enabled
        self.constructors: dict[str, Constructor] = {}

    def find(self, term: Term) -> int | None:
        """The place in the table of a definition, or of a closed `let rec`."""
        if not self._enabled or _name(term) not in _NAMES or term.free:
            return None
        place = _PLACES.get(term.digest)
        used = None if place is None else _constructors(term)
        if used is None or any(self.constructors.get(k, c) is not c for k, c in used.items()):
            return None
        self.constructors |= used
        return place

    def small_integer(self, term: Term) -> int | None:
        """The value of a numeral, if the shortcuts found so far would pack it in one node."""
        names: list[str] = []
        while len(names) <= SMALL_BITS:
            head = term.left if isinstance(term, App) else term
            if not isinstance(head, Constructor) or self.constructors.get(head.name) is not head:
                return None
            names.append(head.name)
            if not isinstance(term, App):
                return _value(names)
            term = term.right
        return None


def _value(names: list[str]) -> int | None:
    """The integer that a chain of constructors spells, if it spells one."""
    if names == ["Nought"]:
        return 0
    if names[0] not in SIGNS or names[-1] != "One" or not {"Even", "Odd"}.issuperset(names[1:-1]):
        return None
    value = sum((name != "Even") << place for place, name in enumerate(names[1:]))
    return value if names[0] == "Positive" else -value


def _name(term: Term) -> str | None:
    """A recursive definition is known by its `Y (name -> ...)`, and an alias by what it names."""
    if isinstance(term, Named):
        return None if isinstance(term.term, Named) or _name(term.term) else term.name
    if isinstance(term, App) and term.left is Y and isinstance(term.right, Function):
        variable = term.right.cases[0].pattern
        return variable.name if isinstance(variable, Var) else None
    return None


@lru_cache(maxsize=4 * len(SHORTCUTS))
def _constructors(definition: Term) -> dict[str, Constructor] | None:
    """Those that it uses, by name; or None if two have one name, or one is not the libraries'."""
    seen = set(reachable(definition, _parts))
    atoms = [each for each in seen - {NO_MATCH, *OPERATORS.values()} if isinstance(each, Atom)]
    used = {a.name: a for a in atoms if isinstance(a, Constructor) and a.name in _CONSTRUCTORS}
    return used if len(used) == len(atoms) else None


def _parts(term: Term) -> list[Term]:
    """All from which the term's combinator is made, patterns and definitions included."""
    if isinstance(term, App):
        return [term.left, term.right]
    if isinstance(term, Function):
        return [*(pattern for pattern, _ in term.cases), *term.bodies]
    if isinstance(term, Quote):
        return [term.quotation]
    return [term.term] if isinstance(term, Named) else []


SOURCE = Var("source")


@cache
def wrapper(arity: int) -> Function:
    """`m -> n -> source m n`, which stands in for a definition that has a shortcut.

    Its combinator is the source's, and so is that of `wrapper m`, by the third rule of abstraction.
    But it passes on all the operands at once, however it is given them, as a shortcut needs.
    """
    operands = [Var("m"), Var("n")][:arity]
    term = SOURCE(*operands)
    for variable in reversed(operands):
        term = unwind(Translator().function((Case(variable, term),)))
    assert isinstance(term, Function)
    return term
