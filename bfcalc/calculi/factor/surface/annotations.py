"""Reads one statement's annotations, and knows which type variables are in scope where."""

from __future__ import annotations

from functools import cached_property

from bfcalc.calculi.factor.surface.declarations import TypeReader
from bfcalc.calculi.factor.surface.syntax import Annotated, Syntax
from bfcalc.calculi.factor.surface.tree import WrittenType
from bfcalc.calculi.factor.type_forms import Forall, Type, TypeVar
from bfcalc.core.recursion import Rec
from bfcalc.core.workspace import Workspace


class Annotations:
    def __init__(self, workspace: Workspace) -> None:
        self._workspace = workspace
        self.has_any = False
        self.type_variables: dict[str, TypeVar] = {}  # those that range over the whole statement

    @cached_property
    def _types(self) -> TypeReader:
        return TypeReader(self._workspace)

    def annotated(
        self, tree: WrittenType, term: Rec[Syntax], generalise: bool = True
    ) -> Rec[Syntax]:
        """Resolves the term with the annotation's outer type variables in scope.

        To `generalise` is to quantify its free variables here, so that `(I : A -> A)` claims every
        A. Otherwise they range over the whole statement, as in `let f (x : A) : A = x`.
        """
        self.has_any = True
        implicit: dict[str, TypeVar] = {}
        type = self._types.read(tree, implicit) if generalise else self.binder_type(tree)
        explicit, body = (type.variables, type.parts[0]) if isinstance(type, Forall) else ((), type)
        scoped = (*implicit.values(), *explicit)
        outer = self._types.variables
        self._types.variables = outer | {variable.name: variable for variable in scoped}
        inner = yield term
        self._types.variables = self.type_variables | outer
        return Annotated(inner.span, inner, Forall(scoped, body) if scoped else body, scoped)

    def binder_type(self, tree: WrittenType) -> Type:
        """Reads the type of a parameter or a result, whose free variables the statement shares."""
        self.has_any = True
        type = self._types.read(tree, self.type_variables)
        self._types.variables = self.type_variables | self._types.variables
        return type
