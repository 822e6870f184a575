"""The rules for abstraction and extension in combinators.py, run backwards.

Applying a combinator to a variable undoes abstraction, and uses up one S or K at each step:

    I x = x        K t x = t        S r u x = (r x) (u x)

A case is recognised by its shape, where r' = S (K r):

    S (S (E O) (K s)) r                                   is  O -> s | r
    S (S F r) (K (y -> (p -> (q -> s | r' y) | r') y))    is  p q -> s | r
    (d -> p -> s | d) r                                   is  p -> s | r

Two shapes are not what abstraction would write: `S (K r) I` and `S (K r) (K u)` come back as `r`
and `K (r u)`. Where the very same combinator is wanted, `exact` leaves those as they are.
"""

from __future__ import annotations

from collections.abc import Callable
from typing import NamedTuple

from bfcalc.calculi.factor.combinators import Translator
from bfcalc.calculi.factor.equality import same
from bfcalc.calculi.factor.terms import (
    App,
    Atom,
    Case,
    Constructor,
    E,
    F,
    K,
    Operator,
    S,
    Term,
    Var,
    arguments,
)
from bfcalc.core.limits import tick
from bfcalc.core.recursion import Rec, unwind


class Extension(NamedTuple):
    """`pattern -> body | default`"""

    pattern: Term
    body: Term
    default: Term


def operands(term: Term, operator: Operator, count: int) -> list[Term]:
    """The arguments, if the term is that operator with so many of them. Otherwise none."""
    return arguments(term) if term.head is operator and term.count == count else []


def is_identity(term: Term) -> bool:
    return operands(term, S, 2) == [K, K]


def is_constant(term: Term) -> bool:
    return term.head is K and term.count == 1


def is_function(term: Term, exact: bool) -> bool:
    """Whether it can be written `x -> t`."""
    match operands(term, S, 2):
        case [r, u]:
            return not (exact and is_constant(r) and (is_constant(u) or is_identity(u)))
    return is_constant(term)


def applied(function: Term, argument: Term, exact: bool) -> Term:
    """The body of the function, with the argument for its variable. A case inside stays whole."""

    def body(term: Term) -> Rec[Term]:
        if not is_function(term, exact) or (term is not function and _default(term)):
            return App(term, argument)
        if is_identity(term):
            return argument
        if is_constant(term):
            return arguments(term)[0]
        r, u = arguments(term)
        return App((yield body(r)), (yield body(u)))

    return unwind(body(function))


def occurrences(function: Term) -> int:
    """How often `applied` uses the argument."""
    count, pending = 0, [function]
    while pending:
        tick()
        term = pending.pop()
        halves = operands(term, S, 2)
        if halves and not is_identity(term) and (term is function or not _default(term)):
            pending += halves
        elif not is_constant(term):
            count += 1
    return count


def _default(term: Term) -> Term | None:
    """The r of `S (S (E O) (K s)) r` or of `S (S F r) (K t)`, which are the shapes of a case."""
    if not (outer := operands(term, S, 2)) or not (inner := operands(outer[0], S, 2)):
        return None
    if inner[0] is F:
        return inner[1] if is_constant(outer[1]) else None
    atom = operands(inner[0], E, 1)
    is_test = atom and isinstance(atom[0], Operator | Constructor) and is_constant(inner[1])
    return outer[1] if is_test else None


def extension(term: Term, exact: bool, default: Term | None = None) -> Rec[Extension | None]:
    """The term as a case whose pattern can fail. If a default is given, it must have that one."""
    if not _is_let(term):
        return (yield from _test(term, exact, default))
    function, r = _halves(term)
    if default is not None and not _same(r, default):
        return None
    d = Var("d")
    found = yield from _test(applied(function, d, exact), exact, d)
    return found._replace(default=r) if found and d not in found.body.free else None


def _test(term: Term, exact: bool, default: Term | None) -> Rec[Extension | None]:
    r = _default(term)
    if r is None or (default is not None and not _same(r, default)):
        return None
    choice, last = arguments(term)
    test, alternative = arguments(choice)
    if test is F:
        return (yield from _compound(arguments(last)[0], r, exact))
    return Extension(arguments(test)[0], arguments(alternative)[0], r)


def _compound(on_compound: Term, r: Term, exact: bool) -> Rec[Extension]:
    """`p q -> s | r`, from the function that F calls with the two components."""
    rebuild = S(K(r))
    halves = operands(on_compound, S, 2)
    if halves and is_identity(halves[1]):  # y occurs in `r' y`, as it does if q can fail
        y = Var("y")
        p, match_right = yield from _left_half(applied(halves[0], y, exact), rebuild, exact)
        right = yield extension(match_right, exact, rebuild(y))
        if right and y not in right.body.free:
            return Extension(App(p, right.pattern), right.body, r)
    p, match_right = yield from _left_half(on_compound, rebuild, exact)
    q = Var("q")
    return Extension(App(p, q), applied(match_right, q, exact), r)


def _left_half(function: Term, default: Term, exact: bool) -> Rec[tuple[Term, Term]]:
    """The pattern and the body. A pattern may not be a redex, even with one more argument."""
    if found := (yield extension(function, exact, default)):
        head = found.pattern.head
        if not isinstance(head, Atom) or found.pattern.count + 1 < head.arity:
            return found.pattern, found.body
    p = Var("p")
    return p, applied(function, p, exact)


def desugars_to(found: Extension, term: Term, may_reduce: Callable[[Term], bool]) -> bool:
    """Whether the case gives back the very term in which it was found.

    Desugaring shares a large default by a `let`, which evaluation may since have reduced.
    """
    translator = Translator()
    function = unwind(translator.function((Case(found.pattern, found.body),), found.default))
    pending = [(unwind(translator.translate(function)), term)]
    while pending:
        tick()
        written, actual = pending.pop()
        if written is actual:
            continue
        if _is_let(written) and not _is_let(actual) and may_reduce(written):
            pending.append((applied(*_halves(written), exact=False), actual))
        elif isinstance(written, App) and isinstance(actual, App):
            pending += zip(_halves(written), _halves(actual), strict=True)
        else:
            return False
    return True


def _is_let(term: Term) -> bool:
    return term.head is S and term.count == S.arity


def _halves(term: Term) -> tuple[Term, Term]:
    assert isinstance(term, App)
    return term.left, term.right


def _same(one: Term, other: Term) -> bool:
    return one is other or (one.digest == other.digest and same(one, other))
