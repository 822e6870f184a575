"""The types of System F (7.1), with data types and abbreviations, and the operators' types."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from bfcalc.calculi.factor.terms import NO_MATCH, Atom, B, Constructor, E, F, K, S, Y
from bfcalc.core.limits import tick
from bfcalc.core.spans import Span


class Type:
    """`parts` are the types directly inside this one.

    A type `is_ground` if no variable or unknown occurs in it, so that no pass need look inside.
    """

    __slots__ = ("is_ground", "parts", "solution")

    def __init__(self, parts: tuple[Type, ...] = (), is_ground: bool = False) -> None:
        self.parts = parts
        self.is_ground = is_ground
        self.solution: Type | None = None  # only a `Meta` ever has one

    def rebuilt(self, parts: Sequence[Type]) -> Type:
        """The same form of type, with other parts."""
        return self


class Inspection(NamedTuple):
    """How a value is looked at: by a `pattern` in the definition `owner`, or else by `equal`."""

    owner: str | None = None
    pattern: Span | None = None
    is_outermost: bool = False  # whether the value meets the whole pattern, and not a part of it


class Expectation(NamedTuple):
    """The type that a generic function's patterns are for. types/expectations.py explains."""

    type: Type
    inspection: Inspection
    origin: Span


class TypeVar(Type):
    """A variable bound by `forall`, or a parameter of a declaration. It may have no name.

    Its `expectation`, and the data types `sought` in it, give warnings and never affect a type.
    """

    __slots__ = ("expectation", "name", "sought")

    def __init__(self, name: str = "") -> None:
        super().__init__()
        self.name = name
        self.expectation: Expectation | None = None
        self.sought: dict[Declaration, Inspection] | None = None


class Rigid(Type):
    """A skolem constant: it stands for any type at all, so inference may not choose it.

    It replaces a quantified `variable` while a term is checked against a `forall`. With no
    variable, it is a type that a pattern hides. It must not escape the scope at depth `level`.
    """

    __slots__ = ("level", "variable")

    def __init__(self, level: int, variable: TypeVar | None = None) -> None:
        super().__init__()
        self.level = level
        self.variable = variable


class Meta(Type):
    """An unknown, or metavariable: a type that inference has yet to choose.

    Its solution may mention only the rigid types that are in scope at depth `level`.
    """

    __slots__ = ("frozen", "level")

    def __init__(self, level: int) -> None:
        super().__init__()
        self.level = level
        self.frozen = False  # while true it counts as rigid, and may not be solved


class Arrow(Type):
    __slots__ = ()

    def __init__(self, argument: Type, result: Type) -> None:
        super().__init__((argument, result), argument.is_ground and result.is_ground)

    def rebuilt(self, parts: Sequence[Type]) -> Type:
        return Arrow(parts[0], parts[1])


class Parameter(Arrow):
    """The arrow of a parameter that the user wrote, which is never shown as an abbreviation.

    So the type of `let pick n a b = ...` ends in `X -> X -> X`, and not in `Bool`.
    """

    __slots__ = ()

    def rebuilt(self, parts: Sequence[Type]) -> Type:
        return Parameter(parts[0], parts[1])


class Forall(Type):
    __slots__ = ("_affected", "variables")

    def __init__(self, variables: tuple[TypeVar, ...], body: Type) -> None:
        super().__init__((body,))
        self.variables = variables
        self._affected: list[Type] | None = None  # the parts that each instance must copy

    def rebuilt(self, parts: Sequence[Type]) -> Type:
        return type(self)(self.variables, parts[0])

    def instance(self, arguments: Sequence[Type]) -> Type:
        """The body, with these types for the variables."""
        (body,) = self.parts
        if self._affected is None:
            self._affected = _affected(body, set(self.variables))
        return _replace(body, self._affected, dict(zip(self.variables, arguments, strict=True)))


class Scheme(Forall):
    """A `forall` that inference added by generalising, where the user wrote none."""

    __slots__ = ()


class Declaration:
    """What a type name means: an abbreviation has a `body`, a data type has `constructors`."""

    def __init__(self, name: str, parameters: tuple[TypeVar, ...]) -> None:
        self.name = name
        self.parameters = parameters
        self.body: Type | None = None
        self.constructors: list[DataConstructor] = []
        self._is_covariant: bool | None = None

    @property
    def fields(self) -> list[Type]:
        """The fields of all its constructors, or an abbreviation's body."""
        if self.body is not None:
            return [self.body]
        return [field for each in self.constructors for field in each.fields]

    @property
    def is_covariant(self) -> bool:
        """Whether no parameter is left of an arrow, here or in a type that it is passed to."""
        if self._is_covariant is None:
            self._decide_covariance()
        return bool(self._is_covariant)

    def _decide_covariance(self) -> None:
        """Decides for every type that this one reaches, so that a large group is searched once."""
        reached = [self]
        passed_from: dict[Declaration, list[Declaration]] = {self: []}
        failing = []
        for declaration in reached:
            parameters: set[Type] = set(declaration.parameters)
            for field in declaration.fields:
                affected = _affected(field, parameters)
                mentions = parameters.union(affected)
                for each in affected:
                    if isinstance(each, Arrow) and each.parts[0] in mentions:
                        failing.append(declaration)
                    elif not isinstance(each, Applied) or each.declaration._is_covariant:
                        continue
                    elif each.declaration._is_covariant is False:
                        failing.append(declaration)
                    else:
                        if each.declaration not in passed_from:
                            reached.append(each.declaration)
                        passed_from.setdefault(each.declaration, []).append(declaration)
        for declaration in failing:
            failing += passed_from.pop(declaration, [])
        for declaration in reached:
            declaration._is_covariant = declaration in passed_from


class Applied(Type):
    """A declared name with its arguments: `List Nat`, or `Bool`."""

    __slots__ = ("declaration",)

    def __init__(self, declaration: Declaration, arguments: Sequence[Type]) -> None:
        super().__init__(tuple(arguments), all(each.is_ground for each in arguments))
        self.declaration = declaration

    def rebuilt(self, parts: Sequence[Type]) -> Type:
        return Applied(self.declaration, parts)


class DataConstructor(Constructor):
    __slots__ = ("declaration", "fields", "type")

    def __init__(self, name: str, declaration: Declaration, fields: Sequence[Type]) -> None:
        super().__init__(name)
        self.declaration = declaration
        self.fields = tuple(fields)
        result = Applied(declaration, declaration.parameters)
        self.type = scheme(declaration.parameters, arrows(*fields, result))

    def fields_in(self, data: Type) -> list[Type]:
        """The types of its fields in a value of type `data`, such as `List Nat` for `Cons`."""
        parameters = self.declaration.parameters
        arguments: dict[Type, Type] = dict(zip(parameters, data.parts, strict=True))
        return [substitute(field, arguments) for field in self.fields]


def arrows(*types: Type) -> Type:
    result = types[-1]
    for argument in reversed(types[:-1]):
        result = Arrow(argument, result)
    return result


def scheme(variables: Sequence[TypeVar], body: Type) -> Type:
    return Scheme(tuple(variables), body) if variables else body


def solved(type: Type) -> Type:
    """What the type stands for, if it is an unknown that has been solved."""
    while type.solution is not None:
        type = type.solution
    return type


def nodes(*types: Type) -> set[Type]:
    """The types, and all that are inside them."""
    found = list(types)
    seen = set(found)
    for each in found:
        for part in each.parts:
            if part not in seen:
                seen.add(part)
                found.append(part)
    return seen


def data_types_in(*types: Type, in_fields: bool = False) -> set[Declaration]:
    """The data types that occur in the types, behind abbreviations and solved unknowns too.

    With `in_fields`, it also has those that their constructors hold, as a String holds a List.
    """
    found: set[Declaration] = set()
    pending, seen = list(types), set()
    while pending:
        if (each := pending.pop()) in seen:
            continue
        seen.add(each)
        pending += [each.solution] if each.solution else each.parts
        if isinstance(each, Applied) and each.declaration not in found:
            found.add(each.declaration)
            if in_fields or each.declaration.body:
                pending += each.declaration.fields
    return {each for each in found if each.body is None}


def substitute(type: Type, replacements: dict[Type, Type]) -> Type:
    """Replaces free variables, keeping what is shared.

    The replacements must have no free `TypeVar`, so none can be captured. The solution of an
    unknown has none either, so there is no need to look into one.
    """
    if type.is_ground or not replacements:
        return type
    return _replace(type, _affected(type, set(replacements)), dict(replacements))


def _affected(type: Type, variables: set[Type]) -> list[Type]:
    """The compound parts that mention one of the variables, each after its own parts."""
    order: list[Type] = []
    mentions, seen = set(variables), set()
    pending: list[tuple[Type, bool]] = [(type, False)]
    while pending:
        each, is_ready = pending.pop()
        if is_ready and not mentions.isdisjoint(each.parts):
            mentions.add(each)
            order.append(each)
        elif each.parts and not each.is_ground and each not in seen:
            tick()
            seen.add(each)
            pending.append((each, True))
            pending += [(part, False) for part in each.parts]
    return order


def _replace(type: Type, affected: list[Type], done: dict[Type, Type]) -> Type:
    """Rebuilds the affected parts in order. `done` starts with the variables' replacements."""
    for each in affected:
        if isinstance(each, Forall) and not done.keys().isdisjoint(each.variables):
            # This `forall` shadows some of the variables, so only the others are replaced.
            free = [v for v in done if isinstance(v, TypeVar) and v not in each.variables]
            done[each] = each.rebuilt([substitute(each.parts[0], {v: done[v] for v in free})])
        else:
            done[each] = each.rebuilt([done.get(part, part) for part in each.parts])
    return done.get(type, type)


def _principal_types() -> dict[Atom, Type]:
    x, y, z = TypeVar(), TypeVar(), TypeVar()
    return {
        Y: scheme([x], arrows(arrows(x, x), x)),
        K: scheme([x, y], arrows(x, y, x)),
        S: scheme([x, y, z], arrows(arrows(x, y, z), arrows(x, y), x, z)),
        F: scheme([x, y], arrows(x, y, Forall((z,), arrows(arrows(z, x), z, y)), y)),
        B: scheme([x], arrows(x, x)),
        # E has no principal type. A term may use this one, but a pattern may not.
        E: scheme([x, y, z], arrows(x, y, z, z, z)),
        NO_MATCH: scheme([x, y], arrows(x, y)),
    }


_PRINCIPAL = _principal_types()


def type_of_atom(atom: Atom) -> Type:
    return atom.type if isinstance(atom, DataConstructor) else _PRINCIPAL[atom]
