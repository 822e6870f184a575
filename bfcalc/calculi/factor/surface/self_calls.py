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
from bfcalc.calculi.factor.terms import E, F, Term, Var, arguments
from bfcalc.calculi.factor.type_forms import (
    Applied,
    Arrow,
    DataConstructor,
    Declaration,
    Forall,
    Type,
    nodes,
)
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
        branches = choices.get(head.term) or _past_test(head.type) if isinstance(head, Leaf) else ()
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


def _past_test(function: Type | None) -> tuple[int, ...]:
    """A Bool is itself a choice, so in `equal a b s t` the branches are s and t."""
    count = 0
    while isinstance(function, Forall | Arrow):
        count, function = count + isinstance(function, Arrow), function.parts[-1]
    gives_bool = isinstance(function, Applied) and function.declaration.name == "Bool"
    return (count, count + 1) if gives_bool else ()


def _note_smaller(pattern: Term, smaller: set[Term]) -> bool:
    """Adds the variables that have the type of a value around them, as `xs` in `x :: xs`.

    Returns whether any variable's type so much as mentions such a type.
    """
    has_subtrees = False
    around: set[Declaration] = set()  # the recursive types that the pattern has opened
    pending: list[tuple[Term, Type | None]] = [(pattern, None)]

    def is_around(type: Type | None) -> bool:
        return isinstance(type, Applied) and type.declaration in around

    while pending:
        part, type = pending.pop()
        head, fields = part.head, arguments(part) if part.free else []
        if isinstance(part, Var) and type is not None:
            has_subtrees |= any(map(is_around, nodes(type)))
            smaller.update([part] if is_around(type) else [])
        elif isinstance(head, DataConstructor):
            own = head.declaration
            if any(isinstance(t, Applied) and t.declaration is own for t in nodes(*head.fields)):
                around.add(own)
            is_known = isinstance(type, Applied) and type.declaration is own
            types = head.fields_in(type) if type and is_known else head.fields
            pending += zip(fields, types, strict=False)
        elif fields:  # `x y` and `B x` take any term apart
            smaller.update(each for each in (head, *fields) if isinstance(each, Var))
            pending += [(each, None) for each in fields]
    return has_subtrees
