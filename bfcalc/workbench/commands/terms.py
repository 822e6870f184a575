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


@command(":type t", "term", "show the type of t", "unquote", aliases=("t",))
def type_of(session: Session, call: Call) -> list[Result]:
    return [Output(session.calculus.type_of(call.syntax))]


@command(":whnf t", "term", "evaluate t only until its outermost part is finished", "S K (I K)")
def whnf(session: Session, call: Call) -> list[Result]:
    """The result is called a weak head normal form. Its arguments, and the body of a function, may
    still be unevaluated.
    """
    showing.show(session, session.calculus.whnf(session.calculus.elaborate(call.syntax)))
    showing.report_stats(session)
    return []


@command(":quote t", "term", "show the quotation of t, which represents it as data", "K S")
def quote(session: Session, call: Call) -> list[Result]:
    """The term is not evaluated. A self-interpreter takes such a quotation as its input; see
    :enact.
    """
    calculus = session.calculus
    quotation = calculus.quote(calculus.elaborate(call.syntax, typed=False))
    showing.show(session, quotation, calculus.written_out(quotation))
    return []


WITH = ("with=NAME", "use the interpreter NAME, and not the prelude's")


@command(
    ":enact t", "term", "run the self-interpreter on the quotation of t", "K S K", options=(WITH,)
)
def enact(session: Session, call: Call) -> list[Result]:
    """The interpreter is a program in the prelude: `enact` in .bf, `R` in the lambda calculus, and
    `eval` in Archon and fomega. Its result is the quotation of the value of t, except in Archon,
    where it is the value itself.
    """
    calculus, enactor = session.calculus, None
    if (name := call.options.get("with")) is not None:
        binding = calculus.scope.get(name)
        if (enactor := binding and calculus.definiens(binding)) is None:
            raise not_defined(session, name)
    value = showing.evaluate(session, calculus.enact(calculus.elaborate(call.syntax), enactor))
    if value is not None and enactor is None and session.front.interactive:
        calculus.explain_enactment(call.syntax, value)
    return []


STAGES = ("stages", "show the term after each stage of the translation")


@command(
    ":desugar t",
    "term",
    "translate t into the bare calculus",
    "unblock",
    options=(STAGES,),
    aliases=("d", "de"),
)
def desugar(session: Session, call: Call) -> list[Result]:
    """Convenient notation, called sugar, is translated away, and names are replaced by their
    definitions. What is left is the core term. It is not evaluated.
    """
    calculus = session.calculus
    if "stages" in call.options:
        stages = calculus.stages(call.syntax)
        lines = [f"-- {name}\n{render(doc, session.settings.length)}" for name, doc in stages]
        return [Output("\n".join(lines))]
    term = calculus.elaborate(call.syntax, typed=False)
    showing.show(session, term, calculus.written_out(term))
    return []


@command(
    ":sugar t", "term", "evaluate t, and show the result with variables", "S mul (S mul (K 1))"
)
def sugar(session: Session, call: Call) -> list[Result]:
    """In .bf a function prints as a combinator, made of S and K. This reads it back as source, with
    variables, cases and infix operators. In the other calculi it just evaluates t.
    """
    showing.show(session, *session.calculus.sugared(session.calculus.elaborate(call.syntax)))
    showing.report_stats(session)
    return []


@command(":size t", "term", "measure t, as :desugar would show it", "unquote")
def size(session: Session, call: Call) -> list[Result]:
    """In .bf the size is the number of operators. In the other calculi it is the number of nodes in
    the term's tree. The term is not evaluated.
    """
    return [Output(session.calculus.size(session.calculus.elaborate(call.syntax, typed=False)))]


@command(":stats t", "term", "evaluate t, and report steps, peak nodes and time", "enact 'enact")
def stats(session: Session, call: Call) -> list[Result]:
    """The peak nodes measure the most memory that the evaluator held. To get this report after
    every evaluation, use `:set stats on`.
    """
    showing.evaluate(session, session.calculus.elaborate(call.syntax), stats=True)
    return []


@command(":profile t", "term", "evaluate t, and count its calls (in .bf only)", "enact '(I K)")
def profile(session: Session, call: Call) -> list[Result]:
    """The table says how often each definition was called, and how often each of its cases was
    chosen.
    """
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
