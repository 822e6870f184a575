"""What the compiler needs to know of a function before it looks at any one case.

A function captures its largest subterms that avoid its own variables. Those are the very terms
that abstraction puts under K, so calls share all the work that the combinator would share.
"""

from __future__ import annotations

from bfcalc.calculi.factor.machine.encoding import MOST_ARGUMENTS, MOST_FIELDS
from bfcalc.calculi.factor.machine.shortcuts import OPERATIONS, SOURCE, Shortcuts
from bfcalc.calculi.factor.terms import (
    UNBOUNDED,
    App,
    Atom,
    FreeVariable,
    Function,
    Named,
    Quote,
    Term,
    Var,
)
from bfcalc.core.recursion import Rec, unwind


class Captures:
    def __init__(self, shortcuts: Shortcuts) -> None:
        self._shortcuts = shortcuts
        self._captured: dict[Function, list[Term]] = {}
        self._nodes: dict[Function, int] = {}

    def of(self, function: Function) -> list[Term]:
        if function not in self._captured:
            unwind(self.find(function))
        return self._captured[function]

    def nodes(self, function: Function) -> int:
        """How large its source is, leaving out what it captures."""
        self.of(function)
        return self._nodes[function]

    def find(self, function: Function) -> Rec[list[Term]]:
        """The same as `of`, for a caller that is itself recursive."""
        if function in self._captured:
            return self._captured[function]
        found: dict[Term, object] = {}
        seen: set[Term] = set()
        nested = 0
        for pattern, body in function.cases:
            pending = [body]
            while pending:
                term = pending.pop()
                if term in seen or _is_literal(term):
                    continue
                seen.add(term)
                if term.free.isdisjoint(pattern.free):
                    found[term] = None
                elif isinstance(term, App):
                    pending.append(term.right)
                    term = term.left
                    while isinstance(term, App) and (yield from self._can_wait(term)):
                        pending.append(term.right)
                        term = term.left
                    pending.append(term)
                elif isinstance(term, Quote):
                    pending.append(term.quotation)
                elif isinstance(term, Function):
                    pending += yield self.find(term)
                    nested += self._nodes[term]
        if function.default is not None and not _is_literal(function.default):
            found[function.default] = None
        self._nodes[function] = len(seen) + len(function.cases) + nested
        self._captured[function] = captured = list(found)
        return captured

    def _can_wait(self, application: App) -> Rec[bool]:
        """Whether it does no work until it gets another argument, as `Cons x` does none.

        Capturing it would then share nothing, so its parts are captured instead.
        """
        function, given = application.head, set()
        if application.count == 1 and self._is_binary_shortcut(function):
            return True
        if application.count > MOST_FIELDS or not isinstance(function, Named):
            return application.count <= MOST_FIELDS and is_inert(function)
        function = function.term
        for _ in range(application.count):
            variable, function = abstraction(function) or (None, application)
            given.add(variable)
        if not isinstance(function, Function):
            return False
        captured = yield self.find(function)
        return all(isinstance(each, Var) or each.free.isdisjoint(given) for each in captured)

    def _is_binary_shortcut(self, function: Term) -> bool:
        """Under any name that it has been given, as `add` has that of `(+)`."""
        while (place := self._shortcuts.find(function)) is None and isinstance(function, Named):
            function = function.term
        return function is SOURCE if place is None else OPERATIONS[place].arity == 2


def _is_literal(term: Term) -> bool:
    """Code names an atom without capturing it, but the loader has to meet each free variable."""
    return isinstance(term, Atom) and not isinstance(term, FreeVariable)


def is_inert(term: Term) -> bool:
    return isinstance(term, Atom) and term.arity == UNBOUNDED


def abstraction(term: Term) -> tuple[Var, Term] | None:
    """The variable and the body, if the term is a function that does not look at its argument."""
    if isinstance(term, Function):
        pattern, body = term.cases[0]
        if isinstance(pattern, Var):
            return pattern, body
    return None


def arity(function: Function) -> int:
    """How many arguments it is written to take, going by the case that takes most."""
    level, count = {function}, 0
    while level and count < MOST_ARGUMENTS:
        level = {c.body for each in level for c in each.cases if isinstance(c.body, Function)}
        count += 1
    return count


def first_matched(function: Function, arguments: int) -> int | None:
    """Which of that many arguments the function evaluates before it does anything else."""
    term: Term = function
    for index in range(arguments):
        if parts := abstraction(term):
            term = parts[1]
        else:
            return index if isinstance(term, Function) else None
    return None


def is_used_at_most_once(variable: Term, body: Term) -> bool:
    """Whether the variable occurs at most once in the body."""
    uses, pending = 0, [body]
    while pending and uses < 2:
        term = pending.pop()
        if variable not in term.free:
            continue
        if isinstance(term, App):
            pending += (term.left, term.right)
        elif isinstance(term, Quote):
            pending.append(term.quotation)
        elif isinstance(term, Function):
            pending += term.bodies
        else:
            uses += 1
    return uses < 2
