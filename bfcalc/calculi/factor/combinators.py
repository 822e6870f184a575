"""Translates functions and quotations to combinators.

Abstraction (4.1):

    λ*x. x      =  I
    λ*x. t      =  K t                      if t avoids x
    λ*x. t x    =  t                        if t avoids x
    λ*x. r u    =  S (λ*x. r) (λ*x. u)      otherwise

Extension (4.2), where r' = S (K r):

    x   -> s | r  =  λ*x. s
    O   -> s | r  =  S (S (E O) (K s)) r
    p q -> s | r  =  λ*x. F x (r x) (λ*y. (p -> (q -> s | r' y) | r') y)

The last rule copies r, so section 8 writes a large r once, as (λ*d. p q -> s | d) r.

Quotation (5.1):

    'x = x        'O = B O        '(s t) = 's 't

To look at `NoMatch t` is an error, so a quotation puts that off: '(NoMatch t) = '(I NoMatch t).
"""

from __future__ import annotations

from contextlib import suppress

from bfcalc.calculi.factor.terms import (
    NO_MATCH,
    OPERATORS,
    SKK,
    App,
    Atom,
    B,
    Case,
    E,
    F,
    Function,
    K,
    Knot,
    Named,
    Quote,
    Repeated,
    S,
    Term,
    Var,
    Y,
)
from bfcalc.core.errors import LimitError
from bfcalc.core.limits import MAX_DESUGARED_NODES
from bfcalc.core.recursion import Rec, unwind

# The paper does not say when a default is large. This bound gives its printed `unquote`.
LARGEST_COPIED_DEFAULT = 3

# A function whose combinator takes more work than this waits until something looks at it.
MOST_NODES_BUILT_AT_ONCE = 20_000

# Each S that abstraction adds counts as three nodes. So a function that takes more than this has
# too many operators to be copied as a default, and its exact size is not needed.
_SURELY_NOT_COPIED = 3 * (LARGEST_COPIED_DEFAULT + 1)

# Each node has the set of its free variables, and this many take as much memory as a node does.
_VARIABLES_PER_NODE = 16

_QUOTED_OPERATORS: dict[Term, Term] = {each: B(each) for each in OPERATORS.values()}


class Translator:
    """Translates the parts of one statement, and refuses to build too much in all.

    `holes` maps subterms to the variables that are to stand for them. The machine uses it for the
    parts of a function that it has already put on its heap.
    """

    def __init__(self, holes: dict[Term, Var] | None = None) -> None:
        self._holes = holes or {}
        self.keeps_combinators = not holes  # one with holes in it must not be stored
        self.keeps_knots = False
        self.will_run = True  # if not, no result is ever printed by name
        self._built = 0
        self._translated: dict[Term, Term] = {}
        self._expanded: dict[Term, Term] = {}
        self._quoted: dict[Term, Term] = {}

    def function(
        self, cases: tuple[Case, ...], default: Term | None = None, is_let: bool = False
    ) -> Rec[Function]:
        return self._measured(Function(cases, default, is_let))

    def lazy_function(
        self, cases: tuple[Case, ...], default: Term | None = None, is_let: bool = False
    ) -> Function:
        """A function whose combinator, unless it is small, is built when something looks at it.

        The machine runs a function's cases as they are. A small combinator is still worth having
        at once, since its size and digest let a result be printed by name.
        """
        function, attempt = Function(cases, default, is_let), _SmallTranslator(self.will_run)
        with suppress(_NotSmall):
            unwind(attempt._measured(function))
        self.count(attempt._built)
        return function

    def _measured(self, function: Function) -> Rec[Function]:
        """Builds the function's combinator, and gives it that size and digest."""
        self.count(0, function)
        combinator = function.combinator = yield from self.cases(function)
        function.size, function.digest = combinator.size, combinator.digest
        return function

    def quote(self, term: Term) -> Rec[Quote]:
        self._quoted.update(_QUOTED_OPERATORS)
        return Quote(term, (yield self._quotation((yield self.expand(term)))))

    def translate(self, term: Term) -> Rec[Term]:
        """The combinator that a term stands for. Named parts stay as they are."""
        if term in self._holes:
            return self._holes[term]
        if isinstance(term, Function):
            if not self.keeps_combinators:
                return (yield from self.cases(term))
            if term.combinator is None:
                term.combinator = yield from self.cases(term)
            return term.combinator
        if isinstance(term, Quote):
            return (yield from self.translate(term.quotation))
        if isinstance(term, Knot):
            return Y((yield self.abstract(term.var, (yield self.translate(term.body)))))
        if term.is_combinator or not isinstance(term, App):
            return term
        if term not in self._translated:
            left = self._at_hand(term.left) or (yield self.translate(term.left))
            right = self._at_hand(term.right) or (yield self.translate(term.right))
            self._translated[term] = _rebuilt(term, left, right)
        return self._translated[term]

    def _at_hand(self, term: Term) -> Term | None:
        """The translation if it is known already, which saves a recursive call."""
        if self._holes:
            return term if term.is_combinator and term not in self._holes else None
        if isinstance(term, Function):
            return term.combinator if self.keeps_combinators else None
        return term if term.is_translated else None

    def expand(self, term: Term) -> Rec[Term]:
        """The combinator that a term stands for, with every name written out."""
        if term.is_combinator or not isinstance(term, (App, Named, Function, Quote, Knot)):
            return term
        if self.keeps_knots and isinstance(term, Knot):
            return term
        if term not in self._expanded:
            if isinstance(term, App):
                left, right = term.left, term.right
                left = left if left.is_combinator else (yield self.expand(left))
                right = right if right.is_combinator else (yield self.expand(right))
                self._expanded[term] = _rebuilt(term, left, right)
            else:
                inner = term.term if isinstance(term, Named) else (yield self.translate(term))
                self._expanded[term] = yield self.expand(inner)
        return self._expanded[term]

    def cases(self, function: Function) -> Rec[Term]:
        """The bar is right-associative: each case extends all that follow it."""
        rest: Term = (yield self.translate(function.default)) if function.default else SKK
        for pattern, body in reversed(function.cases):
            s = self._at_hand(body) or (yield self.translate(body))
            rest = yield from self._extension(pattern, s, rest)
        return rest

    def _extension(self, pattern: Term, s: Term, r: Term) -> Rec[Term]:
        return self.abstract(pattern, s) if isinstance(pattern, Var) else self._test(pattern, s, r)

    def _test(self, pattern: Term, s: Term, r: Term) -> Rec[Term]:
        self.count(len(s.free) + 5)
        if isinstance(pattern, Atom):
            return S(S(E(pattern), K(s)), r)
        assert isinstance(pattern, App)
        if r.size > LARGEST_COPIED_DEFAULT:
            d = Var("d")
            return App((yield self.abstract(d, (yield self._extension(pattern, s, d)))), r)
        x, y = Var("x"), Var("y")
        rebuild = S(K(r))  # r', which puts the components back together for r
        match_right = yield self._extension(pattern.right, s, rebuild(y))
        match_left = yield self._extension(pattern.left, match_right, rebuild)
        on_compound = yield self.abstract(y, match_left(y))
        return (yield from self.abstract(x, F(x, r(x), on_compound)))

    def abstract(self, x: Var, term: Term) -> Rec[Term]:
        """λ*x. term"""
        done: dict[Term, Term] = {}  # a shared subterm is abstracted once

        def abstraction(t: Term) -> Rec[Term]:
            if t is x:
                return SKK
            if x not in t.free:
                return App(K, t)
            assert isinstance(t, App)
            r, u = t.left, t.right
            if u is x and x not in r.free:
                return r
            if t not in done:
                self.count(3, t)
                # Most parts avoid x, so the second rule is tried on them without a recursive call.
                left = (yield abstraction(r)) if x in r.free else App(K, r)
                right = (yield abstraction(u)) if x in u.free else App(K, u)
                done[t] = App(App(S, left), right)
            return done[t]

        return abstraction(term)

    def _quotation(self, term: Term) -> Rec[Term]:
        if isinstance(term, Repeated) and term not in self._quoted:
            f, base = (yield self._quotation(term.left)), (yield self._quotation(term.base))
            self._quoted[term] = Repeated(f, term.times, base)
        elif isinstance(term, App) and term not in self._quoted:
            self.count(1)
            left = self._quoted.get(term.left) or (yield self._quotation(term.left))
            if left is NO_MATCH:
                left = yield self._quotation(SKK(NO_MATCH))
            right = self._quoted.get(term.right) or (yield self._quotation(term.right))
            self._quoted[term] = _rebuilt(term, left, right)
        return self._quoted.get(term, term)

    def count(self, nodes: int, term: Term = SKK) -> None:
        """Records that so many nodes were built, with a copy of the term's free variables."""
        self._built += nodes + len(term.free) // _VARIABLES_PER_NODE
        if self._built > MAX_DESUGARED_NODES:
            raise LimitError(
                f"desugaring needs more than the limit of {MAX_DESUGARED_NODES:,} nodes",
                hint="nested functions, patterns and quotations multiply; name the inner parts",
            )


class _NotSmall(Exception):
    """Abandons a combinator that is too large to build before something looks at it."""


class _SmallTranslator(Translator):
    """Gives up as soon as a combinator turns out to be large."""

    def __init__(self, will_run: bool) -> None:
        super().__init__()
        self._most = MOST_NODES_BUILT_AT_ONCE if will_run else _SURELY_NOT_COPIED

    def translate(self, term: Term) -> Rec[Term]:
        if isinstance(term, Function) and term.combinator is None:
            raise _NotSmall
        return (yield from super().translate(term))

    def count(self, nodes: int, term: Term = SKK) -> None:
        super().count(nodes, term)
        if self._built > self._most:
            raise _NotSmall


def _rebuilt(term: App, left: Term, right: Term) -> Term:
    return term if left is term.left and right is term.right else App(left, right)


def expand(term: Term, keep_knots: bool = False) -> Term:
    translator = Translator()
    translator.keeps_knots = keep_knots
    return unwind(translator.expand(term))


def _identity() -> Named:
    x = Var("x")
    return Named("I", unwind(Translator().function((Case(x, x),))))


IDENTITY = _identity()
