"""Finds uses of a generic function that have a type, but cannot be what was meant.

A default makes a match generic: `isEmpty = [] -> true | _ -> false` has the type
`forall X. X -> Bool`, so `isEmpty ""` is well typed, and false. ML would have made X a list. Here X
keeps that as an *expectation*, which is no part of the type and can lead only to a warning. In the
same way `equal : forall X Y. X -> Y -> Bool` expects X to be Y.

Once a statement has its type, its expectations are solved by ordinary unification, on the side:

    let blank s = isEmpty s     The type of s is unknown, so it is guessed to be a list. When it is
                                generalised, the guess becomes an expectation of `blank`.
    blank ""                    String is known, and is not a list. That is a misfit.

Some code is generic on purpose, and expects nothing. A match is taken to be so if it has cases for
two types, or a pattern such as `x y` that takes any value apart. So is a match or a call that is
used at a rigid type, as under an annotation `forall X. X -> Bool`, or as the argument of `update`.
Such code still *seeks* the data types that it names, and it is a misfit to give it a lookalike of
one: a `Shape` that was declared again, say.
"""

from __future__ import annotations

import sys
from collections.abc import Callable, Container, Iterable, Sequence
from typing import NamedTuple

from bfcalc.calculi.factor.type_forms import (
    Applied,
    Arrow,
    DataConstructor,
    Declaration,
    Expectation,
    Forall,
    Inspection,
    Meta,
    Rigid,
    Type,
    TypeVar,
    data_types_in,
    substitute,
)
from bfcalc.calculi.factor.types.events import Event, Generalised, Instantiated, Recursed, Tested
from bfcalc.calculi.factor.types.metacontext import same_declaration
from bfcalc.calculi.factor.types.solver import Solver
from bfcalc.core.libraries import is_shipped
from bfcalc.core.limits import tick
from bfcalc.core.spans import Span

MOST_ROUNDS = 5  # each round carries expectations through one more recursive call
MOST_KEPT = 64  # of inner expectations, and of types sought: a chain of definitions multiplies them

_SOME_FUNCTION = Arrow(TypeVar(), TypeVar())

AreLookalikes = Callable[[Declaration, Declaration], bool]


class Misfit(NamedTuple):
    """At `place`, a value of type `found` meets a test for the type `expected`."""

    place: Span
    found: Type
    expected: Type
    inspection: Inspection


class _Guess(NamedTuple):
    """What a variable stands for in the unification. It `is_certain` if inference showed it."""

    expectation: Expectation
    is_certain: bool


def expect_one_type(comparison: Type | None, place: Span) -> None:
    """Makes a function of type `forall X Y. X -> Y -> T` expect X and Y to be the same."""
    match comparison:
        case Forall(parts=(Arrow(parts=(TypeVar() as x, Arrow(parts=(TypeVar() as y, _)))),)):
            x.expectation = Expectation(y, Inspection(), place)


def misfits(solver: Solver, own: Sequence[TypeVar], alike: AreLookalikes) -> list[Misfit]:
    """The misfits in a typed statement. What it expects or seeks is left on its `own` variables."""
    if not any(map(_has_expectations, solver.log)):
        return []
    solver.refuel()
    unifier = _Unifier(solver)
    for _ in range(MOST_ROUNDS):
        if not unifier.run_round():
            break
    found = [misfit for origin, misfit in unifier.misfits if origin not in unifier.generic]
    sought = unifier.sought
    for event in solver.log:
        if isinstance(event, Instantiated):
            for variable, argument in zip(event.variables, event.arguments, strict=True):
                if variable.sought:
                    found += _lookalikes(variable.sought, argument, event.place, alike)
                    if solver.leaves(argument):  # the caller will choose some of this type
                        sought |= variable.sought
    for variable in own:
        variable.sought = dict(list(sought.items())[:MOST_KEPT]) or None
    return found


def with_missing_fields(log: Sequence[Event]) -> list[Tested]:
    """Patterns such as `Cons x`, in a match that has `Nil` and so is meant for whole lists."""
    tests = [each for each in log if isinstance(each, Tested)]
    generic = {each.match for each in tests if _wanted_by(each) is None}
    whole = {(each.match, _declaration(each)) for each in tests if each.probe.data}
    short = {
        each.pattern.span: each
        for each in tests
        if each.probe.part.count and _wanted_by(each) is _SOME_FUNCTION
        if (each.match, _declaration(each)) in whole and each.match not in generic
    }
    return list(short.values())


def _declaration(test: Tested) -> Declaration | None:
    head = test.probe.part.head
    return head.declaration if isinstance(head, DataConstructor) else None


def _has_expectations(event: Event) -> bool:
    if isinstance(event, Instantiated):
        return any(each.expectation or each.sought for each in event.variables)
    return isinstance(event, Tested)


def _lookalikes(
    sought: dict[Declaration, Inspection], argument: Type, place: Span, alike: AreLookalikes
) -> Iterable[Misfit]:
    """Each type sought that is nowhere in a value of the argument's type, where a lookalike is."""
    held = sorted(data_types_in(argument, in_fields=True), key=lambda each: each.name)
    for wanted, inspection in sought.items():
        if wanted not in held and (other := next((d for d in held if alike(d, wanted)), None)):
            found, expected = (Applied(each, each.parameters) for each in (other, wanted))
            yield Misfit(place, found, expected, inspection._replace(is_outermost=False))


class _Unifier:
    """Goes through the log of one statement, and never changes what inference has solved.

    Each expectation has an origin: the match in this statement that it comes from, or the use of
    an earlier definition. It is origins that are found to be `generic` on purpose.
    """

    def __init__(self, solver: Solver) -> None:
        self._solver = solver
        self.generic: set[Span] = set()
        self.misfits: list[tuple[Span, Misfit]] = []  # each with its origin
        self.sought: dict[Declaration, Inspection] = {}
        self._guesses: dict[Type, _Guess] = {}
        self._local = set(solver.generalised.values())
        self._expecting: set[TypeVar] = set()  # those of them that have had an expectation
        self._hidden: dict[Type, Span | None] = {}  # arguments of data types, and whose they are
        self._taken_apart: set[Type] = set()
        self._recursive: dict[TypeVar, TypeVar] = {}  # from a `let rec`'s calls to its body
        self._survey()

    def _survey(self) -> None:
        """Finds what does not depend on the order of events, such as the cases for two types."""
        first_test: dict[tuple[Span, Type], Type] = {}
        same: dict[Type, Type] = {}  # from a hidden type to its counterpart in an earlier case
        for event in self._solver.log:
            if isinstance(event, Recursed):
                calls, body = event.assumed.variables, event.found.variables
                if len(calls) == len(body):
                    self._recursive.update(zip(calls, body, strict=True))
            elif isinstance(event, Tested):
                origin, subject, wanted = event.match.span, event.probe.subject, _wanted_by(event)
                if wanted is None:
                    self.generic.add(origin)
                    self._taken_apart.add(self._solver.prune(subject))
                    continue
                earlier = first_test.setdefault((origin, same.get(subject, subject)), wanted)
                if earlier is wanted or same_declaration(earlier, wanted):
                    same.update(zip(wanted.parts, earlier.parts, strict=True))
                else:
                    self.generic.add(origin)
                self._hidden.update(dict.fromkeys(wanted.parts, origin))

    def run_round(self) -> bool:
        """Solves the expectations afresh. True if another round could give another answer."""
        generic, expecting = set(self.generic), len(self._expecting)
        self._guesses, self.misfits = {}, []
        for event in self._solver.log:
            tick()
            if isinstance(event, Tested) and (wanted := _wanted_by(event)):
                match, pattern, (part, subject, _) = event
                inspection = Inspection(match.owner, pattern.span, part is pattern.term)
                expectation = Expectation(wanted, inspection, match.span)
                self._unify(subject, expectation, wanted.parts, pattern.span, generic)
            elif isinstance(event, Instantiated):
                self._instantiate(event, generic)
            elif isinstance(event, Generalised):
                self._generalise(event)
        has_spread = bool(self._recursive) and len(self._expecting) > expecting
        return has_spread or self.generic != generic

    def _instantiate(self, event: Instantiated, generic: Container[Span]) -> None:
        """Holds each argument to its variable's expectation, and its parts to the inner ones."""
        variables = [self._recursive.get(each, each) for each in event.variables]
        types: dict[Type, Type] = dict(zip(variables, event.arguments, strict=True))
        is_local = not self._local.isdisjoint(variables)
        for variable in variables:  # the list grows as inner variables are met
            if variable.expectation is None:
                continue
            wanted, inspection, origin = variable.expectation
            origin, found = origin if is_local else event.place, types[variable]
            if self._hidden.get(self._solver.prune(found)) is origin:
                self.generic.add(origin)  # it calls itself on a part, which has another type
            inner: list[Type] = []
            for leaf in self._solver.leaves(wanted):
                if isinstance(leaf, TypeVar) and leaf not in types:
                    types[leaf] = hidden = Rigid(sys.maxsize)
                    self._hidden[hidden] = None
                    inner.append(hidden)
                    variables.append(leaf)
            expectation = Expectation(substitute(wanted, types), inspection, origin)
            self._unify(found, expectation, inner, event.place, generic)

    def _generalise(self, event: Generalised) -> None:
        """Turns the guess for each unknown into an expectation of the variable that it became.

        The parts of a guess get inner variables, which may have expectations of their own.
        """
        variables: dict[Type, Type] = dict(event.variables)
        pending = list(event.variables.items())
        for unknown, variable in pending:
            variable.expectation = None
            guess = self._guesses.get(unknown)
            if guess is None or guess.expectation.origin in self.generic:
                continue
            wanted = guess.expectation.type
            new = [
                leaf
                for leaf in self._solver.leaves(wanted)
                if isinstance(leaf, Meta | Rigid) and leaf.level > event.level
                if leaf not in variables
            ]
            if len(pending) + len(new) <= len(event.variables) + MOST_KEPT:
                for leaf in new:
                    variables[leaf] = inner = TypeVar()
                    pending.append((leaf, inner))
                wanted = self._solver.copy(wanted, variables)
                variable.expectation = guess.expectation._replace(type=wanted)
        self._expecting.update(each for each in event.variables.values() if each.expectation)

    def _unify(
        self,
        subject: Type,
        expectation: Expectation,
        inner: Container[Type],
        place: Span,
        generic: Container[Span],
    ) -> None:
        """The `inner` types of the expectation are only names for the parts of the subject."""
        whole, inspection, origin = expectation
        if origin in generic:
            if not is_shipped(origin.path):  # `compare` is not at fault if you declare a `Char`
                named = data_types_in(*([whole] if inspection.pattern else [whole, subject]))
                self.sought |= dict.fromkeys(sorted(named, key=lambda each: each.name), inspection)
            return
        seen = set()
        # Each pair of types comes with the origins of the guesses that led to it.
        pending: list[tuple[Type, Type, tuple[Span, ...]]] = [(subject, whole, ())]
        while pending:
            tick()
            found, wanted, guessed = pending.pop()
            if wanted in inner and wanted not in self._guesses:
                if self._resolve(found)[0] is not wanted:
                    self._guesses[wanted] = _Guess(expectation._replace(type=found), not guessed)
                continue
            (found, ours), (wanted, theirs) = self._resolve(found), self._resolve(wanted)
            guessed += ours + theirs
            left, right = self._form(found), self._form(wanted)
            if left is right or (left, right) in seen:
                continue
            seen.add((left, right))
            if self._is_opaque(left) or self._is_opaque(right):
                self.generic.update(guessed, [origin])
            elif isinstance(left, TypeVar) or isinstance(right, TypeVar):
                pass  # a variable under a `forall` fits anything
            elif _depth(left) >= 0 or _depth(right) >= 0:
                variable, type = (left, wanted) if _depth(left) >= _depth(right) else (right, found)
                self._guesses[variable] = _Guess(expectation._replace(type=type), False)
            elif same_declaration(left, right):
                pending += [(*pair, guessed) for pair in zip(left.parts, right.parts, strict=True)]
            elif isinstance(left, Arrow) and isinstance(right, Arrow):
                pass  # the same combinator can have many function types
            elif guessed:  # two tests want one value to have different types
                self.generic.update(guessed, [origin])
            else:
                self.misfits.append((origin, Misfit(place, found, wanted, inspection)))

    def _resolve(self, type: Type) -> tuple[Type, tuple[Span, ...]]:
        """What the type stands for, and the origins of the uncertain guesses that say so."""
        origins = []
        while guess := self._guesses.get(type := self._solver.prune(type)):
            if not guess.is_certain:
                origins.append(guess.expectation.origin)
            type = guess.expectation.type
        return type, tuple(origins)

    def _form(self, type: Type) -> Type:
        """The type without its abbreviation and its outer quantifiers."""
        while isinstance(type := self._solver.unabbreviated(type), Forall):
            type = type.parts[0]
        return type

    def _is_opaque(self, type: Type) -> bool:
        """Whether the code at this point is meant to work whatever the type is."""
        return type in self._taken_apart or (isinstance(type, Rigid) and type not in self._hidden)


def _wanted_by(event: Tested) -> Type | None:
    """The type that a probe is for, or None if values of any type might pass it."""
    part, _, data = event.probe
    head = part.head
    if isinstance(head, DataConstructor) and part.count < len(head.fields):
        return _SOME_FUNCTION
    return data


def _depth(type: Type) -> int:
    """The level of a variable, and -1 for any other type. The deeper of two gets the guess."""
    return type.level if isinstance(type, Meta | Rigid) else -1
