"""The machine's state as a term, with nothing more evaluated: for `:whnf` and `:graph`.

A closure that is used twice becomes one subterm with two parents.
"""

from __future__ import annotations

import sys

from bfcalc.calculi.fomega.machine import encoding as tag
from bfcalc.calculi.fomega.machine.driver import Evaluator
from bfcalc.calculi.fomega.machine.heap import Code
from bfcalc.calculi.fomega.substitution import Substitution
from bfcalc.calculi.fomega.sugar import Numeral
from bfcalc.calculi.fomega.terms import (
    Apply,
    Isomorphism,
    Lambda,
    Term,
    TypeApply,
    TypeLambda,
    Variable,
    rebuilt,
)
from bfcalc.calculi.fomega.type_forms import substitute
from bfcalc.core.recursion import Rec, unwind


def after_steps(term: Term, steps: int = sys.maxsize) -> Term:
    """A closed term after so many steps of the machine, or in weak head normal form if sooner."""
    evaluator = Evaluator()
    control = evaluator.force(evaluator.load(term), steps)
    evaluator.settle()
    heap, snapshot = evaluator.heap, _Snapshot(evaluator)
    term = unwind(snapshot.of_closure(control))
    while heap.top and (entry := heap.pop()) != tag.BOUNDARY:
        if entry < 0:  # the term so far is what has become of the closure to be updated
            snapshot.terms[-entry] = term
        elif heap.code_of(entry).tag <= tag.STUCK:
            term = Apply(term, unwind(snapshot.of_closure(entry)))
        else:
            term = unwind(evaluator.applied(term, entry))
    return term


class _Snapshot:
    def __init__(self, evaluator: Evaluator) -> None:
        self._evaluator = evaluator
        # The closures seen so far. A definition keeps its name.
        self.terms = {closure: code.source for code, closure in evaluator.heap.definitions.items()}

    def of_closure(self, address: int) -> Rec[Term]:
        if address not in self.terms:
            code, environment, types = closure = self._evaluator.closure(address)
            if code.tag == tag.NUMERAL:
                self.terms[address] = Numeral(closure.number, code.source.naturals)
            else:
                substitution = yield self._evaluator.substitution(types)
                self.terms[address] = yield self._of(code, [], environment, substitution)
        term: Term = self.terms[address]
        return term

    def _of(
        self, code: Code, bound: list[Variable], environment: int, types: Substitution | None
    ) -> Rec[Term]:
        """`bound` has the variables of the abstractions that were passed, innermost last."""
        source, value_at = code.source, self._evaluator.heap.value_at
        term: Term
        if code.tag in (tag.DEFINITION, tag.NUMERAL):
            term = source
        elif code.tag == tag.VARIABLE and code.index < len(bound):
            term = bound[-1 - code.index]
        elif code.tag == tag.VARIABLE:
            term = yield self.of_closure(value_at(environment, code.index - len(bound)))
        elif code.tag == tag.FOLDED:
            term = rebuilt(source, types, (yield self.of_closure(value_at(environment, 0))))
        elif code.tag == tag.LAMBDA:
            bound.append(Variable(source.variable.name))
            body = yield self._of(code.first, bound, environment, types)
            term = Lambda(bound.pop(), substitute(source.type, types), body)
        elif code.tag == tag.TYPE_LAMBDA:
            parameter = source.variable.fresh()
            types = Substitution(source.variable, parameter, types)
            term = TypeLambda(parameter, (yield self._of(code.first, bound, environment, types)))
        else:
            first = yield self._of(code.first, bound, environment, types)
            if isinstance(source, Apply):
                term = Apply(first, (yield self._of(code.second, bound, environment, types)))
            elif isinstance(source, Isomorphism):
                term = rebuilt(source, types, first)
            else:
                term = TypeApply(first, substitute(code.second.type, types))
        return term
