"""The commands that evaluate a term or look at it."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager

from bfcalc.core.commands import NOTHING, Call
from bfcalc.core.errors import ScopeError
from bfcalc.core.layout import render
from bfcalc.core.results import Output, Result
from bfcalc.workbench import showing
from bfcalc.workbench.commands.definitions import not_defined
from bfcalc.workbench.commands.table import Table
from bfcalc.workbench.session import Session
from bfcalc.workbench.values import Value

command = Table()


@command(":type t", "term", "show the type", "unquote", aliases=("t",))
def type_of(session: Session, call: Call) -> list[Result]:
    return [Output(session.calculus.type_of(call.syntax))]


@command(":whnf t", "term", "evaluate only to a value", "S K (I K)")
def whnf(session: Session, call: Call) -> list[Result]:
    showing.show(session, session.calculus.whnf(session.calculus.elaborate(call.syntax)))
    showing.report_stats(session)
    return []


@command(":quote t", "term", "write out the quotation", "K S")
def quote(session: Session, call: Call) -> list[Result]:
    calculus = session.calculus
    quotation = calculus.quote(calculus.elaborate(call.syntax, typed=False))
    showing.show(session, quotation, calculus.written_out(quotation))
    return []


WITH = ("with=NAME", "use this enactor, and not the prelude's")


@command(":enact t", "term", "run the self-evaluator on the quotation", "K S K", options=(WITH,))
def enact(session: Session, call: Call) -> list[Result]:
    calculus, enactor = session.calculus, None
    if (name := call.options.get("with")) is not None:
        binding = calculus.scope.get(name)
        if (enactor := binding and calculus.definiens(binding)) is None:
            raise not_defined(session, name)
    value = showing.evaluate(session, calculus.enact(calculus.elaborate(call.syntax), enactor))
    if value is not None and enactor is None and session.front.interactive:
        calculus.explain_enactment(call.syntax, value)
    return []


STAGES = ("stages", "show the term after each stage")


@command(
    ":desugar t",
    "term",
    "write out the core term",
    "unblock",
    options=(STAGES,),
    aliases=("d", "de"),
)
def desugar(session: Session, call: Call) -> list[Result]:
    calculus = session.calculus
    if "stages" in call.options:
        stages = calculus.stages(call.syntax)
        lines = [f"-- {name}\n{render(doc, session.settings.length)}" for name, doc in stages]
        return [Output("\n".join(lines))]
    term = calculus.elaborate(call.syntax, typed=False)
    showing.show(session, term, calculus.written_out(term))
    return []


@command(":sugar t", "term", "evaluate, and show the result as source", "S mul (S mul (K 1))")
def sugar(session: Session, call: Call) -> list[Result]:
    showing.show(session, *session.calculus.sugared(session.calculus.elaborate(call.syntax)))
    showing.report_stats(session)
    return []


@command(":size t", "term", "measure the core term", "unquote")
def size(session: Session, call: Call) -> list[Result]:
    return [Output(session.calculus.size(session.calculus.elaborate(call.syntax, typed=False)))]


@command(":stats t", "term", "evaluate, and report steps, peak nodes and time", "enact 'enact")
def stats(session: Session, call: Call) -> list[Result]:
    showing.evaluate(session, session.calculus.elaborate(call.syntax), stats=True)
    return []


@command(":profile t", "term", "evaluate, and count calls by definition and case", "enact '(I K)")
def profile(session: Session, call: Call) -> list[Result]:
    with profiled(session):
        showing.evaluate(session, session.calculus.elaborate(call.syntax))
    return []


@contextmanager
def profiled(session: Session) -> Iterator[None]:
    """A run that fails or meets a limit has a profile too."""
    with session.calculus.profiling() as table:
        try:
            yield
        finally:
            if counts := table():
                session.emit(Output(counts))


@command(":all", NOTHING, "show the last result without shortening")
def show_all(session: Session, call: Call) -> list[Result]:
    if session.last_shown is None:
        raise ScopeError("there is no result to show yet")
    doc, term = session.last_shown
    return [Value(render(doc), term)]
