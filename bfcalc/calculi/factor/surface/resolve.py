"""From parse trees to surface syntax: looks up each name, and expands these forms:

match t with p -> s | r  =  case t of p -> s | r  =  (p -> s | r) t
function p -> s | r      =  p -> s | r
fun p q -> t             =  p -> q -> t
let (p, q) = t in u      =  ((p, q) -> u) t
"""

from __future__ import annotations

from collections.abc import Callable

from bfcalc.calculi.factor.surface import (
    coverage,
    groups,
    habits,
    literals,
    misreadings,
    rows,
    tree,
)
from bfcalc.calculi.factor.surface.annotations import Annotations
from bfcalc.calculi.factor.surface.equations import Equations
from bfcalc.calculi.factor.surface.functions import Functions
from bfcalc.calculi.factor.surface.groups import Group
from bfcalc.calculi.factor.surface.guards import CONDITIONAL, Alternative
from bfcalc.calculi.factor.surface.hints import HINTS
from bfcalc.calculi.factor.surface.patterns import PatternReader
from bfcalc.calculi.factor.surface.scoping import TRUTHS, Scope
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
from bfcalc.core.errors import ParseError, ScopeError
from bfcalc.core.recursion import Rec, T
from bfcalc.core.spans import Span, between
from bfcalc.core.workspace import Workspace


class Resolver:
    """Resolves one statement. If it is `open`, an unknown name is a free variable."""

    def __init__(self, workspace: Workspace, show: Callable[[Term], str], open: bool) -> None:
        self.scope = Scope(workspace, open)
        self.top_level = self.scope.top_level
        self.annotations = Annotations(workspace)
        self._functions = Functions(self.scope, self.annotations, show)

    def term(self, expression: tree.Expression) -> Rec[Syntax]:
        """Resolves a statement that is an expression."""
        habit = habits.foreign_statement(expression, self.top_level)
        self.scope.is_quiet = habit is not None
        try:
            syntax = yield from self._checking_colons(expression, self._term(expression))
        except (ParseError, ScopeError) as error:
            raise ParseError(*habit) if habit else error from None
        if habit:
            self.scope.workspace.warn(*habit)
        return syntax

    def group(self, binding: tree.Binding) -> Rec[Group]:
        """Resolves a statement that is a definition."""
        return self._checking_colons(binding, self._group(binding))

    def _checking_colons(self, statement: tree.Statement, resolving: Rec[T]) -> Rec[T]:
        """Points out an `(h:t)` that was meant as `h :: t`: in the error, if that caused one."""
        try:
            resolved: T = yield resolving
        except (ParseError, ScopeError) as error:
            if not error.hint and any(habits.single_colons(statement, self.scope.workspace)):
                error.hint = HINTS["(x:xs)"]
            raise
        if self.annotations.has_any:
            for each in habits.single_colons(statement, self.scope.workspace):
                message = f"here `{each.type.span.text}` is a type, not the rest of a list"
                self.scope.warn(message, each.span, HINTS["(x:xs)"])
        return resolved

    def _group(self, binding: tree.Binding) -> Rec[Group]:
        return Equations(self.scope, self.annotations, self._functions, self._term).group(binding)

    def _term(self, written: rows.Nested, type: tree.WrittenType | None = None) -> Rec[Syntax]:
        """`type` is the term's annotation, if it has one. For a numeral, it chooses the type."""
        match written:
            case tree.Name():
                return self.scope.meaning(written.span)
            case tree.Application():
                return (yield from self._application(written))
            case tree.Row():
                nested = yield from rows.RowReader(written, self.top_level).read()
                resolved: Syntax = yield self._term(nested)
                return resolved
            case rows.Arms():
                return (yield from self._cases(written))
            case rows.Lambda(opener, body, dead):
                inside = self._term(body)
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
                return applied(span, meaning, (yield self._term(left)), (yield self._term(right)))
            case tree.OperatorName(_, symbol):
                return self.scope.operator(symbol)
            case tree.Negation(_, operand):
                notation = literals.notation_for(span, names)
                minus = Span(span.source, span.start, span.start + 1)
                literals.check_signed(notation, minus)
                zero = literals.leaf(minus, notation.zero)
                return applied(span, self.scope.operator(minus), zero, (yield self._term(operand)))
            case tree.Quoted(_, quoted):
                return Quotation(span, (yield self._term(quoted)))
            case tree.WithType(_, inner, claimed):
                return (yield from self.annotations.annotated(claimed, self._term(inner, claimed)))
            case tree.String():
                return literals.string_syntax(span, names)
        assert isinstance(written, tree.Tuple | tree.Items)
        literals.check_size(len(written.items), span)
        items = []
        for item in written.items:
            items.append((yield self._term(item)))
        if isinstance(written, tree.Tuple):
            return literals.tuple_syntax(span, items, names, "a tuple")
        return literals.list_syntax(span, items, names)

    def _application(self, written: tree.Application) -> Rec[Syntax]:
        span, function, argument = written
        syntax: Syntax = yield self._term(function)
        if isinstance(argument, tree.Name):
            return applied(
                span, syntax, *map(self.scope.meaning, self.scope.spelt_out(argument.span))
            )
        return Apply(span, syntax, (yield self._term(argument)))

    def _conditional(self, written: rows.Conditional) -> Rec[Syntax]:
        span, test, then = written.opener
        choose = self.top_level.standard(CONDITIONAL, span, "`if`")
        given = (yield self._term(test)), (yield self._term(then))
        otherwise = yield self._term(written.otherwise)
        return applied(between(span, otherwise.span), choose, *given, otherwise)

    def _let(self, written: rows.LetIn) -> Rec[Syntax]:
        span, binding = written.opener
        rest = self._term(written.body)
        if isinstance(binding, tree.Destructuring):
            subject = yield self._term(binding.value)
            function = yield self._functions.curried(span, [binding.pattern], rest)
            return Apply(function.span, function, subject)
        group = members, value = yield self._group(binding)
        body = yield from self.scope.binding([member.var for member in members], rest)
        span = between(span, body.span)
        if len(members) == 1:
            return Let(span, members[0].var, value, body)
        whole = Var(group.name)
        return Let(span, whole, value, groups.unpacked(span, members, whole, body, self.top_level))

    def _cases(self, written: rows.Arms) -> Rec[Syntax]:
        form, arms, scope = written.form, written.arms, self.scope
        subject = (yield self._term(form.subject)) if form and form.subject else None
        readers = [self._functions.pattern(arm.opener.pattern, arm.can_fail) for arm in arms]
        truths_may_bind = _truths_may_bind(written, readers)
        alternatives = []
        for arm, reader in zip(arms, readers, strict=True):
            alternatives.append((yield from self._case(arm, reader, truths_may_bind)))
        # A last case that cannot fail is checked too: it may be a misspelt constructor.
        if form or arms[0].can_fail or written.dead:
            misreadings.check_cases(readers, scope)
        else:
            misreadings.check_parameters(readers, scope, is_equation=False)
        kind = NumericMatch if any(each.has_declared_numeral for each in readers) else Match
        yield from self._discard(written.dead)
        default = (yield self._term(written.default)) if written.default else None
        span = between(arms[0].opener.span, (default or alternatives[-1].body).span)
        cases = self._functions.match(span, alternatives, default, kind)
        return Apply(between(form.span, span), cases, subject) if form and subject else cases

    def _case(self, arm: rows.Arm, reader: PatternReader, may_bind: bool) -> Rec[Alternative]:
        """If it `may_bind` them, the case's `true` and `false` are variables once it uses them."""
        truths = list(reader.truths)
        may_bind &= len({var.name for var in truths}) == len(truths)
        variables = reader.bound() + (truths if may_bind else [])
        self.scope.bind(variables)
        guard = (yield self._term(arm.opener.guard)) if arm.opener.guard else None
        body = yield self._term(arm.body)
        self.scope.unbind(variables)
        if not self.scope.used.isdisjoint(truths):
            reader.keep_truths_as_variables()
        return Alternative(reader.pattern, guard, body, {v: TRUTHS[v.name] for v in reader.truths})

    def _discard(self, dead: rows.DeadDefault | None) -> Rec[None]:
        """Unreachable code is still resolved, so that its mistakes are reported."""
        if dead:
            message = "what follows this `|` is unreachable: no case before it can fail"
            self.scope.warn(message, dead.bar)
            yield self._term(dead.term)


def _truths_may_bind(written: rows.Arms, readers: list[PatternReader]) -> bool:
    """Whether the match makes sense only if the `true` and `false` in its patterns are variables.

    As tests, they would leave a value with no case.
    """
    truths = {var: TRUTHS[var.name] for reader in readers for var in reader.truths}
    if not truths or written.default is not None:
        return False
    cases = zip(written.arms, readers, strict=True)
    unguarded = [reader.pattern.term for arm, reader in cases if arm.opener.guard is None]
    return len(readers) == 1 or coverage.needs_truths_as_variables(unguarded, truths)
