"""Compiles a function's cases to a decision tree, each branch when it is first taken.

The cases are tried in order, and each pattern from the left, just as the combinator tries them, so
the same parts of the subject are evaluated. A test whose outcome is known is not made again.
"""

from __future__ import annotations

from array import array
from collections.abc import Sequence
from typing import NamedTuple

from bfcalc.calculi.factor.machine.builder import Builder, Call, Delayed, Value
from bfcalc.calculi.factor.machine.encoding import (
    CASE,
    DATA,
    MOST_FIELDS,
    NOTHING,
    NUMERAL,
    PEEL,
    SPLIT,
    B,
    Y,
    data_header,
)
from bfcalc.calculi.factor.machine.program import Label, Shape, VirtualData
from bfcalc.calculi.factor.terms import (
    NO_MATCH,
    App,
    Atom,
    Function,
    Repeated,
    Term,
    Var,
    arguments,
)
from bfcalc.core import memory
from bfcalc.core.limits import tick

CASES_AT_ONCE = 16  # one test serves at most this many cases, so a long match takes linear time
# A unary numeral above SHORT_NUMERAL is not tested layer by layer, but by PEEL. That starts again
# after each layer that it has to evaluate, so it is given at most MOST_PEELED at a time.
SHORT_NUMERAL, MOST_PEELED = 16, 1024
MOST_FACTS = 200  # beyond this, they are forgotten, and a test may be made again

COMPOUND = Shape(NOTHING, 2)  # the shape of `p q`
SMALL_INTEGER = Shape(NOTHING, 0)  # that of 0, and of an integer packed in one node

# Most compounds that `p q` meets are quotations. A branch for each of their usual shapes knows the
# components without allocating them, and so can follow a recursion down the spine as it compiles.
QUOTATIONS = [Shape(B, width) for width in (2, 3, 4, 1, 5)]

Subject = int | VirtualData

# What earlier tests found of a register and a shape: its parts if it has that shape, or else None.
Facts = dict[tuple[int, Shape], Sequence[Subject] | None]


class Test(NamedTuple):
    """A part of a pattern, and the part of the subject that it has to match."""

    pattern: Term
    subject: Subject
    rivals: list[Term]  # what the next few cases have in the same place


class Attempt(NamedTuple):
    """How far the matching of one case has got."""

    case: int
    tests: list[Test]  # those still to be made, last first
    bound: dict[Term, Value]


class DecisionTree:
    """Compiles a function's cases on a subject. The chosen body gets the `further` arguments."""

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
        self._live = builder.program.bundled(builder.live([function, subject, *further]))

    def start(self) -> Call | None:
        return self._decide(self._attempt(0), {})

    def _attempt(self, case: int) -> Attempt:
        patterns = [each.pattern for each in self._function.cases[case : case + CASES_AT_ONCE]]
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
            if isinstance(subject, VirtualData):
                parts = self._parts(subject, shape)
            elif DATA < (atom := self._builder.known(subject)) <= Y:
                parts = self._parts(VirtualData(atom, ()), shape)
            elif isinstance(pattern, Repeated) and pattern.times > SHORT_NUMERAL:
                self._peel(attempt, facts, subject, pattern)
                return None
            elif (subject, shape) in facts:
                parts = facts[subject, shape]
            elif (number := self._numeral(pattern, subject, facts)) is not None:
                self._test_numeral(attempt, facts, subject, number)
                return None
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
        """What a pattern tests for, and the patterns for the parts."""
        patterns = self._program.patterns
        if pattern not in patterns:
            patterns[pattern] = self._find_shape(pattern)
        return patterns[pattern]

    def _find_shape(self, pattern: Term) -> tuple[Shape, list[Term]]:
        head = pattern.head
        if isinstance(head, Atom):
            atom = self._program.atom(head)
            if not pattern.count or self._program.is_data(atom, pattern.count):
                return Shape(atom, pattern.count), arguments(pattern)
        assert isinstance(pattern, App)
        return COMPOUND, [pattern.left, pattern.right]

    def _shapes(self, patterns: list[Term]) -> list[tuple[Shape, list[Term]]]:
        return [self._shape(each) for each in patterns if not isinstance(each, Var)]

    def _parts(self, data: VirtualData, shape: Shape) -> Sequence[Subject] | None:
        if shape == COMPOUND and data.fields:
            *others, last = data.fields
            left = VirtualData(data.atom, others) if others else self._program.constant(data.atom)
            return left, last
        return data.fields if shape == (data.atom, len(data.fields)) else None

    def _test(self, attempt: Attempt, facts: Facts, subject: int) -> None:
        """Writes one test of the subject, for all the shapes that the next few cases ask about."""
        builder, program = self._builder, self._program
        pattern, _, rivals = attempt.tests[-1]
        wanted = [shape for shape, _ in self._shapes([pattern, *rivals])]
        shapes = dict.fromkeys(wanted + QUOTATIONS * (COMPOUND in wanted))
        untested = [each for each in shapes if each != COMPOUND and (subject, each) not in facts]
        is_split = wanted[0] == COMPOUND and not set(untested).intersection(QUOTATIONS)

        register, first = builder.writable(subject), program.fresh(MOST_FIELDS)
        live = self._needed(attempt, facts)
        again = program.block(len(program.code), live, register)

        def branch(found: Shape | None) -> Label:
            """For a subject of that shape, or of none of those tested for."""
            parts = range(first, first + (found.width if found else 0))

            def go_on() -> Call | None:
                learnt: Facts
                if is_split:
                    learnt = {(subject, COMPOUND): parts if found else None}
                elif found:
                    data = VirtualData(found.atom, parts)
                    learnt = {(subject, s): self._parts(data, s) for s in (*untested, COMPOUND)}
                else:
                    learnt = {(subject, shape): None for shape in untested}
                return self._decide(attempt, facts | learnt)

            return builder.branch(go_on, live.union(parts))

        if is_split:
            program.emit(SPLIT, register, again, first, branch(None), branch(COMPOUND))
            return
        # CASE is quickest for its first shape, which has to be data of one or two fields. If there
        # is no such shape, DATA takes its place, since that is the header of no node.
        untested.sort(key=lambda each: each.width not in (1, 2))
        filler = [] if untested[0].width in (1, 2) else [DATA, 0]
        program.emit(CASE, register, again, first, *filler)
        for shape in untested:
            program.emit(data_header(*shape) if shape.width else shape.atom, branch(shape))
        program.emit(NOTHING, branch(None))

    def _peel(self, attempt: Attempt, facts: Facts, subject: int, numeral: Repeated) -> None:
        builder, program, live = self._builder, self._program, self._needed(attempt, facts)
        layers, rest = min(numeral.times, MOST_PEELED), program.fresh()
        tests = [*attempt.tests[:-1], Test(numeral.without(layers), rest, [])]
        program.emit(
            PEEL,
            subject,
            program.block(len(program.code), live),
            self._shape(numeral)[0].atom,
            layers,
            rest,
            builder.branch(
                lambda: self._decide(attempt._replace(tests=tests), facts), live | {rest}
            ),
            builder.branch(lambda: self._decide(self._attempt(attempt.case + 1), facts), live),
        )

    def _numeral(self, pattern: Term, subject: int, facts: Facts) -> int | None:
        """The pattern's value if it is a numeral, and the subject may be a small integer."""
        shortcuts = self._program.shortcuts
        if not shortcuts.constructors or (subject, SMALL_INTEGER) in facts:
            return None
        return shortcuts.small_integer(pattern)

    def _test_numeral(self, attempt: Attempt, facts: Facts, subject: int, number: int) -> None:
        """Writes a test of all the digits at once. Any other subject is then matched as usual."""
        builder, program, live = self._builder, self._program, self._needed(attempt, facts)
        wanted = array("i", [0, 0])
        memory.write_long(wanted, 0, number)
        passed = attempt._replace(tests=attempt.tests[:-1])
        not_small: Facts = {(subject, SMALL_INTEGER): None}
        program.emit(
            NUMERAL,
            subject,
            program.block(len(program.code), live),
            *wanted,
            builder.branch(lambda: self._decide(passed, facts), live),
            builder.branch(lambda: self._decide(self._attempt(attempt.case + 1), facts), live),
            builder.branch(lambda: self._decide(attempt, facts | not_small), live),
        )

    def _needed(self, attempt: Attempt, facts: Facts) -> set[int]:
        """The registers that the code after a test may read."""
        known = [part for parts in facts.values() for part in parts or ()]
        in_hand = [*attempt.bound.values(), *(test.subject for test in attempt.tests)]
        return self._live | self._builder.needed([*known, *in_hand])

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
