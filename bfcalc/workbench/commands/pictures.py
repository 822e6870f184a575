"""The commands that show a term's steps or its shape."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from itertools import islice

from bfcalc.core.calculus import Step
from bfcalc.core.commands import TERM_AND_PATH, Call
from bfcalc.core.errors import (
    ParseError,
)
from bfcalc.core.graphs import number_graph
from bfcalc.core.limits import current_budget
from bfcalc.core.results import Output, Result
from bfcalc.workbench import pictures, traces
from bfcalc.workbench.commands.table import Table
from bfcalc.workbench.session import Session

command = Table()

TRACE_STEPS = 200
STEPPER_LENGTH = 10_000  # characters of each term; the front shows as many as fit

STEP_OPTIONS = (
    ("all", "show every step of the calculus, with definitions unfolded"),
    ("order=ORDER", "name, normal or applicative; the lambda calculus also has value"),
)
TRACE_OPTIONS = (
    *STEP_OPTIONS,
    ("steps=N", f"stop after N steps, not {TRACE_STEPS}"),
    ("derive", "write the steps as a derivation that :derive checks"),
    ("latex", "write the steps for LaTeX"),
)


@command(
    ":trace t",
    "term",
    "show each step of reducing t, with its rule",
    "K S (I K)",
    options=TRACE_OPTIONS,
)
def trace(session: Session, call: Call) -> list[Result]:
    """Carets mark the redex, which is the part that the next step rewrites. Normal order takes the
    leftmost outermost redex. Reduction by name does too, but stops once the outermost part is
    finished. Applicative order reduces arguments first. Archon has only one order.
    """
    if "derive" in call.options:
        return _derivation(session, call)
    most, coming = call.number("steps", TRACE_STEPS), _steps(session, call)
    steps: list[traces.TraceStep] = []
    with session.holding_back() as remarks:  # how a trace ends is said after it
        try:
            for step in coming:
                is_cut = len(steps) == most and step.rule
                steps.append(traces.split_step(Step(step.doc, "") if is_cut else step))
                if is_cut:
                    _note_cut(session, most)
                    break
        finally:  # the steps that led to an error are the most useful ones
            if steps and "latex" in call.options:
                from bfcalc.workbench.latex import latex

                remarks.insert(0, Output(latex(steps)))
            elif steps:
                remarks.insert(0, traces.Trace(steps, session.settings.unicode))
    return []


@command(
    ":step t",
    "term",
    "walk through the steps of t with the arrow keys",
    "--all S K K x",
    options=STEP_OPTIONS,
)
def step(session: Session, call: Call) -> Iterable[Result]:
    """The steps are those of :trace, and you can go back as well as forwards. In a script this acts
    as :trace.
    """

    def one_by_one() -> Iterator[traces.TraceStep]:
        steps = _steps(session, call)
        while True:
            with session.budget():  # the person may take as long as they like in between
                following = next(steps, None)
                split = following and traces.split_step(following, STEPPER_LENGTH)
            if split is None:
                return
            yield split

    with session.holding_back():
        was_shown = session.front.step(one_by_one())
    return [] if was_shown else trace(session, call)


def _derivation(session: Session, call: Call) -> list[Result]:
    from bfcalc.workbench.deriving.traces import derivation_steps

    if "latex" in call.options:
        raise ParseError(":trace takes --derive or --latex, and not both")
    most = call.number("steps", TRACE_STEPS, least=1)
    steps = derivation_steps(session.calculus.rewriting(), call, _order(session, call))
    session.emit(Output("\n".join([f":derive {call.written}", *islice(steps, most)])))
    if next(steps, None):
        _note_cut(session, most)
    return []


def _note_cut(session: Session, most: int) -> None:
    session.calculus.note(f"cut at {most:,} steps", None, ":trace --steps N shows more")


def _steps(session: Session, call: Call) -> Iterator[Step]:
    calculus, order = session.calculus, _order(session, call)
    return calculus.trace(calculus.elaborate(call.syntax), order, "all" in call.options)


def _order(session: Session, call: Call) -> str:
    calculus = session.calculus
    order = call.options.get("order", calculus.orders[0])
    order = "applicative" if order == "value" and "value" not in calculus.orders else order
    if order not in calculus.orders:
        hint = f"use {' or '.join(calculus.orders)}"
        if len(calculus.orders) == 1:
            hint = "this calculus has only one order, so leave out --order"
        raise ParseError(f"unknown order `{order}`", hint=hint)
    return order


@command(":tree t", "term", "draw t as a tree", "S (K S) K")
def tree(session: Session, call: Call) -> list[Result]:
    """The tree is that of the core term, which :desugar shows. Each @ is an application."""
    calculus = session.calculus
    term = calculus.elaborate(call.syntax, typed=False)
    text = pictures.tree(term, calculus.branches, session.settings.unicode)
    drawn = number_graph(term, calculus.branches, lambda _: None, pictures.TREE_LINES)
    return [pictures.Picture(text, drawn)]


@command(
    ":graph t [FILE]",
    TERM_AND_PATH,
    "draw t as a graph, which shows what is shared",
    "--steps 1 Y (S K) knot.dot",
    options=(("steps=N", "run N steps first"),),
)
def graph(session: Session, call: Call) -> list[Result]:
    """The evaluator keeps one copy of a part that is used in several places, and the picture
    numbers such parts. FILE may end in .dot, or in .svg or .png if Graphviz is installed.
    """
    calculus = session.calculus
    path = call.text and session.user_file(call.text)
    form = path and pictures.graph_format(path)
    term = calculus.elaborate(call.syntax, typed=False)
    spent = current_budget().steps
    drawn = calculus.graph(term, call.number("steps", 0), pictures.GRAPH_NODES)
    if not path:
        text = pictures.outline(drawn, session.settings.unicode)
        return [pictures.Picture(text, drawn, current_budget().steps - spent)]
    pictures.write_graph(drawn, path, form)
    return [Output(f"wrote {path}")]
