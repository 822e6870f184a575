"""Finds where a type can be shown by the name of an abbreviation, such as `Bool`."""

from __future__ import annotations

from collections.abc import Iterable

from bfcalc.calculi.factor.type_forms import (
    Applied,
    Arrow,
    Declaration,
    Forall,
    Parameter,
    Type,
    TypeVar,
    scheme,
)
from bfcalc.calculi.factor.types.metacontext import Metacontext, is_abbreviation

MOST_PARAMETERS = 12  # the search for an abbreviation stops after this many arrows


def fold_result(type: Forall, declarations: Iterable[Declaration]) -> Type:
    """Turns `forall X Z. X -> Z -> Z -> Z` into `forall X. X -> Bool`: Figure 5 equates them.

    The shorter type can be used wherever the longer can, since inference expands an abbreviation
    where it has to. The arrows of parameters that the user wrote are left as they are.
    """
    candidates = [each for each in declarations if not each.parameters]
    spine: list[Arrow] = []
    result = type.parts[0]
    while isinstance(result, Arrow) and len(spine) < MOST_PARAMETERS:
        spine.append(result)
        result = result.parts[1]
        for declaration in candidates:
            if own := _variables_if_same(result, declaration.body):
                folded: Type = Applied(declaration, ())
                for arrow in reversed(spine):
                    folded = arrow.rebuilt([arrow.parts[0], folded])
                if own <= set(type.variables) and own.isdisjoint(Metacontext().leaves(folded)):
                    return scheme([each for each in type.variables if each not in own], folded)
    return type


def _variables_if_same(type: Type, body: Type | None) -> set[Type]:
    """The type's variables, if it is the abbreviation's body with its variables renamed."""
    if not isinstance(body, Forall):
        return set()
    renaming: dict[Type, Type] = {}
    pending = [(body.parts[0], type)]
    while pending:
        theirs, ours = pending.pop()
        if isinstance(ours, Parameter):
            return set()
        if isinstance(theirs, Arrow) and isinstance(ours, Arrow):
            pending += zip(theirs.parts, ours.parts, strict=True)
        elif not (
            isinstance(theirs, TypeVar)
            and isinstance(ours, TypeVar)
            and renaming.setdefault(theirs, ours) is ours
        ):
            return set()
    variables = set(renaming.values())
    return variables if len(variables) == len(renaming) else set()


def abbreviations_of_data(type: Type | None) -> set[Declaration]:
    """The abbreviations that a value of this type, or one of its fields, may have."""
    found, seen = set(), set()
    pending = [type] if type else []
    while pending:
        each = pending.pop()
        if isinstance(each, Forall):
            pending += each.parts
        elif isinstance(each, Applied) and each not in seen:
            seen.add(each)
            if is_abbreviation(each):
                found.add(each.declaration)
            else:
                pending += each.parts
                pending += [f for c in each.declaration.constructors for f in c.fields]
    return found
