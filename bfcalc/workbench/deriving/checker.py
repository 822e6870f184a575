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

MOST_READINGS = 32  # of one written term


class Checker(Generic[Term]):
    def __init__(self, rewriting: Rewriting[Term]) -> None:
        self._rewriting = rewriting
        self._relations = Relations(rewriting)
        # Whether a name that was read as a free variable has turned out to be a local definition.
        self.has_met_locals = False

    def check(self, derivation: Derivation, searches: bool = True) -> Chain:
        """Without `searches`, only the single steps are checked."""
        rewriting = self._rewriting
        term = rewriting.read(derivation.start)
        chain = Chain(type(rewriting), [term], [])
        name = f"`{derivation.name.text}`" if derivation.name else ""
        # After a step that is passed over, local names have no known meaning. So the steps that
        # follow are passed over too, until a term has none.
        is_known = True
        for number, (span, relation, syntax) in enumerate(derivation.steps, 1):
            written = rewriting.read(syntax)
            if not searches and (relation.repeats or not is_known):
                is_known = not rewriting.may_name_locals(term, written)
                term = written if is_known else term
                continue
            step = f"step {number} of {name}" if name else f"step {number}"
            try:
                outcome = self._step(term, relation, written)
            except LimitError as limit:
                hint = limit.message
                if not isinstance(limit, LoopError):
                    hint += f"\nwrite shorter steps, or allow more work with {flag('steps N')}"
                raise LimitError(f"could not decide {step}", span, hint) from None
            if isinstance(outcome, Fault):
                raise EvaluationError(f"{step} is wrong: {outcome.reason}", span, outcome.hint)
            self.has_met_locals |= rewriting.key(outcome) != rewriting.key(written)
            chain.terms.append(term := outcome)
            chain.relations.append(relation)
        if derivation.must_finish and (fault := self._unfinished(STRONG, term)):
            place = derivation.steps[-1].span if derivation.steps else derivation.name
            hint = f"{fault.hint}\nwith `conf` in place of `eval`, it may end anywhere"
            raise EvaluationError(f"{name} does not end in a normal form", place, hint)
        return chain

    def _step(self, term: Term, relation: Relation, written: Term) -> Term | Fault:
        """What the written term means, or else why the step does not hold."""
        rewriting, limit = self._rewriting, None
        with_locals: list[Term] = []  # the readings that have been tried, but for the written one
        for reading in rewriting.readings(term, written):
            if reading is not written:
                with_locals.append(reading)
                self.has_met_locals = True
            if len(with_locals) > MOST_READINGS:
                raise LimitError("its local names can be read in too many ways")
            source, target = _ends(term, relation, reading)
            try:
                meant = self._relations.follow(source, relation, target)
            except LimitError as error:
                meant, limit = None, error
            if meant is not None:
                meant = reading if relation.is_backward else meant
                return self._further_fault(source, relation, target, meant) or meant
        if limit:
            raise limit
        # One step forward has met every local that it can show. Other steps may not have.
        is_open = relation.repeats or relation.is_backward
        if is_open and (names := rewriting.unmet_locals(term, written)):
            raise LimitError(f"`{min(names)}` is a local name, and its meaning here was not found")
        # If its local names have just one meaning, the explanation can use it.
        source, target = _ends(term, relation, with_locals[0] if len(with_locals) == 1 else written)
        return WrongStep(rewriting, source, relation, target).fault()

    def _further_fault(
        self, source: Term, relation: Relation, target: Term, meant: Term
    ) -> Fault | None:
        """For a step whose reduction is right."""
        if not relation.repeats and (fault := self._rewriting.objection(source, relation, target)):
            return fault
        form = STRONG if relation.kind == NORMALISING else relation.form
        return self._unfinished(form, meant) if form else None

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


def _ends(before: Term, relation: Relation, after: Term) -> tuple[Term, Term]:
    """The term that is reduced, and the one that it gives."""
    return (after, before) if relation.is_backward else (before, after)
