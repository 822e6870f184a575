"""Compiles a function's cases to a decision tree, each branch when it is first taken.

The cases are tried in order, and each pattern from the left, just as the combinator tries them, so
the same parts of the subject are evaluated. A test whose outcome is known is not made again.
"""

from __future__ import annotations

from collections.abc import Sequence
from functools import partial
from typing import NamedTuple

from bfcalc.calculi.factor.machine.builder import Builder, Call, Delayed, Value
from bfcalc.calculi.factor.machine.encoding import (
    CASE,
    DATA,
    MOST_FIELDS,
    NOTHING,
    SPLIT,
    B,
    Y,
)
from bfcalc.calculi.factor.machine.program import Data, Label, data_header
from bfcalc.calculi.factor.terms import NO_MATCH, App, Atom, Function, Term, Var, arguments
from bfcalc.core.limits import tick

LOOKAHEAD = 16  # cases whose tests are made together; it keeps a long match linear
MOST_FACTS = 200


class Shape(NamedTuple):
    """An atom with so many arguments."""

    atom: int
    width: int


COMPOUND = Shape(NOTHING, 2)  # the shape of `p q`

# Most compounds that `p q` meets are quotations. A branch for each of their usual shapes knows the
# components without allocating them, and so can follow a recursion down the spine as it compiles.
QUOTATIONS = [Shape(B, width) for width in (2, 3, 4, 1, 5)]

Subject = int | Data

# Whether a register has a shape: its parts if so, and None if not.
Facts = dict[tuple[int, Shape], Sequence[Subject] | None]


class Test(NamedTuple):
    pattern: Term
    subject: Subject
    rivals: list[Term]  # what the next few cases have in the same place


class Attempt(NamedTuple):
    """How far the matching of one case has got."""

    case: int
    tests: list[Test]  # the next is last
    bound: dict[Term, Value]


class Match:
    """A function applied to a subject, and its result to further arguments."""

    def __init__(
        self,
        builder: Builder,
        function: Delayed,
        subject: Subject,
        further: list[Value],
    ) -> None:
        assert isinstance(function.term, Function)
        self._builder, self._program = builder, builder.program
        self._function, self._scope = function.term, function.scope
        self._subject = subject
        self._further = further
        self._live = builder.live([function, subject, *further])

    def start(self) -> Call | None:
        return self._decide(self._attempt(0), {})

    def _attempt(self, case: int) -> Attempt:
        patterns = [each.pattern for each in self._function.cases[case : case + LOOKAHEAD]]
        tests = [Test(patterns[0], self._subject, patterns[1:])] if patterns else []
        return Attempt(case, tests, {})

    def _decide(self, attempt: Attempt, facts: Facts) -> Call | None:
        """Goes on as far as the facts allow. Returns the chosen body, or else writes a test."""
        attempt = Attempt(attempt.case, attempt.tests.copy(), attempt.bound.copy())
        while attempt.tests:
            tick()
            pattern, subject, rivals = attempt.tests[-1]
            if isinstance(pattern, Var):
                attempt.bound[pattern] = attempt.tests.pop().subject
                continue
            shape, patterns = self._shape(pattern)
            if isinstance(subject, Data):
                parts = self._parts(subject, shape)
            elif DATA < (atom := self._builder.known(subject)) <= Y:
                parts = self._parts(Data(atom, ()), shape)
            elif (subject, shape) in facts:
                parts = facts[subject, shape]
            else:
                self._test(attempt, facts if len(facts) < MOST_FACTS else {}, subject)
                return None
            if parts is None:
                attempt = self._attempt(attempt.case + 1)
                continue
            alike = [theirs for other, theirs in self._shapes(rivals) if other == shape]
            attempt.tests[-1:] = [
                Test(patterns[index], parts[index], [theirs[index] for theirs in alike])
                for index in reversed(range(shape.width))
            ]
        return self._body(attempt)

    def _shape(self, pattern: Term) -> tuple[Shape, list[Term]]:
        head = pattern.head
        if isinstance(head, Atom):
            atom = self._program.atom(head)
            if not pattern.count or self._program.is_data(atom, pattern.count):
                return Shape(atom, pattern.count), arguments(pattern)
        assert isinstance(pattern, App)
        return COMPOUND, [pattern.left, pattern.right]

    def _shapes(self, patterns: list[Term]) -> list[tuple[Shape, list[Term]]]:
        return [self._shape(each) for each in patterns if not isinstance(each, Var)]

    def _parts(self, data: Data, shape: Shape) -> Sequence[Subject] | None:
        if shape == COMPOUND and data.fields:
            *others, last = data.fields
            return Data(data.atom, others) if others else self._program.constant(data.atom), last
        return data.fields if shape == (data.atom, len(data.fields)) else None

    def _test(self, attempt: Attempt, facts: Facts, subject: int) -> None:
        builder, program = self._builder, self._program
        pattern, _, rivals = attempt.tests[-1]
        wanted = [shape for shape, _ in self._shapes([pattern, *rivals])]
        shapes = dict.fromkeys(wanted + QUOTATIONS * (COMPOUND in wanted))
        open = [each for each in shapes if each != COMPOUND and (subject, each) not in facts]
        is_split = wanted[0] == COMPOUND and not set(open).intersection(QUOTATIONS)

        register, first = builder.writable(subject), program.fresh(MOST_FIELDS)
        known = [part for parts in facts.values() for part in parts or ()]
        in_hand = [*attempt.bound.values(), *(test.subject for test in attempt.tests)]
        live = self._live | builder.needed([*known, *in_hand])
        again = program.block(len(program.code), live, register)

        def branch(more: Facts, width: int = 0) -> Label:
            job = partial(self._decide, attempt, facts | more)
            return builder.branch(job, live.union(range(first, first + width)))

        if is_split:
            atom = branch({(subject, COMPOUND): None})
            compound = branch({(subject, COMPOUND): (first, first + 1)}, 2)
            program.emit(SPLIT, register, again, first, atom, compound)
            return
        # The first shape is tried at once, as data of one or two fields. DATA matches nothing.
        open.sort(key=lambda each: each.width not in (1, 2))
        program.emit(CASE, register, again, first, *([] if open[0].width in (1, 2) else [DATA, 0]))
        for shape in open:
            data = Data(shape.atom, range(first, first + shape.width))
            outcomes = {(subject, each): self._parts(data, each) for each in (*open, COMPOUND)}
            cell = data_header(*shape) if shape.width else shape.atom
            program.emit(cell, branch(outcomes, shape.width))
        program.emit(NOTHING, branch({(subject, each): None for each in open}))

    def _body(self, attempt: Attempt) -> Call:
        builder, program, function = self._builder, self._program, self._function
        program.count(function, attempt.case)
        if attempt.case < len(function.cases):
            scope = self._scope.with_values(attempt.bound)
            return Call(builder.value(function.cases[attempt.case].body, scope), self._further)
        assert function.default is not None
        default = builder.value(function.default, self._scope)
        if function.default is NO_MATCH and function.origin is not None:
            default = program.constant(program.no_match(function.origin))
        return Call(default, [self._subject, *self._further])
