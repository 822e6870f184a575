"""Rules for traces in which a call of a function is one step (Lemmas 4.1 and 4.2):

    (p -> s | r) u  ->  σ s     if matching u against p gives σ
    (p -> s | r) u  ->  r u     if it fails

Names stay folded until something has to look inside them.
"""

from __future__ import annotations

from collections.abc import Callable, Mapping
from functools import partial

from bfcalc.calculi.factor.bindings import Definition
from bfcalc.calculi.factor.combinators import Translator
from bfcalc.calculi.factor.reduce import (
    Context,
    Contraction,
    Operand,
    around_argument,
    operator_rules,
)
from bfcalc.calculi.factor.terms import (
    App,
    Case,
    Function,
    Named,
    Quote,
    Term,
    Var,
    Y,
    arguments,
    is_factorable,
)
from bfcalc.core.recursion import Rec, unwind
from bfcalc.core.workspace import Binding

Substitution = dict[Term, Term]

_MOST_ARGUMENTS = 50  # in one step; it keeps the search along a long application linear


def substitute(term: Term, values: Substitution) -> Term:
    """The term with values in place of variables.

    Quotations are written out too, so that patterns can take them apart. The printer folds them.
    """
    done = dict(values)

    def walk(each: Term) -> Rec[Term]:
        if each.is_combinator or each in done:
            return done.get(each, each)
        result = each
        if isinstance(each, App):
            result = App((yield walk(each.left)), (yield walk(each.right)))
        elif isinstance(each, Quote):
            result = yield walk(each.quotation)
        elif isinstance(each, Function) and not each.free.isdisjoint(values):
            cases = []
            for pattern, body in each.cases:
                cases.append(Case(pattern, (yield walk(body))))
            default = each.default and (yield walk(each.default))
            result = Function(tuple(cases), default, each.is_let)
            result.origin = each.origin
            # A large default is translated differently from a small one, and substitution can make
            # it large. So this substitutes into the old combinator, and does not translate again.
            result.combinator = yield walk((yield Translator().translate(each)))
        done[each] = result
        return result

    return unwind(walk(term))


class CallRules:
    def __init__(self, show: Callable[[Term], str], scope: Mapping[str, Binding]) -> None:
        self._show = show
        self._scope = scope
        self._meanings: dict[Named, Term] = {}

    def __call__(self, term: Term, inspected: bool) -> Contraction | list[Operand]:
        head = term.head
        meaning = self._meaning(head) if isinstance(head, Named) else head
        if not isinstance(meaning, Function):
            if term is head and not isinstance(head, Named | Quote):
                return []
            if term is head:
                name = head.name if isinstance(head, Named) else "quotation"
                return Contraction(f"definition of {name}", substitute(meaning, {}))
            return operator_rules(term)
        if term is head:
            if not inspected:
                return []
            rule = f"definition of {head.name}" if isinstance(head, Named) else "desugaring"
            source = head.term if isinstance(head, Named) else head
            return Contraction(rule, unwind(Translator().translate(source)))
        if meaning.is_let and isinstance(term, App) and term.count == 1:
            return Contraction("let", _let(meaning, term.right))
        return self._call(term, meaning, inspected)

    def _meaning(self, named: Named) -> Term:
        """What a name stands for, with no `Y` or `let` at the top: `Y (f -> t)` is `t`, with the
        name itself for `f`."""
        if named not in self._meanings:
            definition, term = self._scope.get(named.name), named.term
            if isinstance(definition, Definition) and definition.term is named:
                term = _in_terms_of_siblings(definition) if definition.siblings else term
            while isinstance(term, App):
                if term.left is Y and _is_lambda(term.right):
                    assert isinstance(term.right, Function)
                    variable, body = term.right.cases[0]
                    term = substitute(body, {variable: named})
                elif isinstance(term.left, Function) and term.left.is_let:
                    term = _let(term.left, term.right)
                else:
                    break
            self._meanings[named] = term
        return self._meanings[named]

    def _call(self, term: Term, function: Term, inspected: bool) -> Contraction | list[Operand]:
        """The step that uses up exactly the term's arguments, if there is one."""
        if term.count > _MOST_ARGUMENTS:
            return []
        patterns: list[Term] = []
        values: Substitution = {}
        for index, argument in enumerate(arguments(term)):
            if not isinstance(function, Function):
                return []
            for pattern, body in function.cases:
                outcome = _match(pattern, argument, values, around_argument(term, index))
                if isinstance(outcome, Operand):
                    return [outcome]
                if outcome:
                    patterns += [] if _is_lambda(function) else [pattern]
                    function = body
                    break
            else:
                assert function.default is not None
                patterns.append(Var("_"))
                function = function.default(argument)
        # A function that still awaits arguments reads better folded.
        if isinstance(function, Function) and isinstance(term.head, Named) and not inspected:
            return []
        words = [term.head.name] if isinstance(term.head, Named) else []
        words += [f"case {self._show(pattern)}" for pattern in patterns]
        return Contraction(", ".join(words) or "beta", substitute(function, values))


def _in_terms_of_siblings(member: Definition) -> Term:
    """The right side of one equation of a `let rec ... and`, with names for all its members.

    It is taken out of the tuple that surface/groups.py makes of the equations.
    """
    term = member.term.term
    while isinstance(term, App):
        term = term.right
    assert isinstance(term, Named) and isinstance(term.term, App)
    knot = term.term.right
    assert isinstance(knot, Function)
    term = knot.cases[0].body
    names: Substitution = {}
    for sibling in member.siblings:
        assert isinstance(term, App) and isinstance(term.left, Function)
        variable, term = term.left.cases[0]
        names[variable] = sibling.term
    for sibling in member.siblings[:-1]:
        first, term = arguments(term)
        if sibling is member:
            return substitute(first, names)
    return substitute(term, names)


def _is_lambda(term: Term) -> bool:
    return isinstance(term, Function) and isinstance(term.cases[0].pattern, Var)


def _let(scope: Function, value: Term) -> Term:
    variable, body = scope.cases[0]
    assert isinstance(variable, Var)
    keeps_name = isinstance(value, Function) or value.head is Y
    return substitute(body, {variable: Named(variable.name, value) if keeps_name else value})


def _match(pattern: Term, whole: Term, bound: Substitution, context: Context) -> bool | Operand:
    """Whether the value matches, or else the part of it that must be evaluated to tell."""
    pending = [(pattern, whole, "")]
    while pending:
        pattern, value, path = pending.pop()
        if isinstance(pattern, Var):
            bound[pattern] = value
        elif not is_factorable(value):
            return Operand(value, partial(_replace, context, whole, path))
        elif isinstance(pattern, App) and isinstance(value, App):
            pending.append((pattern.right, value.right, path + "r"))
            pending.append((pattern.left, value.left, path + "l"))
        elif pattern is not value:
            return False
    return True


def _replace(context: Context, term: Term, path: str, new: Term) -> Term:
    """Puts `new` at a path in the term, where "l" leads to a function and "r" to its argument."""
    parents = []
    for turn in path:
        assert isinstance(term, App)
        parents.append((term, turn))
        term = term.left if turn == "l" else term.right
    for parent, turn in reversed(parents):
        new = App(new, parent.right) if turn == "l" else App(parent.left, new)
    return context(new)
