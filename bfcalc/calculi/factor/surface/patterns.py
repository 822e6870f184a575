"""Reads a parse tree as a pattern: a term in normal form, with distinct variables (4.2)."""

from __future__ import annotations

from collections.abc import Callable
from functools import reduce

from bfcalc.calculi.factor.combinators import Translator, expand
from bfcalc.calculi.factor.surface import literals, tree
from bfcalc.calculi.factor.surface.desugar import desugar
from bfcalc.calculi.factor.surface.hints import HINTS
from bfcalc.calculi.factor.surface.scoping import WILDCARD, TopLevel
from bfcalc.calculi.factor.surface.syntax import Pattern
from bfcalc.calculi.factor.terms import App, Operator, Term, Var
from bfcalc.calculi.factor.type_forms import DataConstructor, Type
from bfcalc.core.errors import LimitError, ParseError
from bfcalc.core.limits import MAX_DESUGARED_NODES
from bfcalc.core.recursion import Rec, unwind
from bfcalc.core.spans import Span

# A pattern past either bound would reach the limit on desugaring anyway, after a long wait.
_LARGEST_PATTERN = MAX_DESUGARED_NODES // 20
_MOST_VARIABLES = 2000


class PatternReader:
    """Reads one pattern, and keeps its variables, each with the place where it is written.

    In a case that `tests_truths`, `true` and `false` stand for variables that a guard will test.
    """

    def __init__(
        self,
        written: tree.Expression,
        names: TopLevel,
        read_type: Callable[[tree.WrittenType], Type],
        tests_truths: bool,
    ) -> None:
        self._names = names
        self._read_type = read_type
        self._tests_truths = tests_truths
        self._annotations: dict[Var, tuple[Type, Span]] = {}
        self.variables: dict[str, tuple[Var, Span]] = {}
        self.truths: dict[Var, Span] = {}
        self.has_declared_numeral = False  # one whose type `type (0)` chose
        term = unwind(self._field(written, quoted=False))
        if term.size > _LARGEST_PATTERN:
            raise LimitError("this pattern is too large to desugar", written.span)
        self.pattern = Pattern(written.span, term, self._annotations)

    def bound(self) -> list[Var]:
        return [var for var, _ in self.variables.values()]

    def keep_truths_as_variables(self) -> None:
        self.variables |= {var.name: (var, span) for var, span in self.truths.items()}
        self.truths = {}

    def _field(self, written: tree.Expression, quoted: bool) -> Rec[Term]:
        """The whole pattern, or a field of a constructor: those are where a Bool can be tested."""
        may_test = self._tests_truths and not quoted and isinstance(written, tree.Name)
        if may_test and self._names.is_truth(written.span.text):
            variable = self._variable(written.span)
            self.truths[variable] = written.span
            return variable
        return (yield from self._pattern(written, quoted))

    def _pattern(self, written: tree.Expression, quoted: bool) -> Rec[Term]:
        span, names = written.span, self._names
        match written:
            case tree.Name():
                return self._name(span, quoted)
            case tree.Application(function=function, argument=argument):
                left: Term = yield self._pattern(function, quoted)
                letters = names.spelt_out(argument.span)
                read = self._field if isinstance(left.head, DataConstructor) else self._pattern
                for each in map(tree.Name, letters) if len(letters) > 1 else [argument]:
                    left = _normal(App(left, (yield read(each, quoted))), span, quoted)
                return left
            case tree.Number():
                return self._number(written, None)
            case tree.WithType(_, tree.Number() as number, type):
                return self._number(number, type)
            case tree.String():
                return literals.string_term(span, names)
            case tree.Items(_, parts) | tree.Tuple(_, parts):
                items: list[Term] = []
                for item in parts:
                    items.append((yield self._field(item, quoted)))
                if isinstance(written, tree.Items):
                    return literals.list_term(span, items, names)
                pair = names.constructor(literals.PAIR, span, "a tuple")
                return reduce(lambda rest, item: pair(item, rest), reversed(items))
            case tree.Infix(_, first, symbol, rest) if symbol.text == "::":
                cons = names.constructor(literals.CONS, symbol, "`::`")
                return cons((yield self._field(first, quoted)), (yield self._pattern(rest, quoted)))
            case tree.Quoted(_, term):
                inner = yield self._pattern(term, quoted=True)
                return (yield from Translator().quote(inner)).quotation
            case tree.WithType(_, term, type):
                variable: Term = yield self._pattern(term, quoted)
                if not isinstance(variable, Var) or variable in self._annotations:
                    raise ParseError(
                        "in a pattern, only a variable takes a type, and just one", span
                    )
                self._annotations[variable] = self._read_type(type), span
                return variable
        raise ParseError("this cannot be part of a pattern", span, HINTS["n + 1 -> s"])

    def _number(self, number: tree.Number, type: tree.WrittenType | None) -> Term:
        notation = literals.notation_for(number.span, self._names, type)
        if type is not None and type.span.text != notation.zero.declaration.name:
            raise ParseError(
                "in a pattern, a number can only be given a type of numbers", type.span
            )
        if self._names.notation(type) is not None:
            self.has_declared_numeral = True
        return literals.number_term(number, notation)

    def _name(self, span: Span, quoted: bool) -> Term:
        name = span.text
        if self._names.is_constant(name) and (constant := self._names.find(name, span)):
            return _normal(expand(desugar(constant)), span, quoted)
        if name in self.variables:
            raise ParseError(f"`{name}` occurs twice in this pattern", span, HINTS["(x, x)"])
        variable = self._variable(span)
        self.variables[name if name != WILDCARD else str(len(self.variables))] = variable, span
        return variable

    def _variable(self, name: Span) -> Var:
        if len(self.variables) + len(self.truths) > _MOST_VARIABLES:
            raise LimitError("this pattern is too large to desugar", name)
        return Var(name.text)


def _normal(term: Term, span: Span, quoted: bool) -> Term:
    """Refuses a redex, unless a quotation is going to block it."""
    head = term.head
    if not quoted and isinstance(head, Operator) and term.count >= head.arity:
        hint = HINTS["K x y -> s"].format(name=head.name)
        raise ParseError("a pattern cannot contain a redex", span, hint)
    return term
