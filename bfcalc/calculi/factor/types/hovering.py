"""Tells an editor where each of a statement's variables is bound, and what its type is."""

from __future__ import annotations

from collections.abc import Container
from contextlib import suppress
from functools import partial

from bfcalc.calculi.factor.surface import syntax as s
from bfcalc.calculi.factor.surface.resolve import Resolver
from bfcalc.calculi.factor.terms import Term, Var
from bfcalc.calculi.factor.types import checking
from bfcalc.core.errors import BfcalcError
from bfcalc.core.spans import Span
from bfcalc.core.workspace import LocalUse, Workspace


def record_locals(
    workspace: Workspace, syntax: s.Syntax, resolver: Resolver, defined: Container[str] = ()
) -> None:
    """The names that the statement has `defined` are not local, even in its recursive calls."""
    if workspace.local_uses is None:
        return
    inference, printer = None, checking.type_printer(workspace)
    with suppress(BfcalcError):  # showing the whole type first names its variables as `:type` does
        inference = checking.inference(workspace, syntax, resolver)
        printer.show(inference.statement())

    def type_of(var: Var) -> str | None:
        type = inference.type_of(var) if inference else None
        return None if type is None else printer.show(type)

    binders: dict[Term, Span] = {}
    pending = [syntax]
    while pending:
        bound: list[tuple[Var, Span]] = []
        pending += s.subterms(each := pending.pop())
        match each:
            case s.Leaf(term=Var() as var) if var in binders:
                use = LocalUse(each.span, binders[var], partial(type_of, var))
                if each.span.text == var.name:  # sugar adds uses that nobody wrote
                    workspace.local_uses.append(use)
            case s.Let() | s.Recursive():
                bound = [] if each.var.name in defined else [(each.var, each.span)]
            case s.Match():
                bound = [(var, p.span) for p, _ in each.clauses for var in p.term.free]
        for var, around in bound:
            if binder := around.first_word(var.name):  # sugar binds some that nobody wrote
                binders[var] = binder
                workspace.local_uses.append(LocalUse(binder, binder, partial(type_of, var)))
