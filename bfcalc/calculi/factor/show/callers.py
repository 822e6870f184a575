"""Finds which of the user's definitions led to a failed match, by running the term again.

The machine keeps no call stack, and under lazy evaluation the order of demands would say little:
in `f x = head x + 1`, it is `+` that asks for the head. So the second run is of a rewritten term,
in which each definition that can reach the match is told who uses it:

    let f x = head x + 1      becomes     let f callers x = head (InF callers) x + 1
    let head (x :: _) = x     becomes     let head callers = x :: _ -> x | _ -> NoMatch (At callers)

The run then fails with the callers, innermost first. Recursion adds none, since it goes through Y
and not through a name. Every other definition is left as it is, and so is whatever is quoted.
"""

from __future__ import annotations

from bfcalc.calculi.factor.bindings import Definition
from bfcalc.calculi.factor.combinators import Translator
from bfcalc.calculi.factor.machine.evaluate import Evaluation, MatchFailure
from bfcalc.calculi.factor.show.call_steps import equations
from bfcalc.calculi.factor.terms import (
    NO_MATCH,
    App,
    Case,
    Constructor,
    Function,
    K,
    Named,
    Origin,
    Repeated,
    Term,
    Var,
)
from bfcalc.core.errors import BfcalcError
from bfcalc.core.libraries import is_shipped
from bfcalc.core.limits import MEGABYTE, Budget, current_budget
from bfcalc.core.recursion import Rec, unwind
from bfcalc.core.workspace import Workspace

MOST_SECONDS = 2.0  # for the second run

_AT = Constructor("At")
_TOP = Constructor("Top")  # the statement itself, which has no callers


def callers(
    term: Term, culprit: Origin | None, on_purpose: bool, workspace: Workspace
) -> list[Named] | None:
    """The user's definitions on the way to the failure, or None if the run takes too long.

    The failure is that of the match at `culprit`, or else one that the program wrote `on_purpose`.
    If it is neither, as under `--optimise`, then every match is watched.
    """
    outer = current_budget()
    rewriter = _Rewriter(culprit, on_purpose, _mutual_functions(workspace))
    try:
        with Budget(None, MOST_SECONDS, outer.max_bytes // MEGABYTE, lambda _: outer.poll()):
            rewritten = unwind(rewriter.term(term, _TOP, {}))
            if not rewriter.has_marks:
                return []
            Evaluation(rewritten).normal_form(workspace.settings.cutoff)
    except MatchFailure as failure:
        return rewriter.read(failure.value)
    except BfcalcError:
        return None
    return []  # F can tell that a function was rewritten, so the second run may go another way


class _Rewriter:
    def __init__(self, culprit: Origin | None, on_purpose: bool, mutual: dict[Term, Named]) -> None:
        self._mutual = mutual
        self._culprit = culprit
        self._on_purpose = on_purpose
        self._build = Translator()
        self._definitions: dict[Named, Named | None] = {}  # None if it cannot reach the failure
        self._marks: dict[Term, Named] = {}  # the definition that each constructor `InF` stands for

    @property
    def has_marks(self) -> bool:
        """Whether any definition of the user's can reach the failure."""
        return any(self._definitions.get(each) for each in self._marks.values())

    def read(self, value: Term) -> list[Named]:
        """The definitions in `At (InF (InG Top))`."""
        found = []
        if isinstance(value, App) and value.left is _AT:
            while isinstance(value := value.right, App):
                found.append(self._marks[value.left])
        return list(dict.fromkeys(found))

    def term(self, term: Term, callers: Term, done: dict[Term, Term]) -> Rec[Term]:
        """The term with `callers` passed on. If nothing in it needs them, it is the same object."""
        if term not in done:
            done[term] = yield from self._rewritten(term, callers, done)
        return done[term]

    def _rewritten(self, term: Term, callers: Term, done: dict[Term, Term]) -> Rec[Term]:
        if term is NO_MATCH and self._culprit is None:
            return _failure(callers)
        if isinstance(term, Named):
            definition = yield from self._definition(term)
            return definition(callers) if definition else term
        if isinstance(term, App) and not isinstance(term, Repeated):
            left = yield self.term(term.left, callers, done)
            right = yield self.term(term.right, callers, done)
            return term if left is term.left and right is term.right else App(left, right)
        if not isinstance(term, Function):
            return term
        if term in self._mutual:
            callers, done = self._within(self._mutual[term], callers), {}
        cases = []
        for pattern, body in term.cases:
            cases.append(Case(pattern, (yield self.term(body, callers, done))))
        default = term.default
        if default is NO_MATCH:
            default = _failure(callers) if self._is_watched(term) else default
        elif default is not None:
            default = yield self.term(default, callers, done)
        if tuple(cases) == term.cases and default is term.default:
            return term
        return (yield from self._build.function(tuple(cases), default, term.is_let))

    def _is_watched(self, match: Function) -> bool:
        return match.origin == self._culprit if self._culprit else not self._on_purpose

    def _definition(self, named: Named) -> Rec[Named | None]:
        if named not in self._definitions:
            given = Var("callers")
            body = yield self.term(named.term, self._within(named, given), {})
            self._definitions[named] = None
            if body is not named.term:
                function = yield from self._build.function((Case(given, body),))
                self._definitions[named] = Named(named.name, function)
        return self._definitions[named]

    def _within(self, named: Named, callers: Term) -> Term:
        """What a definition passes on, given its own callers."""
        if not _is_users(named):
            return callers
        mark = Constructor(f"In {named.name}")
        self._marks[mark] = named
        return mark(callers)


def _mutual_functions(workspace: Workspace) -> dict[Term, Named]:
    """The definition of each function in a `let rec ... and`, where they call each other by Y."""
    definitions = [each for each in workspace.scope.values() if isinstance(each, Definition)]
    groups = {each.siblings[0]: each.siblings for each in definitions if each.siblings}
    return {
        side: member.term
        for members in groups.values()
        for member, (_, side) in zip(members, equations(members), strict=True)
    }


def _failure(callers: Term) -> Term:
    """`_ -> NoMatch (At callers)`"""
    return K(NO_MATCH(_AT(callers)))


def _is_users(named: Named) -> bool:
    """Whether the user wrote the definition, at the prompt, in a script or in a library."""
    return named.place is not None and not is_shipped(named.place.path)
