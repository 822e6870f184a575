"""Compiles a term to the machine's code. A definition is compiled once, for every machine."""

from __future__ import annotations

from bfcalc.calculi.fomega.machine import encoding as tag
from bfcalc.calculi.fomega.machine.heap import Code
from bfcalc.calculi.fomega.sugar import Numeral
from bfcalc.calculi.fomega.terms import (
    Apply,
    Closed,
    Fold,
    Lambda,
    Term,
    TypeApply,
    TypeLambda,
    Unfold,
    Variable,
)
from bfcalc.calculi.fomega.type_forms import Abbreviation, Constant, Type, TypeVariable
from bfcalc.core.recursion import Rec


def compiled(term: Term, levels: dict[Variable, int | None], depth: int) -> Rec[Code]:
    """The term is under `depth` abstractions, and `levels` says which one binds each variable."""
    match term:
        case Variable():
            if (level := levels.get(term)) is not None:
                return Code(tag.VARIABLE, term, index=depth - level - 1)
            # A free variable, inside `<e>`: like a definition, it needs no environment.
            return Code(tag.DEFINITION, term, Code(tag.STUCK, term))
        case Apply(function, argument):
            first = yield compiled(function, levels, depth)
            return Code(tag.APPLY, term, first, (yield compiled(argument, levels, depth)))
        case TypeApply(function, instance):
            first = yield compiled(function, levels, depth)
            return Code(tag.APPLY, term, first, of_type(instance))
        case Unfold(_, _, body):
            first = yield compiled(body, levels, depth)
            return Code(tag.APPLY, term, first, Code(tag.UNFOLDING, term))
        case Lambda(variable, _, body):
            outer, levels[variable] = levels.get(variable), depth
            first = yield compiled(body, levels, depth + 1)
            levels[variable] = outer
            return Code(tag.LAMBDA, term, first)
        case TypeLambda(parameter, body):
            first = yield compiled(body, levels, depth)
            return Code(tag.TYPE_LAMBDA, term, first, type=parameter)
        case Fold(_, _, body):
            first = yield compiled(body, levels, depth)
            return Code(tag.FOLD, term, first, Code(tag.FOLDED, term))
        case Numeral(value, naturals):
            previous = Variable("n")
            successor = yield compiled(naturals.successor(previous), {previous: 0}, 1)
            zero = yield compiled(naturals.successor(None), {}, 0)
            return Code(tag.NUMERAL, term, successor, zero, value)
    assert isinstance(term, Closed)
    if not isinstance(term.code, Code):
        term.code = Code(tag.DEFINITION, term, (yield compiled(term.term, {}, 0)))
    return term.code


def of_type(type: Type) -> Code:
    if isinstance(type, TypeVariable):
        return Code(tag.TYPE_VARIABLE, None, type=type)
    is_closed = isinstance(type, Abbreviation | Constant)
    return Code(tag.CLOSED_TYPE if is_closed else tag.OPEN_TYPE, None, type=type)
