"""The state of one attempt to type a statement, which the rules for each form of term share."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Callable, Container

from bfcalc.calculi.factor.surface.groups import Part
from bfcalc.calculi.factor.surface.syntax import Leaf, Syntax
from bfcalc.calculi.factor.terms import Term
from bfcalc.calculi.factor.type_forms import Applied, Forall, Meta, Scheme, Type, TypeVar, scheme
from bfcalc.calculi.factor.types import explain
from bfcalc.calculi.factor.types.metacontext import Mismatch
from bfcalc.calculi.factor.types.printer import TypePrinter
from bfcalc.calculi.factor.types.solver import Solver
from bfcalc.calculi.factor.types.strategies import InferenceStrategy
from bfcalc.core.errors import TypeCheckError
from bfcalc.core.recursion import Rec, T
from bfcalc.core.spans import Span

FUEL_PER_NODE = 24  # see `Metacontext.work`

_X = TypeVar()
EVERY_TYPE = Scheme((_X,), _X)


class Context(ABC):
    """The rules call each other through `check` and `infer`, which infer.py supplies."""

    def __init__(self, strategy: InferenceStrategy, new_printer: Callable[[], TypePrinter]) -> None:
        self.solver = Solver(strategy)
        self.strategy = strategy
        self._new_printer = new_printer

        # What is in scope
        self.variables: dict[Term, Type] = {}
        self.local_types: dict[Term, Type] = {}  # the same for an editor: second looks are left out
        self.whole_types: dict[Term, Type] = {}  # of earlier definitions, if the strategy uses them
        self.trusted: Container[Syntax] = ()  # terms that are taken to have every type
        self.type_variables: dict[Type, Type] = {}  # the rigid type for each one of an annotation

        # Where the check has got to
        self.cases: list[explain.EnclosingCase] = []
        self.postponed: list[Rec[None]] = []  # checks to make at the end of this scope
        self.recursions = 0  # how many polymorphic `let rec`s enclose this point
        self.defaults_only = False  # whether to skip other cases, for a `let rec`'s first guess
        self.has_refined = False  # whether any pattern has given a fact

        # What need not be worked out again when a term is checked a second time
        self.failed_attempts: dict[Syntax, TypeCheckError] = {}  # where a rule's first way failed
        self.impredicative: dict[Syntax, bool] = {}  # what looking ahead at arguments has found
        self.literal_types: dict[tuple[object, ...], Type] = {}
        self._fuelled: set[Syntax | Term] = set()

    @abstractmethod
    def check(self, syntax: Syntax, expected: Type) -> Rec[None]:
        """Checks that the term has the expected type, solving unknowns so that it does."""

    @abstractmethod
    def infer(self, syntax: Syntax) -> Rec[Type]:
        """The type of a term about which nothing is expected."""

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
        if leaf in self.trusted:
            return EVERY_TYPE
        if isinstance(leaf, Part):
            return self._type_of_part(leaf)
        if type := self.whole_types.get(leaf.term) or leaf.type or self.variables.get(leaf.term):
            return type
        return self.variables.setdefault(leaf.term, Meta(level=0))

    def _type_of_part(self, part: Part) -> Type:
        """Its place in the tuple's type, under those of the tuple's quantifiers that it needs."""
        solver, type = self.solver, self.type_of_leaf(part.whole)
        if type is EVERY_TYPE:
            return type
        quantified: set[Type] = set()
        for step in [1] * part.position + [0] * (not part.is_last):
            while isinstance(type := solver.prune(type), Forall):
                quantified.update(type.variables)
                type = type.parts[0]
            if isinstance(type, Meta):  # the tuple of a `let rec` that is not polymorphic
                solver.solve(type, Applied(part.pair, [solver.fresh(), solver.fresh()]))
            type = solver.prune(type).parts[step]
        leaves = solver.leaves(type)
        return scheme([v for v in leaves if isinstance(v, TypeVar) and v in quantified], type)

    def bind(self, variable: Term, type: Type) -> None:
        self.variables[variable] = self.local_types[variable] = type

    def fit(self, found: Type, expected: Type, span: Span) -> Rec[None]:
        """Requires `found ≺ expected`, or else blames the term at the span."""
        mark, self.solver.place = self.solver.mark(), span
        try:
            yield from self.solver.subsume(found, expected)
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
