"""`:forall`, which looks for a counterexample to an equation."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Mapping
from contextlib import contextmanager, nullcontext
from enum import Enum, auto
from typing import Any

from bfcalc.core.calculus import Quantified
from bfcalc.core.commands import CLAIM, Call
from bfcalc.core.domains import Domain
from bfcalc.core.errors import BfcalcError, EvaluationError, LimitError, LoopError, ParseError
from bfcalc.core.layout import render
from bfcalc.core.limits import Budget, current_budget
from bfcalc.core.results import Output, Result
from bfcalc.workbench import search
from bfcalc.workbench.commands.assertion import SHOWN_LENGTH
from bfcalc.workbench.commands.table import Table
from bfcalc.workbench.commands.terms import profiled
from bfcalc.workbench.search import Case
from bfcalc.workbench.session import Session

command = Table()

CASES = 500
STEPS_FOR_A_SIDE = 200_000  # unless the `steps` setting has its own to share out
NODES_FOR_A_SIDE = 2000
FEWEST_DECIDED = 0.1  # of the cases; with fewer, passing would mean too little


class Verdict(Enum):
    PASSED = auto()
    FAILED = auto()
    SET_ASIDE = auto()
    HALF_DONE = auto()  # set aside too, but one side did finish


class Claim:
    def __init__(self, session: Session, call: Call, cases: int) -> None:
        self._session = session
        self._assertion = call.syntax.assertion
        self.domains = dict(_variables(session, call.syntax))
        limit = session.settings.steps
        self.steps = STEPS_FOR_A_SIDE if limit is None else max(1, limit // (2 * cases))

    def check_types(self) -> None:
        with self._bound(tuple(next(each.in_order(each.sort)) for each in self.domains.values())):
            for side in self._assertion[:2]:
                self._session.calculus.elaborate(side)

    def sides(self, case: Case, typed: bool = False) -> list[object]:
        """Each side's value, or the error that it met."""
        calculus, spent = self._session.calculus, current_budget()
        found: list[object] = []
        with self._bound(case), self._session.holding_back() as remarks:
            for side in self._assertion[:2]:
                share = Budget(self.steps, spent.timeout, self._session.settings.memory)
                try:
                    with share:
                        found.append(calculus.evaluate(calculus.elaborate(side, typed)))
                except (LimitError, EvaluationError) as error:
                    found.append(error)
                spent.steps += share.steps
                spent.poll()
            remarks.clear()  # `check_types` has made them once
        return found

    def verdict(self, case: Case) -> Verdict:
        sides = self.sides(case)
        errors = [each for each in sides if isinstance(each, BfcalcError)]
        if len(errors) == 2:
            return Verdict.SET_ASIDE
        if errors and isinstance(errors[0], LimitError) and not isinstance(errors[0], LoopError):
            return Verdict.HALF_DONE
        # A side that fails or provably loops differs from one that has a value.
        is_same = not errors and self._session.calculus.same(*sides)
        return Verdict.PASSED if is_same == self._assertion.same else Verdict.FAILED

    def values(self, case: Case) -> list[str]:
        return [f"{name} = {self.shown(term)}" for name, term in self._terms(case).items()]

    def shown(self, term: object) -> str:
        if isinstance(term, BfcalcError):
            return f"error: {term.message}"
        doc = self._session.calculus.layout(term, self._session.settings.raw)
        return render(doc, SHOWN_LENGTH)

    def _terms(self, case: Case) -> Mapping[str, object]:
        pairs = zip(self.domains.items(), case, strict=True)
        return {name: domain.term(tree) for (name, domain), tree in pairs}

    @contextmanager
    def _bound(self, case: Case) -> Iterator[None]:
        calculus, settings = self._session.calculus, self._session.settings
        scope, cutoff = calculus.scope, settings.cutoff
        given = {name: calculus.bind(name, term) for name, term in self._terms(case).items()}
        calculus.scope, settings.cutoff = scope | given, min(cutoff, NODES_FOR_A_SIDE)
        try:
            yield
        finally:
            calculus.scope, settings.cutoff = scope, cutoff


@command(
    ":forall x y. a == b",
    CLAIM,
    "look for a counterexample; (xs : List Nat) ranges over a type",
    "--cases 50 t. unquote 't == t",
    options=(
        ("cases=N", f"try N cases, not {CASES}"),
        ("seed=N", "draw other random cases"),
        ("profile", "count the calls of the whole search, as :profile does"),
    ),
    runs_in_check=True,
    is_test=True,
)
def forall(session: Session, call: Call) -> list[Result]:
    wanted, seed = call.number("cases", CASES, least=1), call.number("seed", 0)
    claim = Claim(session, call, wanted)
    claim.check_types()
    if session.settings.check:
        return []
    with profiled(session) if "profile" in call.options else nullcontext():
        session.emit(Output(_search(session, claim, wanted, seed)))
    return []


def _search(session: Session, claim: Claim, wanted: int, seed: int) -> str:
    domains = list(claim.domains.values())
    tally: Counter[Verdict] = Counter()
    half_done: list[Case] = []
    for case in search.cases(domains, wanted, seed):
        tally[verdict := claim.verdict(case)] += 1
        if verdict is Verdict.FAILED:
            case = search.shrink(domains, case, lambda each: claim.verdict(each) is verdict)
            left, right = map(claim.shown, claim.sides(case, typed=True))
            raise EvaluationError(
                f"found a counterexample, after {_cases(tally[Verdict.PASSED])} had passed",
                hint="\n".join([*claim.values(case), f"left:  {left}", f"right: {right}"]),
            )
        half_done += [case] * (verdict is Verdict.HALF_DONE)
    passed, set_aside = tally[Verdict.PASSED], tally.total() - tally[Verdict.PASSED]
    if passed < FEWEST_DECIDED * tally.total():
        raise LimitError(
            f"almost nothing was tested: {set_aside:,} of {_cases(tally.total())} were set aside",
            hint=f"each side may take {claim.steps:,} steps and have {NODES_FOR_A_SIDE:,} nodes, "
            "and a case in which both sides fail is set aside too",
        )
    if half_done:
        example = ", ".join(claim.values(min(half_done, key=lambda c: sum(t.size for t in c))))
        session.calculus.note(
            f"in {_cases(len(half_done))} just one side finished, as for {example}"
        )
    aside = f", and {set_aside:,} set aside" if set_aside else ""
    return f"no counterexample found: {_cases(passed)} passed{aside}"


def _cases(count: int) -> str:
    return f"{count:,} case{'s' * (count != 1)}"


def _variables(session: Session, claim: Quantified) -> Iterator[tuple[str, Domain[Any]]]:
    seen = set()
    for span, names, type in claim.variables:
        try:
            domain = session.calculus.domain(type)
            if next(domain.in_order(domain.sort), None) is None:
                raise EvaluationError("this type has no small finite value")
        except BfcalcError as error:
            error.span = error.span or span
            raise
        for name in (each.text for each in names):
            is_word = name.rstrip("'").isidentifier()
            if name in seen or not is_word or session.calculus.explain(name):
                raise ParseError(f"`{name}` cannot be a variable here", span)
            seen.add(name)
            yield name, domain
