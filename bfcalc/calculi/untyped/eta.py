r"""Eta reduction: \x. M x -> M, if x is not in M.

It makes no new beta redex in a beta-normal form, so it can always come last.
"""

from __future__ import annotations

from collections import Counter

from bfcalc.calculi.untyped.reduce import Frame
from bfcalc.calculi.untyped.terms import App, Lam, Named, Run, Term, Var, outer_indices, unnamed
from bfcalc.core.debruijn import shift
from bfcalc.core.recursion import Rec, unwind


def is_eta_redex(term: Lam) -> bool:
    body = term.body
    ends_in_x = isinstance(body, App) and isinstance(body.argument, Var) and not body.argument.index
    return ends_in_x and 0 not in outer_indices(body.parts[0])


def find_eta_redex(term: Term) -> tuple[list[Frame], Lam] | None:
    """The leftmost outermost, with the frames around it from the root down."""
    frames: list[Frame] = []
    searched: set[Term] = set()

    def search(term: Term) -> Rec[Lam | None]:
        term = unnamed(term)
        if term in searched or not isinstance(term, Lam | App | Run):
            return None
        searched.add(term)
        if isinstance(term, Lam) and is_eta_redex(term):
            return term
        for position, part in enumerate(term.parts):
            frames.append(Frame(term, in_function=position == 0))
            found: Lam | None = yield search(part)
            if found:
                return found
            frames.pop()
        return None

    redex = unwind(search(term))
    return (frames, redex) if redex else None


def contract_eta(redex: Lam) -> Term:
    return shift(redex.body.parts[0], -1, Var)


def eta_normal_form(term: Term) -> Term:
    r"""Of a beta-normal tree, all at once. An `\f. f` that stands alone is named 1."""
    uses: Counter[int] = Counter()  # of each binder around, by its level
    levels: dict[Term, int] = {}  # of the binders that stay

    def contract(term: Term, depth: int) -> Rec[Term]:
        """On the way a `Var` holds its binder's level, which losing another cannot change."""
        if isinstance(term, Var):
            uses[depth - 1 - term.index] += 1
            return Var(depth - 1 - term.index)
        if isinstance(term, App | Run):
            function = yield contract(term.function, depth)
            return term.with_parts([function, (yield contract(term.argument, depth))])
        if not isinstance(term, Lam):
            return term
        uses[depth] = 0
        body: Term = yield contract(term.body, depth + 1)
        last = body.argument if isinstance(body, App) else None
        if isinstance(last, Var) and last.index == depth and uses[depth] == 1:
            return body.parts[0]
        levels[kept := Lam(term.name, body)] = depth
        return kept

    new_levels: dict[int, int] = {}

    def renumber(term: Term, depth: int, is_body: bool = False) -> Rec[Term]:
        if isinstance(term, Var):
            return Var(depth - 1 - new_levels[term.index])
        if isinstance(term, App | Run):
            function = yield renumber(term.function, depth)
            return term.with_parts([function, (yield renumber(term.argument, depth))])
        if not isinstance(term, Lam):
            return term
        new_levels[levels[term]] = depth
        term = Lam(term.name, (yield renumber(term.body, depth + 1, is_body=True)))
        is_one = isinstance(term.body, Var) and not (term.reach or is_body)
        return Named("1", term) if is_one else term

    return unwind(renumber(unwind(contract(term, 0)), 0))
