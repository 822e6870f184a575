"""The reference reducer: one step at a time, on immutable terms, with no sharing.

It drives traces, and the machine is tested against it. The rules are those of section 3.3:

    Y t          ->  t (Y t)
    K s t        ->  s
    S s t u      ->  s u (t u)
    F O s t      ->  s          if O is an operator
    F (p q) s t  ->  t p q      if p q is a compound
    E O O s t    ->  s          if O is an operator
    E p q s t    ->  t          otherwise, if p and q are factorable

A constructor counts as an operator.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator
from typing import NamedTuple

from bfcalc.calculi.factor.terms import App, Atom, E, F, K, S, Term, Y, arguments, is_factorable
from bfcalc.core.limits import current_budget
from bfcalc.core.recursion import Rec, unwind

Path = str  # the way down to a subterm: "l" for a function, "r" for its argument


class Contraction(NamedTuple):
    rule: str
    result: Term


# For a term, its contraction, or else the subterms that must be evaluated before it has one.
# The flag says whether something is waiting to take the term apart.
Rules = Callable[[Term, bool], Contraction | list[Path]]


def operator_rules(term: Term, inspected: bool = False) -> Contraction | list[Path]:
    head = term.head
    if not isinstance(head, Atom) or term.count != head.arity or not term.count:
        return []
    match arguments(term):
        case [t] if head is Y:
            return Contraction("Y", t(term))
        case [s, t] if head is K:
            return Contraction("K", s)
        case [s, t, u] if head is S:
            return Contraction("S", s(u, t(u)))
        case [p, s, t] if head is F and is_factorable(p):
            if isinstance(p, App):
                return Contraction("F compound", t(p.left, p.right))
            return Contraction("F operator", s)
        case [p, q, s, t] if head is E and is_factorable(p) and is_factorable(q):
            if isinstance(p, Atom) and p is q:
                return Contraction("E same", s)
            return Contraction("E different", t)
    return ["llr"] if head is F else ["lllr", "llr"]


class Redex(NamedTuple):
    contraction: Contraction
    turns: list[Path]  # the pieces of its path, innermost first

    @property
    def path(self) -> Path:
        return "".join(reversed(self.turns))


class Strategy:
    """Finds the next redex. It remembers the subterms in which there is none."""

    def __init__(self, rules: Rules) -> None:
        self._rules = rules
        self._values: set[tuple[Term, bool]] = set()
        self._normal: set[Term] = set()

    def by_name(self, term: Term, inspected: bool = False) -> Rec[Redex | None]:
        """Figure 2: the rule, else the function, else what F or E has to look at."""
        if (term, inspected) in self._values:
            return None
        outcome = self._rules(term, inspected)
        if isinstance(outcome, Contraction):
            return Redex(outcome, [])
        for path in outcome:
            if redex := (yield self.by_name(subterm(term, path), inspected=True)):
                return _under(path, redex)
        if isinstance(term, App) and (redex := (yield self.by_name(term.left, inspected))):
            return _under("l", redex)
        self._values.add((term, inspected))
        return None

    def normal(self, term: Term) -> Rec[Redex | None]:
        """By name, and then the arguments from the left."""
        if term in self._normal:
            return None
        found: Redex | None = (yield self.by_name(term)) or (yield self._inside(term, self.normal))
        if found is None:
            self._normal.add(term)
        return found

    def applicative(self, term: Term) -> Rec[Redex | None]:
        """The arguments from the left, and then by name."""
        if term in self._normal:
            return None
        found: Redex | None = yield self._inside(term, self.applicative)
        found = found or (yield self.by_name(term))
        if found is None:
            self._normal.add(term)
        return found

    def _inside(self, term: Term, search: Callable[[Term], Rec[Redex | None]]) -> Rec[Redex | None]:
        for index, argument in enumerate(arguments(term), 1):
            if redex := (yield search(argument)):
                return _under("l" * (term.count - index) + "r", redex)
        return None


def _under(path: Path, redex: Redex) -> Redex:
    redex.turns.append(path)
    return redex


def reductions(
    term: Term, order: str, rules: Rules = operator_rules
) -> Iterator[tuple[Term, Redex | None]]:
    """Each term of the reduction sequence with its redex; the last has none."""
    strategy = Strategy(rules)
    searches: dict[str, Callable[[Term], Rec[Redex | None]]] = {
        "name": strategy.by_name,
        "normal": strategy.normal,
        "applicative": strategy.applicative,
    }
    while redex := unwind(searches[order](term)):
        yield term, redex
        current_budget().spend(1)
        term = replace(term, redex.path, redex.contraction.result)
    yield term, None


def subterm(term: Term, path: Path) -> Term:
    return _descent(term, path)[-1]


def replace(term: Term, path: Path, new: Term) -> Term:
    for turn, parent in zip(reversed(path), _descent(term, path)[-2::-1], strict=True):
        assert isinstance(parent, App)
        new = App(new, parent.right) if turn == "l" else App(parent.left, new)
    return new


def _descent(term: Term, path: Path) -> list[Term]:
    terms = [term]
    for turn in path:
        assert isinstance(term, App)
        term = term.left if turn == "l" else term.right
        terms.append(term)
    return terms
