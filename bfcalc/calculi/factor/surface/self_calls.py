"""Finds a call that was meant to be recursive, in a definition that lacks `rec`.

Without `rec`, a function's own name means an earlier definition of that name, if there is one.
That is how a wrapper is written, so the call alone is no mistake:

    let reverse xs = 0 :: reverse xs
    let head xs = if null xs then 0 else head xs

A recursion differs in two ways. Either it calls itself on a part of its argument that has the type
of the whole, or it calls itself on a new value in one branch of a choice:

    let size = function Leaf -> 0 | Node l r -> 1 + size l + size r
    let fact n = if n == 0 then 1 else n * fact (n - 1)
"""

from __future__ import annotations

from collections.abc import Collection
from typing import NamedTuple

from bfcalc.calculi.factor.bindings import Definition
from bfcalc.calculi.factor.surface.syntax import (
    Annotated,
    Apply,
    Leaf,
    Let,
    Literal,
    Match,
    Recursive,
    Syntax,
    spine,
)
from bfcalc.calculi.factor.terms import App, E, F, Term, Var, arguments
from bfcalc.calculi.factor.type_forms import Applied, DataConstructor, nodes
from bfcalc.core.limits import tick
from bfcalc.core.workspace import Workspace

# The functions and operators that make a choice, and the positions of its branches.
_FUNCTIONS = {"cond": (1, 2), "and": (1,), "or": (1,), "option": (0, 1)}
_OPERATORS: dict[Term, tuple[int, ...]] = {F: (1, 2), E: (2, 3)}


class _Place(NamedTuple):
    in_branch: bool = False
    has_subtrees: bool = False  # in a case that binds, say, the list of a tree's children


def missing_rec(value: Syntax, uses: Collection[Syntax], workspace: Workspace) -> Syntax | None:
    """The first of these uses of a function's own name that looks like a recursive call."""
    arity = _arity(value)
    choices = _OPERATORS | {
        function.term: branches
        for name, branches in _FUNCTIONS.items()
        if isinstance(function := workspace.find_standard(name), Definition)
    }
    smaller: set[Term] = set()  # variables for a part that has the type of the whole
    computed: set[Term] = set()  # variables that a `let` binds

    def is_new(argument: Syntax) -> bool:
        if isinstance(argument, Leaf):
            return argument.term in computed
        return not isinstance(argument, Literal)

    pending = [(value, _Place())] if arity else []
    while pending:
        tick()
        syntax, place = pending.pop()
        head, applications = spine(syntax)
        given = [each.argument for each in applications]
        if head in uses and (
            any(isinstance(each, Leaf) and each.term in smaller for each in given)
            or (place.in_branch and any(map(is_new, given)))
            or (place.has_subtrees and len(given) < arity)
        ):
            return head
        branches = choices.get(head.term, ()) if isinstance(head, Leaf) else ()
        branch = place._replace(in_branch=True)
        inside = [(each, branch if n in branches else place) for n, each in enumerate(given)]
        match head:
            case Annotated():
                inside.append((head.term, place))
            case Recursive():
                inside.append((head.body, place))
            case Let():
                computed.add(head.var)
                inside += (head.value, place), (head.body, place)
            case Match():
                in_branch = place.in_branch or len(head.clauses) > 1 or head.default is not None
                for pattern, body in head.clauses:
                    has_subtrees = _note_smaller(pattern.term, smaller) or place.has_subtrees
                    inside.append((body, _Place(in_branch, has_subtrees)))
                if head.default is not None:
                    inside.append((head.default, branch))
        pending += reversed(inside)
    return None


def _arity(value: Syntax) -> int:
    """How many parameters the function is written with."""
    count = 0
    while not isinstance(value, Apply | Leaf):
        if isinstance(value, Match):
            count, value = count + 1, value.clauses[0].body
        elif isinstance(value, Let):
            value = value.body
        elif isinstance(value, Annotated):
            value = value.term
        else:
            break
    return count


def _note_smaller(pattern: Term, smaller: set[Term]) -> bool:
    """Adds the variables that have the type of the value around them, as `xs` in `x :: xs`.

    Returns whether any variable's type so much as mentions that type.
    """
    has_subtrees, pending = False, [pattern]
    while pending:
        part = pending.pop()
        if not (isinstance(part, App) and part.free):
            continue
        head, fields = part.head, arguments(part)
        pending += fields
        if not isinstance(head, DataConstructor):  # `x y` and `B x` take any term apart
            smaller.update(each for each in (head, *fields) if isinstance(each, Var))
            continue
        for field, type in zip(fields, head.fields, strict=False):
            own = [
                t
                for t in nodes(type)
                if isinstance(t, Applied) and t.declaration is head.declaration
            ]
            has_subtrees |= bool(own and field.free)
            if type in own and isinstance(field, Var):
                smaller.add(field)
    return has_subtrees
