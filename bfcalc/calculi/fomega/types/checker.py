"""Term formation (Figure 7), made bidirectional: from surface syntax to annotated core terms.

A term is checked against a type where one is known, and that supplies the annotations that its
abstractions leave out. The sugar of sections 3.2 and 7 goes in the same pass:

    let x : T = e1 in e2         (\\x:T. e2) e1
    let rec x : T = e1 in e2     let x : T = fix T (\\x:T. e1) in e2
    f o g                        \\x:A. f (g x)
    (a, b), fst p, snd p, 5      see sugar.py
    [e]                          see quotation.py
    <e>                          the normal form of e
"""

from __future__ import annotations

from functools import partial

from bfcalc.calculi.fomega import sugar
from bfcalc.calculi.fomega.equivalence import equivalent, evaluate
from bfcalc.calculi.fomega.formation import isomorphism_types
from bfcalc.calculi.fomega.kinds import GENERATOR, STAR
from bfcalc.calculi.fomega.library import Library, naturals_of_prelude
from bfcalc.calculi.fomega.machine.evaluate import normal_form
from bfcalc.calculi.fomega.quotation import quote
from bfcalc.calculi.fomega.surface import syntax as s
from bfcalc.calculi.fomega.surface.syntax import Syntax
from bfcalc.calculi.fomega.terms import (
    Apply,
    Definition,
    Fold,
    Lambda,
    Term,
    TypeApply,
    TypeLambda,
    Unfold,
    Variable,
    call,
)
from bfcalc.calculi.fomega.type_forms import Arrow, Forall, Type, TypeVariable, applied
from bfcalc.calculi.fomega.types.kinding import Context
from bfcalc.core.errors import EndlessError, LimitError, ScopeError, TypeCheckError
from bfcalc.core.recursion import Rec
from bfcalc.core.spans import Span
from bfcalc.core.workspace import LocalUse

Judgement = Rec[tuple[Term, Type]]


class Checker:
    """Unless it `runs`, `<e>` is left as `e`, which has the same type."""

    def __init__(self, context: Context, runs: bool) -> None:
        self._runs = runs
        self._context = context
        self._types: dict[Variable, tuple[Type, Span]] = {}

    def check(self, syntax: Syntax, expected: Type | None = None) -> Judgement:
        """The core term and its type, which is the expected one if there is one."""
        term: Term
        found: Type
        match syntax:
            case s.Abstraction():
                return (yield from self._abstraction(syntax, expected))
            case s.TypeAbstraction():
                return (yield from self._type_abstraction(syntax, expected))
            case s.Let(_, declaration, body):
                value, its_type = yield self.declaration(declaration)
                function, found = yield self._lambda(declaration, its_type, body, expected)
                return Apply(function, value), found
            case s.NormalForm(span, body):
                term, found = yield self.check(body, expected)
                return self._normal_form(term, span) if self._runs else term, found
            case s.Pair(_, first, second):
                types = (expected and sugar.factors(expected)) or (None, None)
                a, first_type = yield self.check(first, types[0])
                b, second_type = yield self.check(second, types[1])
                term = sugar.pair(a, first_type, b, second_type)
                found = applied(sugar.PRODUCT, first_type, second_type)
            case _:
                term, found = yield from self._infer(syntax)
        return term, self._convert(found, expected, syntax.span)

    def declaration(self, syntax: s.Declaration) -> Judgement:
        declared = None
        if syntax.annotation is not None:
            declared = yield self._context.check_kind(syntax.annotation, STAR)
        if not syntax.recursive:
            try:
                return (yield from self.check(syntax.value, declared))
            except ScopeError as error:
                if error.message == f"`{syntax.name}` is not defined":
                    error.hint = "a recursive definition needs `rec`"
                raise
        if declared is None:
            hint = f"write `rec {syntax.name} : T = ...`"
            raise TypeCheckError("a recursive definition needs its type", syntax.span, hint)
        function, _ = yield self._lambda(syntax, declared, syntax.value, declared)
        library = Library(self._context.workspace, "`rec`", syntax.span)
        any_type = TypeVariable("T", STAR)
        library.verify(
            library.term("fix"), Forall(any_type, Arrow(Arrow(any_type, any_type), any_type))
        )
        return call(library.term("fix"), declared, function), declared

    def _infer(self, syntax: Syntax) -> Judgement:
        context = self._context
        match syntax:
            case s.Name(span, name):
                if self._is_projection(syntax):
                    hint = f"write `{name} p`, with no types"
                    raise ScopeError(f"`{name}` must be applied to a pair", span, hint)
                if isinstance(named := context.look_up(name, span), Definition):
                    return named.term, named.term.type
                assert isinstance(named, Variable)
                its_type, binder = self._types[named]
                if (uses := context.workspace.local_uses) is not None:
                    uses.append(LocalUse(span, binder, partial(context.printer().brief, its_type)))
                return named, its_type
            case s.Application(_, _, s.Quote(span, body)) if s.is_type(body):
                hint = "write `f T`; `[e]` is the quotation of a term"
                raise TypeCheckError("a type argument takes no square brackets", span, hint)
            case s.Application(_, function, argument, False) if s.is_type(argument):
                term, found = yield self.check(function)
                if not isinstance(quantified := evaluate(found), Forall):
                    raise self._misapplied("a type", found, function, argument)
                instance = yield context.check_kind(argument, quantified.variable.kind)
                return TypeApply(term, instance), quantified.instantiate(instance)
            case s.Application(_, s.Name(_, name) as head, subject) if self._is_projection(head):
                term, found = yield self.check(subject)
                if (types := sugar.factors(found)) is None:
                    raise self._error(f"`{name}` needs a pair", subject.span, found=found)
                position = sugar.PROJECTIONS.index(name)
                return sugar.projection(position, term, types), types[position]
            case s.Application(_, function, argument, False):
                term, found = yield self.check(function)
                if not isinstance(arrow := evaluate(found), Arrow):
                    raise self._misapplied("a term", found, function, argument)
                operand, _ = yield self.check(argument, arrow.domain)
                return Apply(term, operand), arrow.range
            case s.Folding(_, folds, generator_syntax, index_syntax, body):
                generator = yield context.check_kind(generator_syntax, GENERATOR)
                index = yield context.check_kind(index_syntax, STAR)
                before, after = isomorphism_types(folds, generator, index)
                term, _ = yield self.check(body, before)
                return (Fold if folds else Unfold)(generator, index, term), after
            case s.Composition(_, outer, inner, False):
                f, second = yield self._function(outer)
                g, first = yield self._function(inner)
                self._convert(first, Arrow(first.domain, second.domain), inner.span)
                x = Variable("x")
                composed = Lambda(x, first.domain, Apply(f, Apply(g, x)))
                return composed, Arrow(first.domain, second.range)
            case s.Number(span, value):
                naturals = Library(context.workspace, "a numeral", span).naturals()
                return sugar.Numeral(value, naturals), naturals.type
            case s.Quote(span, body):
                closed = Context(context.workspace, outside_quotation=context)
                term, found = yield Checker(closed, self._runs).check(body)
                closed.default_kinds()
                quotation = quote(term, found, Library(context.workspace, "a quotation", span))
                return quotation, quotation.type
        hint = ":kind shows the kind of a type"
        if isinstance(syntax, s.TypeFunction):
            hint = f"a term that takes a type starts `/\\{syntax.name}`"
        raise TypeCheckError("expected a term, but this is a type", syntax.span, hint)

    def _abstraction(self, syntax: s.Abstraction, expected: Type | None) -> Judgement:
        span, name, annotation, body = syntax
        arrow = expected and evaluate(expected)
        if annotation is not None:
            domain = yield self._context.check_kind(annotation, STAR)
            if not isinstance(arrow, Arrow):
                term, result = yield self._lambda(syntax, domain, body, None)
                return term, self._convert(Arrow(domain, result), expected, span)
            self._convert(domain, arrow.domain, annotation.span, f"`{name}` has the wrong type")
        elif isinstance(arrow, Arrow):
            domain = arrow.domain
        elif expected is None:
            hint = f"write `\\{name}:T.`, or give the whole definition a type"
            raise TypeCheckError(f"cannot infer the type of `{name}`", span, hint)
        else:
            raise self._error("a function is not expected here", span, expected=expected)
        term, _ = yield self._lambda(syntax, domain, body, arrow.range)
        return term, expected or arrow

    def _lambda(
        self, binder: s.Declaration | s.Abstraction, domain: Type, body: Syntax, result: Type | None
    ) -> Judgement:
        """An abstraction, and the type of its body."""
        with self._context.binding(variable := Variable(binder.name)):
            self._types[variable] = domain, binder.span
            term, found = yield self.check(body, result)
        return Lambda(variable, domain, term), found

    def _type_abstraction(self, syntax: s.TypeAbstraction, expected: Type | None) -> Judgement:
        span, name, kind, body = syntax
        context, result = self._context, None
        if expected is None:
            variable = TypeVariable(name, context.kind_or_unknown(kind))
        elif isinstance(quantified := evaluate(expected), Forall):
            variable = TypeVariable(name, quantified.variable.kind)
            context.require_kind(kind or variable.kind, variable.kind, span)
            result = quantified.instantiate(variable)
        else:
            raise self._error("a type abstraction is not expected here", span, expected=expected)
        with context.binding(variable):
            term, found = yield self.check(body, result)
        return TypeLambda(variable, term), expected or Forall(variable, found)

    def _function(self, syntax: Syntax) -> Rec[tuple[Term, Arrow]]:
        term, found = yield self.check(syntax)
        if not isinstance(arrow := evaluate(found), Arrow):
            raise self._error("only functions can be composed", syntax.span, found=found)
        return term, arrow

    def _is_projection(self, syntax: s.Name) -> bool:
        span, name = syntax
        return name in sugar.PROJECTIONS and self._context.find(name, span) is None

    def _normal_form(self, term: Term, span: Span) -> Term:
        workspace = self._context.workspace
        try:
            return normal_form(term, workspace.settings.cutoff, naturals_of_prelude(workspace))
        except EndlessError as endless:
            raise LimitError(endless.message, span, endless.hint) from None

    def _convert(
        self,
        found: Type,
        expected: Type | None,
        span: Span,
        complaint: str = "this term has the wrong type",
    ) -> Type:
        if expected is None or equivalent(found, expected):
            return expected or found
        raise self._error(complaint, span, expected=expected, found=found)

    def _misapplied(
        self, given: str, found: Type, function: Syntax, argument: Syntax
    ) -> TypeCheckError:
        wanted = {Arrow: "a term", Forall: "a type"}.get(type(evaluate(found)))
        if wanted is None:
            message = f"this term cannot be applied to {given}, since it is not a function"
            return self._error(message, function.span, found=found)
        message = f"expected {wanted} as the argument, but this is {given}"
        return self._error(message, argument.span, function=found)

    def _error(self, message: str, span: Span, **types: Type) -> TypeCheckError:
        printer = self._context.printer()
        lines = [f"{label + ':':9} {printer.brief(each)}" for label, each in types.items()]
        return TypeCheckError(message, span, "\n".join(lines))
