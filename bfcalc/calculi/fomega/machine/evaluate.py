"""Normalisation by evaluation: compiles a term, runs the machine, and reads the values back.

To read back an abstraction, its body is evaluated with a fresh variable for the argument.
"""

from __future__ import annotations

import gc
import sys

from bfcalc.calculi.fomega import COMPILED
from bfcalc.calculi.fomega.machine.reducer import (
    EMPTY,
    Closure,
    Code,
    Machine,
    Tag,
    Unfolding,
    close,
    extend,
)
from bfcalc.calculi.fomega.substitution import Substitution
from bfcalc.calculi.fomega.sugar import NODES_PER_SUCCESSOR, Naturals, Numeral
from bfcalc.calculi.fomega.terms import (
    HOLE,
    Apply,
    Closed,
    Fold,
    Lambda,
    Term,
    TypeApply,
    TypeLambda,
    Unfold,
    Variable,
    rebuilt,
)
from bfcalc.calculi.fomega.type_forms import Abbreviation, Constant, TypeVariable, substitute
from bfcalc.core.errors import EndlessError
from bfcalc.core.limits import current_budget, tick
from bfcalc.core.recursion import Rec, unwind

_SLICE = 1 << (18 if COMPILED else 14)  # steps between looks at the limits
_SUCCESSORS_KEPT = 4096
SUCCESSORS_PER_NODE = 10  # numerals may hold this many for each node that the cutoff allows


def normal_form(
    term: Term, cutoff: int, naturals: Naturals | None = None, prefix: int = 0, counted: bool = True
) -> Term:
    """The normal form. If that has over `cutoff` nodes, the error has its first `prefix` nodes.

    A numeral of the `naturals` counts as one node.
    """
    with Evaluator(counted) as evaluator:
        reader = _Reader(evaluator, cutoff, naturals)
        result = unwind(reader.read(evaluator.load(term)))
    if reader.room >= 0:
        return result
    raise _endless(term, cutoff, naturals, prefix, is_number=reader.successors_left < 0)


def _endless(
    term: Term, cutoff: int, naturals: Naturals | None, prefix: int, is_number: bool
) -> EndlessError:
    # Running again costs less than keeping all that was read, which may be millions of successors.
    with Evaluator(counted=False) as evaluator:
        start = _Reader(evaluator, min(prefix, cutoff), naturals).read(evaluator.load(term))
        error = EndlessError(unwind(start), cutoff)
    if is_number:
        most = cutoff * SUCCESSORS_PER_NODE
        error.message = f"the result holds a number above {most:,}, too large for unary"
    return error


class Evaluator:
    """A machine that answers to the budget. Use it in a `with`.

    The printer's own runs are not `counted` among the user's steps.
    """

    def __init__(self, counted: bool = True) -> None:
        self.machine = Machine()
        self._counted = counted
        self._issued = 0

    def __enter__(self) -> Evaluator:
        # The machine makes no cycles, so the collector would only walk its heap in vain.
        self._collects = gc.isenabled()
        gc.disable()
        self._blocks_before = sys.getallocatedblocks()
        return self

    def __exit__(self, failure: object, *_: object) -> None:
        if self._collects:
            gc.enable()
        if failure is None:
            self._settle()

    def load(self, term: Term) -> Closure:
        return self.machine.suspend(unwind(_compile(term, {}, 0)), EMPTY, None)

    def force(self, closure: Closure, most_steps: int = sys.maxsize) -> None:
        """Overwrites the closure with its weak head normal form, unless the steps run out."""
        machine = self.machine
        machine.start(closure)
        while not machine.run() and most_steps:
            self._settle()
            fuel = min(_SLICE, most_steps)
            machine.fuel = self._issued = (
                current_budget().allowance(fuel) if self._counted else fuel
            )
            most_steps -= self._issued

    def _settle(self) -> None:
        used, self._issued = self._issued - self.machine.fuel, self.machine.fuel
        if self._counted:
            current_budget().spend(used, sys.getallocatedblocks() - self._blocks_before)


def _compile(term: Term, levels: dict[Variable, int | None], depth: int) -> Rec[Code]:
    match term:
        case Variable():
            if (level := levels.get(term)) is not None:
                return Code(Tag.variable, term, index=depth - level - 1)
            # A free variable, inside `<e>`: like a definition, it needs no environment.
            return Code(Tag.definition, term, Code(Tag.stuck, term))
        case Apply(function, argument):
            first = yield _compile(function, levels, depth)
            return Code(Tag.apply, term, first, (yield _compile(argument, levels, depth)))
        case TypeApply(function, instance):
            tag = Tag.apply_open_type
            if isinstance(instance, TypeVariable):
                tag = Tag.apply_type_variable
            elif isinstance(instance, Abbreviation | Constant):
                tag = Tag.apply_closed_type
            return Code(tag, term, (yield _compile(function, levels, depth)), type=instance)
        case Lambda(variable, _, body):
            outer, levels[variable] = levels.get(variable), depth
            first = yield _compile(body, levels, depth + 1)
            levels[variable] = outer
            return Code(Tag.abstraction, term, first)
        case TypeLambda(parameter, body):
            first = yield _compile(body, levels, depth)
            return Code(Tag.type_abstraction, term, first, type=parameter)
        case Fold(_, _, body):
            first = yield _compile(body, levels, depth)
            return Code(Tag.fold, term, first, Code(Tag.folded, term))
        case Unfold(_, _, body):
            return Code(Tag.unfold, term, (yield _compile(body, levels, depth)))
        case Numeral(value, naturals):
            previous = Variable("n")
            successor = yield _compile(naturals.successor(previous), {previous: 0}, 1)
            zero = yield _compile(naturals.successor(None), {}, 0)
            return Code(Tag.numeral, term, successor, zero, value)
    assert isinstance(term, Closed)
    if not isinstance(term.code, Code):
        term.code = Code(Tag.definition, term, (yield _compile(term.term, {}, 0)))
    return term.code


class _Reader:
    def __init__(self, evaluator: Evaluator, room: int, naturals: Naturals | None) -> None:
        self._evaluator = evaluator
        self.room = room  # how many more nodes may be read
        self.successors_left = room * SUCCESSORS_PER_NODE
        self._naturals = naturals
        self._predecessors: dict[Code, Code | None] = {}  # by the code of a folded value

    def read(self, closure: Closure) -> Rec[Term]:
        self.room -= 1
        if self.room < 0:
            return HOLE
        count = 0
        while count <= self.successors_left and (previous := self._predecessor(closure)):
            closure, count = previous, count + 1
            if not count % _SUCCESSORS_KEPT:  # a copy, so that what holds the start holds no more
                closure = close(closure.code, closure.environment, closure.types)
                current_budget().poll()
        self.successors_left -= count
        code, naturals = closure.code, self._naturals
        if naturals and self.successors_left >= 0:
            if code.tag == Tag.numeral:
                return Numeral(count + code.index, naturals)
            if code.tag == Tag.folded and naturals.is_zero(code.source):
                return Numeral(count, naturals)
        if naturals and count:  # too many, or on top of something else: write out those that fit
            fit = min(count, self.room // NODES_PER_SUCCESSOR + 1)
            self.room -= count * NODES_PER_SUCCESSOR if self.successors_left >= 0 else sys.maxsize
            term: Term = yield self.read(closure)
            for _ in range(fit):
                term = naturals.successor(term)
                tick()
            return term
        environment, types = closure.environment, closure.types
        source = code.source
        if code.tag == Tag.abstraction:
            variable = Variable(source.variable.name)
            environment = extend(environment, close(Code(Tag.stuck, variable), EMPTY, None))
            domain = substitute(source.type, types)
            return Lambda(
                variable, domain, (yield self.read(close(code.first, environment, types)))
            )
        if code.tag == Tag.type_abstraction:
            parameter = source.variable.fresh()
            types = Substitution(source.variable, parameter, types)
            return TypeLambda(parameter, (yield self.read(close(code.first, environment, types))))
        if code.tag == Tag.folded:
            return rebuilt(source, types, (yield self.read(environment.value)))
        frames = []
        while environment is not EMPTY:
            frames.append(environment.value)
            environment = environment.rest
        self.room -= len(frames)
        term = source
        for frame in reversed(frames):
            if isinstance(frame, Closure):
                term = Apply(term, (yield self.read(frame)))
            elif isinstance(frame, Unfolding):
                term = rebuilt(frame.code.source, frame.types, term)
            else:
                term = TypeApply(term, frame)
        return term

    def _predecessor(self, closure: Closure) -> Closure | None:
        """The `n` of a value that is built as `succ n` is. Only a literal is left unevaluated."""
        code = closure.code
        if code.tag < Tag.abstraction:
            if code.tag == Tag.numeral and code.source.naturals == self._naturals:
                return None
            self._evaluator.force(closure)
            code = closure.code
        if code.tag != Tag.folded or self._naturals is None:
            return None
        contents: Closure = closure.environment.value
        if code not in self._predecessors:
            self._predecessors[code] = _code_of_predecessor(code.source, contents, self._naturals)
        if (previous := self._predecessors[code]) is None:
            return None
        return self._evaluator.machine.suspend(previous, contents.environment, None)


def _code_of_predecessor(folded: Term, contents: Closure, naturals: Naturals) -> Code | None:
    r"""For the `n` of `\z. \s. s n`, if it is a name that means something outside z and s."""
    if not isinstance(previous := naturals.predecessor(folded), Variable | Closed):
        return None
    code = contents.code.first.first.first.second
    if code.tag != Tag.variable:
        return code
    return Code(Tag.variable, previous, index=code.index - 2) if code.index >= 2 else None
