"""Turns the graph of a value into a tree, and some definitions.

Each cycle becomes a definition, and so does each part that is used more than once, unless it is
small and holds no work. What is left can be read as a tree, in time proportional to the graph.
"""

from __future__ import annotations

from collections import Counter
from typing import NamedTuple

from bfcalc.calculi.factor.show.sugar.constants import Constant, Constants
from bfcalc.calculi.factor.terms import App, Knot, Term, Var, is_factorable
from bfcalc.core.limits import tick
from bfcalc.core.recursion import Rec, unwind

# A match shares small pieces of its own encoding. They are copied, so that it stays recognisable.
LARGEST_COPY = 24


class SharedPart(NamedTuple):
    term: Term
    is_recursive: bool
    inside: Var | None  # the innermost recursive definition that it refers back to


class Sharing:
    """`tree` has a Constant for each name or literal, and a Var for each of the `definitions`."""

    def __init__(self, value: Term, constants: Constants, quoted: bool) -> None:
        """If the value is to be `quoted`, a `let` would show in the quotation, so it gets none."""
        self.quoted = quoted
        self.definitions: dict[Var, SharedPart] = {}  # each comes after those that it contains
        self.small_names: dict[Term, Constant] = {}  # used only if the part stays whole
        self._constants = constants
        self._found: dict[Term, Constant] = {}
        self._uses: Counter[Term] = Counter()
        self._parts: list[App | Knot] = []  # each comes after those that it contains
        self._depths: dict[Var, int] = {}  # of each knot, among the knots around it
        unwind(self._survey(value, depth=0, may_name=False))
        self.tree = self._rebuilt(value)

    def _survey(self, term: Term, depth: int, may_name: bool = True) -> Rec[None]:
        self._uses[term] += 1
        if self._uses[term] > 1 or not isinstance(term, App | Knot):
            return
        if literal := self._constants.literal(term):
            self._found[term] = literal
            return
        if may_name and (name := self._constants.name(term, self.quoted)):
            self._found[term] = name
            if not name.may_be_coincidence:
                return
        if isinstance(term, Knot):
            self._constants.enter(term)
            self._depths[term.var] = depth
            yield self._survey(term.body, depth + 1, may_name=False)
        else:
            yield self._survey(term.left, depth)
            yield self._survey(term.right, depth)
        self._parts.append(term)

    def _rebuilt(self, value: Term) -> Term:
        trees: dict[Term, Term] = dict(self._found)
        weights: dict[Term, int] = {}  # how many leaves each tree has, with a surcharge for work
        for part in self._parts:
            tick()
            if isinstance(part, Knot):
                self._define(part, part.var, trees.get(part.body, part.body))
                trees[part] = part.var
                continue
            halves = part.left, part.right
            tree = trees[part] = App(*(trees.get(half, half) for half in halves))
            weight = sum(weights.get(half, 1) for half in halves)
            weights[part] = weight if is_factorable(part) else weight + LARGEST_COPY
            if part in self._found:
                self.small_names[tree] = self._found[part]
            elif self._uses[part] > 1 and weights[part] > LARGEST_COPY and not self.quoted:
                variable = trees[part] = Var("shared")
                weights[part] = 1
                self._define(part, variable, tree)
        return trees.get(value, value)

    def _define(self, part: Term, variable: Var, tree: Term) -> None:
        inside = max(part.free, key=self._depths.__getitem__, default=None)
        self.definitions[variable] = SharedPart(tree, isinstance(part, Knot), inside)
