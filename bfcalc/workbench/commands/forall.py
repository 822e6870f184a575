"""`:forall`, which looks for a counterexample to a claim."""

from __future__ import annotations

from collections import Counter
from typing import NoReturn

from bfcalc.core.commands import CLAIM, Call
from bfcalc.core.errors import EvaluationError, LimitError
from bfcalc.core.limits import current_budget
from bfcalc.core.results import Output, Result
from bfcalc.workbench import search
from bfcalc.workbench.commands.assertion import doubt_unknown_words
from bfcalc.workbench.commands.claims import Claim, Effort, Verdict
from bfcalc.workbench.commands.table import Table
from bfcalc.workbench.commands.terms import profiled
from bfcalc.workbench.search import Case
from bfcalc.workbench.session import Session

command = Table()

CASES = 500
STEPS_FOR_A_SIDE = 200_000  # unless the `steps` setting has its own to share out
NODES_FOR_A_SIDE = 2000
FEWEST_DECIDED = 0.1  # of the cases; with fewer, passing would mean too little
PATIENCE, LEAST_PATIENCE = 50, 10  # times as many steps, when a case is tried again
HURRY = 10  # times fewer steps, once the claim is known to be slow on large values


@command(
    ":forall x y. a == b",
    CLAIM,
    "try a claim on many values (.bf and lambda)",
    "--cases 50 t. unquote 't == t",
    options=(
        ("cases=N", f"try N cases, not {CASES}"),
        ("seed=N", "choose other random cases; each N gives its own"),
        ("profile", "count the calls of the whole search, as :profile does"),
    ),
    runs_in_check=True,
    is_test=True,
)
def forall(session: Session, call: Call) -> list[Result]:
    """The claim is anything that :assert takes. Write a variable as (n : Nat) to give it the values
    of a type. A plain variable stands for any closed term, unless a .bf claim uses it as data.
    Passing every case is no proof. This works in .bf and in the lambda calculus.
    """
    wanted, seed = call.number("cases", CASES, least=1), call.number("seed", 0)
    claim = Claim(session, call.syntax)
    sides = claim.check(call.span)
    if session.settings.check:
        return []
    with profiled(session) if "profile" in call.options else session.calculus.sharing_code():
        session.emit(Output(_Search(session, claim, wanted).run(seed)))
    doubt_unknown_words(session, call.syntax.assertion, sides, call.span)
    return []


class _Search:
    def __init__(self, session: Session, claim: Claim, wanted: int) -> None:
        self._session = session
        self._claim = claim
        self._wanted = wanted
        limit = session.settings.steps
        steps = STEPS_FOR_A_SIDE if limit is None else max(1, limit // (2 * wanted))
        self._effort = Effort(steps, min(session.settings.cutoff, NODES_FOR_A_SIDE))
        self._verdicts: dict[Case, Verdict] = {}
        self._retried: set[Case] = set()
        self._is_slow = False  # whether a stalled case has finished on its second try
        self._tally: Counter[Verdict] = Counter()
        self._endless = ""  # the account of a case that does not finish, once there is one

    def run(self, seed: int) -> str:
        half_done: list[Case] = []
        for case in search.cases(self._claim.domains, self._wanted, seed):
            self._tally[verdict := self._verdict(case)] += 1
            if verdict is Verdict.FAILED:
                self._refute(self._smallest_like(case), self._effort)
            # Most stalled cases have one cause, so only the 1st, 2nd, 4th, 8th... are looked into.
            if verdict is Verdict.STALLED and self._tally[verdict].bit_count() == 1:
                self._endless = self._endless or self._retry(self._smallest_like(case))
            if self._endless and self._tally[Verdict.PASSED]:  # or else the summary has more to say
                raise LimitError(
                    "found a case in which one side does not finish", hint=self._endless
                )
            if verdict in (Verdict.HALF_DONE, Verdict.STALLED):
                half_done.append(case)
        return self._summary(half_done)

    def _verdict(self, case: Case) -> Verdict:
        if case not in self._verdicts:
            self._verdicts[case] = self._claim.verdict(case, self._present_effort())
        return self._verdicts[case]

    def _present_effort(self) -> Effort:
        """Each case that is too large uses all its steps, so many of them would take too long."""
        if self._is_slow and self._tally[Verdict.PASSED] >= FEWEST_DECIDED * self._wanted:
            return self._effort._replace(steps=max(1, self._effort.steps // HURRY))
        return self._effort

    def _smallest_like(self, case: Case) -> Case:
        verdict = self._verdict(case)
        return search.shrink(self._claim.domains, case, lambda each: self._verdict(each) is verdict)

    def _refute(self, case: Case, effort: Effort) -> NoReturn:
        raise EvaluationError(
            f"found a counterexample, after {_cases(self._tally[Verdict.PASSED])} had passed",
            hint=self._claim.account(case, effort),
        )

    def _retry(self, case: Case) -> str:
        """Tells an endless side from a slow one, and gives an account of the case if it is endless.

        The case is the smallest that stalls, so work that grows with the input has only just become
        too much, and far more steps will do for it.
        """
        steps = current_budget().allowance(PATIENCE * self._effort.steps)
        if case in self._retried or steps < LEAST_PATIENCE * self._effort.steps:
            return ""
        self._retried.add(case)
        effort = Effort(steps, self._session.settings.cutoff)
        verdict = self._claim.verdict(case, effort)
        if verdict is Verdict.FAILED:
            self._refute(case, effort)
        if verdict is not Verdict.STALLED:
            self._is_slow = True
            return ""
        stall = f"unfinished after {effort.steps:,} steps, or {effort.nodes:,} nodes of result"
        return self._claim.account(case, self._effort, stall)

    def _summary(self, half_done: list[Case]) -> str:
        passed, tried = self._tally[Verdict.PASSED], self._tally.total()
        if passed < FEWEST_DECIDED * tried:
            steps, nodes = self._effort
            raise LimitError(
                f"almost nothing was tested: {tried - passed:,} of {_cases(tried)} were set aside",
                hint=self._endless
                or f"each side may take {steps:,} steps and have {nodes:,} nodes, "
                "and a case in which both sides fail is set aside too",
            )
        if half_done:
            smallest = min(half_done, key=lambda case: sum(tree.size for tree in case))
            example = ", ".join(self._claim.values(smallest))
            self._session.calculus.note(
                f"in {_cases(len(half_done))} just one side finished, as for {example}"
            )
        aside = f", and {tried - passed:,} set aside" if tried > passed else ""
        return f"no counterexample found: {_cases(passed)} passed{aside}"


def _cases(count: int) -> str:
    return f"{count:,} case{'s' * (count != 1)}"
