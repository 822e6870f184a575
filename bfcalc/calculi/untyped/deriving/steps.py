"""The reference reducer's steps, taken at any redex and not only at the next one."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence

from bfcalc.calculi.untyped.deriving.naming import Unfold
from bfcalc.calculi.untyped.eta import contract_eta, is_eta_redex
from bfcalc.calculi.untyped.reduce import ORDERS, Frame, contract, find_redex, plug
from bfcalc.calculi.untyped.terms import App, Lam, Named, Run, Term, exposed, unnamed
from bfcalc.core.rewriting import Effort

Redex = tuple[list[Frame], App]  # with the frames around it, from the root down


class Steps:
    """The `Reducer` of the lambda calculus."""

    def __init__(self, effort: Effort) -> None:
        self._effort = effort

    def steps(self, term: Term) -> Iterator[Term]:
        return map(self.result, self.redexes(term, unnamed))

    def step(self, term: Term, order: str) -> Term | None:
        redex = self.next_redex(term, order)
        return self.result(redex) if redex else None

    def eta_steps(self, term: Term) -> Iterator[Term]:
        for frames, part in self.places(term, unnamed, lambda part: bool(part.parts)):
            if isinstance(part, Lam) and is_eta_redex(part):
                yield plug(frames, contract_eta(part))

    def pair_parts(self, term: Term, target: Term) -> Sequence[tuple[Term, Term]] | None:
        term, target = exposed(term), exposed(target)
        if term.parts and type(term) is type(target):
            return list(zip(term.parts, target.parts, strict=True))
        return None

    def result(self, redex: Redex) -> Term:
        frames, application = redex
        self._effort.step(len(frames))
        return plug(frames, contract(application))

    def next_redex(self, term: Term, order: str) -> Redex | None:
        frames: list[Frame] = []
        while ORDERS[order].reduces(term):
            more, found = find_redex(term, ORDERS[order])
            frames += more
            if not isinstance(found, Named):
                return frames, found
            term = found.body
        return None

    def redexes(self, term: Term, unfold: Unfold) -> Iterator[Redex]:
        """Those that no name hides, once `unfold` has done its work."""
        for frames, part in self.places(term, unfold, lambda part: bool(part.redex)):
            if isinstance(part, App) and isinstance(unfold(part.function), Lam):
                yield frames, part

    def places(
        self, term: Term, unfold: Unfold, matters: Callable[[Term], bool]
    ) -> Iterator[tuple[list[Frame], Term]]:
        """The subterms that matter, outermost and leftmost first, each with its frames.

        The list of frames is reused, so it is good only until the next subterm is asked for.
        """
        frames: list[Frame] = []
        pending: list[tuple[Term, int, list[Frame]]] = [(term, 0, [])]
        while pending:
            part, depth, own_frame = pending.pop()
            if not matters(part):
                continue
            self._effort.look()
            frames[depth:] = own_frame
            part = unfold(part)
            if isinstance(part, Run) and (part.function.is_abstraction or matters(part.function)):
                part = part.peeled()
            yield frames, part
            if isinstance(part, Lam):
                pending.append((part.body, len(frames), [Frame(part)]))
            elif isinstance(part, App | Run):
                pending.append((part.argument, len(frames), [Frame(part)]))
                pending.append((part.function, len(frames), [Frame(part, in_function=True)]))
