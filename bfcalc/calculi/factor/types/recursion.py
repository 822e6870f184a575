"""Polymorphic recursion: a `let rec` may call itself at other types, as `enact` does.

Inference for that is undecidable, so this guesses a type and tests the guess. Take

    let rec unquote = B x -> x | y x -> (unquote y) (unquote x) | x -> x

The default alone has the type `forall X. X -> X`. Assuming that type for the two recursive calls,
the whole body has it too, so the guess stands. Had the body's type been less general, that would
have been the next guess. If no guess stands, all the calls must have one type, as in ML.
"""

from __future__ import annotations

from bfcalc.calculi.factor.surface.syntax import Recursive
from bfcalc.calculi.factor.type_forms import Forall, Type
from bfcalc.calculi.factor.types.context import EVERY_TYPE, Context
from bfcalc.calculi.factor.types.events import Recursed
from bfcalc.calculi.factor.types.metacontext import Mismatch
from bfcalc.core.errors import TypeCheckError
from bfcalc.core.recursion import Rec

RECURSION_PASSES = 5
NESTED_RECURSIONS = 3  # deeper than this a `let rec` is monomorphic, since the passes multiply


def infer_recursive(context: Context, syntax: Recursive) -> Rec[Type]:
    solver, mark = context.solver, context.solver.mark()
    failure = None
    if context.recursions < NESTED_RECURSIONS:
        context.recursions += 1
        try:
            type: Type | None = yield from _polymorphic(context, syntax)
            if type is not None:
                return type
        except TypeCheckError as error:
            failure = error
        finally:
            context.recursions -= 1
        solver.undo(mark)
    context.bind(syntax.var, type := solver.fresh())
    try:
        yield context.check(syntax.body, type)
    except TypeCheckError as error:
        raise failure or error from None
    return type


def _polymorphic(context: Context, syntax: Recursive) -> Rec[Type | None]:
    """The first guess that stands, or None if the passes run out."""
    solver = context.solver
    context.bind(syntax.var, EVERY_TYPE)
    outer, context.defaults_only = context.defaults_only, True
    try:
        assumed: Type = yield context.scheme(syntax.body)
    finally:
        context.defaults_only = outer
    if outer:
        return assumed  # an enclosing `let rec` is making its first guess, and will test it
    for _ in range(RECURSION_PASSES):
        context.bind(syntax.var, assumed)
        found: Type = yield context.scheme(syntax.body)
        solver.place = None  # testing the guess is no use of the function, and is not logged
        try:
            # `for_all` makes the guess's variables rigid, where `subsume` could solve an outer
            # unknown as the whole guess. `first_of` undoes the attempt if it fails.
            yield solver.first_of([solver.for_all(found, assumed)])
            context.bind(syntax.var, found)
            if isinstance(assumed, Forall) and isinstance(found, Forall):
                solver.log.append(Recursed(assumed, found))
            return found
        except Mismatch:
            assumed = found
    return None
