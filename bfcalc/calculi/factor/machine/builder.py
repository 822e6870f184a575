"""Compiles expressions whose values are not needed yet, to data, closures and thunks."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from typing import NamedTuple

from bfcalc.calculi.factor.machine.captures import abstraction
from bfcalc.calculi.factor.machine.encoding import (
    APPLY,
    MOVE,
    NEGATE,
    NEW,
    NOTHING,
    SPARE,
    SPECULATE,
    THUNK,
    Y,
)
from bfcalc.calculi.factor.machine.executor import Executor
from bfcalc.calculi.factor.machine.program import (
    Bytecode,
    Label,
    Primitive,
    Shared,
    Template,
    VirtualData,
    padded,
)
from bfcalc.calculi.factor.machine.shortcuts import OPERATIONS
from bfcalc.calculi.factor.terms import App, Atom, Function, Quote, Term
from bfcalc.core.recursion import Rec, unwind

DEEPEST = 16  # objects within objects; below that, an expression is built as a plain graph
BASIC_EFFORT, EFFORT_PER_NODE = 50_000, 200  # what compiling a function may cost: see `Routine`
# A local function needs no closure if it captures at most this many registers, and at most this
# many levels of other such functions.
MOST_CARRIED = 3
DEEPEST_SPECULATION = 4  # operations within operations


class Environment:
    """What the variables of a term stand for, at one place in the code."""

    __slots__ = ("inlined", "values")

    def __init__(self, values: dict[Term, Value], inlined: tuple[Function, ...] = ()) -> None:
        self.values = values  # of variables and captured terms
        self.inlined = inlined  # the functions whose bodies this is inside

    def with_values(self, more: dict[Term, Value]) -> Environment:
        return Environment(self.values | more, self.inlined)


class Delayed:
    """An application or a function for which there is no code yet. It is used at most once."""

    __slots__ = ("live", "scope", "term")

    def __init__(self, term: Term, scope: Environment) -> None:
        self.term = term
        self.scope = scope
        self.live: set[int] | None = None


Value = Shared | Delayed


class Call:
    """An expression whose value is needed.

    The first `own` arguments were written beside the head, and the others come from further out:
    in `if p x then a else b`, the call is `p x a b`, and `own` is 1.
    """

    __slots__ = ("arguments", "head", "own")

    def __init__(self, head: Value, arguments: Sequence[Value] = (), own: int = 0) -> None:
        self.head = head
        self.arguments = arguments
        self.own = own


class Frame(NamedTuple):
    """What is to be done with a value. It is pushed only if a call is made that is not inlined."""

    rest: Callable[[Value], Call | None]
    live: set[int]
    inlined: tuple[Function, ...]


class Arithmetic(NamedTuple):
    """An operation that is cheap on small integers, and cannot fail to end."""

    operation: int
    operands: list[int | Arithmetic]


class Routine:
    """All the code that is compiled for one entry to a function, and the `effort` left for it.

    Small functions are copied into their callers, and frames into branches, until a tenth of the
    effort is spent. If all of it is spent, what remains is built as a graph for the reducer.
    """

    def __init__(self, nodes: int, template: Template | None = None) -> None:
        self.template = template
        self._allowed = self.effort = BASIC_EFFORT + EFFORT_PER_NODE * nodes
        self.cells = 0  # of code and blocks

    def may_copy(self) -> bool:
        return 10 * self.effort > 9 * self._allowed


class Builder:
    """`compile_call` writes the code of a call. `executor` tells what a reference has become."""

    def __init__(
        self, program: Bytecode, compile_call: Callable[[Call], None], executor: Executor
    ) -> None:
        self.program = program
        self.routine = Routine(0)
        self.inlined: tuple[Function, ...] = ()  # that of the last scope entered
        self.frames: tuple[Frame, ...] = ()  # the innermost is last
        self.most_cells = 0  # in any routine
        self._compile_call = compile_call
        self.executor = executor

    def branch(self, call: Callable[[], Call | None], live: set[int]) -> Label:
        """A label for a branch, which keeps the frames. `live` has to include what they need."""
        return self.later(call, live, self.frames)

    def later(
        self, call: Callable[[], Call | None], live: set[int], frames: tuple[Frame, ...] = ()
    ) -> Label:
        """A label for code that is compiled when it is first reached."""
        routine, inlined, program = self.routine, self.inlined, self.program

        def job() -> None:
            self.routine, self.inlined, self.frames = routine, inlined, frames
            before = len(program.code) + len(program.blocks)
            if rest := call():
                self._compile_call(rest)
            routine.cells += len(program.code) + len(program.blocks) - before + len(live)
            self.most_cells = max(self.most_cells, routine.cells)

        return Label(job, live)

    # Looking at values

    def value(self, term: Term, scope: Environment) -> Value:
        while term not in scope.values:
            if isinstance(term, Atom):
                return self.program.constant(self.program.atom(term))
            if not isinstance(term, Quote):
                return Delayed(term, scope)
            term = term.quotation
        return scope.values[term]

    def spine(self, application: Delayed) -> tuple[Value, list[Value]]:
        """The head and the arguments. A part that was captured whole counts as the head."""
        term, scope = application.term, application.scope
        arguments: list[Value] = []
        while isinstance(term, App) and not (arguments and term in scope.values):
            arguments.append(self.value(term.right, scope))
            term = term.left
        self.routine.effort -= len(arguments)
        arguments.reverse()
        return self.value(term, scope), arguments

    def known(self, value: Value) -> int:
        """The atom or the header of a constant, FALSE if it is `K I`, or else NOTHING."""
        if isinstance(value, int) and value in self.program.constants:
            reference = self.program.registers[value]
            return reference if reference < 0 else self.executor.shape(reference)
        return NOTHING

    def primitive(self, head: Value) -> Primitive | None:
        primitives = self.program.primitives
        return primitives.get(head) or primitives.get(self.known(head)) if primitives else None

    def live(self, values: Iterable[Value]) -> set[int]:
        """The registers that code for the values may read."""
        live: set[int] = set()
        for value in values:
            if isinstance(value, int):
                live.add(value)
            else:
                live |= self._reads(value) if isinstance(value, Delayed) else value.live
        return live

    def needed(self, values: Iterable[Value]) -> set[int]:
        """The registers that the values or the frames may read."""
        return self.live(values).union(*[frame.live for frame in self.frames])

    def _reads(self, delayed: Delayed) -> set[int]:
        if delayed.live is not None:
            return delayed.live
        pending, seen, values = [delayed.term], set(), []
        while pending:
            term = pending.pop()
            if term in seen:
                continue
            seen.add(term)
            if term in delayed.scope.values:
                values.append(delayed.scope.values[term])
            elif isinstance(term, App):
                pending += (term.left, term.right)
            elif isinstance(term, Quote):
                pending.append(term.quotation)
            elif isinstance(term, Function):
                pending += self.program.captures.of(term)
        delayed.live = self.live(values)
        self.routine.effort -= len(seen) + len(delayed.live)
        return delayed.live

    # Building them

    def build(self, value: Value, depth: int = 0) -> int:
        """Writes code that leaves the value in a register, unevaluated."""
        value = self.share(value, depth, at_once=True)
        if isinstance(value, VirtualData):
            return self.new(value.header, value.fields)
        return value if isinstance(value, int) else self._closure(value, {})

    def share(self, value: Value, depth: int = 0, at_once: bool = False) -> Shared:
        """Writes code after which the value can be used any number of times.

        A function gets no closure yet, unless that is wanted `at_once`. Nor is a constructor
        allocated while it awaits arguments, so that `map (Cons x)` knows what it applies.
        """
        if isinstance(value, VirtualData) and not self.program.awaits_fields(value):
            return self.new(value.header, value.fields)
        if not isinstance(value, Delayed):
            return value
        if depth > DEEPEST or self.routine.effort < 0:
            return unwind(self.graph(value, {}))
        if isinstance(value.term, Function):
            return self._function(value.term, value.scope, None, depth, at_once)
        head, arguments = self.spine(value)
        known = self.known(head)
        if data := self.data(head, known, arguments, depth):
            return self.share(data)
        if known == Y and len(arguments) == 1 and (function := self.recursive(arguments[0], depth)):
            return function
        live = self.live([value])
        # Every node must have room for a link.
        held = sorted(live - self.program.constants) or [SPARE]
        start = self.later(lambda: Call(value), live)
        start.block = self.program.block_holding(start, held, live)
        fields = [self.program.nothing] if SPARE in held else held
        if arithmetic := self._arithmetic(head, arguments, DEEPEST_SPECULATION):
            return self._speculate(arithmetic, THUNK - start.block, fields)
        return self.new(THUNK - start.block, fields)

    def _arithmetic(self, head: Value, arguments: list[Value], depth: int) -> Arithmetic | None:
        """The application, if it is nothing but arithmetic on registers."""
        primitive = self.primitive(head)
        if not (primitive and primitive.operation <= NEGATE and depth):
            return None
        if len(arguments) != OPERATIONS[primitive.operation].arity:
            return None
        operands: list[int | Arithmetic] = []
        for argument in arguments:
            if isinstance(argument, int):
                operands.append(argument)
            elif not (isinstance(argument, Delayed) and isinstance(argument.term, App)):
                return None
            elif inner := self._arithmetic(*self.spine(argument), depth - 1):
                operands.append(inner)
            else:
                return None
        return Arithmetic(primitive.operation, operands)

    def _speculate(self, arithmetic: Arithmetic, header: int, fields: list[int]) -> int:
        """Makes the thunk only if some operand turns out not to be a small integer already.

        Otherwise the answer costs less than the thunk would, and nothing is evaluated to get it.
        """
        program, code, ends = self.program, self.program.code, []

        def attempt(operation: int, operands: list[int | Arithmetic]) -> int:
            sources = [each if isinstance(each, int) else attempt(*each) for each in operands]
            target = program.fresh()
            program.emit(SPECULATE, operation, sources[0], sources[-1], target, 0, 0)
            ends.append(len(code))
            return target

        register = attempt(*arithmetic)
        self.new(header, fields, register)
        for end in ends:  # each goes on to the next, except that the last skips the thunk
            if_done, otherwise = end - 2, end - 1
            code[if_done], code[otherwise] = len(code) if end == ends[-1] else end, ends[-1]
        return register

    def data(
        self, head: Value, known: int, arguments: Sequence[Value], depth: int = 0
    ) -> VirtualData | None:
        """The application as data, with its fields built, if that is what it is."""
        atom, fields = (head.atom, head.fields) if isinstance(head, VirtualData) else (known, ())
        if not self.program.is_data(atom, len(fields) + len(arguments)):
            return None
        return VirtualData(atom, [*fields, *[self.build(each, depth + 1) for each in arguments]])

    def recursive(self, argument: Value, depth: int = 0) -> int | Template | None:
        """`Y (f -> function)` as a function that captures itself, if no other capture needs f."""
        if not isinstance(argument, Delayed):
            return None
        f, function = abstraction(argument.term) or (None, None)
        if not isinstance(function, Function) or f not in function.free:
            return None
        if any(f in each.free and each is not f for each in self.program.captures.of(function)):
            return None
        return self._function(function, argument.scope, f, depth, at_once=False)

    def _function(
        self, function: Function, scope: Environment, itself: Term | None, depth: int, at_once: bool
    ) -> int | Template:
        terms = [each for each in self.program.captures.of(function) if each is not itself]
        self.routine.effort -= len(terms)
        captured = {each: self.share(self.value(each, scope), depth + 1) for each in terms}
        template, sources = self._template(function, captured, scope)
        if not at_once and max(len(template.held), template.depth) <= MOST_CARRIED:
            for register, source in sources.items():
                self.program.emit(MOVE, register, source)
            if itself:
                template.captured[itself] = template
            return template
        register = self.program.fresh()
        if itself:
            template = self.program.template(
                function, template.captured | {itself: register}, scope.inlined
            )
        return self._closure(template, sources, register)

    def _template(
        self, function: Function, captured: dict[Term, Shared], scope: Environment
    ) -> tuple[Template, dict[int, int]]:
        """A template, and for each new register that it reads, the one to be copied there.

        Calling it will overwrite the argument registers, so it cannot capture those themselves.
        """
        sources: dict[int, int] = {}
        for term, value in captured.items():
            if isinstance(value, int):
                captured[term] = self._kept(value, sources)
            elif isinstance(value, VirtualData):
                captured[term] = VirtualData(
                    value.atom, [self._kept(f, sources) for f in value.fields]
                )
        return self.program.template(function, captured, scope.inlined), sources

    def _kept(self, register: int, sources: dict[int, int]) -> int:
        if register >= SPARE:
            return register
        copy = self.program.fresh()
        sources[copy] = register
        return copy

    def _closure(self, template: Template, sources: dict[int, int], register: int = 0) -> int:
        fields = [self.program.nothing, *[sources.get(each, each) for each in template.held]]
        return self.new(self.program.header(template), fields, register)

    def new(self, header: int, fields: Sequence[int], register: int = 0) -> int:
        register = register or self.program.fresh()
        self.program.emit(NEW, register, header, len(fields), *padded(fields))
        return register

    def applied(self, function: int, argument: int) -> int:
        register = self.program.fresh()
        self.program.emit(APPLY, register, function, argument)
        return register

    def graph(self, value: Value, built: dict[tuple[Term, int], int]) -> Rec[int]:
        """Builds applications as they stand, for the reducer."""
        if not isinstance(value, Delayed):
            return self.build(value)
        term, scope = value.term, value.scope
        if (term, id(scope)) not in built:
            if isinstance(term, App):
                parts: Sequence[Term] = (term.left, term.right)
            else:
                assert isinstance(term, Function)
                parts = self.program.captures.of(term)
            registers = []
            for part in parts:
                each = self.value(part, scope)
                registers.append(each if isinstance(each, int) else (yield self.graph(each, built)))
            if isinstance(term, Function):
                captured: dict[Term, Shared] = dict(zip(parts, registers, strict=True))
                template, sources = self._template(term, captured, scope)
                built[term, id(scope)] = self._closure(template, sources)
            else:
                built[term, id(scope)] = self.applied(registers[0], registers[1])
        return built[term, id(scope)]

    def writable(self, register: int) -> int:
        """A register that may be overwritten with its value. A constant's may not."""
        if register not in self.program.constants:
            return register
        copy = self.program.fresh()
        self.program.emit(MOVE, copy, register)
        return copy
