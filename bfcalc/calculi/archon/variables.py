"""Substitution, free variables and comparison. Each visits a shared subterm once."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from itertools import count

from bfcalc.calculi.archon.terms import Bound, Free, Lam, Term
from bfcalc.core.limits import current_budget
from bfcalc.core.recursion import Rec, unwind

FRESH_MARK = "%"
_POLL_MASK = 4095


def instantiate(abstraction: Lam, argument: Term) -> Term:
    """[argument/x]t, for an abstraction \\x. t that lies under no binder."""
    return _replace(abstraction.body, _reaches_out, lambda variable, depth: argument)


def abstract(names: Sequence[str], term: Term) -> Term:
    """The term as the body of binders for these free variables, the innermost first."""
    indices = {name: index for index, name in enumerate(names)}

    def bind(variable: Term, depth: int) -> Term:
        assert isinstance(variable, Free)
        return Bound(depth + indices[variable.name]) if variable.name in indices else variable

    return _replace(term, lambda part, depth: part.has_free, bind)


def release(body: Term, names: Sequence[str]) -> Term:
    """The inverse of `abstract`."""
    return _replace(
        body, _reaches_out, lambda variable, depth: Free(names[variable.loose - 1 - depth])
    )


def shift(term: Term, binders: int) -> Term:
    """The term, moved under so many more binders."""
    return _replace(term, _reaches_out, lambda variable, depth: Bound(variable.loose - 1 + binders))


def _reaches_out(term: Term, depth: int) -> bool:
    return term.loose > depth


def _replace(
    root: Term, affects: Callable[[Term, int], bool], replacement: Callable[[Term, int], Term]
) -> Term:
    """Replaces the affected variables. Both functions are told the number of binders passed."""
    done: dict[tuple[Term, int], Term] = {}

    def visit(term: Term, depth: int) -> Rec[Term]:
        if not term.parts:
            return replacement(term, depth)
        if (term, depth) not in done:
            inner = depth + isinstance(term, Lam)
            parts = []
            for part in term.parts:
                parts.append((yield visit(part, inner)) if affects(part, inner) else part)
            done[term, depth] = term.with_parts(parts)
        return done[term, depth]

    return unwind(visit(root, 0)) if affects(root, 0) else root


def free_names(root: Term) -> list[str]:
    """From left to right, each once."""
    names: dict[str, None] = {}
    seen: set[Term] = set()
    pending = [root]
    while pending:
        term = pending.pop()
        if isinstance(term, Free):
            names[term.name] = None
        elif term.has_free and term not in seen:
            seen.add(term)
            pending += term.parts[::-1]
            if not len(seen) & _POLL_MASK:
                current_budget().poll()
    return list(names)


def stem(name: str) -> str:
    """The name of the binder that a fresh variable came from; any other name as it is."""
    return name.partition(FRESH_MARK)[0]


class FreshNames:
    """Gives `x%1`, `y%2`, ..., skipping the numbers that the names in use have."""

    def __init__(self, in_use: Sequence[str]) -> None:
        taken = {name.partition(FRESH_MARK)[2] for name in in_use}
        self._numbers: Iterator[int] = (each for each in count(1) if str(each) not in taken)

    def __call__(self, hint: str) -> str:
        return f"{hint}{FRESH_MARK}{next(self._numbers)}"


def alpha_equal(left: Term, right: Term) -> bool:
    seen: set[tuple[Term, Term]] = set()
    pending = [(left, right)]
    while pending:
        one, other = pair = pending.pop()
        if one is other or pair in seen:
            continue
        if type(one) is not type(other) or one.size != other.size or one.label != other.label:
            return False
        seen.add(pair)
        pending += zip(one.parts, other.parts, strict=True)
        if not len(seen) & _POLL_MASK:
            current_budget().poll()
    return True
