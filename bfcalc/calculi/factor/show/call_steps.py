"""Rules for traces in which a call of a function is one step (Lemmas 4.1 and 4.2):

    (p -> s | r) u  ->  σ s     if matching u against p gives σ
    (p -> s | r) u  ->  r u     if it fails

Names stay folded until something has to look inside them. If the function's body is a match on its
parameters, choosing the case is part of the same step.
"""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from functools import partial
from typing import NamedTuple

from bfcalc.calculi.factor.bindings import Definition
from bfcalc.calculi.factor.combinators import IDENTITY, Translator
from bfcalc.calculi.factor.reduce import (
    Contraction,
    Operand,
    operator_rules,
)
from bfcalc.calculi.factor.terms import (
    NO_MATCH,
    App,
    Case,
    Function,
    K,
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

_ANY = Var("_")  # the pattern by which a rule names a default
_MOST_ARGUMENTS = 50  # in one step; it keeps the search along a long application linear

# `cond`, `true` and `false` only give one of their arguments, so a call of one is a single step.
# A key is such a combinator with its number of arguments, and the value says which it gives.
_SELECTORS = {(IDENTITY.digest, 1): 0, (K.digest, 2): 0, (K(IDENTITY).digest, 2): 1}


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
    """Rules for `reduce.reductions`. `show` writes a pattern, for the name of a step."""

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
            if isinstance(head, Named) and (selector := (head.digest, term.count)) in _SELECTORS:
                return Contraction(head.name, arguments(term)[_SELECTORS[selector]])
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
        call = _CallEntry(term)
        body = call.enter(function)
        if isinstance(body, Operand):
            return [body]
        if call.unused:
            return []
        # A function that still awaits arguments reads better folded.
        if isinstance(body, Function) and isinstance(term.head, Named) and not inspected:
            return []
        words = [term.head.name] if isinstance(term.head, Named) else []
        words += [f"case {self._show(pattern)}" for pattern in call.chosen]
        words += ["no case matches"] * call.has_failed
        return Contraction(", ".join(words) or "beta", substitute(body, call.values))


class _Subject(NamedTuple):
    """A term to be matched. If it is a part of the call, `path` leads to it, as in `_replace`."""

    term: Term
    path: str | None = None

    def part(self, turn: str) -> _Subject:
        assert isinstance(self.term, App)
        term = self.term.left if turn == "l" else self.term.right
        return _Subject(term, None if self.path is None else self.path + turn)


class _CallEntry:
    """Follows one call into the function's body, as far as its arguments decide the way.

    Given `let f x = match x with Some y -> y`, the call `f (Some 1)` binds x, goes on into the
    match, and binds y. In `f (g 1)` the match needs the value of x, so `g 1` is reduced first,
    where it stands.
    """

    def __init__(self, term: Term) -> None:
        self._term = term
        self._bound: dict[Term, _Subject] = {}
        self.unused = [  # the arguments, last first
            _Subject(argument, "l" * index + "r")
            for index, argument in enumerate(reversed(arguments(term)))
        ]
        self.chosen: list[Term] = []  # the pattern of each case that was taken
        self.has_failed = False

    @property
    def values(self) -> Substitution:
        return {variable: subject.term for variable, subject in self._bound.items()}

    def enter(self, body: Term) -> Term | Operand:
        """The part of the body that the call comes to, or the operand that it is waiting for."""
        is_plain_beta = _is_lambda(self._term.head)
        while True:
            if isinstance(body, Function) and self.unused:
                outcome = self._choose(body, self.unused.pop())
            elif is_plain_beta or not _is_entered(body):
                return body
            else:
                outcome = self._apply(body)
            if not isinstance(outcome, _Subject):
                body = outcome
            elif outcome.path is None:  # the body computes what it matches, as `match g x` does
                return body
            else:
                return Operand(outcome.term, partial(_replace, self._term, outcome.path))

    def _apply(self, body: Term) -> Term | _Subject:
        """Takes a `let` or a match in the function's body."""
        assert isinstance(body, App) and isinstance(body.left, Function)
        function, value = body.left, body.right
        if function.is_let and _keeps_name(value):
            value = _under_name(function.cases[0].pattern, substitute(value, self.values))
        return self._choose(function, _Subject(value))

    def _choose(self, function: Function, subject: _Subject) -> Term | _Subject:
        """The body of the case that matches, or the part that must be evaluated to tell."""
        for pattern, body in function.cases:
            outcome = self._match(pattern, subject)
            if isinstance(outcome, _Subject):
                return outcome
            if outcome:
                self.chosen += [] if _is_lambda(function) else [pattern]
                return body
        assert function.default is not None
        self.has_failed = function.default is NO_MATCH
        self.chosen += [] if self.has_failed or isinstance(function.default, Function) else [_ANY]
        unmatched = Var("v")
        self._match(unmatched, subject)
        return function.default(unmatched)

    def _match(self, pattern: Term, whole: _Subject) -> bool | _Subject:
        """Whether the pattern matches, or else the part that must be evaluated to tell."""
        found: dict[Term, _Subject] = {}
        pending = [(pattern, whole)]
        while pending:
            pattern, subject = pending.pop()
            subject = self._bound.get(subject.term, subject)
            value = subject.term
            if isinstance(pattern, Var):
                found[pattern] = _Subject(substitute(value, self.values)) if value.free else subject
            elif not is_factorable(value) or is_failure(value):
                return subject
            elif isinstance(pattern, App) and isinstance(value, App):
                pending += (pattern.right, subject.part("r")), (pattern.left, subject.part("l"))
            elif pattern is not value:
                return False
        self._bound |= found
        return True


def is_failure(term: Term) -> bool:
    """Whether it is `NoMatch v`, which is what a failed match gives."""
    return term.head is NO_MATCH and term.count > 0


def _is_entered(body: Term) -> bool:
    """Whether the step of a call goes on into this body, so that its cases are never displayed.

    It enters a match, and a `let` that defines a function or has a match under it.
    """
    while isinstance(body, App) and isinstance(body.left, Function):
        if not body.left.is_let or _keeps_name(body.right):
            return True
        body = body.left.cases[0].body
    return False


def equations(members: Sequence[Definition]) -> list[tuple[Term, Term]]:
    """For each member of a `let rec ... and`, the variable by which the others call it, and its
    right side. They are taken out of the tuple that surface/groups.py makes of the equations."""
    term = members[0].term.term
    while isinstance(term, App):
        term = term.right
    assert isinstance(term, Named) and isinstance(term.term, App)
    knot = term.term.right
    assert isinstance(knot, Function)
    term = knot.cases[0].body
    variables, sides = [], []
    for _ in members:
        assert isinstance(term, App) and isinstance(term.left, Function)
        variable, term = term.left.cases[0]
        variables.append(variable)
    for _ in members[:-1]:
        side, term = arguments(term)
        sides.append(side)
    return list(zip(variables, [*sides, term], strict=True))


def _in_terms_of_siblings(member: Definition) -> Term:
    """The right side of one equation of a `let rec ... and`, with names for all its members."""
    siblings, found = member.siblings, equations(member.siblings)
    names: Substitution = {var: each.term for each, (var, _) in zip(siblings, found, strict=True)}
    return substitute(found[siblings.index(member)][1], names)


def _is_lambda(term: Term) -> bool:
    return isinstance(term, Function) and isinstance(term.cases[0].pattern, Var)


def _let(scope: Function, value: Term) -> Term:
    variable, body = scope.cases[0]
    return substitute(body, {variable: _under_name(variable, value)})


def _keeps_name(value: Term) -> bool:
    """A local function or recursive value is shown by its name, as a definition is."""
    return isinstance(value, Function) or value.head is Y


def _under_name(variable: Term, value: Term) -> Term:
    assert isinstance(variable, Var)
    return Named(variable.name, value) if _keeps_name(value) else value


def _replace(term: Term, path: str, new: Term) -> Term:
    """Puts `new` at a path in the term, where "l" leads to a function and "r" to its argument."""
    parents = []
    for turn in path:
        assert isinstance(term, App)
        parents.append((term, turn))
        term = term.left if turn == "l" else term.right
    for parent, turn in reversed(parents):
        new = App(new, parent.right) if turn == "l" else App(parent.left, new)
    return new
