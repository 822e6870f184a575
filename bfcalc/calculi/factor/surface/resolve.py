"""From parse trees to surface syntax: looks up each name, and expands these forms:

match t with p -> s | r  =  case t of p -> s | r  =  (p -> s | r) t
function p -> s | r      =  p -> s | r
fun p q -> t             =  p -> q -> t
let (p, q) = t in u      =  ((p, q) -> u) t
"""

from __future__ import annotations

from collections.abc import Callable

from bfcalc.calculi.factor.surface import groups, literals, misreadings, rows, tree
from bfcalc.calculi.factor.surface.annotations import Annotations
from bfcalc.calculi.factor.surface.equations import Equations
from bfcalc.calculi.factor.surface.functions import Functions
from bfcalc.calculi.factor.surface.groups import Group
from bfcalc.calculi.factor.surface.guards import CONDITIONAL, Alternative
from bfcalc.calculi.factor.surface.operators import EQUALITIES
from bfcalc.calculi.factor.surface.scoping import Scope
from bfcalc.calculi.factor.surface.syntax import (
    Apply,
    Let,
    Match,
    NumericMatch,
    Quotation,
    Syntax,
    applied,
)
from bfcalc.calculi.factor.terms import Term, Var
from bfcalc.core.recursion import Rec
from bfcalc.core.spans import Span, between
from bfcalc.core.workspace import Workspace


class Resolver:
    """Resolves one statement. If it is `open`, an unknown name is a free variable."""

    def __init__(self, workspace: Workspace, show: Callable[[Term], str], open: bool) -> None:
        self.scope = Scope(workspace, open)
        self.top_level = self.scope.top_level
        self.annotations = Annotations(workspace)
        self._functions = Functions(self.scope, self.annotations, show)

    def group(self, binding: tree.Binding) -> Rec[Group]:
        return Equations(self.scope, self.annotations, self._functions, self.term).group(binding)

    def term(self, written: rows.Nested, type: tree.WrittenType | None = None) -> Rec[Syntax]:
        """`type` is the term's annotation, if it has one. For a numeral, it chooses the type."""
        match written:
            case tree.Name():
                return self.scope.meaning(written.span)
            case tree.Application():
                return (yield from self._application(written))
            case tree.Row():
                nested = yield from rows.RowReader(written, self.top_level).read()
                return (yield from self.term(nested))
            case rows.Arms():
                return (yield from self._cases(written))
            case rows.Lambda(opener, body, dead):
                inside = self.term(body)
                function = yield from self._functions.curried(
                    opener.span, opener.parameters, inside
                )
                yield from self._discard(dead)
                return function
            case rows.LetIn():
                return (yield from self._let(written))
            case rows.Conditional():
                return (yield from self._conditional(written))
        return (yield from self._operand(written, type))

    def _operand(self, written: tree.Expression, type: tree.WrittenType | None) -> Rec[Syntax]:
        names, span = self.top_level, written.span
        match written:
            case tree.Number():
                return literals.number_syntax(written, literals.notation_for(span, names, type))
            case tree.Infix(_, left, symbol, right):
                meaning = self.scope.operator(symbol)
                has_numeral = isinstance(left, tree.Number) or isinstance(right, tree.Number)
                if has_numeral and symbol.text in EQUALITIES:
                    names.tests_for_nat |= names.notation(None) is None
                return applied(span, meaning, (yield self.term(left)), (yield self.term(right)))
            case tree.OperatorName(_, symbol):
                return self.scope.operator(symbol)
            case tree.Negation(_, operand):
                notation = literals.notation_for(span, names)
                minus = Span(span.source, span.start, span.start + 1)
                literals.check_signed(notation, minus)
                zero = literals.leaf(minus, notation.zero)
                return applied(span, self.scope.operator(minus), zero, (yield self.term(operand)))
            case tree.Quoted(_, quoted):
                return Quotation(span, (yield self.term(quoted)))
            case tree.WithType(_, inner, claimed):
                return (yield from self.annotations.annotated(claimed, self.term(inner, claimed)))
            case tree.String():
                return literals.string_syntax(span, names)
        assert isinstance(written, tree.Tuple | tree.Items)
        literals.check_size(len(written.items), span)
        items = []
        for item in written.items:
            items.append((yield self.term(item)))
        if isinstance(written, tree.Tuple):
            return literals.tuple_syntax(span, items, names, "a tuple")
        return literals.list_syntax(span, items, names)

    def _application(self, written: tree.Application) -> Rec[Syntax]:
        span, function, argument = written
        syntax: Syntax = yield self.term(function)
        if isinstance(argument, tree.Name):
            return applied(
                span, syntax, *map(self.scope.meaning, self.scope.spelt_out(argument.span))
            )
        return Apply(span, syntax, (yield self.term(argument)))

    def _conditional(self, written: rows.Conditional) -> Rec[Syntax]:
        span, test, then = written.opener
        choose = self.top_level.standard(CONDITIONAL, span, "`if`")
        given = (yield self.term(test)), (yield self.term(then))
        otherwise = yield self.term(written.otherwise)
        return applied(between(span, otherwise.span), choose, *given, otherwise)

    def _let(self, written: rows.LetIn) -> Rec[Syntax]:
        span, binding = written.opener
        rest = self.term(written.body)
        if isinstance(binding, tree.Destructuring):
            subject = yield self.term(binding.value)
            function = yield self._functions.curried(span, [binding.pattern], rest)
            return Apply(function.span, function, subject)
        group = members, value = yield self.group(binding)
        body = yield from self.scope.binding([member.var for member in members], rest)
        span = between(span, body.span)
        if len(members) == 1:
            return Let(span, members[0].var, value, body)
        whole = Var(group.name)
        return Let(span, whole, value, groups.unpacked(span, members, whole, body, self.top_level))

    def _cases(self, written: rows.Arms) -> Rec[Syntax]:
        form, arms, scope = written.form, written.arms, self.scope
        subject = (yield self.term(form.subject)) if form and form.subject else None
        alternatives: list[Alternative] = []
        kind = Match
        for case, body in arms:
            pattern, reader = self._functions.pattern(case.pattern)
            kind = NumericMatch if reader.has_declared_numeral else kind
            scope.bind(reader.bound())
            guard = (yield self.term(case.guard)) if case.guard else None
            alternatives.append(Alternative(pattern, guard, (yield self.term(body))))
            scope.unbind(reader.bound())
            if form or guard or not isinstance(pattern.term, Var):
                misreadings.check_unused(pattern.term, reader.variables, scope)
        yield from self._discard(written.dead)
        default = (yield self.term(written.default)) if written.default else None
        span = between(arms[0].opener.span, (default or alternatives[-1].body).span)
        cases = self._functions.match(span, alternatives, default, kind)
        return Apply(between(form.span, span), cases, subject) if form and subject else cases

    def _discard(self, dead: rows.DeadDefault | None) -> Rec[None]:
        """Unreachable code is still resolved, so that its mistakes are reported."""
        if dead:
            message = "what follows this `|` is unreachable: no case before it can fail"
            self.scope.warn(message, dead.bar)
            yield self.term(dead.term)
