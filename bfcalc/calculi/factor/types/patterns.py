"""What a pattern says about types (Figure 7, repaired as docs/internals/type-rules.md explains).

If `O p1 ... pn` matches a value of type U, then O has the type `P1 → ... → Pn → U` for some types
of its parts. What that leaves open is hidden, and what it implies is a fact of the case. The paper
unifies the two types, which claims too much: ≺ is contravariant, so each fact keeps its direction.
"""

from __future__ import annotations

from collections.abc import Iterator
from enum import IntEnum

from bfcalc.calculi.factor.terms import NO_MATCH, App, Atom, B, E, Repeated, Term, Var, Y, arguments
from bfcalc.calculi.factor.type_forms import (
    Applied,
    Arrow,
    DataConstructor,
    Declaration,
    Forall,
    Meta,
    Rigid,
    Type,
    TypeVar,
    arrows,
    substitute,
    type_of_atom,
)
from bfcalc.calculi.factor.types.events import Probe
from bfcalc.calculi.factor.types.solver import Solver
from bfcalc.core.recursion import unwind


class Settles(IntEnum):
    """Which unknown types a pattern may settle for good, as it would in ML."""

    NOTHING = 0
    DATA = 1
    FUNCTIONS = 2  # and data


class Impossible(Exception):
    """An atom with `count` arguments cannot have the type of the value that it is to match."""

    def __init__(self, atom: Atom, count: int, argument_type: Type) -> None:
        self.atom = atom
        self.count = count
        self.argument_type = argument_type


class _Contradiction(Exception):
    pass


class PatternTyper:
    """Types one pattern, adding to the solver's facts. `result` is the type that the body needs."""

    def __init__(self, solver: Solver, settles: Settles, result: Type) -> None:
        self._solver = solver
        self._settles = settles
        self.result = result
        self.variables: dict[Term, Type] = {}  # in the order that the combinator binds them
        self.probes: list[Probe] = []
        self._early = 0  # how many variables are bound before the last test that gave a fact

    @property
    def late_variables(self) -> list[Term]:
        """The variables after the last test that gave a fact. They get no value if it fails."""
        return list(self.variables)[self._early :]

    def match(self, pattern: Term, type: Type) -> None:
        pending = [(pattern, type)]
        while pending:
            pattern, type = pending.pop()
            self._solver.work()
            if isinstance(pattern, Var):
                self.variables[pattern] = type
                continue
            head, parts = pattern.head, _parts(pattern)
            subject, data = self._solver.prune(type), None
            while head is B and parts:  # B : X -> X, so `B p` has the type of p
                head, parts = parts[0].head, arguments(parts[0]) + parts[1:]
            if isinstance(head, Atom) and head is not E and head is not NO_MATCH:
                known = self._solver.facts.count
                try:
                    if isinstance(head, DataConstructor) and len(parts) == len(head.fields):
                        data = self._as_data(head.declaration, type)
                        types = head.fields_in(data)
                    else:
                        types = self._parameters(head, len(parts), type)
                except _Contradiction:
                    raise Impossible(head, len(parts), type) from None
                if self._solver.facts.count > known:
                    self._early = len(self.variables)
            else:
                types = [self._hidden() for _ in parts]
                if isinstance(head, Var):
                    self.variables[head] = arrows(*types, type)
            if isinstance(subject, Meta | Rigid) and subject.solution is None:
                self.probes.append(Probe(pattern, subject, data if head is pattern.head else None))
            pending += zip(reversed(parts), reversed(types), strict=True)

    def _hidden(self) -> Type:
        return Rigid(self._solver.level)

    def _parameters(self, atom: Atom, count: int, type: Type) -> list[Type]:
        """The types of an atom's arguments, given that with `count` of them it has `type`."""
        variables, parameters, result = shape_of(atom)
        missing = parameters[count:]
        if missing and not count and not self._is_function(atom, type):
            return []
        extra = [self._hidden() for _ in range(count - len(parameters))]
        given, type = [], arrows(*extra, type)
        for _ in missing:
            argument, type = self._as_arrow(type).parts
            given.append(argument)

        # The atom's type variables are hidden, except where the matched type determines them.
        choice: dict[Type, Type]
        if isinstance(atom, DataConstructor):
            choice = dict(zip(variables, self._as_data(atom.declaration, type).parts, strict=True))
        elif atom is Y:  # only Y also takes its result type as an input
            choice = {result: self._hidden()}
            self._assume(choice[result], type)
        else:
            choice = {each: self._hidden() for each in variables}
            choice |= {p: g for p, g in zip(missing, given, strict=True) if isinstance(p, TypeVar)}
            choice[result] = type
        for parameter, argument in zip(missing, given, strict=True):
            self._assume(argument, substitute(parameter, choice))
        return [substitute(each, choice) for each in parameters[:count]] + extra

    def _is_function(self, atom: Atom, type: Type) -> bool:
        """Whether a bare atom is matched at a function type, and not at a mere variable.

        A variable might be the type of the `O` in some closure's test `E O`, which no other atom
        may replace. So matching at a variable shows only that this very atom has that type.
        """
        type = self._instantiated(type)
        if isinstance(type, Meta) and not type.frozen and self._settles >= Settles.FUNCTIONS:
            self._solver.solve(type, Arrow(self._solver.fresh(), self._solver.fresh()))
        elif isinstance(type, Meta | Rigid):
            self._solver.facts.assume_atom(atom, type)
            return False
        return True

    def _as_arrow(self, type: Type) -> Type:
        """The type as a function's, which the pattern has shown it to be."""
        type = self._instantiated(type)
        if isinstance(type, Meta | Rigid):
            type = self._open(type, Arrow(self._hidden(), self._hidden()))
        if not isinstance(type, Arrow):
            raise _Contradiction
        return type

    def _as_data(self, declaration: Declaration, type: Type) -> Type:
        """The type as an instance of the data type, which the pattern has shown it to be."""
        solver, type = self._solver, self._instantiated(type)
        if isinstance(type, Meta) and not type.frozen and self._settles >= Settles.DATA:
            data = Applied(declaration, [solver.fresh() for _ in declaration.parameters])
            solver.solve(type, data)
            return data
        if isinstance(type, Meta | Rigid):
            type = solver.facts.data_equal_to(type) or type
        if isinstance(type, Meta | Rigid):
            data = Applied(declaration, [self._hidden() for _ in declaration.parameters])
            if declaration.is_covariant:  # then `∀X. D T` is `D (∀X. T)`, and needs no opening
                self._assume(data, type)
                self._assume(type, data)
                return data
            type = self._open(type, data)
        if not (isinstance(type, Applied) and type.declaration is declaration):
            raise _Contradiction
        return type

    def _open(self, variable: Type, instance: Type) -> Type:
        """Records `variable ≺ instance`, where the pattern cannot show that the two are equal.

        The variable might stand for a `forall`, of which the pattern describes one instance. But
        the body is checked for an arbitrary one, so it may return that instance for the variable.
        """
        solver = self._solver
        for known, source in solver.facts.above.get(variable, ()):
            if source is solver.facts and not isinstance(known, Meta | Rigid):
                return self._instantiated(known)  # an earlier part of the pattern has one
        self._assume(variable, instance)
        solver.facts.assume_instance(variable, instance)
        opened = solver.map_results(self.result, lambda t: instance if t is variable else t)
        self.result = unwind(opened)
        return instance

    def _instantiated(self, type: Type) -> Type:
        """Removes outer quantifiers. The unknowns are the outer scope's, so none can be hidden."""
        while isinstance(type := self._solver.unabbreviated(type), Forall):
            type = type.instance([Meta(self._solver.level - 1) for _ in type.variables])
        return type

    def _assume(self, smaller: Type, larger: Type) -> None:
        if not self._solver.facts.assume(smaller, larger, self._solver):
            raise _Contradiction


def shape_of(atom: Atom) -> tuple[tuple[TypeVar, ...], list[Type], Type]:
    """The variables, parameters and result of its principal type."""
    type = type_of_atom(atom)
    variables, result = (type.variables, type.parts[0]) if isinstance(type, Forall) else ((), type)
    parameters = []
    while isinstance(result, Arrow):
        parameter, result = result.parts
        parameters.append(parameter)
    return variables, parameters, result


def guards_its_body(pattern: Term) -> bool:
    """Whether the last test of the pattern is one that no value of type `∀X. X` passes.

    This is premise (3) of the rule for cases. In the combinator, that test is a function that
    returns either the body or the default, and F can extract it. If a value of every type, such as
    `B (Y I)`, could pass it, the body would need the default's type without the pattern's facts.
    """
    last = pattern
    while tests := [each for each in _parts(last) if not isinstance(each, Var)]:
        last = tests[-1]
    head = last.head
    names_an_atom = isinstance(head, Atom) and head is not E and head is not NO_MATCH
    return last is pattern or (names_an_atom and not (head is B and last.count))


def heads_of(pattern: Term) -> Iterator[Term]:
    """The head of the pattern, and of each pattern inside it."""
    pending = [pattern]
    while pending:
        part = pending.pop()
        yield part.head
        pending += _parts(part)


def _parts(pattern: Term) -> list[Term]:
    """Its arguments. A numeral is cut down to 2, since more layers would have the same types."""
    if isinstance(pattern, Repeated) and pattern.times > 2:
        step = pattern.left
        if isinstance(step, DataConstructor) and all(each.is_ground for each in step.fields):
            return [App(step, pattern.base)]
    return arguments(pattern)
