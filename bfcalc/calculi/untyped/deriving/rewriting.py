"""The lambda calculus as the checker of derivations sees it."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterator
from typing import Any

from bfcalc.calculi.untyped import terms
from bfcalc.calculi.untyped.deriving.faults import NameFaults
from bfcalc.calculi.untyped.deriving.naming import Unfold, renamed_apart, written_alike
from bfcalc.calculi.untyped.deriving.steps import Steps
from bfcalc.calculi.untyped.eta import contract_eta, find_eta_redex
from bfcalc.calculi.untyped.machine import evaluate
from bfcalc.calculi.untyped.notation import DE_BRUIJN
from bfcalc.calculi.untyped.reduce import ORDERS, Order, contract, find_redex, plug
from bfcalc.calculi.untyped.show.trace import without_names
from bfcalc.calculi.untyped.terms import UNDER_BINDER, App, Free, Lam, Named, Run, Term, unnamed
from bfcalc.core.derivations import ANY_REDEX, DEFINITIONS, ETA, HEAD, RENAMING, STRONG, Relation
from bfcalc.core.layout import Doc, render
from bfcalc.core.limits import current_budget
from bfcalc.core.recursion import Rec, unwind
from bfcalc.core.rewriting import QUOTED_LENGTH, Effort, Fault, Rewriting
from bfcalc.core.settings import Settings


class LambdaRewriting(Rewriting[Term]):
    """`unfold` writes out a name that would not read back, and `layout` does so too.

    `binders_count` in Elsa's files, where only `=a>` renames a bound variable.
    """

    def __init__(
        self,
        settings: Settings,
        read: Callable[[Any], Term],
        layout: Callable[[Term], Doc],
        layout_value: Callable[[Term], Doc],
        unfold: Unfold,
        binders_count: bool = False,
    ) -> None:
        super().__init__(read)
        self._settings = settings
        self._layout = layout
        self._layout_value = layout_value
        self._unfold = unfold
        self._binders_count = binders_count
        self._steps = Steps(self.effort)
        self.reducers = (self._steps,)
        self._faults = NameFaults(self._steps, unfold, self.show, binders_count)
        self._numbering = _Numbering(self.effort)

    def layout(self, term: Term) -> Doc:
        return self._layout(term)

    def show_value(self, term: Term) -> str:
        return render(self._layout_value(term), QUOTED_LENGTH)

    def trace(self, term: Term, order: str, every_step: bool) -> Iterator[tuple[Relation, Doc]]:
        for kind, result in self._trace(term, ORDERS[order], every_step):
            current_budget().spend(kind in (ANY_REDEX, ETA))
            yield Relation(kind), self.layout(result)

    def _trace(self, term: Term, order: Order, every_step: bool) -> Iterator[tuple[str, Term]]:
        bare = without_names(term) if every_step else term
        if not written_alike(term, bare, self._unfold, binders_count=False):
            yield DEFINITIONS, (term := bare)
        while order.reduces(term):
            frames, redex = find_redex(term, order)
            head = redex.function if isinstance(redex, App) else redex
            if isinstance(head, Named):
                term = plug(frames, head.body if head is redex else App(head.body, redex.parts[1]))
                if self._unfold(head) is head:
                    yield DEFINITIONS, term
                continue
            assert isinstance(redex, App)
            if self._binders_count and (apart := renamed_apart(frames, redex)):
                yield RENAMING, plug(frames, redex := apart)
            yield ANY_REDEX, (term := plug(frames, contract(redex)))
        takes_eta = self._settings.eta and order.depth == UNDER_BINDER
        while takes_eta and (found := find_eta_redex(term)):
            yield ETA, (term := plug(found[0], contract_eta(found[1])))

    def same(self, left: Term, right: Term) -> bool:
        return terms.same(left, right)

    def key(self, term: Term) -> Hashable:
        return unwind(self._numbering.number(term))

    def eta_steps(self, term: Term) -> Iterator[Term]:
        return self._steps.eta_steps(term)

    def is_in(self, form: str, term: Term) -> bool:
        """A weak normal form has no redex outside its lambdas, and a head one none at its head."""
        while form == HEAD and isinstance(term := unnamed(term), Lam):
            term = term.body
        order = "normal" if form == STRONG else "name" if form == HEAD else "value"
        return not ORDERS[order].reduces(term)

    def normal_form(self, term: Term) -> Term:
        return evaluate.normal_form(term, self._settings.cutoff)

    def objection(self, before: Term, relation: Relation, after: Term) -> Fault | None:
        return self._faults.objection(before, relation, after)

    def diagnosis(self, before: Term, relation: Relation, after: Term) -> Fault | None:
        has_names = self._settings.notation != DE_BRUIJN
        return self._faults.capture(before, relation.kind, after) if has_names else None


class _Numbering:
    """Gives equal terms the same number, and looks at each node only once."""

    def __init__(self, effort: Effort) -> None:
        self._effort = effort
        self._of_term: dict[Term, int] = {}
        self._of_shape: dict[Hashable, int] = {}
        self._runs: dict[int, tuple[int, int, int]] = {}  # each application, as f, n, x in f^n x

    def number(self, term: Term) -> Rec[int]:
        term = unnamed(term)
        if term in self._of_term:
            return self._of_term[term]
        self._effort.look()
        if isinstance(term, App | Run):
            function, base = (yield self.number(term.function)), (yield self.number(term.argument))
            count = term.count if isinstance(term, Run) else 1
            if (inner := self._runs.get(base)) and inner[0] == function:
                count, base = count + inner[1], inner[2]
            number = self._of((function, count, base))
            self._runs[number] = function, count, base
        elif isinstance(term, Lam):
            number = self._of(("λ", (yield self.number(term.body))))
        else:
            number = self._of(term.name if isinstance(term, Free) else term.reach)
        self._of_term[term] = number
        return number

    def _of(self, shape: Hashable) -> int:
        return self._of_shape.setdefault(shape, len(self._of_shape))
