"""`--optimise`: smaller combinators than the paper's rules give.

They compute the same results, but F and quotation can see the difference. There are three rules.

1. A `let` whose variable occurs at most once is inlined:

       let x = u in t   =  [u/x] t

   No work is repeated, even if x is inside a function of t. That function's variable cannot occur
   in u, so abstraction keeps u in one piece, which all the calls share.

2. Section 4.2 factorises the argument afresh for each compound pattern. Neighbouring cases are
   merged, so that one F serves them all. The same parts of a value are tested in the same order:

       p1 q1 -> s1 | p2 q2 -> s2 | r
           =  S (S F r) (K (p1 -> (q1 -> s1 | r' p1) | p2 -> (q2 -> s2 | r' p2) | r'))

   As in combinators.py, r' is S (K r): it puts the two halves back together, and passes them to r.

3. If r is I, then r' is just I.
"""

from __future__ import annotations

from bfcalc.calculi.factor.combinators import IDENTITY, LARGEST_COPIED_DEFAULT, Translator
from bfcalc.calculi.factor.equality import same
from bfcalc.calculi.factor.terms import (
    NO_MATCH,
    App,
    Case,
    F,
    Function,
    K,
    Named,
    Origin,
    Quote,
    S,
    Term,
    Var,
)
from bfcalc.core.recursion import Rec, unwind

_MANY = 2  # a variable with this many uses is not inlined, so counting can stop here
_LONGEST_RUN = 64  # of cases that are merged; finding a run takes time quadratic in its length


def optimise_if(wanted: bool, term: Term) -> Term:
    return unwind(_Optimiser().term(term)) if wanted else term


class _Optimiser:
    def __init__(self) -> None:
        self._build = Translator()
        self._done: dict[Term, Term] = {}  # what each part became, and each inlined variable too

    def term(self, term: Term) -> Rec[Term]:
        if not term.is_combinator and term not in self._done:
            self._done[term] = yield from self._rewrite(term)
        return self._done.get(term, term)

    def _rewrite(self, term: Term) -> Rec[Term]:
        if isinstance(term, Named) and term is not IDENTITY:
            if term.optimised is None:
                term.optimised = Named(term.name, (yield _Optimiser().term(term.term)))
            return term.optimised
        if isinstance(term, Quote):
            return (yield from self._build.quote((yield self.term(term.term))))
        if isinstance(term, App):
            right = yield self.term(term.right)
            if isinstance(term.left, Function) and term.left.is_let:
                x, body = term.left.cases[0]
                if _uses(x, body) < _MANY:
                    self._done[x] = right
                    inlined: Term = yield self.term(body)
                    return inlined
            return App((yield self.term(term.left)), right)
        if not isinstance(term, Function):
            return term
        cases = []
        for pattern, body in term.cases:
            cases.append(Case(pattern, (yield self.term(body))))
        if term.is_let:
            return (yield from self._build.function(tuple(cases), is_let=True))
        default = term.default and (yield self.term(term.default))
        return (yield from self._match(cases, default, term.origin))

    def _match(
        self, cases: list[Case], default: Term | None, origin: Origin | None = None
    ) -> Rec[Term]:
        """Builds a match from its last case back to its first.

        A *run* is a row of neighbouring cases that rule 2 can merge. Each run is built both ways,
        and the smaller is kept. Only a match that is not merged can say where it failed.
        """
        rest = default
        end = len(cases)
        while end:
            start = _start_of_run(cases, end)
            run = tuple(cases[start:end])
            separate = yield self._build.function(run, rest)
            separate.origin = origin if rest is NO_MATCH else None
            if isinstance(run[0].pattern, App):
                assert rest is not None
                rest = min(separate, (yield self._merged(run, rest)), key=lambda each: each.size)
            else:
                pattern, body = run[0]
                rest = IDENTITY if isinstance(pattern, Var) and body is pattern else separate
            end = start
        assert rest is not None
        return rest

    def _merged(self, run: tuple[Case, ...], r: Term) -> Rec[Term]:
        """Rule 2, for the run with the default r. Neighbours with one left half share its test."""
        if r.size > LARGEST_COPIED_DEFAULT:  # the rule copies r, so a large one gets a name
            d = Var("d")
            return App((yield self._build.function((Case(d, (yield self._merged(run, d))),))), r)
        rebuild = r if r is IDENTITY else S(K(r))
        groups: list[tuple[Term, list[Case]]] = []
        for pattern, body in run:
            assert isinstance(pattern, App)
            if not (groups and pattern.left.is_combinator and same(pattern.left, groups[-1][0])):
                groups.append((pattern.left, []))
            groups[-1][1].append(Case(pattern.right, body))
        by_left = []
        for left, by_right in groups:
            otherwise = left if r is IDENTITY else rebuild(left)
            by_left.append(Case(left, (yield self._match(*_reachable(by_right, otherwise)))))
        return S(S(F, r), K((yield self._match(*_reachable(by_left, rebuild)))))


def _reachable(cases: list[Case], default: Term) -> tuple[list[Case], Term | None]:
    """A variable pattern matches everything, so the cases after it and the default are dropped."""
    for count, case in enumerate(cases, 1):
        if isinstance(case.pattern, Var):
            return cases[:count], None
    return cases, default


def _start_of_run(cases: list[Case], end: int) -> int:
    """The index of the first case of the longest run that ends just before `end`.

    Suppose that a value matches the left half of a pattern, but not the right. The merged form then
    tries only the next cases that have the very same left half, and after those the default. So a
    case can join the run only if no other case in it could match such a value. For example,
    `Succ Zero -> a | x y -> b` is no run: merged, it would send `Succ 1` past b to the default.
    """
    start = end - 1
    while start > 0 and end - start < _LONGEST_RUN:
        earlier, later = cases[start - 1].pattern, [each.pattern for each in cases[start:end]]
        if not isinstance(earlier, App) or not isinstance(later[0], App):
            break
        lefts = [each.left for each in later if isinstance(each, App)]
        while lefts and earlier.left.is_combinator and same(earlier.left, lefts[0]):
            lefts.pop(0)
        if not isinstance(earlier.right, Var) and any(_overlap(earlier.left, p) for p in lefts):
            break
        start -= 1
    return start


def _overlap(one: Term, other: Term) -> bool:
    """Whether some value matches both patterns."""
    pending = [(one, other)]
    while pending:
        p, q = pending.pop()
        if isinstance(p, App) and isinstance(q, App):
            pending += [(p.right, q.right), (p.left, q.left)]
        elif not (p is q or isinstance(p, Var) or isinstance(q, Var)):
            return False
    return True


def _uses(x: Term, term: Term) -> int:
    """How often x occurs in the term, counted up to `_MANY`.

    A use inside a quotation counts as many, since `'x` leaves x alone but `'u` would block u.
    """
    count, pending = 0, [term]
    while pending and count < _MANY:
        each = pending.pop()
        if x not in each.free:
            continue
        if isinstance(each, App):
            pending += (each.left, each.right)
        elif isinstance(each, Function):
            pending += each.bodies
        else:
            count += _MANY if isinstance(each, Quote) else 1
    return count
