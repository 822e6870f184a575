"""What a top-level name can stand for: a definition, a constructor or a type."""

from __future__ import annotations

from collections.abc import Sequence
from functools import cached_property

from bfcalc.calculi.factor.terms import Named, Term
from bfcalc.calculi.factor.type_forms import (
    DataConstructor,
    Declaration,
    Forall,
    Type,
    TypeVar,
    data_types_in,
    nodes,
)
from bfcalc.core.spans import Span
from bfcalc.core.workspace import Binding


class Definition(Binding):
    """A named term. If it has no type, `why_untyped` has the error's message, place and hint."""

    whole_type: Type | None = None  # a second type, which `Inference.whole_type` explains
    why_untyped: tuple[str, Span | None, str] | None = None
    quietly_untyped = False  # whether it may be used with no warning that it lacks a type
    siblings: Sequence[Definition] = ()  # all that its `let rec ... and` defines, if it is in one

    def __init__(self, name: str, term: Term, type: Type | None) -> None:
        super().__init__(name)
        self.is_operator = name[0] == "("
        self.is_passed_on = not self.is_operator
        self.term = Named(name, term)
        self.type = type

    @cached_property
    def normal_keys(self) -> dict[bool, int | None]:
        """A hash of its normal form, if it has one, for each value of the `optimise` setting.

        The printer fills this in, and uses it to show a result by this definition's name.
        """
        return {}

    @cached_property
    def data_types(self) -> set[Declaration]:
        """The data types in its type, and those that it tests for if it is generic."""
        if not isinstance(self.type, Forall):
            return data_types_in(self.type) if self.type else set()
        found, variables = data_types_in(self.type), list(self.type.variables)
        for variable in variables:
            found.update(variable.sought or ())
            if variable.expectation:
                expected = variable.expectation.type
                found |= data_types_in(expected)
                inner = (each for each in nodes(expected) if isinstance(each, TypeVar))
                variables += [each for each in inner if each not in variables]
        return found


class ConstructorName(Binding):
    def __init__(self, constructor: DataConstructor) -> None:
        super().__init__(constructor.name)
        self.term = constructor
        self.type = constructor.type


class TypeName(Binding):
    namespace = "type"

    def __init__(self, declaration: Declaration) -> None:
        super().__init__(declaration.name)
        self.declaration = declaration

    @cached_property
    def data_types(self) -> set[Declaration]:
        """The other data types that its declaration mentions."""
        return data_types_in(*self.declaration.fields) - {self.declaration}
