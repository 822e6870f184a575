"""Builds the error for a run that ends in `NoMatch v`, which is a failed match."""

from __future__ import annotations

from bfcalc.calculi.factor.machine.evaluate import MatchFailure
from bfcalc.calculi.factor.surface.literals import LiteralReader, show_string
from bfcalc.calculi.factor.terms import NO_MATCH, B, arguments
from bfcalc.core.errors import EvaluationError
from bfcalc.core.reports import report


def of_match(failure: MatchFailure, shown: str, literals: LiteralReader) -> EvaluationError:
    """`shown` is the value that no case matched, as text.

    A program can also fail on purpose, with its own message: `NoMatch (B NoMatch "message")`.
    """
    parts = arguments(failure.value)
    has_words = failure.value.head is B and len(parts) == 2 and parts[0] is NO_MATCH
    if has_words and (text := literals.string(parts[1])):
        escaped = (c if c.isprintable() else show_string(c, False)[1:-1] for c in text)
        return EvaluationError("".join(escaped))
    if failure.origin is None:
        return EvaluationError(f"no case matches {shown}")
    name, span = failure.origin
    _, line, carets = report("", "", span).splitlines()
    hint = f"the match is at {span}\n{line[2:]}\n{carets[2:]}"
    return EvaluationError(f"no case matches {shown}{f' in `{name}`' if name else ''}", hint=hint)
