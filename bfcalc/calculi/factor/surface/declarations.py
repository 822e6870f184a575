"""Reads the types in annotations, and `type` and `data` declarations."""

from __future__ import annotations

import re
from collections.abc import Sequence

from bfcalc.calculi.factor.bindings import ConstructorName, TypeName
from bfcalc.calculi.factor.surface import numerals, tree
from bfcalc.calculi.factor.surface.hints import HINTS
from bfcalc.calculi.factor.surface.literals import PAIR
from bfcalc.calculi.factor.surface.scoping import check_definable
from bfcalc.calculi.factor.type_forms import (
    Applied,
    Arrow,
    DataConstructor,
    Declaration,
    Forall,
    Type,
    TypeVar,
)
from bfcalc.core.errors import ScopeError, did_you_mean
from bfcalc.core.libraries import library_hint
from bfcalc.core.recursion import Rec, unwind
from bfcalc.core.spans import Span
from bfcalc.core.workspace import Binding, Workspace

# A type variable with no `forall` must be one letter and any digits, so that `Nta` is an error.
_VARIABLE_LIKE = r"\w\d*"


class TypeReader:
    def __init__(self, workspace: Workspace) -> None:
        self._workspace = workspace
        self._declaring: dict[str, Declaration] = {}
        self.variables: dict[str, TypeVar] = {}  # those in scope

    def read(self, written: tree.WrittenType, implicit: dict[str, TypeVar] | None) -> Type:
        """Variables that nothing binds are added to `implicit`; if it is None, they are errors."""
        return unwind(self._type(written, implicit))

    def _type(self, written: tree.WrittenType, implicit: dict[str, TypeVar] | None) -> Rec[Type]:
        if isinstance(written, tree.ArrowType):
            _, argument, result = written
            return Arrow(
                (yield self._type(argument, implicit)), (yield self._type(result, implicit))
            )
        if isinstance(written, tree.ForallType):
            bound = _distinct(written.names)
            shadowed = {v.name: self.variables[v.name] for v in bound if v.name in self.variables}
            self.variables |= {variable.name: variable for variable in bound}
            body = yield self._type(written.body, implicit)
            for variable in bound:
                del self.variables[variable.name]
            self.variables |= shadowed
            if isinstance(body, Forall):
                return Forall(bound + body.variables, body.parts[0])
            return Forall(bound, body)
        if isinstance(written, tree.PairType):
            pair = self._workspace.find_standard(f"{TypeName.namespace} {PAIR}")
            if not isinstance(pair, TypeName) or len(pair.declaration.parameters) != 2:
                raise ScopeError(f"a tuple needs the prelude's type `{PAIR}`", written.span)
            first = yield self._type(written.first, implicit)
            return Applied(pair.declaration, [first, (yield self._type(written.second, implicit))])
        span, name, given = written
        meaning = self._lookup(name, implicit)
        wanted = len(meaning.parameters) if isinstance(meaning, Declaration) else 0
        if len(given) != wanted:
            plural = "" if wanted == 1 else "s"
            message = f"`{name.text}` takes {wanted} type argument{plural}, but has {len(given)}"
            hint = "as a field or an argument it needs brackets, as in `Option (List A)`"
            raise ScopeError(message, span, hint if wanted and not given else "")
        arguments = []
        for each in given:
            arguments.append((yield self._type(each, implicit)))
        return Applied(meaning, arguments) if isinstance(meaning, Declaration) else meaning

    def _lookup(self, name: Span, implicit: dict[str, TypeVar] | None) -> TypeVar | Declaration:
        word = name.text
        if word in self.variables:
            return self.variables[word]
        if word in self._declaring:
            return self._declaring[word]
        scope = self._workspace.scope
        if isinstance(binding := scope.get(f"{TypeName.namespace} {word}"), TypeName):
            return binding.declaration
        if implicit is not None and re.fullmatch(_VARIABLE_LIKE, word):
            return implicit.setdefault(word, TypeVar(word))
        raise ScopeError(f"unknown type `{word}`", name, self._suggestion(name, implicit is None))

    def _suggestion(self, name: Span, is_declaration: bool) -> str:
        word, scope = name.text, self._workspace.scope
        if habit := HINTS.get(f"type {word}"):
            return habit
        known = dict.fromkeys(each.name for each in scope.values() if isinstance(each, TypeName))
        in_library = library_hint(word, ".bf") if word[0].isupper() else ""
        if hint := in_library or did_you_mean(word, known):
            return hint
        if word.islower() and name.source.text[name.start - 1] == ":":
            return HINTS["(x:xs)"]
        if re.fullmatch(_VARIABLE_LIKE, word) or word.islower():
            if is_declaration:
                return f"a type variable must be a parameter, as in `data T {word} = C {word}`"
            return f"a type variable of more than one letter needs a `forall {word}.` before it"
        return "declare a type with `data` or `type`; types that use each other need `and`"

    def declare(self, statement: tree.Declaration) -> list[Binding]:
        if isinstance(statement, tree.NumeralType):
            return numerals.declare(self.read(statement.type, None), statement.type.span)
        written: Sequence[tree.Abbreviation | tree.DataType]
        written = statement.types if isinstance(statement, tree.DataDeclaration) else [statement]
        _distinct([each.name for each in written])
        group = [Declaration(each.name.text, _distinct(each.parameters)) for each in written]
        if isinstance(statement, tree.DataDeclaration):
            self._declaring = {each.name: each for each in group}
            _distinct([variant.name for each in statement.types for variant in each.variants])
        for declaration, each in zip(group, written, strict=True):
            self.variables = {parameter.name: parameter for parameter in declaration.parameters}
            if isinstance(each, tree.DataType):
                self._add_constructors(declaration, each.variants)
            elif isinstance(each, tree.Abbreviation):
                declaration.body = self._abbreviated(each.body)
        # A declaration that repeats the earlier one makes no new type, so old values still fit.
        found = [self._workspace.scope.get(TypeName(each).key) for each in group]
        earlier = [each.declaration for each in found if isinstance(each, TypeName)]
        if earlier and _outline(earlier) == _outline(group):
            group = earlier
        return [
            binding
            for each in group
            for binding in (TypeName(each), *map(ConstructorName, each.constructors))
        ]

    def _abbreviated(self, body: tree.WrittenType) -> Type:
        try:
            return self.read(body, None)
        except ScopeError as error:  # OCaml's `type t = C of Nat` has the form of an abbreviation
            if isinstance(body, tree.NamedType) and any(
                a.span.text == "of" for a in body.arguments
            ):
                error.hint = HINTS["type t = A | C"]
            raise

    def _add_constructors(self, declaration: Declaration, variants: Sequence[tree.Variant]) -> None:
        for constructor, written in variants:
            if not constructor.text[0].isupper():
                raise ScopeError("a constructor starts with a capital letter", constructor)
            fields = [self.read(each, None) for each in written]
            declaration.constructors.append(
                DataConstructor(check_definable(constructor), declaration, fields)
            )


def _outline(group: list[Declaration]) -> list[object]:
    """A key that is equal for two declarations if they differ only in their variables' names.

    It lists their constructors and fields in prefix order, with a number for each variable.
    """
    places = {declaration: ("own", n) for n, declaration in enumerate(group)}
    found: list[object] = []
    for declaration in group:
        numbers = {variable: n for n, variable in enumerate(declaration.parameters)}
        found += [
            len(numbers),
            [(each.name, len(each.fields)) for each in declaration.constructors],
        ]
        pending = [field for each in declaration.constructors for field in each.fields]
        pending += filter(None, [declaration.body])
        while pending:
            type = pending.pop()
            pending += type.parts
            if isinstance(type, Forall):
                numbers |= {variable: n for n, variable in enumerate(type.variables, len(numbers))}
                found.append(("forall", len(type.variables)))
            elif isinstance(type, Applied):
                found.append(places.get(type.declaration, type.declaration))
            else:
                found.append(numbers[type] if isinstance(type, TypeVar) else "->")
    return found


def _distinct(names: Sequence[Span]) -> tuple[TypeVar, ...]:
    seen: dict[str, TypeVar] = {}
    for name in names:
        if name.text in seen:
            raise ScopeError(f"`{name.text}` is declared twice", name)
        seen[name.text] = TypeVar(name.text)
    return tuple(seen.values())
