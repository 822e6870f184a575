"""From parse trees to surface syntax: finds whose each `|` is, and what each binder binds.

match t with p -> s | r  =  case t of p -> s | r  =  (p -> s | r) t
function p -> s | r      =  p -> s | r
fun p q -> t             =  p -> q -> t
let (p, q) = t in u      =  ((p, q) -> u) t
"""

from __future__ import annotations

from collections.abc import Callable

from bfcalc.calculi.factor.surface import groups, literals, misreadings, tree
from bfcalc.calculi.factor.surface.annotations import Annotations
from bfcalc.calculi.factor.surface.equations import Equations
from bfcalc.calculi.factor.surface.functions import Functions
from bfcalc.calculi.factor.surface.groups import Group
from bfcalc.calculi.factor.surface.guards import CONDITIONAL, Alternative
from bfcalc.calculi.factor.surface.operators import EQUALITIES
from bfcalc.calculi.factor.surface.rows import Row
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
from bfcalc.calculi.factor.surface.tree import Application, Name
from bfcalc.calculi.factor.terms import Term, Var
from bfcalc.core.errors import ParseError
from bfcalc.core.limits import tick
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

    def term(self, written: tree.Expression, type: tree.WrittenType | None = None) -> Rec[Syntax]:
        """`type` is its annotation, which for a numeral chooses what it stands for."""
        if isinstance(written, (Name, Application)):
            return self._application(written)
        return self._other(written, type)

    def _other(self, written: tree.Expression, type: tree.WrittenType | None) -> Rec[Syntax]:
        names, span = self.top_level, written.span
        match written:
            case tree.Row():
                row = Row(written, names)
                whole: Syntax = yield self._rest_of_row(row)
                if bar := row.take_if(tree.Bar):
                    hint = "a case is `p -> s`"
                    raise ParseError("there is no case before this `|`", bar.span, hint)
                return whole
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

    def _application(self, written: tree.Expression) -> Rec[Syntax]:
        """Most of a program is names applied to names, so those take no recursive call."""
        scope = self.scope
        applications: list[Application] = []
        while isinstance(written, Application):
            applications.append(written)
            written = written.function
        is_name = isinstance(written, Name)
        syntax: Syntax = scope.meaning(written.span) if is_name else (yield self.term(written))
        while applications:
            application: Application = applications.pop()
            span, argument = application.span, application.argument
            tick()
            if not isinstance(argument, Name):
                syntax = Apply(span, syntax, (yield self.term(argument)))
                continue
            for name in scope.spelt_out(argument.span):
                syntax = Apply(span, syntax, scope.meaning(name))
        return syntax

    def _rest_of_row(self, row: Row) -> Rec[Syntax]:
        match first := row.take():
            case tree.CaseOpener():
                return self._cases(first, row)
            case tree.CasesOpener():
                return self._form(first, row)
            case tree.LambdaOpener():
                return self._lambda(first, row)
            case tree.LetOpener():
                return self._let(first, row)
            case tree.IfOpener():
                return self._conditional(first, row)
        assert not isinstance(first, tree.Bar)
        return self.term(first)

    def _conditional(self, opener: tree.IfOpener, row: Row) -> Rec[Syntax]:
        choose = self.top_level.standard(CONDITIONAL, opener.span, "`if`")
        given = (yield self.term(opener.test)), (yield self.term(opener.then))
        otherwise = yield self._rest_of_row(row)
        return applied(between(opener.span, otherwise.span), choose, *given, otherwise)

    def _let(self, opener: tree.LetOpener, row: Row) -> Rec[Syntax]:
        span, binding = opener
        rest = self._rest_of_row(row)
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

    def _lambda(self, opener: tree.LambdaOpener, row: Row) -> Rec[Syntax]:
        body = self._rest_of_row(row)
        function = yield from self._functions.curried(opener.span, opener.parameters, body)
        yield from self._skip_dead_default(row)
        return function

    def _form(self, opener: tree.CasesOpener, row: Row) -> Rec[Syntax]:
        subject = opener.subject and (yield self.term(opener.subject))
        row.first_cases.append(row.take_case())
        cases = yield from self._cases(row.first_cases[-1], row, in_form=True)
        row.first_cases.pop()
        return Apply(between(opener.span, cases.span), cases, subject) if subject else cases

    def _cases(self, case: tree.CaseOpener, row: Row, in_form: bool = False) -> Rec[Syntax]:
        """A `|` belongs to the nearest case before it whose pattern, or guard, can fail."""
        first, scope = case, self.scope
        alternatives: list[Alternative] = []
        default, kind = None, Match
        while True:
            if row.first_cases:
                misreadings.check_layout(case, row.first_cases)
            pattern, reader = self._functions.pattern(case.pattern)
            kind = NumericMatch if reader.has_declared_numeral else kind
            can_fail = case.guard is not None or not isinstance(pattern.term, Var)
            variables = reader.bound()
            scope.bind(variables)
            guard = (yield self.term(case.guard)) if case.guard else None
            row.waiting += can_fail
            last = yield self._rest_of_row(row)
            row.waiting -= can_fail
            scope.unbind(variables)
            alternatives.append(Alternative(pattern, guard, last))
            if in_form or can_fail:
                misreadings.check_unused(pattern.term, reader.variables, scope)
            if not can_fail:
                yield from self._skip_dead_default(row)
            if not can_fail or not row.take_if(tree.Bar):
                break
            following = row.take_case() if in_form else row.take_if(tree.CaseOpener)
            if following is None:
                default = last = yield self._rest_of_row(row)
                break
            case = following
        return self._functions.match(between(first.span, last.span), alternatives, default, kind)

    def _skip_dead_default(self, row: Row) -> Rec[None]:
        if not row.waiting and (bar := row.take_if(tree.Bar)):
            message = "what follows this `|` is unreachable: no case before it can fail"
            self.scope.warn(message, bar.span)
            yield self._rest_of_row(row)
