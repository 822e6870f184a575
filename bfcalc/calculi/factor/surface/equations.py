"""Resolves what follows a `let`: one equation, several that are recursive, or a pattern."""

from __future__ import annotations

from collections.abc import Callable, Sequence

from bfcalc.calculi.factor.surface import groups, literals, misreadings, tree
from bfcalc.calculi.factor.surface.annotations import Annotations
from bfcalc.calculi.factor.surface.functions import Functions
from bfcalc.calculi.factor.surface.groups import Group, Member
from bfcalc.calculi.factor.surface.guards import Alternative
from bfcalc.calculi.factor.surface.hints import HINTS
from bfcalc.calculi.factor.surface.operators import OPERATORS
from bfcalc.calculi.factor.surface.scoping import WILDCARD, Scope, check_definable
from bfcalc.calculi.factor.surface.self_calls import missing_rec
from bfcalc.calculi.factor.surface.syntax import Annotated, Apply, Leaf, Recursive, Syntax
from bfcalc.calculi.factor.terms import Var
from bfcalc.core.errors import ParseError, ScopeError
from bfcalc.core.recursion import Rec
from bfcalc.core.spans import Span, between

# Resolves a term, given the type that it is annotated with, if any.
Resolve = Callable[[tree.Expression, tree.WrittenType | None], Rec[Syntax]]


class Equations:
    def __init__(
        self, scope: Scope, annotations: Annotations, functions: Functions, term: Resolve
    ) -> None:
        self._scope = scope
        self._annotations = annotations
        self._functions = functions
        self._term = term

    def group(self, binding: tree.Binding) -> Rec[Group]:
        if isinstance(binding, tree.Destructuring):
            return self._destructured(binding)
        if isinstance(binding, tree.Equation):
            return self._single(binding.span, binding, is_recursive=False)
        if len(binding.equations) == 1:
            return self._single(binding.span, binding.equations[0], is_recursive=True)
        return self._mutual(binding.span, binding.equations)

    def _single(self, span: Span, equation: tree.Equation, is_recursive: bool) -> Rec[Group]:
        name = self._name_defined(equation)
        if is_recursive:
            value = yield self._as_declared(equation, self._recursive(span, name, equation))
        else:
            declared = self._as_declared(equation, self._value(equation))
            value, uses = yield from self._scope.defining(name, declared)
            if uses and (call := missing_rec(value, uses, self._scope.workspace)):
                message = f"this is the earlier `{name}`, not the one being defined"
                self._scope.warn(message, call.span, HINTS["let f = f"].format(name=name))
        return Group([Member(Var(name), equation.name.span)], value)

    def _recursive(self, span: Span, name: str, equation: tree.Equation) -> Rec[Syntax]:
        own = Var(name)
        return Recursive(span, own, (yield self._scope.binding([own], self._value(equation))))

    def _mutual(self, span: Span, equations: Sequence[tree.Equation]) -> Rec[Group]:
        """`rec f = s and g = t` is one recursive tuple, as groups.py shows."""
        names, own = self._scope.top_level, [Var(self._name_defined(each)) for each in equations]
        members: dict[str, Member] = {}
        values = []
        self._scope.bind(own)
        for var, equation in zip(own, equations, strict=True):
            if var.name in members:
                raise ScopeError(f"`{var.name}` is defined twice", equation.name.span)
            value = yield self._as_declared(equation, self._value(equation))
            claim = value if equation.annotation and isinstance(value, Annotated) else None
            members[var.name] = Member(var, equation.name.span, claim, value)
            values.append(value)
        self._scope.unbind(own)
        inner = Group([*members.values()], literals.tuple_syntax(span, values, names, groups.SUGAR))
        whole = Var(inner.name)
        body = groups.unpacked(span, inner.members, whole, inner.value, names)
        outer = [member._replace(var=Var(name)) for name, member in members.items()]
        return Group(outer, Recursive(span, whole, body))

    def _destructured(self, binding: tree.Destructuring) -> Rec[Group]:
        """`p = t` defines the variables of p, as the parts of `(p -> (x, y, ...)) t`."""
        span, subject = binding.span, (yield self._term(binding.value, None))
        reader = self._functions.pattern(binding.pattern)
        pattern = reader.pattern
        self._scope.used.update(reader.bound())  # by whatever follows the definition
        misreadings.check_spelling([reader], self._scope, is_match=False)
        named = [(var, place) for var, place in reader.variables.values() if var.name != WILDCARD]
        if not named:
            raise ParseError("this pattern has no variable to define", pattern.span)
        leaves: list[Syntax] = [Leaf(place, var) for var, place in named]
        parts = literals.tuple_syntax(span, leaves, self._scope.top_level, groups.SUGAR)
        function = self._functions.match(span, [Alternative(pattern, None, parts)])
        members = [Member(Var(var.name), place) for var, place in named]
        return Group(members, Apply(span, function, subject))

    def _name_defined(self, equation: tree.Equation) -> str:
        if isinstance(equation.name, tree.OperatorName):
            symbol = equation.name.symbol
            if symbol.text == "::":
                raise ScopeError("`::` is also a pattern, and cannot be redefined", symbol)
            return OPERATORS[symbol.text].name
        name = check_definable(equation.name.span)
        if equation.parameters and self._scope.top_level.is_constructor(name):
            head = between(equation.name.span, equation.parameters[-1].span)
            hint = HINTS["let Some x ="].format(name=name)
            self._scope.warn(f"this defines a function named `{name}`", head, hint)
        return name

    def _value(self, equation: tree.Equation) -> Rec[Syntax]:
        _, name, parameters, annotation, value = equation
        functions, body = self._functions, self._term(value, annotation)
        if parameters and annotation and not equation.is_marked_untyped:
            # After parameters, as in `let f x : Nat = ...`, the annotation is the result's type.
            body = self._annotations.annotated(annotation, body, generalise=False)
        outer, functions.owner = functions.owner, name.span.text
        syntax: Syntax = yield functions.curried(name.span, parameters, body, is_equation=True)
        functions.owner = outer
        return syntax

    def _as_declared(self, equation: tree.Equation, value: Rec[Syntax]) -> Rec[Syntax]:
        """The value with its annotation, if that is the type of the whole and not of a result."""
        if equation.parameters or equation.annotation is None or equation.is_marked_untyped:
            return value
        return self._annotations.annotated(equation.annotation, value)
