"""Evaluates terms for a session, and shows the results."""

from __future__ import annotations

from bfcalc.core.errors import EndlessError
from bfcalc.core.layout import Doc, length, render
from bfcalc.core.limits import current_budget
from bfcalc.core.results import Remark
from bfcalc.workbench.session import Session
from bfcalc.workbench.values import Term, Value

ENDLESS_LENGTH = 1000  # characters shown of a normal form that was cut
READABLE_LENGTH = 80  # characters of a combinator, past which a note names `:sugar`


def evaluate(session: Session, term: object, stats: bool = False) -> object | None:
    """Evaluates and shows a term. The value is returned unless it is endless."""
    calculus = session.calculus
    value: object
    try:
        value = calculus.evaluate(term)
    except EndlessError as endless:
        value, most = None, session.settings.length or ENDLESS_LENGTH
        doc = calculus.layout(endless.prefix, session.settings.raw)
        session.emit(Value(render(doc, most), Term(calculus, endless.prefix)))
        cut = f"; it is cut at {most:,} characters" if length(doc) > most else ""
        calculus.note(endless.message + cut, None, endless.hint)
    else:
        doc = calculus.layout(value, session.settings.raw)
        show(session, value, doc)
        is_at_prompt = session.front.interactive and not (session.running or session.settings.raw)
        if is_at_prompt and length(doc) > READABLE_LENGTH and calculus.needs_sugar(value):
            calculus.note("`:sugar` shows a combinator with variables and cases")
    report_stats(session, stats)
    return value


def show(session: Session, term: object, doc: Doc | None = None) -> None:
    calculus, settings = session.calculus, session.settings
    if doc is None:
        doc = calculus.layout(term, settings.raw)
    most = None if settings.raw else settings.length
    session.last_shown = doc, Term(calculus, term)
    session.emit(Value(render(doc, most), session.last_shown[1]))
    if most is not None and length(doc) > most:
        calculus.note(f"shortened to {most:,} characters", None, ":all shows it all")


def report_stats(session: Session, asked: bool = False) -> None:
    if asked or session.settings.stats:
        spent = current_budget()
        figures = f"{spent.steps:,} steps, {spent.peak_nodes:,} peak nodes, {spent.seconds:.3f} s"
        session.emit(Remark("stats", figures, None))
