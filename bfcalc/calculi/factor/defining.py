"""Turns a definition or a declaration into bindings: resolves it, types it and desugars it."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from itertools import compress

from bfcalc.calculi.factor.bindings import Definition, TypeName
from bfcalc.calculi.factor.surface import groups, numerals, tree
from bfcalc.calculi.factor.surface.declarations import TypeReader
from bfcalc.calculi.factor.surface.desugar import desugar
from bfcalc.calculi.factor.surface.operators import OPERATORS
from bfcalc.calculi.factor.surface.resolve import Resolver
from bfcalc.calculi.factor.surface.syntax import Leaf, Syntax
from bfcalc.calculi.factor.type_forms import Declaration, Forall
from bfcalc.calculi.factor.types import checking
from bfcalc.calculi.factor.types.abbreviations import fold_result
from bfcalc.calculi.factor.types.expectations import expect_one_type
from bfcalc.calculi.factor.types.hovering import record_locals
from bfcalc.calculi.factor.types.lookalikes import warn_of_replaced_types
from bfcalc.core.errors import BfcalcError, LimitError
from bfcalc.core.recursion import unwind
from bfcalc.core.workspace import Binding, Workspace

COMPARISON = OPERATORS["=="].standard
RECENT_TYPES = 50  # how many of the latest declarations are searched for an abbreviation


class Definer:
    def __init__(self, workspace: Workspace) -> None:
        self._workspace = workspace
        self._type_names: list[TypeName] = []
        self._prelude: dict[str, Binding] = {}
        self._prelude_types: list[TypeName] = []

    def declare(self, statement: tree.Declaration) -> Sequence[Binding]:
        declared = TypeReader(self._workspace).declare(statement)
        if not isinstance(statement, tree.NumeralType):
            first = statement.types[0] if isinstance(statement, tree.DataDeclaration) else statement
            warn_of_replaced_types(self._workspace, declared, first.name)
        self._type_names += [each for each in declared if isinstance(each, TypeName)]
        return declared

    def define(self, statement: tree.Binding, resolver: Resolver) -> Sequence[Binding]:
        group = members, value = unwind(resolver.group(statement))
        names = [member.var.name for member in members]
        record_locals(self._workspace, value, resolver, names)
        equations = statement.equations if isinstance(statement, tree.Recursion) else [statement]
        marks = [isinstance(each, tree.Equation) and each.is_marked_untyped for each in equations]
        if len(names) == 1:
            found = [self._definition(names[0], value, resolver, excused=any(marks))]
        else:
            untyped = [member.value for member in compress(members, marks) if member.value]
            found = self._members(group, resolver, untyped)
        for definition, member in zip(found, members, strict=True):
            definition.term.place = member.span
            numerals.adopt(definition, statement.span, self._workspace.scope)
            definition.siblings = found if len(equations) > 1 else ()
        return found

    def _members(
        self, group: groups.Group, resolver: Resolver, untyped: list[Syntax]
    ) -> list[Definition]:
        """Names defined together are one tuple. It is checked once, and each is a part of it.

        If the tuple has no type, the values that are marked `untyped` must be the only reason.
        """
        excused = bool(untyped)
        whole = self._definition(group.name, group.value, resolver, excused, to_keep=False)
        if excused and whole.type is None:
            checking.check(self._workspace, group.value, resolver, trusted=untyped)
        leaf = Leaf(group.value.span, whole.term, whole.type)
        if whole.whole_type is not None:
            resolver.top_level.whole_types[whole.term] = whole.whole_type
        parts, found = groups.parts(group.members, leaf, resolver.top_level), []
        for member, part in zip(group.members, parts, strict=True):
            if whole.type is None:
                definition = Definition(member.var.name, desugar(part), None)
                definition.why_untyped = whole.why_untyped
                definition.quietly_untyped = whole.quietly_untyped
            else:
                resolver.annotations.has_any = member.claim is not None
                definition = self._definition(member.var.name, part, resolver, excused)
            found.append(definition)
        return found

    def _definition(
        self, name: str, syntax: Syntax, resolver: Resolver, excused: bool, to_keep: bool = True
    ) -> Definition:
        """A definition is `excused` from having a type if it is marked `: untyped`."""
        outcome = checking.check(self._workspace, syntax, resolver, excused, to_keep)
        definition = Definition(name, desugar(syntax, self._workspace.settings.may_run), None)
        definition.quietly_untyped = excused or isinstance(outcome, LimitError)
        if isinstance(outcome, BfcalcError):
            definition.why_untyped = outcome.message, outcome.span, outcome.hint
            if isinstance(outcome, checking.UsesUntyped):
                definition.why_untyped = outcome.root_cause
                definition.quietly_untyped |= outcome.quiet
        elif outcome is not None:
            definition.type, definition.whole_type = outcome
            if isinstance(outcome.type, Forall) and not resolver.annotations.has_any:
                definition.type = fold_result(outcome.type, self._recent_declarations())
        if name == COMPARISON and name not in self._workspace.prelude:
            expect_one_type(definition.type, syntax.span)
        return definition

    def _recent_declarations(self) -> list[Declaration]:
        """The abbreviations that an inferred type may be shown with."""
        if self._prelude is not self._workspace.prelude:
            self._prelude = self._workspace.prelude
            self._prelude_types = _abbreviations(self._prelude.values())
        names = self._prelude_types + _abbreviations(self._type_names[-RECENT_TYPES:])
        return [each.declaration for each in names if self._workspace.scope.get(each.key) is each]


def _abbreviations(bindings: Iterable[Binding]) -> list[TypeName]:
    return [each for each in bindings if isinstance(each, TypeName) and each.declaration.body]
