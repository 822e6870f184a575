"""The state of one attempt to type a statement, which the rules for each form of term share."""

from __future__ import annotations

from collections.abc import Callable

from bfcalc.calculi.factor.surface.syntax import Leaf, Syntax
from bfcalc.calculi.factor.terms import Term
from bfcalc.calculi.factor.type_forms import Meta, Scheme, Type, TypeVar
from bfcalc.calculi.factor.types import explain
from bfcalc.calculi.factor.types.printer import TypePrinter
from bfcalc.calculi.factor.types.solver import Solver
from bfcalc.calculi.factor.types.strategies import Strategy
from bfcalc.calculi.factor.types.unknowns import Mismatch
from bfcalc.core.errors import TypeCheckError
from bfcalc.core.recursion import Rec, T
from bfcalc.core.spans import Span

FUEL_PER_NODE = 24

_X = TypeVar()
EVERY_TYPE = Scheme((_X,), _X)


class Context:
    def __init__(self, strategy: Strategy, new_printer: Callable[[], TypePrinter]) -> None:
        self.solver = Solver(strategy)
        self.strategy = strategy
        self._new_printer = new_printer
        self.variables: dict[Term, Type] = {}
        self.whole_types: dict[Term, Type] = {}  # of earlier definitions, if they are wanted
        self.local_types: dict[Term, Type] = {}  # the same, less what only a second look found
        self.type_variables: dict[Type, Type] = {}
        self.cases: list[explain.Case] = []  # those that enclose this point
        self.postponed: list[Rec[None]] = []  # checks to make at the end of this scope
        self.setbacks: dict[Syntax, TypeCheckError] = {}  # first tries that need not be repeated
        self.telling: dict[Syntax, bool] = {}  # what looking ahead has found
        self.has_refined = False
        self.defaults_only = False
        self.recursions = 0
        self.samples: dict[tuple[object, ...], Type] = {}  # of literals, by shape
        self._fuelled: set[Syntax | Term] = set()

    def check(self, syntax: Syntax, expected: Type) -> Rec[None]:
        """Nothing is solved, and no unknown is made, until the call is run."""
        raise NotImplementedError

    def infer(self, syntax: Syntax) -> Rec[Type]:
        """The type of a term about which nothing is expected."""
        raise NotImplementedError

    def scheme(self, syntax: Syntax) -> Rec[Type]:
        """The most general type that can be found."""
        return self.solver.generalise((yield from self.deeper(self.infer(syntax))))

    def deeper(self, inside: Rec[T]) -> Rec[T]:
        """Runs a check in a scope of its own."""
        outer, self.postponed = self.postponed, []
        self.solver.level += 1
        try:
            result: T = yield inside
            while self.postponed:
                yield self.postponed.pop()
            return result
        finally:
            self.solver.level -= 1
            self.postponed = outer

    def fuel_for(self, source: Syntax | Term, size: int) -> None:
        """Each part of the source brings fuel once, however often it is checked."""
        if source not in self._fuelled:
            self._fuelled.add(source)
            self.solver.fuel += FUEL_PER_NODE * size

    def got_past(self, other: TypeCheckError, own: TypeCheckError) -> bool:
        """Whether this attempt checked the place of another's error, and only failed further on."""
        if not (other.span and own.span and own.span.start >= other.span.end):
            return False
        return any(isinstance(each, Syntax) and each.span == other.span for each in self._fuelled)

    def type_of_leaf(self, leaf: Leaf) -> Type:
        """A free variable gets one unknown type for the whole statement."""
        if type := self.whole_types.get(leaf.term) or leaf.type or self.variables.get(leaf.term):
            return type
        return self.variables.setdefault(leaf.term, Meta(level=0))

    def bind(self, variable: Term, type: Type) -> None:
        self.variables[variable] = self.local_types[variable] = type

    def fit(self, found: Type, expected: Type, span: Span) -> Rec[None]:
        mark = self.solver.mark()
        try:
            pending = [(found, expected)]
            while call := self.solver.advance(pending):
                yield call
        except Mismatch as why:
            self.solver.undo(mark)
            printer = self.printer(expected, found)
            raise explain.mismatch(printer, found, expected, why, span, self.cases) from None

    def printer(self, *types: Type) -> TypePrinter:
        """A printer for a message about these types, which uses the user's names."""
        printer = self._new_printer()
        printer.keep_names(reversed(self.type_variables.values()))
        leaves = [leaf for type in types for leaf in self.solver.leaves(type)]
        printer.keep_names(sorted(leaves, key=lambda leaf: isinstance(leaf, TypeVar)))
        return printer
