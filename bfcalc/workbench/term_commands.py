"""The commands that evaluate a term or look at it."""

from __future__ import annotations

import os
from collections.abc import Iterator

from bfcalc.core.calculus import Step
from bfcalc.core.commands import Call
from bfcalc.core.errors import EvaluationError, ParseError
from bfcalc.core.layout import render
from bfcalc.core.results import Output, Remark, Result
from bfcalc.core.settings import parse_count
from bfcalc.workbench import pictures, traces
from bfcalc.workbench.session import Session

ASSERTION_LENGTH = 300  # characters shown of each side
TRACE_STEPS = 200


def whnf(session: Session, call: Call) -> list[Result]:
    calculus = session.calculus
    session.show(calculus.whnf(calculus.elaborate(call.syntax)))
    session.report_stats()
    return []


def type_of(session: Session, call: Call) -> list[Result]:
    return [Output(session.calculus.type_of(call.syntax))]


def quote(session: Session, call: Call) -> list[Result]:
    calculus = session.calculus
    quotation = calculus.quote(calculus.elaborate(call.syntax, typed=False))
    session.show(quotation, calculus.written_out(quotation))
    return []


def desugar(session: Session, call: Call) -> list[Result]:
    calculus = session.calculus
    if "stages" in call.options:
        stages = calculus.stages(call.syntax)
        lines = [f"-- {name}\n{render(doc, session.settings.length)}" for name, doc in stages]
        return [Output("\n".join(lines))]
    term = calculus.elaborate(call.syntax, typed=False)
    session.show(term, calculus.written_out(term))
    return []


def enact(session: Session, call: Call) -> list[Result]:
    session.evaluate(session.calculus.enact(session.calculus.elaborate(call.syntax)))
    return []


def size(session: Session, call: Call) -> list[Result]:
    return [Output(session.calculus.size(session.calculus.elaborate(call.syntax, typed=False)))]


def stats(session: Session, call: Call) -> list[Result]:
    session.evaluate(session.calculus.elaborate(call.syntax), stats=True)
    return []


def assertion(session: Session, call: Call) -> list[Result]:
    calculus = session.calculus
    terms = [calculus.elaborate(call.syntax.left), calculus.elaborate(call.syntax.right)]
    values = [calculus.evaluate(term) for term in terms]
    if calculus.same(*values) != call.syntax.same:
        left, right = (
            render(calculus.layout(value, session.settings.raw), ASSERTION_LENGTH)
            for value in values
        )
        verdict = "differ" if call.syntax.same else "are the same"
        raise EvaluationError(
            f"assertion failed: the two sides {verdict}", hint=f"left:  {left}\nright: {right}"
        )
    session.report_stats()
    return []


def trace(session: Session, call: Call) -> list[Result]:
    most = _count(call, "steps", TRACE_STEPS)
    steps: list[Step] = []
    remarks: list[Result] = []
    try:
        for step in _steps(session, call):
            if len(steps) == most and step.rule:
                step = Step(step.doc, "")
                remarks = [Remark("note", f"cut at {most:,} steps", None, "--steps N shows more")]
            steps.append(step)
            if remarks:
                break
    finally:  # the steps that led to an error are the most useful ones
        if steps and "latex" in call.options:
            session.emit(Output(traces.latex(steps)))
        elif steps:
            session.emit(traces.Trace(steps, session.settings.unicode))
    return remarks


def step(session: Session, call: Call) -> list[Result]:
    if session.stepper is None:
        return trace(session, call)
    session.stepper(_steps(session, call))
    return []


def _steps(session: Session, call: Call) -> Iterator[Step]:
    calculus = session.calculus
    order = call.options.get("order", calculus.orders[0])
    order = "applicative" if order == "value" and "value" not in calculus.orders else order
    if order not in calculus.orders:
        raise ParseError(f"unknown order `{order}`", hint=f"use {' or '.join(calculus.orders)}")
    return calculus.trace(calculus.elaborate(call.syntax), order, "all" in call.options)


def tree(session: Session, call: Call) -> list[Result]:
    calculus = session.calculus
    term = calculus.elaborate(call.syntax, typed=False)
    return [Output(pictures.tree(term, calculus.branches, session.settings.unicode))]


def graph(session: Session, call: Call) -> list[Result]:
    calculus = session.calculus
    path = beside_script(session, call.text)
    form = pictures.graph_format(path)
    term = calculus.elaborate(call.syntax, typed=False)
    drawn = calculus.graph(term, _count(call, "steps", 0), pictures.GRAPH_NODES)
    pictures.write_graph(drawn, path, form)
    return [Output(f"wrote {path}")]


def beside_script(session: Session, path: str) -> str:
    """A path in a script is relative to that script."""
    folder = os.path.dirname(session.running[-1]) if session.running else ""
    return os.path.join(folder, os.path.expanduser(path))


def _count(call: Call, option: str, default: int) -> int:
    try:
        return parse_count(call.options.get(option, str(default)), least=0)
    except ValueError as error:
        raise ParseError(f"--{option}: {error}") from None
