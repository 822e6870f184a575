"""Normalisation by evaluation: runs the machine on a term, and reads the values back.

To read back an abstraction, its body is evaluated with a fresh variable for the argument.
"""

from __future__ import annotations

import sys

from bfcalc.calculi.fomega.machine import encoding as tag
from bfcalc.calculi.fomega.machine.compiler import of_type
from bfcalc.calculi.fomega.machine.driver import Evaluator
from bfcalc.calculi.fomega.machine.encoding import EMPTY, REST, VALUE
from bfcalc.calculi.fomega.machine.heap import Code
from bfcalc.calculi.fomega.sugar import NODES_PER_SUCCESSOR, Naturals, Numeral
from bfcalc.calculi.fomega.terms import (
    HOLE,
    Apply,
    Closed,
    Lambda,
    Term,
    TypeLambda,
    Variable,
    rebuilt,
)
from bfcalc.calculi.fomega.type_forms import substitute
from bfcalc.core.errors import EndlessError
from bfcalc.core.limits import current_budget, tick
from bfcalc.core.recursion import Rec, unwind

_SUCCESSORS_KEPT = 4096
SUCCESSORS_PER_NODE = 10  # numerals may hold this many for each node that the cutoff allows


def normal_form(
    term: Term, cutoff: int, naturals: Naturals | None = None, prefix: int = 0, counted: bool = True
) -> Term:
    """The normal form. If that has over `cutoff` nodes, the error has its first `prefix` nodes.

    A numeral of the `naturals` counts as one node.
    """
    reader = _Reader(Evaluator(counted), cutoff, naturals)
    result = reader.normal_form(term)
    if reader.room >= 0:
        return result
    raise _endless(term, cutoff, naturals, prefix, is_number=reader.successors_left < 0)


def _endless(
    term: Term, cutoff: int, naturals: Naturals | None, prefix: int, is_number: bool
) -> EndlessError:
    # Running again costs less than keeping all that was read, which may be millions of successors.
    reader = _Reader(Evaluator(counted=False), min(prefix, cutoff), naturals)
    error = EndlessError(reader.normal_form(term), cutoff)
    if is_number:
        most = cutoff * SUCCESSORS_PER_NODE
        error.message = f"the result holds a number above {most:,}, too large for unary"
    return error


class _Reader:
    """Reading a part may move every node, so the closures that wait are held on the stack."""

    def __init__(self, evaluator: Evaluator, room: int, naturals: Naturals | None) -> None:
        self._evaluator = evaluator
        self._heap = evaluator.heap
        self.room = room  # how many more nodes may be read
        self.successors_left = room * SUCCESSORS_PER_NODE
        self._naturals = naturals
        self._examined: set[Code] = set()  # the folded values that were tested for `succ n`

    def normal_form(self, term: Term) -> Term:
        result = unwind(self._read(self._evaluator.load(term)))
        self._evaluator.settle()
        return result

    def _read(self, closure: int) -> Rec[Term]:
        self.room -= 1
        if self.room < 0:
            return HOLE
        count, closure = self._past_successors(closure)
        self.successors_left -= count
        value, naturals = self._evaluator.closure(closure), self._naturals
        if naturals and self.successors_left >= 0:
            if value.code.tag == tag.NUMERAL:
                return Numeral(count + value.number, naturals)
            if value.code.tag == tag.FOLDED and naturals.is_zero(value.code.source):
                return Numeral(count, naturals)
        if naturals and count:  # too many, or on top of something else: write out those that fit
            fit = min(count, self.room // NODES_PER_SUCCESSOR + 1)
            self.room -= count * NODES_PER_SUCCESSOR if self.successors_left >= 0 else sys.maxsize
            term: Term = yield self._read(closure)
            for _ in range(fit):
                term = naturals.successor(term)
                tick()
            return term
        return (yield from self._read_value(*value))

    def _read_value(self, code: Code, environment: int, types: int) -> Rec[Term]:
        heap, source = self._heap, code.source
        if code.tag == tag.STUCK:
            return (yield from self._read_spine(source, environment))
        if code.tag == tag.TYPE_LAMBDA:
            parameter = source.variable.fresh()
            types = heap.bind(code, heap.close(of_type(parameter), EMPTY, EMPTY), types)
            body = heap.close(code.first, environment, types)
            return TypeLambda(parameter, (yield self._read(body)))
        substitution = yield from self._evaluator.substitution(types)
        if code.tag == tag.FOLDED:
            return rebuilt(source, substitution, (yield self._read(heap.value_at(environment, 0))))
        variable, domain = Variable(source.variable.name), substitute(source.type, substitution)
        environment = heap.extend(environment, heap.close(Code(tag.STUCK, variable), EMPTY, EMPTY))
        return Lambda(
            variable, domain, (yield self._read(heap.close(code.first, environment, types)))
        )

    def _read_spine(self, term: Term, spine: int) -> Rec[Term]:
        """A free variable, with all that it has been applied to."""
        heap, count = self._heap, 0
        while spine != EMPTY:
            self._evaluator.hold(heap.cell_array[spine + VALUE])
            spine, count = heap.cell_array[spine + REST], count + 1
        self.room -= count
        for _ in range(count):
            argument = heap.pop()
            if heap.code_of(argument).tag <= tag.STUCK:
                term = Apply(term, (yield self._read(argument)))
            else:
                term = yield from self._evaluator.applied(term, argument)
        return term

    # Numbers

    def _past_successors(self, closure: int) -> tuple[int, int]:
        """How many times the value is built as `succ n` is, and the value under all those."""
        count = 0
        while count <= self.successors_left and not self._is_literal(closure):
            closure = self._evaluator.force(closure)
            if not self._is_successor(closure):
                break
            most = min(_SUCCESSORS_KEPT, self.successors_left - count + 1)
            skipped, closure = self._evaluator.skip_successors(closure, most)
            count += skipped
            if skipped == _SUCCESSORS_KEPT:
                # Whatever holds the first closure holds all that is evaluated up to this copy.
                closure = self._heap.close(*self._evaluator.closure(closure))
                current_budget().poll()
        return count, closure

    def _is_literal(self, closure: int) -> bool:
        code = self._heap.code_of(closure)
        return code.tag == tag.NUMERAL and code.source.naturals == self._naturals

    def _is_successor(self, value: int) -> bool:
        code, known = self._heap.code_of(value), self._evaluator.machine.predecessors
        if code.tag == tag.FOLDED and self._naturals and code not in self._examined:
            self._examined.add(code)
            environment = self._evaluator.closure(value).environment
            contents = self._heap.code_of(self._heap.value_at(environment, 0))
            if previous := _code_of_predecessor(code.source, contents, self._naturals):
                known[code] = previous
        return code in known


def _code_of_predecessor(folded: Term, contents: Code, naturals: Naturals) -> Code | None:
    r"""For the `n` of `/\R. \z. \s. s n`, if it is a name that means something outside z and s."""
    if not isinstance(previous := naturals.predecessor(folded), Variable | Closed):
        return None
    code = contents.first.first.first.second
    if code.tag != tag.VARIABLE:
        return code
    return Code(tag.VARIABLE, previous, index=code.index - 2) if code.index >= 2 else None
