"""Builds the error for a run that ends in `NoMatch v`, which is a failed match."""

from __future__ import annotations

from functools import partial

from bfcalc.calculi.factor.machine.evaluate import MatchFailure
from bfcalc.calculi.factor.show.callers import callers
from bfcalc.calculi.factor.surface.literals import LiteralReader, show_string
from bfcalc.calculi.factor.terms import NO_MATCH, B, Origin, Term, arguments
from bfcalc.core.errors import EvaluationError
from bfcalc.core.reports import report
from bfcalc.core.workspace import Workspace

MOST_CALLERS = 12  # that are listed


def of_match(
    failure: MatchFailure, shown: str, term: Term, workspace: Workspace
) -> EvaluationError:
    """`shown` is the value that no case matched, as text, and `term` is what was being run.

    A program can also fail on purpose, with its own message: `NoMatch (B NoMatch "message")`.
    """
    parts, origin = arguments(failure.value), failure.origin
    on_purpose = failure.value.head is B and len(parts) == 2 and parts[0] is NO_MATCH
    if on_purpose and (text := LiteralReader(workspace).string(parts[1])):
        escaped = (c if c.isprintable() else show_string(c, False)[1:-1] for c in text)
        error = EvaluationError("".join(escaped))
    elif origin is None:
        error = EvaluationError(f"no case matches {shown}")
    else:
        inside = f" in `{origin.name}`" if origin.name else ""
        _, line, carets = report("", "", origin.span).splitlines()
        hint = f"the match is at {origin.span}\n{line[2:]}\n{carets[2:]}"
        error = EvaluationError(f"no case matches {shown}{inside}", hint=hint)
    error.further_hint = partial(_where, term, origin, on_purpose, workspace)
    return error


def _where(term: Term, origin: Origin | None, on_purpose: bool, workspace: Workspace) -> str:
    """A line for each of the user's definitions that led to the failure, innermost first."""
    found = callers(term, origin, on_purpose, workspace)
    if found is None:
        return "the run is too long to repeat, so the calls that led here are not known"
    lines = [f"called from `{each.name}`, at {each.place}" for each in found]
    if origin and found and found[0].name == origin.name:
        del lines[0]  # the error has named that one already
    elif found:
        lines[0] = f"in `{found[0].name}`, at {found[0].place}"
    if len(lines) > MOST_CALLERS:
        lines[MOST_CALLERS - 2 : -1] = [f"... {len(lines) - MOST_CALLERS + 1:,} more ..."]
    return "\n".join(lines)
