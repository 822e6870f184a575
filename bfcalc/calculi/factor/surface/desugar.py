"""From surface syntax to core terms. Annotations vanish, and (4.1):

    let x = u in t   =  (x -> t) u
    let rec f = t    =  Y (f -> t)

A match with no default gets NoMatch. combinators.py does the rest.
"""

from __future__ import annotations

from bfcalc.calculi.factor.combinators import Translator
from bfcalc.calculi.factor.surface.syntax import (
    Annotated,
    Apply,
    Leaf,
    Let,
    Literal,
    Match,
    Quotation,
    Recursive,
    Syntax,
)
from bfcalc.calculi.factor.terms import NO_MATCH, App, Case, Origin, Term, Var, Y
from bfcalc.core.recursion import Rec, unwind


def desugar(syntax: Syntax, will_run: bool = True) -> Term:
    build = Translator()
    build.will_run = will_run
    return unwind(_desugar(syntax, build))


def _desugar(syntax: Syntax, build: Translator) -> Rec[Term]:
    match syntax:
        case Leaf() | Literal():
            return syntax.term
        case Apply():
            application = App(
                (yield _desugar(syntax.function, build)), (yield _desugar(syntax.argument, build))
            )
            build.count(0, application)
            return application
        case Annotated(term=inner):
            unannotated: Term = yield _desugar(inner, build)
            return unannotated
        case Quotation(quoted=quoted):
            return (yield from build.quote((yield _desugar(quoted, build))))
        case Let(var=x, value=u, body=t):
            scope = build.lazy_function((Case(x, (yield _desugar(t, build))),), is_let=True)
            return App(scope, (yield _desugar(u, build)))
        case Recursive(var=f, body=t):
            return Y(build.lazy_function((Case(f, (yield _desugar(t, build))),)))
    assert isinstance(syntax, Match)
    cases = []
    for pattern, body in syntax.clauses:
        cases.append(Case(pattern.term, (yield _desugar(body, build))))
    default: Term | None = None if isinstance(cases[-1].pattern, Var) else NO_MATCH
    if syntax.default is not None:
        default = yield _desugar(syntax.default, build)
    function = build.lazy_function(tuple(cases), default)
    if default is NO_MATCH:
        function.origin = Origin(syntax.owner, syntax.span)
    return function
