"""Walks along a derivation, and stops with an error at the first step that does not hold."""

from __future__ import annotations

from contextlib import suppress
from typing import Generic

from bfcalc.core.derivations import FORMS, NORMALISING, STRONG, Derivation, Relation
from bfcalc.core.errors import EvaluationError, LimitError, LoopError
from bfcalc.core.rewriting import Chain, Fault, Rewriting, Term
from bfcalc.core.settings import flag
from bfcalc.workbench.deriving.faults import WrongStep
from bfcalc.workbench.deriving.relations import Relations


class Checker(Generic[Term]):
    def __init__(self, rewriting: Rewriting[Term]) -> None:
        self._rewriting = rewriting
        self._relations = Relations(rewriting)

    def check(self, derivation: Derivation, searches: bool = True) -> Chain:
        """Without `searches`, only the single steps are checked."""
        rewriting = self._rewriting
        term = rewriting.read(derivation.start)
        chain = Chain(type(rewriting), [term], [])
        name = f"`{derivation.name.text}`" if derivation.name else ""
        is_known = True  # a step that is passed over may leave a term whose meaning is not
        for number, (span, relation, syntax) in enumerate(derivation.steps, 1):
            written = rewriting.read(syntax)
            if not searches and (relation.repeats or not is_known):
                is_known = not rewriting.may_name_locals(term, written)
                term = written if is_known else term
                continue
            step = f"step {number}{name and ' of '}{name}"
            try:
                outcome = self._step(term, relation, written)
            except LimitError as limit:
                hint = limit.message
                if not isinstance(limit, LoopError):
                    hint += f"\nwrite shorter steps, or allow more work with {flag('steps N')}"
                raise LimitError(f"could not decide {step}", span, hint) from None
            if isinstance(outcome, Fault):
                raise EvaluationError(f"{step} is wrong: {outcome.reason}", span, outcome.hint)
            chain.terms.append(term := outcome)
            chain.relations.append(relation)
        if derivation.must_finish and (fault := self._unfinished(STRONG, term)):
            place = derivation.steps[-1].span if derivation.steps else derivation.name
            hint = f"{fault.hint}\nwith `conf` in place of `eval`, it may end anywhere"
            raise EvaluationError(f"{name} does not end in a normal form", place, hint)
        return chain

    def _step(self, term: Term, relation: Relation, written: Term) -> Term | Fault:
        """What the written term means, or else why the step does not hold."""
        rewriting = self._rewriting
        source, target = (written, term) if relation.is_backward else (term, written)
        meant = self._relations.follow(source, relation, target)
        if meant is None:
            return WrongStep(rewriting, source, relation, target).fault()
        if not relation.repeats and (fault := rewriting.objection(source, relation, target)):
            return fault
        form = STRONG if relation.kind == NORMALISING else relation.form
        if form and (fault := self._unfinished(form, meant)):
            return fault
        return written if relation.is_backward else meant

    def _unfinished(self, form: str, term: Term) -> Fault | None:
        self._relations.allow_full_effort()
        if self._rewriting.is_in(form, term):
            return None
        hint = ""
        with suppress(LimitError):
            steps = (each.step(term, "normal") for each in self._rewriting.reducers)
            following = next(each for each in steps if each is not None)
            hint = f"it can still be reduced, to\n  {self._rewriting.show(following)}"
        return Fault(f"this is not a {FORMS[form]}", hint)
