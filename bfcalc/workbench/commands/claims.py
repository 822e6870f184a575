"""What `:forall` claims, tried on one case at a time."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from enum import Enum, auto
from typing import Any, NamedTuple

from bfcalc.core.calculus import Quantified
from bfcalc.core.domains import Domain
from bfcalc.core.errors import (
    BfcalcError,
    EndlessError,
    EvaluationError,
    LimitError,
    LoopError,
    ParseError,
)
from bfcalc.core.limits import Budget, current_budget
from bfcalc.core.spans import Span
from bfcalc.workbench.assertions import intended, quietly
from bfcalc.workbench.commands import assertion
from bfcalc.workbench.search import Case
from bfcalc.workbench.session import Session

AT_ONCE = 0.1  # of a side's steps


class Effort(NamedTuple):
    """What each side of a case may take."""

    steps: int
    nodes: int


class Verdict(Enum):
    PASSED = auto()
    FAILED = auto()
    SET_ASIDE = auto()
    HALF_DONE = auto()  # set aside too, but one side did finish
    STALLED = auto()  # half done, on data, and that side finished at once


class _Side(NamedTuple):
    """A value, or else an error's words. The error itself would keep its machine alive."""

    value: object = None
    error: str | None = None
    is_undecided: bool = False  # whether more effort might give a value
    steps: int = 0
    is_exhausted: bool = False  # whether it ran out of steps or nodes, and met no other limit


class Claim:
    def __init__(self, session: Session, claim: Quantified) -> None:
        self._session = session
        self._assertion = intended(session, claim)
        self._domains = dict(_variables(session, claim._replace(assertion=self._assertion)))
        self.domains = list(self._domains.values())
        self._true: _Side | None = None  # the right side of a claim that is a Bool
        self._is_on_data = all(each.is_data for each in self.domains)

    def check(self, statement: Span) -> list[object]:
        """Types the claim, and makes its remarks. It gives the sides of the first case."""
        with self._bound(tuple(next(each.in_order(each.sort)) for each in self.domains)):
            return assertion.checked_sides(self._session, self._assertion, statement)

    def verdict(self, case: Case, effort: Effort) -> Verdict:
        left, right = self._sides(case, effort)
        if left.error and right.error:
            return Verdict.SET_ASIDE
        if left.is_undecided or right.is_undecided:
            finished = right if left.error else left
            is_stalled = self._is_on_data and finished.steps <= AT_ONCE * effort.steps
            return Verdict.STALLED if is_stalled else Verdict.HALF_DONE
        if left.error or right.error:
            # A term that fails or loops differs from one that has a value. On data it is a fault.
            holds = not (self._assertion.same or self._is_on_data)
        else:
            holds = self._session.calculus.same(left.value, right.value) == self._assertion.same
        return Verdict.PASSED if holds else Verdict.FAILED

    def values(self, case: Case) -> list[str]:
        terms = self._terms(case).items()
        return [f"{name} = {assertion.shown(self._session, term)}" for name, term in terms]

    def account(self, case: Case, effort: Effort, unfinished: str = "") -> str:
        """The variables and the sides, a line each. `unfinished` is said of an exhausted side."""

        def shown(side: _Side) -> str:
            if side.error is None:
                return assertion.shown(self._session, side.value)
            return unfinished if side.is_exhausted else f"error: {side.error}"

        left, right = map(shown, self._sides(case, effort, typed=True))
        if self._assertion.right is None:
            return "\n".join([*self.values(case), f"value: {left}"])
        return "\n".join(self.values(case) + assertion.both_sides(self._assertion, left, right))

    def _sides(self, case: Case, effort: Effort, typed: bool = False) -> tuple[_Side, _Side]:
        settings = self._session.settings
        cutoff, settings.cutoff = settings.cutoff, effort.nodes
        try:
            with self._bound(case), quietly(self._session):
                terms = assertion.sides(self._session, self._assertion, typed)
                left = self._evaluated(terms[0], effort.steps)
                if self._assertion.right is not None:
                    return left, self._evaluated(terms[1], effort.steps)
                self._true = self._true or self._evaluated(terms[1], effort.steps)
                return left, self._true
        finally:
            settings.cutoff = cutoff

    def _evaluated(self, term: object, steps: int) -> _Side:
        whole = current_budget()
        share = Budget(steps, None, self._session.settings.memory, lambda _: whole.poll())
        try:
            with share:
                return _Side(self._session.calculus.evaluate(term), steps=share.steps)
        except (EvaluationError, LoopError) as error:
            return _Side(error=error.message)
        except LimitError as error:
            is_exhausted = share.steps > steps or isinstance(error, EndlessError)
            return _Side(error=error.message, is_undecided=True, is_exhausted=is_exhausted)
        finally:
            whole.steps += share.steps
            whole.poll()

    def _terms(self, case: Case) -> Mapping[str, object]:
        pairs = zip(self._domains.items(), case, strict=True)
        return {name: domain.term(tree) for (name, domain), tree in pairs}

    @contextmanager
    def _bound(self, case: Case) -> Iterator[None]:
        calculus = self._session.calculus
        scope = calculus.scope
        given = {name: calculus.bind(name, term) for name, term in self._terms(case).items()}
        calculus.scope = scope | given
        try:
            yield
        finally:
            calculus.scope = scope


def _variables(session: Session, claim: Quantified) -> Iterator[tuple[str, Domain[Any]]]:
    with quietly(session):
        inferred = session.calculus.inferred_domains(claim)
    seen = set()
    for span, names, type in claim.variables:
        try:
            domain = session.calculus.domain(type)
            if domain.is_empty():
                raise EvaluationError("this type has no small finite value for :forall to try")
        except BfcalcError as error:
            error.span = error.span or span
            raise
        for name in (each.text for each in names):
            is_word = name.rstrip("'").isidentifier()
            if name in seen or not is_word or session.calculus.explain(name):
                raise ParseError(f"`{name}` cannot be a variable here", span)
            seen.add(name)
            yield name, inferred.get(name, domain)
