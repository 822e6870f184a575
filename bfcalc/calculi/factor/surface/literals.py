r"""Numbers, lists, tuples and strings are sugar for the prelude's data:

2          =  Succ (Succ Zero), unless `type (0)` has chosen another type (numerals.py)
[a, b]     =  Cons a (Cons b Nil)
(a, b, c)  =  Pair a (Pair b c)
"ab"       =  Text [a, b], where a character is its code point in binary, lowest bit first
"""

from __future__ import annotations

import re
from collections.abc import Iterable

from bfcalc.calculi.factor.bindings import ConstructorName
from bfcalc.calculi.factor.integers import in_decimal
from bfcalc.calculi.factor.surface.hints import HINTS
from bfcalc.calculi.factor.surface.numerals import Notation, Unary, chosen
from bfcalc.calculi.factor.surface.scoping import TopLevel
from bfcalc.calculi.factor.surface.syntax import Apply, Leaf, Literal, Syntax, applied
from bfcalc.calculi.factor.surface.tree import Number, WrittenType
from bfcalc.calculi.factor.terms import HOLE, App, K, Repeated, Term
from bfcalc.calculi.factor.type_forms import (
    Applied,
    Arrow,
    DataConstructor,
    Forall,
    TypeVar,
)
from bfcalc.core.errors import LimitError, ParseError, ScopeError
from bfcalc.core.limits import MAX_LITERAL, tick
from bfcalc.core.spans import Span
from bfcalc.core.workspace import Workspace

ZERO, SUCC, NIL, CONS, PAIR, TEXT = "Zero", "Succ", "Nil", "Cons", "Pair", "Text"
NO_BITS, BITS = "NoBits", ("Bit0", "Bit1")

_ESCAPES = {"n": "\n", "t": "\t", "r": "\r", '"': '"', "\\": "\\"}
_ESCAPED = {character: f"\\{letter}" for letter, character in _ESCAPES.items()}
_LAST_CODE_POINT = 0x10FFFF

_X = TypeVar("X")
_ITERATION = Forall((_X,), Arrow(_X, Arrow(Arrow(_X, _X), _X)))  # one of the types of K


def check_size(size: int, span: Span) -> None:
    if size > MAX_LITERAL:
        raise LimitError(f"this literal is larger than the limit of {MAX_LITERAL:,}", span)


def notation_for(span: Span, names: TopLevel, type: WrittenType | None = None) -> Notation:
    return names.notation(type) or Unary(*(names.constructor(each, span) for each in (ZERO, SUCC)))


def check_signed(notation: Notation, span: Span) -> None:
    if not notation.is_signed:
        message = f"{notation.zero.declaration.name} has no negative numbers"
        raise ScopeError(message, span, HINTS["-1"])


def number_term(number: Number, notation: Notation) -> Term:
    if number.digits.startswith("-"):
        check_signed(notation, number.span)
    return notation.term(number.digits, number.span)


def list_term(span: Span, items: Iterable[Term], names: TopLevel) -> Term:
    term: Term = names.constructor(NIL, span)
    cons = names.constructor(CONS, span)
    for item in reversed(list(items)):
        term = cons(item, term)
        tick()
    return term


def string_term(span: Span, names: TopLevel) -> Term:
    text = _unescaped(span)
    check_size(len(text), span)
    bits = [names.constructor(name, span) for name in BITS] if text else []
    characters: dict[str, Term] = {}
    for character in set(text):
        term: Term = names.constructor(NO_BITS, span)
        for bit in f"{ord(character):b}":
            term = App(bits[bit == "1"], term)
        characters[character] = term
    items = map(characters.__getitem__, text)
    return App(names.constructor(TEXT, span), list_term(span, items, names))


def number_syntax(number: Number, notation: Notation) -> Syntax:
    span = number.span
    term = number_term(number, notation)
    sample: Syntax = leaf(span, notation.zero)
    if isinstance(notation, Unary) and isinstance(term, Repeated):
        succ = notation.succ
        if term.times > 1:
            sample = _iterated(sample, succ)
        elif not _keeps_type(succ, sample):
            sample = Apply(span, leaf(span, succ), sample)
    return Literal(span, term, sample)


def string_syntax(span: Span, names: TopLevel) -> Syntax:
    term = string_term(span, names)
    items: Syntax = leaf(span, names.constructor(NIL, span))
    if term.size > 2:
        character: Syntax = leaf(span, names.constructor(NO_BITS, span))
        for bit in BITS:
            character = _iterated(character, names.constructor(bit, span))
        cons = Apply(span, leaf(span, names.constructor(CONS, span)), character)
        items = _iterated(items, cons)
    return Literal(span, term, Apply(span, leaf(span, names.constructor(TEXT, span)), items))


def _iterated(start: Syntax, step: Syntax | DataConstructor) -> Syntax:
    """A small term that has a type just if `step (step (... start))` has one at every depth.

    It is `K start step`, with K at the type `X -> (X -> X) -> X`.
    """
    if isinstance(step, DataConstructor):
        if _keeps_type(step, start):
            return start
        step = leaf(start.span, step)
    return applied(start.span, Leaf(start.span, K, _ITERATION), start, step)


def _keeps_type(step: DataConstructor, start: Syntax) -> bool:
    """Whether the declarations show that `step start` has the type of `start`, as `Succ 0` has."""
    if not isinstance(start, Leaf) or len(step.fields) != 1 or step.declaration.parameters:
        return False
    given, wanted = start.type, step.fields[0]
    if not (isinstance(given, Applied) and isinstance(wanted, Applied)):
        return False
    return given.declaration is wanted.declaration is step.declaration


def leaf(span: Span, constructor: DataConstructor) -> Leaf:
    return Leaf(span, constructor, constructor.type)


def list_syntax(span: Span, items: list[Syntax], names: TopLevel) -> Syntax:
    syntax: Syntax = leaf(span, names.constructor(NIL, span))
    cons = leaf(span, names.constructor(CONS, span))
    for item in reversed(items):
        syntax = Apply(span, Apply(span, cons, item), syntax)
    return syntax


def tuple_syntax(span: Span, items: list[Syntax], names: TopLevel, sugar: str) -> Syntax:
    syntax = items[-1]
    for item in reversed(items[:-1]):
        syntax = applied(span, leaf(span, names.constructor(PAIR, span, sugar)), item, syntax)
    return syntax


def _unescaped(span: Span) -> str:
    def meaning(escape: re.Match[str]) -> str:
        letter, code = escape.group(2), escape.group(1)
        if code and int(code, 16) <= _LAST_CODE_POINT:
            return chr(int(code, 16))
        if letter in _ESCAPES:
            return _ESCAPES[letter]
        place = Span(span.source, span.start + 1 + escape.start(), span.start + 1 + escape.end())
        raise ParseError("unknown escape", place, HINTS[r"\q"])

    return re.sub(r"\\(?:u\{([0-9a-fA-F]{1,6})\}|(.?))", meaning, span.text[1:-1])


def show_string(text: str, unicode: bool) -> str:
    def shown(character: str) -> str:
        plain = character.isprintable() and (unicode or character.isascii())
        return _ESCAPED.get(character) or (character if plain else f"\\u{{{ord(character):x}}}")

    return '"' + "".join(map(shown, text)) + '"'


class LiteralReader:
    """Recognises literals in a result.

    The printer asks about every node, so this remembers the chains of `Succ` or `Cons` that turn
    out to be no literal, such as `Cons 1 (Cons 2 x)`. Walking them again would be quadratic.
    """

    def __init__(self, workspace: Workspace) -> None:
        def constructor(name: str) -> DataConstructor | None:
            binding = workspace.find_standard(name)
            return binding.term if isinstance(binding, ConstructorName) else None

        self._scope = workspace.scope
        self._is = {name: constructor(name) for name in (NIL, CONS, TEXT, NO_BITS)}
        self._bits = [constructor(name) for name in BITS]
        zero, succ = constructor(ZERO), constructor(SUCC)
        self._unary = Unary(zero, succ) if zero and succ else None
        self._current = chosen(self._scope) or self._unary
        self._numbers: dict[Term, int | None] = {}
        self._not_lists: set[Term] = set()

    def number(self, term: Term) -> str | None:
        """The numeral: `3`, or `(3 : Nat)` if a plain `3` would now mean another type."""
        head, current = term.head, self._current
        if not isinstance(head, DataConstructor):
            return None
        notation = chosen(self._scope, head.declaration) or self._unary
        if notation is None or (value := notation.value(term, self._numbers)) is None:
            return None
        if current is not None and current.zero is notation.zero:
            return in_decimal(value)
        return f"({in_decimal(value)} : {notation.zero.declaration.name})"

    def items(self, term: Term) -> list[Term] | None:
        cells: list[App] = []
        while term.head is self._is[CONS] and term.count == 2 and term not in self._not_lists:
            assert isinstance(term, App)
            cells.append(term)
            term = term.right
        if term is not self._is[NIL] and term is not HOLE:
            self._not_lists.update(cells)
            return None
        items = [cell.left.right for cell in cells if isinstance(cell.left, App)]
        return [*items, HOLE] if term is HOLE and items[-1:] != [HOLE] else items

    def string(self, term: Term) -> str | None:
        if not isinstance(term, App) or term.left is not self._is[TEXT]:
            return None
        items = self.items(term.right)
        codes = {item: self._code_point(item) for item in set(items or ())}
        if items is None or -1 in codes.values():
            return None
        return "".join([chr(codes[item]) for item in items])

    def _code_point(self, term: Term) -> int:
        """The code point, or -1 if `string_term` would not write it this way."""
        bits = ""
        while isinstance(term, App) and term.left in self._bits and len(bits) < 22:
            bits, term = str(self._bits.index(term.left)) + bits, term.right
        canonical = term is self._is[NO_BITS] and (bits == "0" or bits.startswith("1"))
        return int(bits, 2) if canonical and int(bits, 2) <= _LAST_CODE_POINT else -1
