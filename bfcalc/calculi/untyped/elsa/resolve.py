"""From Elsa's syntax to core terms. It has no sugar: no numerals, no quotations, no recursion."""

from __future__ import annotations

from collections.abc import Mapping

from bfcalc.calculi.untyped.surface import syntax
from bfcalc.calculi.untyped.surface.hints import hint
from bfcalc.calculi.untyped.surface.scope import defined
from bfcalc.calculi.untyped.terms import App, Free, Lam, Term, Var
from bfcalc.core.errors import ScopeError, did_you_mean
from bfcalc.core.recursion import Rec, unwind
from bfcalc.core.workspace import Binding


def resolve(
    expression: syntax.Expression, scope: Mapping[str, Binding], defining: str | None = None
) -> Term:
    """A term may have free variables, unless it is `defining` a name."""
    levels: dict[str, list[int]] = {}  # of the binders around, by their names

    def visit(part: syntax.Expression, depth: int) -> Rec[Term]:
        if isinstance(part, syntax.Application):
            return App((yield visit(part.function, depth)), (yield visit(part.argument, depth)))
        if isinstance(part, syntax.Abstraction):
            for level, name in enumerate(part.names, depth):
                levels.setdefault(name, []).append(level)
            term: Term = yield visit(part.body, depth + len(part.names))
            for name in reversed(part.names):
                levels[name].pop()
                term = Lam(name, term)
            return term
        assert isinstance(part, syntax.Name)
        if bound := levels.get(part.text):
            return Var(depth - 1 - bound[-1])
        return defined(scope, part.text) or free(part)

    def free(name: syntax.Name) -> Free:
        if defining is None:
            return Free(name.text)
        advice = did_you_mean(name.text, scope) or hint("elsa: let f = g")
        if name.text == defining:
            advice = hint("elsa: let f = f")
        raise ScopeError(f"`{name.text}` is not defined", name.span, advice)

    return unwind(visit(expression, 0))
