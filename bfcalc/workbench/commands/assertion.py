"""`:assert`, and the checks on an assertion that `:forall` shares."""

from __future__ import annotations

from collections.abc import Sequence

from bfcalc.core.commands import Call
from bfcalc.core.errors import EvaluationError, ScopeError, did_you_mean
from bfcalc.core.layout import render
from bfcalc.core.results import Result
from bfcalc.core.spans import Span
from bfcalc.workbench import showing
from bfcalc.workbench.commands.table import Table
from bfcalc.workbench.session import Session

command = Table()

SHOWN_LENGTH = 300  # characters of each side


@command(
    ":assert a == b",
    "assertion",
    "compare normal forms; != also works",
    "unquote 'K == K",
    is_test=True,
)
def assert_(session: Session, call: Call) -> list[Result]:
    calculus = session.calculus
    terms = [calculus.elaborate(call.syntax.left), calculus.elaborate(call.syntax.right)]
    unknown = unknown_names(session, terms, call.span)
    values = [calculus.evaluate(term) for term in terms]
    if calculus.same(*values) != call.syntax.same:
        left, right = (shown(session, value) for value in values)
        verdict = "differ" if call.syntax.same else "are the same"
        raise EvaluationError(
            f"assertion failed: the two sides {verdict}", hint=f"left:  {left}\nright: {right}"
        )
    if not call.syntax.same:
        doubt_difference(session, unknown, call.span)
    showing.report_stats(session)
    return []


def unknown_names(session: Session, sides: Sequence[object], statement: Span) -> list[str]:
    """The free variables. One that stands where a definition is known to be lacking is an error."""
    names = sorted({name for side in sides for name in session.calculus.free_variables(side)})
    for name in names:
        if name in session.missing:
            raise ScopeError(f"`{name}` has no definition", statement.first_word(name))
    return names


def doubt_difference(session: Session, unknown: Sequence[str], statement: Span) -> None:
    """A misspelt name differs from nearly everything. A single letter is meant as a variable."""
    for name in unknown:
        if sum(map(str.isalnum, name)) > 1:
            session.calculus.warn(
                f"`{name}` is not defined, which may be the only reason why the sides differ",
                statement.first_word(name) or statement,
                did_you_mean(name, session.calculus.scope) or "a free variable is a single letter",
            )


def shown(session: Session, term: object) -> str:
    return render(session.calculus.layout(term, session.settings.raw), SHOWN_LENGTH)
