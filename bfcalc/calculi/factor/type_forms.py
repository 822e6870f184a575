"""The types of System F (7.1), with data types and abbreviations, and the operators' types."""

from __future__ import annotations

from collections.abc import Sequence
from functools import cached_property

from bfcalc.calculi.factor.terms import NO_MATCH, Atom, B, Constructor, E, F, K, S, Y
from bfcalc.core.limits import tick


class Type:
    """`parts` are the types directly inside. A `fixed` type has no variable or unknown in it."""

    __slots__ = ("fixed", "parts", "solution")

    def _is_made_of(self, parts: tuple[Type, ...]) -> None:
        self.parts = parts
        self.fixed = False
        self.solution: Type | None = None  # only an unknown ever has one

    def rebuilt(self, parts: Sequence[Type]) -> Type:
        return self

    def __getstate__(self) -> object:
        return object.__getstate__(self)  # unless asked, it refuses a compiled class


class TypeVar(Type):
    """A variable bound by `forall`, or a parameter of a declaration. It may have no name."""

    __slots__ = ("name",)

    def __init__(self, name: str = "") -> None:
        self._is_made_of(())
        self.name = name


class Rigid(Type):
    """A type that is not ours to choose: it stands for any type at all.

    `level` is the depth of the scope that it must not leave. It stands for the quantified
    `variable`, or with none for a type hidden in a pattern.
    """

    __slots__ = ("level", "variable")

    def __init__(self, level: int, variable: TypeVar | None = None) -> None:
        self._is_made_of(())
        self.level = level
        self.variable = variable


class Meta(Type):
    """A type that inference has yet to choose. It may mention only what `level` can see."""

    __slots__ = ("frozen", "level")

    def __init__(self, level: int) -> None:
        self._is_made_of(())
        self.level = level
        self.frozen = False  # for the time being it counts as rigid


class Arrow(Type):
    __slots__ = ()

    def __init__(self, argument: Type, result: Type) -> None:
        self._is_made_of((argument, result))
        self.fixed = argument.fixed and result.fixed

    def rebuilt(self, parts: Sequence[Type]) -> Type:
        return Arrow(parts[0], parts[1])


class Parameter(Arrow):
    """The arrow of a parameter that the user wrote. No abbreviation is folded over it."""

    __slots__ = ()

    def rebuilt(self, parts: Sequence[Type]) -> Type:
        return Parameter(parts[0], parts[1])


class Forall(Type):
    __slots__ = ("_affected", "variables")

    def __init__(self, variables: tuple[TypeVar, ...], body: Type) -> None:
        self._is_made_of((body,))
        self.variables = variables
        self._affected: list[Type] | None = None

    def rebuilt(self, parts: Sequence[Type]) -> Type:
        return type(self)(self.variables, parts[0])

    def instance(self, arguments: Sequence[Type]) -> Type:
        """The body, with these types for the variables."""
        (body,) = self.parts
        if self._affected is None:
            self._affected = _affected(body, set(self.variables))
        chosen: dict[Type, Type] = {each: arguments[n] for n, each in enumerate(self.variables)}
        return _replace(body, self._affected, chosen)


class Scheme(Forall):
    """A quantifier that the user did not write."""

    __slots__ = ()


class Declaration:
    """What a type name means: an abbreviation has a `body`, a data type has `constructors`."""

    def __init__(self, name: str, parameters: tuple[TypeVar, ...]) -> None:
        self.name = name
        self.parameters = parameters
        self.body: Type | None = None
        self.constructors: list[DataConstructor] = []

    @cached_property
    def is_covariant(self) -> bool:
        """Whether no parameter is left of an arrow, here or in a type that it is passed to."""
        declarations, found = [self], {self}
        for declaration in declarations:
            fields = [field for each in declaration.constructors for field in each.fields]
            parameters: set[Type] = set(declaration.parameters)
            for field in [declaration.body] if declaration.body else fields:
                affected = _affected(field, parameters)
                mentions = parameters.union(affected)
                for each in affected:
                    if isinstance(each, Arrow) and each.parts[0] in mentions:
                        return False
                    if isinstance(each, Applied) and each.declaration not in found:
                        found.add(each.declaration)
                        declarations.append(each.declaration)
        return True


class Applied(Type):
    """A declared name with its arguments: `List Nat`, or `Bool`."""

    __slots__ = ("declaration",)

    def __init__(self, declaration: Declaration, arguments: Sequence[Type]) -> None:
        self._is_made_of(tuple(arguments))
        self.declaration = declaration
        self.fixed = True
        for argument in arguments:
            self.fixed &= argument.fixed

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
        """The types of its fields, in a value of that instance of its data type."""
        parameters = self.declaration.parameters
        arguments: dict[Type, Type] = {each: data.parts[n] for n, each in enumerate(parameters)}
        return [substitute(field, arguments) for field in self.fields]


def arrows(*types: Type) -> Type:
    result = types[-1]
    for argument in reversed(types[:-1]):
        result = Arrow(argument, result)
    return result


def scheme(variables: Sequence[TypeVar], body: Type) -> Type:
    return Scheme(tuple(variables), body) if variables else body


def nodes(*types: Type) -> set[Type]:
    """The types, and all that are inside them."""
    found: list[Type] = list(types)
    seen = set(found)
    for each in found:
        for part in each.parts:
            if part not in seen:
                seen.add(part)
                found.append(part)
    return seen


def substitute(type: Type, replacements: dict[Type, Type]) -> Type:
    """Replaces free variables, keeping what is shared.

    The replacements have no free variables, so none is captured. Nor has the solution of an
    unknown, so there is no need to look into one.
    """
    if type.fixed or not replacements:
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
        elif each.parts and not each.fixed and each not in seen:
            tick()
            seen.add(each)
            pending.append((each, True))
            pending += [(part, False) for part in each.parts]
    return order


def _replace(type: Type, affected: list[Type], done: dict[Type, Type]) -> Type:
    for each in affected:
        if isinstance(each, Forall) and not done.keys().isdisjoint(each.variables):
            # It binds some of the variables again, and only the others are replaced inside it.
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
        # E has no principal type. This one is safe in a term, and tells nothing in a pattern.
        E: scheme([x, y, z], arrows(x, y, z, z, z)),
        NO_MATCH: scheme([x, y], arrows(x, y)),
    }


_PRINCIPAL = _principal_types()


def type_of_atom(atom: Atom) -> Type:
    return atom.type if isinstance(atom, DataConstructor) else _PRINCIPAL[atom]
