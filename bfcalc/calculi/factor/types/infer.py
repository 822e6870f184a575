"""Partial type inference on surface syntax. docs/internals/type-rules.md has the rules.

Every term is checked against an expected type, which may still be unknown. So an annotation
reaches the functions inside it, and an error points at the smallest part that is wrong.
"""

from __future__ import annotations

from collections.abc import Callable, Collection, Container
from contextlib import suppress

from bfcalc.calculi.factor.surface.syntax import (
    Annotated,
    Apply,
    Leaf,
    Let,
    Literal,
    Match,
    Quotation,
    Recursive,
    Syntax,
)
from bfcalc.calculi.factor.terms import Term, Var, Y
from bfcalc.calculi.factor.type_forms import Arrow, Forall, Rigid, Type, TypeVar, nodes, substitute
from bfcalc.calculi.factor.types.applications import check_application
from bfcalc.calculi.factor.types.cases import check_function
from bfcalc.calculi.factor.types.context import EVERY_TYPE, Context
from bfcalc.calculi.factor.types.printer import TypePrinter, TypeTooLarge
from bfcalc.calculi.factor.types.recursion import infer_recursive
from bfcalc.calculi.factor.types.solver import Solver
from bfcalc.calculi.factor.types.strategies import (
    AS_IF_ABBREVIATED,
    LAST_RESORT,
    STRATEGIES,
    InferenceStrategy,
)
from bfcalc.core.errors import TypeCheckError
from bfcalc.core.recursion import Rec, unwind


class Inference:
    """Types one statement.

    `whole_types` are those of the definitions that it uses. Any `trusted` parts of it are not
    checked, and have every type.
    """

    def __init__(
        self,
        syntax: Syntax,
        type_variables: Collection[TypeVar],
        whole_types: dict[Term, Type],
        printer: Callable[[], TypePrinter],
        trusted: Container[Syntax] = (),
    ) -> None:
        self._trusted = trusted
        self._syntax = syntax
        self._type_variables = type_variables
        self._whole_types = whole_types
        self._printer = printer
        self._context: Context | None = None
        self._has_opened_written = bool(whole_types)

    def statement(self) -> Type:
        """Its type, by the first strategy that finds one.

        If none does, the error is the first strategy's, unless another got past that place. So the
        user is never blamed for a part that some strategy accepts.
        """
        failures: list[tuple[TypeCheckError, Context]] = []
        strategies = [*STRATEGIES, *AS_IF_ABBREVIATED]
        while strategies:
            strategy = strategies.pop(0)
            if strategy.whole == "throughout" and not self._has_opened_written:
                break
            self._context = context = self._new_context(strategy)
            try:
                return unwind(context.scheme(self._syntax))
            except TypeCheckError as error:
                failures.append((error, context))
            except TypeTooLarge:
                may_help = context.has_refined and strategy.is_generic
                strategies = [LAST_RESORT] if may_help else []
                if not (strategies or failures):
                    raise
            finally:
                self._has_opened_written |= context.solver.has_opened_written
        furthest, self._context = failures[0]
        for failure, attempt in failures[1:]:
            if attempt.got_past(furthest, failure):
                furthest, self._context = failure, attempt
        raise furthest

    def whole_type(self) -> Type | None:
        """A second type, if `statement` had to instantiate a `forall` that the user wrote.

        With `id : forall X. X -> X`, `[id]` has both `forall X. List (X -> X)` and
        `List (forall X. X -> X)`. Only a later use can tell which is wanted.
        """
        if self._has_opened_written and not isinstance(self._syntax, Annotated):
            with suppress(TypeTooLarge):
                for strategy in AS_IF_ABBREVIATED:
                    with suppress(TypeCheckError):
                        found = unwind(self._new_context(strategy).scheme(self._syntax))
                        return found if any(type(t) is Forall for t in nodes(found)) else None
        return None

    @property
    def solver(self) -> Solver:
        """After `statement`: the solver of the strategy that succeeded."""
        assert self._context is not None
        return self._context.solver

    def _new_context(self, strategy: InferenceStrategy) -> Context:
        context = _Rules(strategy, self._printer)
        context.trusted = self._trusted
        for each in self._type_variables:
            context.type_variables[each] = Rigid(1, each)
        if strategy.whole == "throughout":
            context.whole_types = self._whole_types
        return context

    def type_of(self, variable: Var) -> Type | None:
        """The type of a variable that the statement binds, if inference got as far as that.

        It shares its type variables with the statement's type, so one printer names them alike.
        """
        if self._context is None or variable not in self._context.local_types:
            return None
        solver, type = self._context.solver, self._context.local_types[variable]
        solver.refuel()
        names: dict[Type, Type] = {}
        for leaf in solver.leaves(type):
            written = leaf.variable if isinstance(leaf, Rigid) else None
            names[leaf] = solver.generalised.get(leaf) or written or leaf
        return solver.copy(type, names)


class _Rules(Context):
    """Chooses the rule for each form of term."""

    def check(self, syntax: Syntax, expected: Type) -> Rec[None]:
        if syntax in self.trusted:
            return self.fit(EVERY_TYPE, expected, syntax.span)
        while isinstance(syntax, Quotation):  # Theorem 7.5
            syntax = syntax.quoted
        if isinstance(syntax, Literal):
            if not isinstance(syntax.sample, Leaf):
                return self._literal(syntax, expected)
            syntax = syntax.sample
        self.fuel_for(syntax, 1)
        if isinstance(syntax, Leaf):
            found = self.type_of_leaf(syntax)
            if facts := self.solver.facts.atoms.get((syntax.term, self.solver.prune(expected))):
                facts.used, found = True, expected  # a pattern showed that this atom has the type
            return self.fit(found, expected, syntax.span)
        if isinstance(syntax, Apply):
            return check_application(self, syntax, expected)
        if isinstance(syntax, Match):
            return check_function(self, syntax, expected)
        if isinstance(syntax, Let):
            return self._let(syntax, expected)
        return self._fit(syntax, expected)

    def infer(self, syntax: Syntax) -> Rec[Type]:
        if isinstance(syntax, Leaf):
            return self.type_of_leaf(syntax)
        if isinstance(syntax, Annotated):
            return (yield from self._annotated(syntax))
        if isinstance(syntax, Recursive):
            return (yield from infer_recursive(self, syntax))
        type = self.solver.fresh()
        yield self.check(syntax, type)
        return type

    def _fit(self, syntax: Syntax, expected: Type) -> Rec[None]:
        yield from self.fit((yield self.infer(syntax)), expected, syntax.span)

    def _literal(self, syntax: Literal, expected: Type) -> Rec[None]:
        """A literal has the type of its sample, which is inferred once for all that are alike."""
        shape: list[object] = []
        pending = [syntax.sample]
        while pending:
            part = pending.pop()
            if isinstance(part, Apply):
                pending += part.function, part.argument
            shape.append(part.type if isinstance(part, Leaf) else type(part))
        if (key := tuple(shape)) not in self.literal_types:
            self.literal_types[key] = yield self.scheme(syntax.sample)
        yield from self.fit(self.literal_types[key], expected, syntax.span)

    def _let(self, syntax: Let, expected: Type) -> Rec[None]:
        self.bind(syntax.var, (yield self.scheme(syntax.value)))
        yield self.check(syntax.body, expected)

    def _annotated(self, syntax: Annotated) -> Rec[Type]:
        """Checks the term with the annotation's variables rigid.

        Recursive calls get the whole annotation, and so may be at other instances of it.
        """
        type, term = substitute(syntax.type, self.type_variables), syntax.term
        level, outer = self.solver.level + 1, self.type_variables
        rigid: dict[Type, Type] = {each: Rigid(level, each) for each in syntax.scoped}
        expected = substitute(type.parts[0], rigid) if rigid else type
        if isinstance(term, Recursive):
            self.bind(term.var, type)
            term = term.body
        elif not self.strategy.is_plain and rigid and (step := _under_y(term)):
            term, expected = step, Arrow(type, expected)
        self.type_variables = outer | rigid
        try:
            yield self.deeper(self.check(term, expected))
        finally:
            self.type_variables = outer
        return type


def _under_y(syntax: Syntax) -> Syntax | None:
    """The `t` of `Y t`. That is what a `let rec` stands for, so an annotation treats both alike."""
    if isinstance(syntax, Apply) and isinstance(head := syntax.function, Leaf) and head.term is Y:
        return syntax.argument
    return None
