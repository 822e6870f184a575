"""What the variables of `:forall` range over: closed combinators, or the values of a data type."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterator, Mapping
from functools import cached_property, reduce
from itertools import islice
from math import isqrt
from random import Random
from string import ascii_letters, digits, punctuation
from typing import Any, NamedTuple, TypeVar

from bfcalc.calculi.factor import type_forms
from bfcalc.calculi.factor.bindings import TypeName
from bfcalc.calculi.factor.surface import numerals
from bfcalc.calculi.factor.terms import OPERATORS, SKK, App, B, E, F, K, S, Term, Y
from bfcalc.calculi.factor.type_forms import Applied, Arrow, Declaration, Forall, Type
from bfcalc.core.domains import Domain, Forms, Tree
from bfcalc.core.errors import TypeCheckError
from bfcalc.core.workspace import Workspace

Program = TypeVar("Program")

_X = type_forms.TypeVar("X")
ANY_TYPE = Forall((_X,), _X)  # of a variable that ranges over all terms, typed or not

_APPLY = "@"
_HEADS = (Y, K, K, S, S, F, F, F, E, E, E, B, B)  # Y is rare, since it seldom ends


class Combinators(Domain[Program]):
    def __init__(self, program: Callable[[Term], Program]) -> None:
        super().__init__(None)
        self._program = program

    def term(self, tree: Tree) -> Program:
        def core(node: Tree) -> Term:
            term: Term = App(*map(core, node.parts)) if node.parts else node.label
            return term

        return self._program(core(tree))

    def forms(self, sort: None) -> Forms:
        operators = sorted(OPERATORS.values(), key=lambda each: "KSBFEY".index(each.name))
        return [*((each, ()) for each in operators), (_APPLY, (None, None))]

    def random(self, rng: Random, size: int) -> Tree:
        """Mostly an operator with just the arguments that its rule takes."""
        head = rng.choice(_HEADS)
        if size < 2:
            return _spine(head)
        count = rng.randint(1, 5) if head is B else head.arity + rng.choice((-1, 0, 0, 0, 0, 1))
        parts = [self.random(rng, rng.randrange(size) * 2 // max(2, count)) for _ in range(count)]
        if head is E and count > 1 and rng.random() < 0.6:
            parts[0] = parts[1] = self.random(rng, 1)
        # A part that has yet to be reduced shows whether an interpreter goes on to reduce it.
        for index, part in enumerate(parts):
            if rng.random() < 0.3:
                parts[index] = _spine(K, part, self.random(rng, 1))
        return _spine(head, *parts)


def _spine(head: Term, *arguments: Tree) -> Tree:
    return reduce(lambda f, x: Tree(None, _APPLY, (f, x)), arguments, Tree(None, head))


class _Instance(NamedTuple):
    declaration: Declaration
    arguments: tuple[Hashable, ...]


_BOOLEAN = "boolean"
_VARIED = 0.4  # of the random values have large numbers and any characters
_MOST_BITS = 80
_LARGEST_UNARY = 9  # inside a varied value; picked by size alone, a list's items are mostly 0 or 1
_SIMPLEST_CHARACTERS = "ab A0"
_ALPHABETS = (ascii_letters, ascii_letters, digits, punctuation, " \t\n", "éßλЖ中😀")


class Values(Domain[Program]):
    """The finite values of a type that is made of data types and booleans.

    A character is a leaf whose label is a string, so every one that is tried is a real one.
    """

    is_data = True

    def __init__(
        self, type: Type, workspace: Workspace, program: Callable[[Term, Type], Program]
    ) -> None:
        super().__init__(_sort(type, {}))
        self._type = type
        self._program = program
        self._scope = workspace.scope
        self._forms: dict[_Instance, Forms] = {}
        # Without the prelude, a type of this name may be anything.
        named = workspace.prelude.get(f"{TypeName.namespace} Char")
        self._character = _Instance(named.declaration, ()) if isinstance(named, TypeName) else None

    def forms(self, sort: _Instance | str) -> Forms:
        if isinstance(sort, str):
            return [(K, ()), (_FALSE, ())]
        if sort == self._character:
            self.lists_all = False
            return [(each, ()) for each in _SIMPLEST_CHARACTERS]
        if sort not in self._forms:
            given = dict(zip(sort.declaration.parameters, sort.arguments, strict=True))
            self._forms[sort] = [
                (constructor, tuple(_sort(field, given) for field in constructor.fields))
                for constructor in sort.declaration.constructors
            ]
        return self._forms[sort]

    def term(self, tree: Tree) -> Program:
        return self._program(_core(tree), self._type)

    def random(self, rng: Random, size: int) -> Tree:
        """Most cases keep to small numbers and a few letters, so that equal ones are common."""
        tree = super().random(rng, size)
        return self._varied(tree, rng) if self._has_literals and rng.random() < _VARIED else tree

    @cached_property
    def _has_literals(self) -> bool:
        """Whether a value may hold a character or a number. Counting has met every sort."""
        inner_numbers = (self._is_unary(each) for each in self._forms if each != self.sort)
        return not self.lists_all or any(map(self._binary, self._forms)) or any(inner_numbers)

    def _varied(self, tree: Tree, rng: Random) -> Tree:
        if tree.sort == self._character:
            return tree._replace(label=rng.choice(rng.choice(_ALPHABETS)))
        if self._is_unary(tree.sort):
            return next(islice(self.in_order(tree.sort), rng.randint(0, _LARGEST_UNARY), None))
        if notation := self._binary(tree.sort):
            number = _large_number(rng) * (rng.choice((1, -1)) if notation.is_signed else 1)
            return self._number(tree.sort, number) if rng.random() < 0.8 else tree
        return tree._replace(parts=tuple(self._varied(part, rng) for part in tree.parts))

    def shrunk(self, tree: Tree) -> Iterator[Tree]:
        if (notation := self._binary(tree.sort)) is None:
            return super().shrunk(tree)
        number = notation.value(_core(tree), {})
        assert number is not None
        return (self._number(tree.sort, each) for each in _nearer_to_zero(number))

    def _is_unary(self, sort: _Instance | str) -> bool:
        """Whether it has the shape of Nat."""
        return [parts for _, parts in self.forms(sort)] == [(), (sort,)]

    def _binary(self, sort: _Instance | str) -> numerals.Binary | None:
        notation = None if isinstance(sort, str) else numerals.chosen(self._scope, sort.declaration)
        return notation if isinstance(notation, numerals.Binary) else None

    def _number(self, sort: _Instance, number: int) -> Tree:
        """In the shape that numerals.py describes."""
        (zero, _), *signs = self.forms(sort)
        if not number:
            return Tree(sort, zero)
        sign, (digits,) = signs[number < 0]
        assert isinstance(digits, _Instance)
        one, *bits = digits.declaration.constructors
        tree = Tree(digits, one)
        for bit in f"{abs(number):b}"[1:]:
            tree = Tree(digits, bits[bit == "1"], (tree,))
        return Tree(sort, sign, (tree,))


def _core(tree: Tree) -> Term:
    if not isinstance(tree.label, str):
        term: Term = tree.label(*map(_core, tree.parts))
        return term
    term, *bits = tree.sort.declaration.constructors
    for bit in f"{ord(tree.label):b}":
        term = App(bits[bit == "1"], term)
    return term


def _large_number(rng: Random) -> int:
    """Of any length, or beside a power of two at which a machine word overflows."""
    if rng.random() < 0.3:
        return (1 << rng.choice((8, 16, 31, 32, 63, 64))) + rng.randint(-1, 1)
    return rng.getrandbits(rng.randint(1, _MOST_BITS))


def _nearer_to_zero(number: int) -> Iterator[int]:
    """The boldest first. Taking a half, a quarter and so on makes shrinking a binary search."""
    size, sign = abs(number), -1 if number < 0 else 1
    bold = [0, 1, isqrt(size)]
    halving = [size - (size >> places) for places in range(1, size.bit_length())]
    if number < 0:
        yield size
    yield from (sign * each for each in (*bold, *halving, size - 2) if 0 <= each < size)


_FALSE = K(SKK)


def _sort(type: Type, given: Mapping[Any, Hashable]) -> Hashable:
    match type:
        case Applied(declaration=declaration):
            arguments = tuple(_sort(each, given) for each in type.parts)
            if declaration.body is None:
                return _Instance(declaration, arguments)
            return _sort(
                declaration.body, dict(zip(declaration.parameters, arguments, strict=True))
            )
        case Forall(variables=(z,), parts=(Arrow(parts=(a, Arrow(parts=(b, c)))),)) if (
            a is b is c is z
        ):
            return _BOOLEAN
    if type in given:
        return given[type]
    raise TypeCheckError(
        ":forall has no values to try for a function or a type variable",
        hint="give a data type or Bool, such as `List Nat`; a variable with no type is any term",
    )
