"""Applies the `types` setting. The calculus is Curry-style, so an untyped term can still run."""

from __future__ import annotations

from collections.abc import Collection
from contextlib import suppress
from functools import partial
from typing import NamedTuple

from bfcalc.calculi.factor.bindings import Definition, TypeName
from bfcalc.calculi.factor.surface import numerals
from bfcalc.calculi.factor.surface.resolve import Resolver
from bfcalc.calculi.factor.surface.syntax import Annotated, Syntax
from bfcalc.calculi.factor.type_forms import Declaration, Forall, Type, nodes
from bfcalc.calculi.factor.types import expectations, lookalikes
from bfcalc.calculi.factor.types.explain import TypeMismatch
from bfcalc.calculi.factor.types.infer import Inference
from bfcalc.calculi.factor.types.printer import TypePrinter, TypeTooLarge
from bfcalc.calculi.factor.types.solver import Solver
from bfcalc.core.errors import BfcalcError, TypeCheckError
from bfcalc.core.workspace import Workspace

# Each use of a definition copies its type, so a chain of growing ones would be quadratic.
LARGEST_KEPT_TYPE = 500


class Typing(NamedTuple):
    type: Type
    whole_type: Type | None  # see `Inference.whole_type`


class UsesUntyped(TypeCheckError):
    """The statement has no type because a definition that it uses has none."""

    def __init__(self, definition: Definition, where: Syntax, resolver: Resolver) -> None:
        self.root_cause = definition.why_untyped or ("it was defined with types off", None, "")
        message, span, hint = self.root_cause
        origin = f"the reason is at {span}: {message}" if span else message
        super().__init__(
            f"`{definition.name}` has no type", where.span, f"{origin}\n{hint}".strip()
        )
        self.quiet = all(each.quietly_untyped for each, _ in resolver.top_level.untyped)


def type_printer(workspace: Workspace) -> TypePrinter:
    return TypePrinter(
        workspace.settings.unicode, lambda name: f"{TypeName.namespace} {name}" in workspace.scope
    )


def inference(
    workspace: Workspace, syntax: Syntax, resolver: Resolver, trusted: Collection[Syntax] = ()
) -> Inference:
    """If some parts are `trusted` to have every type, then so are the names that have none."""
    top_level, variables = resolver.top_level, resolver.annotations.type_variables.values()
    if top_level.untyped and not trusted:
        raise UsesUntyped(*top_level.untyped[0], resolver)
    unchecked = {*trusted, *(use for _, use in top_level.untyped)}
    printer = partial(type_printer, workspace)
    return Inference(syntax, variables, top_level.whole_types, printer, unchecked)


def type_of(workspace: Workspace, syntax: Syntax, resolver: Resolver) -> Type:
    """The type of a term, whatever the setting is."""
    return _infer(workspace, syntax, inference(workspace, syntax, resolver))


def _infer(workspace: Workspace, syntax: Syntax, inferred: Inference) -> Type:
    """The statement's type. An error gains the hint that the names in scope suggest."""
    try:
        return inferred.statement()
    except TypeMismatch as mismatch:
        from bfcalc.calculi.factor.types.advice import hint_for

        hint = f"{mismatch.hint}\n{hint_for(mismatch, syntax, workspace)}".strip()
        raise TypeCheckError(mismatch.message, mismatch.span, hint) from mismatch


def check(
    workspace: Workspace,
    syntax: Syntax,
    resolver: Resolver,
    excused: bool = False,
    to_keep: bool = False,
    trusted: Collection[Syntax] = (),
) -> Typing | BfcalcError | None:
    """Gives the statement's type, or None with types off.

    If it has no type, the error is raised where the setting forbids that, and otherwise returned.
    A statement that is `excused` may always lack one. A definition's type is one `to_keep`.
    """
    discipline = workspace.settings.typing
    if discipline == "off":
        return None
    try:
        inferred = inference(workspace, syntax, resolver, trusted)
        type = _infer(workspace, syntax, inferred)
        is_bounded = to_keep and discipline == "warn" and not resolver.annotations.has_any
        if is_bounded and len(nodes(type)) > LARGEST_KEPT_TYPE:
            raise TypeTooLarge(LARGEST_KEPT_TYPE, "to keep so large a type, annotate it")
    except (TypeCheckError, TypeTooLarge) as error:
        if excused:
            return error
        if discipline == "strict" or resolver.annotations.has_any or _mixes(error, workspace):
            raise
        if not (isinstance(error, UsesUntyped) and error.quiet):
            message = f"no type inferred: {error.message}"
            workspace.warn(message, error.span or syntax.span, error.hint)
        return error
    with suppress(TypeTooLarge):  # the warnings are a courtesy, and must not cost it its type
        _warn_of_misfits(workspace, syntax, type, inferred.solver)
    return Typing(type, inferred.whole_type())


def _mixes(error: BfcalcError, workspace: Workspace) -> bool:
    """Whether it mixes two types of numbers. Such a term never runs: it would find 3 ≠ 3."""
    cause = error.__cause__
    types = cause.declarations if isinstance(cause, TypeMismatch) else set()
    return bool(numerals.mixture_hint(types, workspace.scope))


def _warn_of_misfits(workspace: Workspace, syntax: Syntax, type: Type, solver: Solver) -> None:
    def alike(one: Declaration, other: Declaration) -> bool:
        return bool(lookalikes.difference(one, other, workspace))

    # Any other variables of the type are shared with earlier definitions, and must not change.
    new = {*solver.generalised.values(), *(syntax.scoped if isinstance(syntax, Annotated) else ())}
    own = [each for each in type.variables if each in new] if isinstance(type, Forall) else []
    misfits = {each.place: each for each in expectations.misfits(solver, own, alike)}
    short = expectations.with_missing_fields(solver.log)
    if misfits or short:
        from bfcalc.calculi.factor.types import advice

        for test in short:
            advice.warn_of_missing_fields(workspace, test)
        for misfit in misfits.values():
            advice.warn_of_misfit(workspace, type_printer(workspace), misfit)
