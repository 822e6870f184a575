"""Writes the syntax that was read back, with names for its variables and few brackets."""

from __future__ import annotations

from collections import Counter
from collections.abc import Container, Iterator
from itertools import count

from bfcalc.calculi.factor.show.sugar.syntax import (
    CONS,
    FIXED_POINT,
    NIL,
    Apply,
    Conditional,
    Expression,
    Infix,
    Matcher,
    Program,
    Quotation,
    Word,
)
from bfcalc.calculi.factor.surface import operators
from bfcalc.calculi.factor.surface.scoping import WILDCARD
from bfcalc.calculi.factor.terms import Var
from bfcalc.core.layout import Cat, Doc, bracket, join
from bfcalc.core.limits import tick
from bfcalc.core.recursion import Rec, unwind

# How tightly a piece of text holds together. The levels of the infix operators start at INFIX.
# FUNCTION is for text that ends in a function, to which a later `|` could seem to belong.
FUNCTION, OPEN, INFIX = range(3)
APPLIED = INFIX + 1 + max(each.precedence for each in operators.OPERATORS.values())
CLOSED = APPLIED + 1

Piece = tuple[Doc, int]


def write(program: Program, taken: Container[str], unicode: bool) -> Doc:
    """No variable gets a name that is `taken`."""
    return unwind(_SourcePrinter(program, taken, unicode).piece(program.expression, depth=0))[0]


class _SourcePrinter:
    """A variable is named by its `depth`, which is the number of named variables around it."""

    def __init__(self, program: Program, taken: Container[str], unicode: bool) -> None:
        self._program = program
        self._arrow = " → " if unicode else " -> "
        self._has_match = "match" not in taken and "with" not in taken
        self._uses = Counter(_variables(program.expression))
        self._inlined: dict[Var, Expression] = {}
        self._names: dict[Var, str] = {}
        self._by_depth: list[str] = []
        self._variable_names = _names("xyzuvw", taken)
        self._function_names = _names("fgh", taken)
        self._data_names = _names("abcd", taken)

    def piece(self, expression: Expression, depth: int) -> Rec[Piece]:
        match expression := self._resolved(expression):
            case Var():
                return self._names[expression], CLOSED
            case Word(text, is_negative):
                return text, OPEN if is_negative else CLOSED
            case Apply():
                return (yield from self._application(expression, depth))
            case Infix():
                return (yield from self._infix(expression, depth))
            case Quotation(quoted):
                return Cat("'", _at_least(CLOSED, (yield self.piece(quoted, depth)))), CLOSED
            case Conditional(test, then, otherwise):
                c, a = (yield self.piece(test, depth)), (yield self.piece(then, depth))
                b, tightness = yield self.piece(otherwise, depth)
                doc = Cat("if ", _at_least(INFIX, c), " then ", _at_least(INFIX, a), " else ", b)
                return doc, min(tightness, OPEN)
        return (yield from self._row(*self._cases(expression), depth)), FUNCTION

    def _resolved(self, expression: Expression) -> Expression:
        """A definition that is used only once is written where it is used."""
        while True:
            match expression:
                case Apply(Matcher(Var() as x, body), value) if (
                    x in self._program.inlinable and self._uses[x] <= 1
                ):
                    self._inlined[x], expression = value, body
                case Var() if expression in self._inlined:
                    expression = self._inlined[expression]
                case _:
                    return expression

    def _application(self, application: Apply, depth: int) -> Rec[Piece]:
        function, argument = self._resolved(application.function), application.argument
        if isinstance(function, Matcher):
            if isinstance(function.pattern, Var):
                return (yield from self._let(function.pattern, argument, function.body, depth))
            cases, default = self._cases(function)
            if default is None and self._has_match:
                subject = _at_least(INFIX, (yield self.piece(argument, depth)))
                row = yield from self._row(cases, None, depth)
                return Cat("match ", subject, " with ", row), FUNCTION
        left, right = (yield self.piece(function, depth)), (yield self.piece(argument, depth))
        return Cat(_at_least(APPLIED, left), " ", _at_least(CLOSED, right)), APPLIED

    def _let(self, x: Var, value: Expression, body: Expression, depth: int) -> Rec[Piece]:
        keyword = "let "
        match value:
            case Apply(function, Matcher(Var() as own, inner)) if function is FIXED_POINT:
                keyword, value = "let rec ", inner
                self._names[own] = self._names[x] = self._definition_name(value)
            case _ if x in self._program.definitions:
                self._names[x] = self._definition_name(value)
            case _:
                depth = self._bind(x, depth)
        name = self._names[x]
        bound, _ = yield self.piece(value, depth)
        rest, tightness = yield self.piece(body, depth)
        return Cat(keyword, name, " = ", bound, " in ", rest), min(tightness, OPEN)

    def _cases(self, first: Matcher) -> tuple[list[Matcher], Expression | None]:
        """The cases of a row, and its default if that is not a case too."""
        cases = [first]
        while (default := cases[-1].default) is not None:
            if not isinstance(default := self._resolved(default), Matcher):
                break
            cases.append(default)
        return cases, default

    def _row(self, cases: list[Matcher], default: Expression | None, depth: int) -> Rec[Doc]:
        alternatives: list[Doc] = []
        for pattern, body, _ in cases:
            inside = depth
            for variable in _variables(pattern):
                inside = self._bind(variable, inside)
            tested, _ = yield self.piece(pattern, inside)
            least = FUNCTION if isinstance(cases[0].pattern, Var) else OPEN
            result = _at_least(least, (yield self.piece(body, inside)))
            alternatives.append(Cat(tested, self._arrow, result))
        if default is not None:
            alternatives.append(_at_least(INFIX, (yield self.piece(default, depth))))
        return join(" | ", alternatives)

    def _infix(self, infix: Infix, depth: int) -> Rec[Piece]:
        operator = operators.OPERATORS[infix.symbol]
        level = INFIX + operator.precedence
        operands = [infix.left, infix.right]
        if infix.symbol == CONS:
            while isinstance(rest := self._resolved(operands[-1]), Infix) and rest.symbol == CONS:
                operands[-1:] = rest.left, rest.right
        pieces = []
        for operand in operands:
            pieces.append((yield self.piece(operand, depth)))
        if infix.symbol == CONS and operands[-1] is NIL:
            return Cat("[", join(", ", [doc for doc, _ in pieces[:-1]]), "]"), CLOSED
        left = level if operator.grouping == operators.LEFT else level + 1
        right = level if operator.grouping == operators.RIGHT else level + 1
        docs = [*(_at_least(left, each) for each in pieces[:-1]), _at_least(right, pieces[-1])]
        return join(f" {infix.symbol} ", docs), level

    def _bind(self, variable: Var, depth: int) -> int:
        """Names the variable, and gives the depth of its scope."""
        if not self._uses[variable]:
            self._names[variable] = WILDCARD
            return depth
        if depth == len(self._by_depth):
            self._by_depth.append(next(self._variable_names))
        self._names[variable] = self._by_depth[depth]
        return depth + 1

    def _definition_name(self, value: Expression) -> str:
        while isinstance(value, Apply):
            value = value.function
        return next(self._function_names if isinstance(value, Matcher) else self._data_names)


def _at_least(tightness: int, piece: Piece) -> Doc:
    return bracket(piece[0], piece[1] < tightness)


def _names(letters: str, taken: Container[str]) -> Iterator[str]:
    names = (f"{letter}{number or ''}" for number in count() for letter in letters)
    return (name for name in names if name not in taken)


def _variables(expression: Expression) -> Iterator[Var]:
    """Each use of a variable, from left to right. A pattern inside binds, and so is skipped."""
    pending = [expression]
    while pending:
        tick()
        match pending.pop():
            case Var() as variable:
                yield variable
            case Apply(left, right) | Infix(left, _, right):
                pending += (right, left)
            case Conditional(test, then, otherwise):
                pending += (otherwise, then, test)
            case Quotation(quoted):
                pending.append(quoted)
            case Matcher(_, body, default):
                pending += (body,) if default is None else (default, body)
