"""Lays out the steps of a trace, each split around its redex."""

from typing import NamedTuple

from bfcalc.core.calculus import Step
from bfcalc.core.layout import ELLIPSIS, excerpt, length, marked_range
from bfcalc.core.results import Output

STEP_LENGTH = 400  # characters shown of each term


class TraceStep(NamedTuple):
    """A step's term, split around its redex, and the rule about to apply: "" at the end."""

    before: str
    redex: str
    after: str
    rule: str


def split_step(step: Step, most: int = STEP_LENGTH) -> TraceStep:
    """At most about `most` characters of the term, chosen to show where the redex starts."""
    size = length(step.doc)
    start, stop = (marked_range(step.doc) if step.rule else None) or (0, 0)
    first = max(0, min(start - most // 4, size - most))
    last = min(size, first + most)
    stop = min(stop, last)
    return TraceStep(
        (ELLIPSIS if first else "") + excerpt(step.doc, first, start),
        excerpt(step.doc, start, stop),
        excerpt(step.doc, stop, last) + (ELLIPSIS if last < size else ""),
        step.rule,
    )


class Trace(Output):
    """As text, each redex has carets and its rule beneath it. A front may draw the `steps`.

    `arrow` is the three characters that stand before each step but the first.
    """

    def __init__(self, steps: list[TraceStep], unicode: bool) -> None:
        self.steps = steps
        self.arrow = " → " if unicode else "-> "
        rows = []
        for number, (before, redex, after, rule) in enumerate(steps):
            rows.append(f"{self.arrow if number else '   '}{before}{redex}{after}")
            if rule:
                rows.append(f"   {' ' * len(before)}{'^' * len(redex)} {rule}")
        super().__init__("\n".join(rows))
