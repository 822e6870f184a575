"""The names in a term that are not in scope, and that a derivation may use all the same.

A call of `foldr` leaves its local function `fold` in the term. A trace shows it by that name, which
reads back as the free variable `fold`. If the name is taken, it gains a prime. The same goes for a
definition that has since been replaced.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator
from functools import cache
from itertools import product

from bfcalc.calculi.factor.combinators import Translator, expand
from bfcalc.calculi.factor.equality import same
from bfcalc.calculi.factor.show.printer import free_variables
from bfcalc.calculi.factor.surface.scoping import TopLevel
from bfcalc.calculi.factor.surface.syntax import Leaf
from bfcalc.calculi.factor.terms import (
    App,
    Case,
    FreeVariable,
    Function,
    Named,
    Quote,
    Term,
    Var,
)
from bfcalc.core.graphs import reachable
from bfcalc.core.recursion import Rec, unwind
from bfcalc.core.spans import Source, Span
from bfcalc.core.workspace import Workspace


class LocalNames:
    def __init__(self, workspace: Workspace) -> None:
        self._top_level = TopLevel(workspace)
        self._spelt = cache(self._spell)
        self._as_read: dict[Term, Term] = {}
        self._seen: dict[str, dict[int, Term]] = {}  # the locals of each name, by their digests

    def as_read(self, term: Term) -> Term:
        """The term as it reads back, with a free variable for each such name."""
        return _replace(term, lambda part: part.is_combinator, self._spelt, self._as_read)

    def unmet(self, names: set[str], term: Term) -> set[str]:
        """Those that `as_read` has not met, though a `let` within the term's reach binds them.

        It first meets any that a definition holds ready, as `even` holds the tuple `even_odd`.
        """
        bound = set()
        for part in reachable(term, _parts) if names - self._seen.keys() else ():
            if isinstance(part, Named):
                self._spelt(part)
            elif isinstance(part, Function) and part.is_let:
                variable = part.cases[0].pattern
                assert isinstance(variable, Var)
                bound.add(variable.name.rstrip("'"))
        return {name for name in names - self._seen.keys() if name.rstrip("'") in bound}

    def readings(self, written: Term, names: set[str]) -> Iterator[Term]:
        """The reverse: every way to put back locals that `as_read` has met, for those names."""
        names = names & self._seen.keys()

        def is_kept(part: Term) -> bool:
            return names.isdisjoint(free_variables(part))

        def note_meanings(use: Term) -> Term:
            assert isinstance(use, FreeVariable)
            meanings.append(list(self._seen[use.name].values()))
            return use

        def with_meanings(chosen: Iterator[Term]) -> Term:
            return _replace(written, is_kept, lambda _use: next(chosen), {})

        meanings: list[list[Term]] = []  # for each use of a name, from the left
        _replace(written, is_kept, note_meanings, {})
        if meanings:
            yield from (with_meanings(iter(chosen)) for chosen in product(*meanings))

    def _spell(self, leaf: Term) -> Term:
        if not isinstance(leaf, Named):
            return leaf
        meaning = self._meaning(leaf.name)
        if isinstance(meaning, Leaf) and same(meaning.term, leaf):
            return leaf
        name = leaf.name if leaf.name.rstrip("'").isidentifier() else "operator"
        while self._meaning(name):
            name += "'"
        self._seen.setdefault(name, {})[expand(leaf).digest] = leaf
        return FreeVariable(name)

    def _meaning(self, name: str) -> object:
        return self._top_level.find(name, Span(Source("", name), 0, len(name)))


def _parts(term: Term) -> list[Term]:
    """They include the insides of a definition. A plain combinator has no `let`, so it has none."""
    if isinstance(term, App) and not term.is_combinator:
        return [term.left, term.right]
    if isinstance(term, Named | Quote):
        return [term.term]
    return term.bodies if isinstance(term, Function) else []


def _replace(
    term: Term,
    is_kept: Callable[[Term], bool],
    replacement: Callable[[Term], Term],
    done: dict[Term, Term],
) -> Term:
    """Replaces the leaves. A function is translated afresh, as it would be if it were typed."""

    def visit(part: Term) -> Rec[Term]:
        if is_kept(part) or part in done:
            return done.get(part, part)
        if isinstance(part, App):
            done[part] = App((yield visit(part.left)), (yield visit(part.right)))
        elif isinstance(part, Quote):
            done[part] = yield visit(part.quotation)
        elif isinstance(part, Function):
            cases = []
            for pattern, body in part.cases:
                cases.append(Case(pattern, (yield visit(body))))
            default = part.default and (yield visit(part.default))
            done[part] = yield Translator().function(tuple(cases), default, part.is_let)
        else:
            return replacement(part)
        return done[part]

    return unwind(visit(term))
