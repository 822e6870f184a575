"""Core terms: immutable, and shared freely.

The calculus has only atoms and applications, and a term made of those is a combinator. The other
forms each stand for one, but remember how it was written, so that traces can keep names and the
machine can take a whole call as one step.
"""

from __future__ import annotations

import sys
import zlib
from typing import Any, NamedTuple

from bfcalc.core.limits import tick
from bfcalc.core.spans import Span

UNBOUNDED = sys.maxsize
_CLOSED: frozenset[Var] = frozenset()

# A digest is a hash of a combinator. That of `f a` is scrambled(f) + _STRIDE * digest(a), so that
# of `f (f (... a))` is a geometric series, which `Repeated` sums without making the layers.
_STRIDE = 1_000_003
_DIGESTS = 1 << 59
_DIGEST_MASK = _DIGESTS - 1
_SCRAMBLER = 0x2545F4914F6CDD1D


def _scrambled(term: Term) -> int:
    return ((term.digest ^ term.digest >> 29) + 1) * _SCRAMBLER & _DIGEST_MASK


class Term:
    """`size` (in operators) and `digest` are those of the combinator that this one stands for.

    A term is its `head` applied to `count` arguments. `free` has the bound variables that it
    mentions and does not bind. It `is_combinator` if it has only atoms and applications, and it
    `is_translated` if it also has no more than bound variables and names.
    """

    __slots__ = ("count", "digest", "free", "is_combinator", "is_translated", "size")

    def _set_measures(self, size: int, digest: int, free: frozenset[Var]) -> None:
        self.size = size
        self.digest = digest
        self.free = free
        self.is_combinator = self.is_translated = False
        self.count = 0

    @property
    def head(self) -> Term:
        return self

    def __call__(self, *arguments: Term) -> Term:
        term = self
        for argument in arguments:
            term = App(term, argument)
        return term


class App(Term):
    __slots__ = ("_head", "_right", "left")
    __match_args__ = ("left", "right")

    def __init__(self, left: Term, right: Term) -> None:
        self.left = left
        self._right = right
        self.count = left.count + 1
        self._head = left.head
        size = left.size + right.size
        self.size = size if size < UNBOUNDED else UNBOUNDED  # sharing can double it at every node
        self.digest = (_scrambled(left) + _STRIDE * right.digest) & _DIGEST_MASK
        self.is_combinator = left.is_combinator and right.is_combinator
        self.is_translated = left.is_translated and right.is_translated
        ours, theirs = left.free, right.free
        if not theirs or theirs is ours or theirs <= ours:
            self.free = ours
        else:
            self.free = theirs if not ours or ours <= theirs else ours | theirs

    @property
    def head(self) -> Term:
        return self._head

    @property
    def right(self) -> Term:
        return self._right

    def __reduce__(self) -> tuple[Any, ...]:
        return App, (self.left, self.right)


class Repeated(App):
    """`f (f (... base))`, `times` deep, as in a number. A layer is made when it is looked at."""

    __slots__ = ("base", "times")

    def __init__(self, f: Term, times: int, base: Term) -> None:
        super().__init__(f, base)
        self.times, self.base = times, base
        if times > 1:
            power = pow(_STRIDE, times, (_STRIDE - 1) * _DIGESTS)
            layers = _scrambled(f) * ((power - 1) // (_STRIDE - 1))
            self.digest = (layers + power * base.digest) % _DIGESTS
            self.size = min(times * f.size + base.size, UNBOUNDED)

    @property
    def right(self) -> Term:
        if self._right is self.base:
            self._right = self.without(1)
        return self._right

    def without(self, layers: int) -> Term:
        rest = self.times - layers
        return Repeated(self.left, rest, self.base) if rest else self.base

    def __reduce__(self) -> tuple[Any, ...]:
        return Repeated, (self.left, self.times, self.base)


class Bits(App):
    """The binary digits of a `value` of 2 or more, which are made only when they are looked at.

    With the constructors (One, Even, Odd), the value 6 is `Even (Odd One)`.
    """

    __slots__ = ("constructors", "value")

    def __init__(self, constructors: tuple[Term, Term, Term], value: int) -> None:
        last, even, odd = constructors
        super().__init__(odd if value & 1 else even, last)
        self.constructors, self.value = constructors, value
        digest, layers = last.digest, {"0": _scrambled(even), "1": _scrambled(odd)}
        for bit in f"{value:b}"[1:]:
            digest = (layers[bit] + _STRIDE * digest) & _DIGEST_MASK
        self.size, self.digest = value.bit_length(), digest

    @property
    def right(self) -> Term:
        last, even, odd = self.constructors
        if self._right is last:
            term = last
            for bit in f"{self.value >> 1:b}"[1:]:
                term = App(odd if bit == "1" else even, term)
                tick()
            self._right = term
        return self._right

    def __reduce__(self) -> tuple[Any, ...]:
        return Bits, (self.constructors, self.value)


class Atom(Term):
    """An atom applied to fewer arguments than its arity is factorable."""

    __slots__ = ("arity", "name")

    def __init__(self, name: str, arity: int, size: int = 1) -> None:
        self._set_measures(size, zlib.crc32(name.encode()), _CLOSED)
        self.is_combinator = self.is_translated = True
        self.name = name
        self.arity = arity


class Operator(Atom):
    __slots__ = ()

    def __reduce__(self) -> str:
        return self.name  # so that unpickling finds the one operator of that name


class Constructor(Atom):
    """A data constructor: like B it has no rule, and unlike B it is its own quotation."""

    __slots__ = ()

    def __init__(self, name: str) -> None:
        super().__init__(name, UNBOUNDED)

    def __reduce_ex__(self, protocol: Any) -> Any:
        return "NO_MATCH" if self is NO_MATCH else super().__reduce_ex__(protocol)


class FreeVariable(Atom):
    """A variable that nothing binds. Two of the same name are the same."""

    __slots__ = ()

    def __init__(self, name: str) -> None:
        super().__init__(name, arity=0, size=0)


class Var(Term):
    """A bound variable. Each binder has its own, so substitution cannot capture."""

    __slots__ = ("name",)

    def __init__(self, name: str, size: int = 0) -> None:
        self._set_measures(size, 0, frozenset((self,)))
        self.is_translated = True
        self.name = name


class Named(Term):
    """A closed term under the name that it was given."""

    __slots__ = ("name", "optimised", "place", "term")

    def __init__(self, name: str, term: Term) -> None:
        self._set_measures(term.size, term.digest, _CLOSED)
        self.is_translated = True
        self.name = name
        self.term = term
        self.optimised: Named | None = None  # filled in on first use
        self.place: Span | None = None  # of the name, in a top-level definition


class Case(NamedTuple):
    pattern: Term  # atoms, variables and applications
    body: Term


class Origin(NamedTuple):
    """Where a match was written, for the error when it fails."""

    name: str | None  # of the definition that it is in
    span: Span


class Function(Term):
    """`p1 -> s1 | ... | pn -> sn | default`. There is no default if `pn` is a variable.

    Make one with combinators.py, which works out its combinator. Until it has, the function and any
    term that holds it have the size UNBOUNDED, and a digest that means nothing.
    """

    __slots__ = ("cases", "combinator", "default", "is_let", "origin")

    def __init__(self, cases: tuple[Case, ...], default: Term | None, is_let: bool) -> None:
        free = set(default.free) if default else set()
        for pattern, body in cases:
            if not body.free <= pattern.free:
                free |= body.free - pattern.free
        self._set_measures(UNBOUNDED, 0, frozenset(free) if free else _CLOSED)
        self.cases = cases
        self.default = default
        self.is_let = is_let
        self.combinator: Term | None = None
        self.origin: Origin | None = None

    @property
    def bodies(self) -> list[Term]:
        """The body of each case, and then the default if there is one."""
        bodies = [body for _, body in self.cases]
        return [*bodies, self.default] if self.default else bodies

    def __getstate__(self) -> Any:
        """The combinator is large and seldom needed, so the cached prelude goes without it."""
        state: Any = super().__getstate__()
        return None, state[1] | {"combinator": None}


class Quote(Term):
    __slots__ = ("quotation", "term")

    def __init__(self, term: Term, quotation: Term) -> None:
        self._set_measures(quotation.size, quotation.digest, quotation.free)
        self.term = term
        self.quotation = quotation


class Knot(Term):
    """A cycle in a result: `let rec var = body in var`. Its size is that of one turn."""

    __slots__ = ("body", "var")

    def __init__(self, var: Var, body: Term) -> None:
        self._set_measures(body.size, 0, body.free - {var})
        self.var = var
        self.body = body


Y = Operator("Y", 1)
K = Operator("K", 2)
S = Operator("S", 3)
F = Operator("F", 3)
E = Operator("E", 4)
B = Operator("B", UNBOUNDED)
OPERATORS = {operator.name: operator for operator in (Y, K, S, F, E, B)}

SKK = S(K, K)

# The default of a match that has none. A run that depends on `NoMatch v` is reported as an error.
NO_MATCH = Constructor("NoMatch")

# The part of an endless normal form that was not worked out.
HOLE = FreeVariable("...")


def arguments(term: Term) -> list[Term]:
    found = []
    while isinstance(term, App):
        found.append(term.right)
        term = term.left
    found.reverse()
    return found


def is_factorable(term: Term) -> bool:
    """Whether the term is a partial application of an operator or a constructor (3.2)."""
    head = term.head
    return isinstance(head, Atom) and term.count < head.arity
