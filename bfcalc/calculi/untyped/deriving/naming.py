"""Looks at terms as a person wrote them, where the names of variables and definitions matter."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Sequence

from bfcalc.calculi.untyped.reduce import Frame
from bfcalc.calculi.untyped.show.printer import variants
from bfcalc.calculi.untyped.terms import (
    App,
    Free,
    Lam,
    Named,
    Run,
    Term,
    Var,
    exposed,
    outer_indices,
    unnamed,
)
from bfcalc.core.debruijn import all_agree
from bfcalc.core.limits import tick
from bfcalc.core.recursion import Rec, unwind

# Unfolds those definitions at a term's root that are not to count as names.
Unfold = Callable[[Term], Term]


def written_alike(left: Term, right: Term, unfold: Unfold, binders_count: bool) -> bool:
    """For two equal terms: whether they use the same definitions, and perhaps the same binders."""

    def compare(one: Term, other: Term) -> Iterable[tuple[Term, Term]] | None:
        one, other = unfold(one), unfold(other)
        if isinstance(one, Named) and isinstance(other, Named):
            return () if one.name == other.name else None
        if isinstance(one, Named) or isinstance(other, Named):
            return None
        if isinstance(one, Lam) and isinstance(other, Lam):
            return None if binders_count and one.name != other.name else [(one.body, other.body)]
        if not (isinstance(one, Run) and isinstance(other, Run) and one.count == other.count):
            one, other = exposed(one), exposed(other)
        return zip(one.parts, other.parts, strict=True)

    return all_agree(left, right, compare)


def captured_variable(result: Term, written: Term) -> str | None:
    r"""The name of a variable that is captured, if that alone keeps two terms from being equal.

    The result of `(\x y. x) y` keeps its binder's name, so it is spelt like `\y. y`. But its
    second `y` is free, and the written one is bound.
    """
    captured = None
    binders: list[str] = []  # as they are written
    pending = [(result, written, 0)]
    while pending:
        tick()
        ours, theirs, depth = pending.pop()
        del binders[depth:]
        if isinstance(ours, Var | Free | Named) and isinstance(theirs, Var | Free | Named):
            name, other = (
                binders[-1 - each.index] if isinstance(each, Var) else each.name
                for each in (ours, theirs)
            )
            if name != other:
                return None
            captured = captured or (name if ours.reach != theirs.reach else None)
            continue
        ours, theirs = exposed(ours), exposed(theirs)
        if type(ours) is not type(theirs):
            return None
        if isinstance(theirs, Lam):
            binders.append(theirs.name)
        pending += [(*pair, len(binders)) for pair in zip(ours.parts, theirs.parts, strict=True)]
    return captured


def renamed_apart(frames: Sequence[Frame], redex: App) -> App | None:
    """The redex with a new name for each binder that would capture part of its argument.

    None if there is no such binder.
    """
    around = [each.parent.name for each in reversed(frames) if isinstance(each.parent, Lam)]
    function, argument = unnamed(redex.function), redex.argument
    assert isinstance(function, Lam)
    at_risk = {around[index] for index in outer_indices(argument)}
    at_risk.update(each.name for each in _subterms(argument) if isinstance(each, Free | Named))
    parts = (*_subterms(function), *_subterms(argument))
    taken = {*around, *(each.name for each in parts if isinstance(each, Free | Named | Lam))}
    count_before = len(taken)

    def visit(term: Term, parameter: int) -> Rec[Term]:
        if parameter not in outer_indices(term) or not term.parts:
            return term
        if not isinstance(term, Lam):
            left, right = term.parts
            return term.with_parts(
                [(yield visit(left, parameter)), (yield visit(right, parameter))]
            )
        name = term.name
        if name in at_risk:
            taken.add(name := next(each for each in variants(name) if each not in taken))
        return Lam(name, (yield visit(term.body, parameter + 1)))

    body = unwind(visit(function.body, 0))
    return App(Lam(function.name, body), argument) if len(taken) > count_before else None


def _subterms(term: Term) -> Iterator[Term]:
    """Those outside the definitions that it names."""
    seen: set[Term] = set()
    pending = [term]
    while pending:
        tick()
        if (each := pending.pop()) not in seen:
            seen.add(each)
            yield each
            pending += () if isinstance(each, Named) else each.parts
