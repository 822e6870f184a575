"""`:assert`, and what `:forall` shares with it."""

from __future__ import annotations

from collections.abc import Sequence

from bfcalc.core.calculus import Assertion, Quantified
from bfcalc.core.commands import Call
from bfcalc.core.errors import EvaluationError, ScopeError, did_you_mean
from bfcalc.core.layout import render
from bfcalc.core.results import Result
from bfcalc.core.spans import Span
from bfcalc.workbench import showing
from bfcalc.workbench.assertions import intended
from bfcalc.workbench.commands.table import Table
from bfcalc.workbench.session import Session

command = Table()

SHOWN_LENGTH = 300  # characters of each side
_USE_BRACKETS = "put brackets around the comparison or around each side, to say which you mean"


@command(
    ":assert a == b",
    "assertion",
    "check an equation, or that a Bool is true",
    "unquote 'K == K",
    runs_in_check=True,
    is_test=True,
)
def assert_(session: Session, call: Call) -> list[Result]:
    """Both sides are evaluated, and the results are compared. With != they must differ. With
    neither sign, the term must evaluate to the prelude's `true` (in Archon, `tt`). An assertion
    that holds prints nothing, and one that fails is an error.
    """
    calculus, assertion = session.calculus, intended(session, Quantified((), call.syntax))
    terms = checked_sides(session, assertion, call.span)
    if session.settings.check:
        return []
    left, right = map(calculus.evaluate, terms)
    if calculus.same(left, right) == assertion.same:
        doubt_unknown_words(session, assertion, terms, call.span)
        showing.report_stats(session)
        return []
    if assertion.right is None:
        true, false = calculus.truth_values
        is_false = is_truth_value(session, left, false)
        message = f"it is {false}" if is_false else f"it is neither {true} nor {false}"
        lines = [] if is_false else [f"value: {shown(session, left)}"]
    else:
        message = "the two sides " + ("differ" if assertion.same else "are the same")
        lines = both_sides(assertion, shown(session, left), shown(session, right))
    raise EvaluationError(f"assertion failed: {message}", hint="\n".join(lines))


def sides(session: Session, assertion: Assertion, typed: bool) -> list[object]:
    """The two terms to compare. A Bool is compared with `true`."""
    calculus = session.calculus
    left = calculus.elaborate(assertion.left, typed)
    if assertion.right is None:
        return [left, _truth_value(session, calculus.truth_values[0])]
    return [left, calculus.elaborate(assertion.right, typed)]


def checked_sides(session: Session, assertion: Assertion, statement: Span) -> list[object]:
    with session.holding_back() as remarks:
        terms = sides(session, assertion, typed=True)
        remarks[:] = {
            each.text: each for each in remarks
        }.values()  # a `let` is read with each side
    if assertion.as_read and not assertion.same:
        session.calculus.warn(f"this is read as `{assertion.as_read}`", statement, _USE_BRACKETS)
    for name in _free_variables(session, terms) if session.missing else ():
        if name in session.missing:
            raise ScopeError(f"`{name}` has no definition", statement.first_word(name))
    return terms


def doubt_unknown_words(
    session: Session, assertion: Assertion, terms: Sequence[object], statement: Span
) -> None:
    """A misspelt name differs from nearly everything. A single letter is meant as a variable."""
    for name in () if assertion.same else _free_variables(session, terms):
        if sum(map(str.isalnum, name)) > 1:
            session.calculus.warn(
                f"`{name}` is not defined, which may be the only reason why the sides differ",
                statement.first_word(name) or statement,
                did_you_mean(name, session.calculus.scope)
                or "if you meant a free variable, give it a name of one letter",
            )


def is_truth_value(session: Session, value: object, name: str) -> bool:
    return session.calculus.same(value, session.calculus.evaluate(_truth_value(session, name)))


def both_sides(assertion: Assertion, left: str, right: str) -> list[str]:
    lines = [f"left:  {left}", f"right: {right}"]
    if assertion.as_read and assertion.same:  # a `!=` has had a warning
        lines += [f"this is read as `{assertion.as_read}`", _USE_BRACKETS]
    return lines


def shown(session: Session, term: object) -> str:
    return render(session.calculus.layout(term, session.settings.raw), SHOWN_LENGTH)


def _truth_value(session: Session, name: str) -> object:
    calculus, needed_by = session.calculus, "an assertion with no `==`"
    if (term := calculus.definiens(calculus.standard(name, needed_by))) is None:
        raise ScopeError(f"{needed_by} needs `{name}` to be a term")
    return term


def _free_variables(session: Session, terms: Sequence[object]) -> list[str]:
    return sorted({name for term in terms for name in session.calculus.free_variables(term)})
