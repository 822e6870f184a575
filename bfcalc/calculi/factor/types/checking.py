"""Applies the `types` setting. The calculus is Curry-style, so an untyped term can still run."""

from __future__ import annotations

from typing import NamedTuple

from bfcalc.calculi.factor.bindings import Definition, TypeName
from bfcalc.calculi.factor.surface import numerals
from bfcalc.calculi.factor.surface.resolve import Resolver
from bfcalc.calculi.factor.surface.syntax import Syntax
from bfcalc.calculi.factor.type_forms import Type, nodes
from bfcalc.calculi.factor.types.explain import TypeMismatch
from bfcalc.calculi.factor.types.infer import Inference
from bfcalc.calculi.factor.types.printer import TypePrinter, TypeTooLarge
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
        origin = f"{span}: {message}" if span else message
        super().__init__(
            f"`{definition.name}` has no type", where.span, f"{origin}\n{hint}".strip()
        )
        self.quiet = all(each.quietly_untyped for each, _ in resolver.top_level.untyped)


def type_printer(workspace: Workspace) -> TypePrinter:
    return TypePrinter(
        workspace.settings.unicode, lambda name: f"{TypeName.namespace} {name}" in workspace.scope
    )


def inference(workspace: Workspace, syntax: Syntax, resolver: Resolver) -> Inference:
    top_level, type_variables = resolver.top_level, resolver.annotations.type_variables.values()
    if top_level.untyped:
        raise UsesUntyped(*top_level.untyped[0], resolver)
    return Inference(syntax, type_variables, top_level.whole_types, lambda: type_printer(workspace))


def check(
    workspace: Workspace,
    syntax: Syntax,
    resolver: Resolver,
    excused: bool = False,
    to_keep: bool = False,
) -> Typing | BfcalcError | None:
    """Gives the statement's type, or None with types off.

    If it has no type, the error is raised where the setting forbids that, and otherwise returned.
    A statement that is `excused` may always lack one. A definition's type is one `to_keep`.
    """
    discipline = workspace.settings.typing
    if discipline == "off":
        return None
    try:
        inferred = inference(workspace, syntax, resolver)
        type = inferred.statement()
        is_bounded = to_keep and discipline == "warn" and not resolver.annotations.has_any
        if is_bounded and len(nodes(type)) > LARGEST_KEPT_TYPE:
            raise TypeTooLarge(LARGEST_KEPT_TYPE)
        return Typing(type, inferred.whole_type())
    except (TypeCheckError, TypeTooLarge) as error:
        if excused:
            return error
        if isinstance(error, TypeMismatch):
            numerals.refuse_mixture(error, error.declarations, workspace.scope)
        if discipline == "strict" or resolver.annotations.has_any:
            raise
        if not (isinstance(error, UsesUntyped) and error.quiet):
            workspace.warn(f"no type inferred: {error.message}", error.span or syntax.span)
        return error
