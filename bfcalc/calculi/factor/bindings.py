"""What names stand for."""

from __future__ import annotations

from collections.abc import Sequence
from functools import cached_property

from bfcalc.calculi.factor.terms import Named, Term
from bfcalc.calculi.factor.type_forms import DataConstructor, Declaration, Type
from bfcalc.core.spans import Span
from bfcalc.core.workspace import Binding


class Definition(Binding):
    """A named term. If it has no type, `why_untyped` has the message, place and hint."""

    whole_type: Type | None = None  # another that it has, with no `forall` instantiated
    why_untyped: tuple[str, Span | None, str] | None = None
    quietly_untyped = False  # its uses get no warning
    siblings: Sequence[Definition] = ()  # all of its `let rec ... and`, if it has one
    tests_for_nat = False  # for a numeral, in a value that its type lets be anything

    def __init__(self, name: str, term: Term, type: Type | None) -> None:
        Binding.__init__(self, name)
        self.is_operator = name[0] == "("
        self.is_passed_on = not self.is_operator
        self.term = Named(name, term)
        self.type = type

    @cached_property
    def normal_keys(self) -> dict[bool, int | None]:
        """For folding, by the `optimise` setting: a hash of the normal form, if it has one."""
        return {}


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
