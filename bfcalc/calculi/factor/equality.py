"""Equality of terms, including the infinite ones that cyclic results stand for."""

from __future__ import annotations

from bfcalc.calculi.factor.combinators import Translator
from bfcalc.calculi.factor.terms import App, Atom, FreeVariable, Knot, Repeated, Term, Var
from bfcalc.core.limits import tick
from bfcalc.core.recursion import unwind

PREFIX_NODES = 48


class Unfolder:
    """Looks at terms as the possibly infinite trees of atoms that they stand for."""

    def __init__(self) -> None:
        self.knots: dict[Var, Term] = {}
        self._translator = Translator()

    def root(self, term: Term) -> Term:
        """The application or atom at the top."""
        while not isinstance(term, App | Atom):
            if isinstance(term, Knot):
                self.knots[term.var] = term.body
                term = term.body
            elif not isinstance(term, Var):
                term = unwind(self._translator.expand(term))
            elif term in self.knots:
                term = self.knots[term]
            else:
                break
        return term

    def same(self, first: Term, second: Term) -> bool:
        """Bisimulation: two nodes are taken to be equal from the moment they are first compared."""
        merged: dict[Term, Term] = {}
        pending = [(first, second)]
        while pending:
            one, other = (_representative(merged, self.root(each)) for each in pending.pop())
            if one is other:
                continue
            if isinstance(one, App) and isinstance(other, App):
                merged[one] = other
                pending += [_below(one, other), (one.left, other.left)]
                tick()
            elif not (
                isinstance(one, FreeVariable)
                and isinstance(other, FreeVariable)
                and one.name == other.name
            ):
                return False
        return True

    def prefix(self, term: Term) -> int:
        """A hash of the top of the tree, which equal terms share however their knots are tied."""
        queue = [term]
        labels = []
        for each in queue:
            node = self.root(each)
            labels.append(0 if isinstance(node, App) else node.digest)
            if isinstance(node, App) and len(queue) < PREFIX_NODES:
                queue += (node.left, node.right)
        return hash(tuple(labels))


def _below(one: App, other: App) -> tuple[Term, Term]:
    """The arguments, past all the layers that two runs have in common."""
    if isinstance(one, Repeated) and isinstance(other, Repeated):
        layers = min(one.times, other.times)
        return one.without(layers), other.without(layers)
    return one.right, other.right


def _representative(merged: dict[Term, Term], term: Term) -> Term:
    last = term
    while last in merged:
        last = merged[last]
    while term is not last:
        merged[term], term = last, merged[term]
    return last


def same(first: Term, second: Term) -> bool:
    return Unfolder().same(first, second)
