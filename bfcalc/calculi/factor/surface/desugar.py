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
    spine,
)
from bfcalc.calculi.factor.terms import NO_MATCH, App, Case, Origin, Term, Var, Y
from bfcalc.core.limits import tick
from bfcalc.core.recursion import Rec, unwind


def desugar(syntax: Syntax) -> Term:
    return _atomic(syntax) or unwind(_desugar(syntax, Translator()))


def _atomic(syntax: Syntax) -> Term | None:
    """Most parts are, and they need no recursive call."""
    return syntax.term if isinstance(syntax, (Leaf, Literal)) else None


def _desugar(syntax: Syntax, build: Translator) -> Rec[Term]:
    match syntax:
        case Leaf() | Literal():
            return syntax.term
        case Apply():
            head, applications = spine(syntax)
            term: Term = _atomic(head) or (yield _desugar(head, build))
            application: Apply
            for application in applications:
                part = application.argument
                term = App(term, _atomic(part) or (yield _desugar(part, build)))
                if term.free:
                    build.count(len(term.free) // 16)
                tick()
            return term
        case Annotated(term=inner):
            unannotated: Term = yield _desugar(inner, build)
            return unannotated
        case Quotation(quoted=quoted):
            return (yield from build.quote((yield _desugar(quoted, build))))
        case Let(var=x, value=u, body=t):
            scope = yield build.function((Case(x, (yield _desugar(t, build))),), is_let=True)
            return App(scope, (yield _desugar(u, build)))
        case Recursive(var=f, body=t):
            return Y((yield build.function((Case(f, (yield _desugar(t, build))),))))
    assert isinstance(syntax, Match)
    cases = []
    for pattern, body in syntax.clauses:
        cases.append(Case(pattern.term, _atomic(body) or (yield _desugar(body, build))))
    default: Term | None = None if isinstance(cases[-1].pattern, Var) else NO_MATCH
    if syntax.default is not None:
        default = yield _desugar(syntax.default, build)
    result = yield from build.function(tuple(cases), default)
    if default is NO_MATCH:
        result.origin = Origin(syntax.owner, syntax.span)
    return result
