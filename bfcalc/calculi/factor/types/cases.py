"""Functions and their cases: Lemma 7.2, and Theorem 7.3 as docs/internals/type-rules.md mends it.

The default gives the type `U → T`. Each other body must have the type T, given the facts that its
pattern establishes. That is the first look at it. If it relies on those facts it gets a second
look: it must also have some type without them, because F can reach it when the pattern has not
matched.

A match with a default is tried in up to three ways, each giving a less general type:

    Succ n -> n | x -> x              U is left open. In the first case n is a Nat, and so is U, so
                                      the type is `forall X. X -> X`.
    Cons x _ -> Some x | _ -> None    Here that fails, as the type of x would leave its case. So the
                                      attempt is undone, and `Cons` settles U as `List X`.
    B -> I | x -> x                   Here both fail, so the bare B settles U as `X -> Y`.
"""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import suppress

from bfcalc.calculi.factor.surface.syntax import Clause, Match, Pattern, Syntax
from bfcalc.calculi.factor.terms import Term, Var
from bfcalc.calculi.factor.type_forms import (
    Arrow,
    DataConstructor,
    Forall,
    Meta,
    Parameter,
    Type,
    substitute,
)
from bfcalc.calculi.factor.types import explain
from bfcalc.calculi.factor.types.context import EVERY_TYPE, Context
from bfcalc.calculi.factor.types.events import Tested
from bfcalc.calculi.factor.types.facts import Facts
from bfcalc.calculi.factor.types.metacontext import Mismatch
from bfcalc.calculi.factor.types.patterns import (
    Impossible,
    PatternTyper,
    Settles,
    guards_its_body,
    heads_of,
)
from bfcalc.core.errors import TypeCheckError
from bfcalc.core.recursion import Rec

FACTS_PER_FUEL = 16  # a case copies the facts of those around it, and this many cost one unit


def check_function(context: Context, match: Match, expected: Type) -> Rec[None]:
    solver = context.solver
    type = solver.unabbreviated(expected)
    if isinstance(type, Forall):
        yield context.deeper(_polymorphic_function(context, match, type))
        return
    if not isinstance(type, Arrow):
        type = Parameter(solver.fresh(), solver.fresh())
        yield from context.fit(type, expected, match.span)
    argument, result = type.parts

    cases, can_fail = match.clauses, match.can_fail
    if match.default is not None:
        yield context.check(match.default, type)
    elif not can_fail:
        *cases, (pattern, body) = cases
        yield from _bind(context, pattern, {pattern.term: argument})
        yield context.check(body, result)
    if cases and (can_fail or not context.defaults_only):
        yield _CaseChecker(context, cases, argument, result).check(match)


def _polymorphic_function(context: Context, match: Match, type: Forall) -> Rec[None]:
    yield check_function(context, match, context.solver.skolemise(type))


def check_test(context: Context, case: Clause, argument: Type, result: Type) -> Rec[None]:
    """Figure 6's rule for E: the alternative that `E O` guards is the body of a case for O."""
    mark = context.solver.mark()
    try:
        yield _CaseChecker(context, [case], argument, result).attempt(Settles.NOTHING)
    except TypeCheckError as error:  # E's ordinary type still serves if the body is a T anyway
        context.solver.undo(mark)
        try:
            yield context.deeper(context.check(case.body, result))
        except TypeCheckError:
            raise error from None


class _CaseChecker:
    """Checks those cases of one function whose patterns can fail."""

    def __init__(
        self, context: Context, cases: Sequence[Clause], argument: Type, result: Type
    ) -> None:
        self._context = context
        self._cases = cases
        self._argument = argument
        self._result = result
        self._match: Match | None = None  # none for a test by E
        self._met_bare_atom = False

    def check(self, match: Match) -> Rec[None]:
        """Makes the three attempts that the head of this file describes, where they can help."""
        self._match = match
        context, mark = self._context, self._context.solver.mark()
        try:
            may_be_generic = not match.can_fail and match not in context.failed_attempts
            if may_be_generic and context.strategy.is_generic:
                try:
                    yield from self.attempt(Settles.NOTHING)
                    return
                except TypeCheckError as error:
                    heads = (head for case in self._cases for head in heads_of(case.pattern.term))
                    if not any(isinstance(head, DataConstructor) for head in heads):
                        raise
                    context.solver.undo(mark)
                    context.failed_attempts[match] = error
            yield from self.attempt(Settles.DATA)
        except TypeCheckError as error:
            if not self._met_bare_atom:
                raise
            context.solver.undo(mark)
            try:
                yield from self.attempt(Settles.FUNCTIONS)
            except TypeCheckError:
                raise error from None

    def attempt(self, settles: Settles) -> Rec[None]:
        """If the patterns may settle nothing, the unknowns in the argument's type are frozen."""
        leaves = [] if settles else self._context.solver.leaves(self._argument)
        unknowns = [leaf for leaf in leaves if isinstance(leaf, Meta) and not leaf.frozen]
        try:
            for unknown in unknowns:
                unknown.frozen = True
            for case in self._cases:
                yield from self._case(case, settles)
        finally:
            for unknown in unknowns:
                unknown.frozen = False

    def _case(self, case: Clause, settles: Settles) -> Rec[None]:
        context, solver = self._context, self._context.solver
        outer = solver.facts
        context.fuel_for(case.pattern.term, case.pattern.term.size)
        solver.work(1 + len(outer.below) // FACTS_PER_FUEL)
        typer = PatternTyper(solver, settles, self._result)
        solver.facts = facts = Facts(outer)
        context.cases.append(explain.EnclosingCase(case.pattern))
        try:
            yield from context.deeper(self._first_look(case, typer, outer))
            if facts.used:
                guesses = yield from self._guesses(typer)
                facts.close()
                solver.facts = outer
                context.cases[-1] = explain.EnclosingCase(case.pattern, explain.SECOND_LOOK)
                yield from self._second_look(case.body, guesses)
        finally:
            facts.close()
            solver.facts = outer
            context.cases.pop()

    def _first_look(self, case: Clause, typer: PatternTyper, outer: Facts) -> Rec[None]:
        context, facts = self._context, self._context.solver.facts
        pattern, body = case
        try:
            typer.match(pattern.term, self._argument)
        except Impossible as why:
            raise explain.impossible(context.printer(why.argument_type), why, pattern) from None
        if self._match:
            context.solver.log += [Tested(self._match, pattern, each) for each in typer.probes]
        result = typer.result
        context.has_refined |= facts.count > 0
        if len(facts.atoms) > len(outer.atoms):
            self._met_bare_atom = True
            if not typer.variables:
                context.cases[-1] = explain.EnclosingCase(pattern, explain.BARE_ATOM)
        if facts.count and not guards_its_body(pattern.term):
            facts.close()
            context.solver.facts, result = outer, self._result
            context.cases[-1] = explain.EnclosingCase(pattern, explain.UNGUARDED)
        yield from _bind(context, pattern, typer.variables)
        yield context.check(body, result)

    def _guesses(self, typer: PatternTyper) -> Rec[list[dict[Term, Type]]]:
        """The types to try for the pattern's variables in the second look.

        A late variable has no value unless the facts hold, so it may be given any type. The first
        guess gives each `forall X. X`. The second gives the argument's type to those that fit it.
        """
        solver, late = self._context.solver, typer.late_variables
        first = typer.variables | dict.fromkeys(late, EVERY_TYPE)
        second = dict(first)
        for variable in late:
            mark = solver.mark()
            with suppress(Mismatch):
                yield solver.subsume(typer.variables[variable], self._argument)
                second[variable] = self._argument
            solver.undo(mark)
        return [first] if second == first else [first, second]

    def _second_look(self, body: Syntax, guesses: list[dict[Term, Type]]) -> Rec[None]:
        """Infers some type for the body without the facts, and keeps no record of its locals."""
        context, mark = self._context, self._context.solver.mark()
        errors, logged = [], len(context.solver.log)
        local_types, failed_attempts = context.local_types, context.failed_attempts
        for guess in guesses:
            context.variables |= guess
            context.local_types, context.failed_attempts = {}, dict(failed_attempts)
            try:
                yield context.deeper(context.infer(body))
                return
            except TypeCheckError as error:
                errors.append(error)
                context.solver.undo(mark)
            finally:
                del context.solver.log[logged:]
                context.local_types, context.failed_attempts = local_types, failed_attempts
        raise errors[0]


def _bind(context: Context, pattern: Pattern, types: dict[Term, Type]) -> Rec[None]:
    """Gives the pattern's variables their types, or those that they are annotated with."""
    for variable, type in types.items():
        if isinstance(variable, Var) and variable in pattern.annotations:
            written, span = pattern.annotations[variable]
            found, type = type, substitute(written, context.type_variables)
            yield from context.fit(found, type, span)
        context.bind(variable, type)
