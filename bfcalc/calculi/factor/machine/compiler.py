"""Compiles calls, when they are first made.

A function has an entry for each number of arguments that it is ever given at once. The entry is
its body, simplified by these rules until an instruction has to be written:

    (x -> t) u     =  t, with u for x if x is used once, and else with u built first
    (p -> s | r) u =  evaluate u, and go down a decision tree
    K a b          =  a
    K I a b        =  b
    S f g x        =  f x (g x), with x built first
    c a b          =  a if c turns out to be K, b if it is K I, and else a call
    m + n          =  evaluate m and n, and add them if they are known (shortcuts.py)
    f u            =  the body of f if that is known and small, and else a call

Each gives what a sequence of the paper's reductions would (Lemmas 4.1 and 4.2), so F cannot tell.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence

from bfcalc.calculi.factor.combinators import Translator
from bfcalc.calculi.factor.machine.builder import (
    Builder,
    Call,
    Delayed,
    Environment,
    Frame,
    Routine,
    Value,
)
from bfcalc.calculi.factor.machine.captures import (
    abstraction,
    arity,
    first_matched,
    is_used_at_most_once,
)
from bfcalc.calculi.factor.machine.encoding import (
    BOOLEAN,
    CALL,
    CLOSURE,
    COMPUTE,
    CONSTRUCT,
    DEMAND,
    FALSE,
    JUMP,
    MOST_ARGUMENTS,
    NEVER,
    PUSH,
    RETURN,
    SELECT,
    SPARE,
    START,
    TEST,
    THUNK,
    B,
    K,
    S,
    Y,
)
from bfcalc.calculi.factor.machine.executor import Executor
from bfcalc.calculi.factor.machine.matching import DecisionTree
from bfcalc.calculi.factor.machine.program import (
    Bytecode,
    Label,
    Primitive,
    Template,
    VirtualData,
    padded,
)
from bfcalc.calculi.factor.machine.shortcuts import OPERATIONS
from bfcalc.calculi.factor.terms import App, Function, Term, Var
from bfcalc.core.limits import tick
from bfcalc.core.recursion import unwind

LARGEST_INLINED = 64  # nodes
DEEPEST_INLINED = 10  # functions within functions
MOST_NESTED_COPIES = 3  # of one function within itself, as when a fold's step uses `foldr` too
LARGEST_UNROLLED = 50  # nodes, in all the turns of a loop
MOST_FRAMES = 16  # that wait at compile time; any more are pushed

_F, _X = Var("f"), Var("x")
_F_X = _F(_X)


class Compiler:
    def __init__(self, program: Bytecode, executor: Executor) -> None:
        self._program = program
        self._builder = Builder(program, self._compile, executor)
        self._label: Label | None = None  # the one being compiled

    def serve(self, executor: Executor) -> None:
        """Goes on in another machine, which runs the same image."""
        self._builder.executor = executor

    @property
    def slack(self) -> int:
        """More cells than any code allocates or pushes between one check for room and the next."""
        return 2 * self._builder.most_cells + 256

    def fill_stub(self, address: int) -> int:
        """Compiles what a stub stands for. Returns a block from which to go on."""
        label = self._program.stubs.pop(address, None) or self._known_call(address)
        self._fill(label)
        return self._program.block(label.address, label.live)

    def add_entry(self, block: int, arguments: int) -> int:
        """Compiles an entry of the closure with that block. Returns a block from which to go on."""
        label, entry = self._entry(self._program.templates[CLOSURE - block], arguments)
        self._program.blocks[block - 1 - arguments] = entry
        if self._program.stubs.pop(label.address, None) or not label.address:
            self._fill(label)
        return entry

    def _fill(self, label: Label) -> None:
        self._label = label
        label.move_to(len(self._program.code))
        label.job()
        self._program.add_stubs()

    def _known_call(self, stub: int) -> Label:
        builder, (constants, block) = self._builder, self._program.known_calls[stub]
        builder.routine, builder.inlined = Routine(0), ()
        label = builder.later(lambda: Call(constants[0], constants[1:]), set(constants))
        label.sites.append((self._program.blocks, block + START))  # for any later run
        return label

    def _entry(self, template: Template, arguments: int) -> tuple[Label, int]:
        if arguments not in template.entries:
            builder, caller = self._builder, self._builder.routine
            nodes = self._program.captures.nodes(template.function)
            builder.routine = Routine(nodes, template)
            label = builder.later(
                lambda: (
                    Call(_body(template, template.inlined), range(arguments))
                    if arguments
                    else self._combinator(template)
                ),
                template.live.union(range(arguments or 1)),
            )
            builder.routine = caller
            template.entries[arguments] = label, self._program.block(label, label.live)
        return template.entries[arguments]

    def _combinator(self, template: Template) -> Call:
        """The entry for no arguments is given the closure, and builds its combinator."""
        holes = {term: Var("hole", term.size) for term in template.captured}
        values: dict[Term, Value] = {}
        for term, value in template.captured.items():
            values[term] = values[holes[term]] = (
                0 if value is template else self._builder.build(value)
            )
        combinator = unwind(Translator(holes).cases(template.function))
        return Call(
            unwind(self._builder.graph(self._builder.value(combinator, Environment(values)), {}))
        )

    # Each method below returns the call that remains to be compiled, if there is one.

    def _compile(self, call: Call | None) -> None:
        while call:
            tick()
            call = self._simplify(call)

    def _simplify(self, call: Call) -> Call | None:
        builder, head, arguments = self._builder, call.head, call.arguments
        builder.routine.effort -= 1
        if isinstance(head, Delayed):
            builder.inlined = head.scope.inlined
            if builder.routine.effort < 0:
                return self._give_up(call)
            if isinstance(head.term, App):
                head, own = builder.spine(head)
                return Call(head, [*own, *arguments], len(own))
            if arguments:
                return self._enter(head, list(arguments))
        if not arguments:
            return self._return(head)
        known = builder.known(head)
        if known in (K, FALSE) and len(arguments) >= 2:
            return Call(arguments[known == FALSE], arguments[2:])
        if known == S and len(arguments) >= 3:
            f, g, x, *others = arguments
            x = builder.share(x)
            builder.live([g])
            return Call(
                f, [x, Delayed(_F_X, Environment({_F: g, _X: x}, builder.inlined)), *others]
            )
        if known == Y and (function := builder.recursive(arguments[0])):
            return Call(function, arguments[1:], call.own - 1)
        if data := builder.data(head, known, arguments):
            return Call(data)
        primitive = builder.primitive(head)
        if primitive and len(arguments) >= OPERATIONS[primitive.operation].arity:
            return self._shortcut(primitive, head, list(arguments))
        template = self._program.templates.get(known)
        if template and not template.held:
            head = template
        if not isinstance(head, Template):
            return self._call(builder.build(head), list(arguments), call.own)
        if self._is_worth_inlining(head, arguments):
            return Call(_body(head, builder.inlined), arguments)
        return self._call(head, list(arguments), min(call.own, arity(head.function)))

    def _give_up(self, call: Call) -> Call:
        """The routine's effort is spent, so the call is built as a graph for the reducer."""
        builder = self._builder
        result = unwind(builder.graph(call.head, {}))
        for argument in call.arguments:
            result = builder.applied(result, unwind(builder.graph(argument, {})))
        return Call(result)

    def _enter(self, function: Delayed, arguments: list[Value]) -> Call:
        builder, argument, others = self._builder, arguments[0], arguments[1:]
        assert isinstance(function.term, Function)
        if parts := abstraction(function.term):
            variable, body = parts
            if isinstance(argument, Delayed) and not is_used_at_most_once(variable, body):
                argument = builder.share(argument)
            builder.live([argument])  # caches its registers now, to avoid a deep recursion later
            self._program.count(function.term, 0)
            scope = function.scope.with_values({variable: argument})
            return Call(builder.value(body, scope), others)
        return self._match(function, argument, others)

    def _match(self, function: Delayed, argument: Value, others: list[Value]) -> Call:
        builder = self._builder

        def match(value: Value) -> Call | None:
            subject = value if isinstance(value, VirtualData) else builder.build(value)
            return DecisionTree(builder, function, subject, others).start()

        return self._then(Call(argument), match, [function, *others])

    def _then(self, first: Call, rest: Callable[[Value], Call | None], needed: list[Value]) -> Call:
        """Compiles `first`, and then `rest` with its result. `needed` is all that `rest` uses.

        The result may be a register that has not been evaluated, so `rest` has to evaluate it.
        """
        builder = self._builder
        builder.frames += (Frame(rest, builder.live(needed), builder.inlined),)
        if isinstance(first.head, Delayed) and (
            len(builder.frames) > MOST_FRAMES or not builder.routine.may_copy()
        ):
            self._push_frames()
        return first

    def _push_frames(self) -> None:
        builder, program = self._builder, self._program
        if builder.frames:
            result, live = program.fresh(), builder.needed([])
            label = builder.branch(lambda: Call(result), live | {result})
            held = sorted(live - program.constants)
            label.block = program.block_holding(label, held, live, result)
            program.emit(PUSH, THUNK - label.block, len(held), *padded(held))
            builder.frames = ()

    def _return(self, value: Value) -> Call | None:
        builder = self._builder
        if builder.frames:
            rest, _, builder.inlined = builder.frames[-1]
            builder.frames = builder.frames[:-1]
            return rest(value)
        if isinstance(value, VirtualData):
            self._program.emit(CONSTRUCT, value.header, len(value.fields), *padded(value.fields))
        else:
            self._program.emit(RETURN, builder.build(value))
        return None

    def _is_worth_inlining(self, template: Template, arguments: Sequence[Value]) -> bool:
        builder, function = self._builder, template.function
        nodes = self._program.captures.nodes(function)
        too_much = nodes > LARGEST_INLINED or len(builder.inlined) > DEEPEST_INLINED
        if too_much or not builder.routine.may_copy():
            return False
        index = first_matched(function, len(arguments))
        if index is not None:
            subject = arguments[index]
            if isinstance(subject, VirtualData) or builder.known(subject) == B:
                return True  # its match will be settled here and now
        if template is builder.routine.template:  # a small loop is unrolled
            is_small = nodes * builder.inlined.count(function) < LARGEST_UNROLLED
            return is_small and not builder.frames and not self._is_at_start_of_block()
        copies = builder.inlined.count(function)
        return copies < MOST_NESTED_COPIES and not self._is_recursive(template)

    def _is_recursive(self, template: Template) -> bool:
        templates, builder = self._program.templates, self._builder
        return template in [templates.get(builder.known(v), v) for v in template.captured.values()]

    def _call(self, head: int | Template, arguments: list[Value], own: int) -> Call | None:
        # In `(p x) a b`, `p x` is probably a boolean. Calling it first saves building a or b.
        chooses = 0 < own <= len(arguments) - 2 and not all(map(_is_register, arguments[own:]))
        now = min(own if chooses else len(arguments), MOST_ARGUMENTS)
        if later := arguments[now:]:
            return self._then(Call(head, arguments[:now]), lambda f: Call(f, later), later)
        index = first_matched(head.function, now) if isinstance(head, Template) else None
        if index is not None and _is_application(arguments[index]):
            before, after = arguments[:index], arguments[index + 1 :]
            return self._then(
                Call(arguments[index]),
                lambda subject: Call(head, [*before, subject, *after]),
                [head, *before, *after],
            )
        if isinstance(head, int) and now >= 2:
            self._select(self._builder.writable(head), arguments)
        else:
            self._transfer(head, arguments)
        return None

    def _select(self, head: int, arguments: list[Value]) -> None:
        builder, program = self._builder, self._program
        live = builder.needed([head, *arguments])
        first, second, *others = arguments
        program.emit(
            SELECT,
            head,
            program.block(len(program.code), live, head),
            builder.branch(lambda: Call(first, others), live),
            builder.branch(lambda: Call(second, others), live),
            builder.branch(lambda: self._transfer(head, arguments), live),
        )

    def _transfer(self, head: int | Template, arguments: list[Value]) -> None:
        """Writes a real call, which ends this run of instructions."""
        program, label = self._program, self._label
        self._push_frames()
        sources = [self._builder.build(each) for each in arguments]
        if isinstance(head, int):
            program.emit(
                CALL, head, program.calls[len(sources)].frame, len(sources), *_moves(sources)
            )
            return
        is_only_instruction = self._is_at_start_of_block()
        start, entry = self._entry(head, len(sources))
        program.emit(JUMP, start, entry, *_moves(sources))
        # If a thunk or a frame does nothing but this call, its block can load each value straight
        # into the register in which the function expects it.
        places = {source: n for n, source in enumerate(sources)} | {r: r for r in head.held}
        is_one_each = len(places) == len(sources) + len(head.held)
        if label and is_only_instruction and is_one_each and program.constants.isdisjoint(sources):
            program.forward(label.block, places, start)

    # Shortcuts

    def _shortcut(self, primitive: Primitive, head: Value, arguments: list[Value]) -> Call:
        """The operands are compiled in line, in the order in which the source evaluates them."""
        builder, operation = self._builder, OPERATIONS[primitive.operation]
        operands, later = arguments[: operation.arity], arguments[operation.arity :]
        if later:
            return self._then(Call(head, operands), lambda f: Call(f, later), later)
        first, *others = operands[::-1] if operation.right_first else operands

        def in_order(first: Value, *others: Value) -> list[Value]:
            return [*others, first] if operation.right_first else [first, *others]

        def with_first(value: Value) -> Call | None:
            register = builder.build(value)
            if operation.then == NEVER or not any(map(_is_application, others)):
                return self._operate(primitive, in_order(register, *others))
            exits = self._exits(primitive, in_order(register, *others))
            self._program.emit(DEMAND, primitive.operation, register, *exits)
            return self._then(
                Call(others[0]),
                lambda other: self._operate(primitive, in_order(register, other)),
                [primitive.source, register],
            )

        return self._then(Call(first), with_first, [primitive.source, *others])

    def _operate(self, primitive: Primitive, operands: list[Value]) -> Call | None:
        builder, program = self._builder, self._program
        registers = [builder.build(each) for each in operands]
        again, source = self._exits(primitive, list(registers))
        shared = primitive.operation, registers[0], registers[-1], again, source
        if OPERATIONS[primitive.operation].result == BOOLEAN:
            live = builder.needed([])
            if_true = builder.branch(lambda: Call(program.constant(K)), live)
            if_false = builder.branch(lambda: Call(program.false), live)
            program.emit(TEST, *shared, if_true, if_false)
            return None
        target = program.fresh()
        program.emit(COMPUTE, *shared, target)
        return Call(target)

    def _exits(self, primitive: Primitive, operands: list[Value]) -> tuple[int, Label]:
        """The operands `again` and `source` for the instruction that is about to be written."""
        builder, program = self._builder, self._program
        live = builder.needed([primitive.source, *operands])
        source = builder.branch(lambda: self._transfer(primitive.source, operands), live)
        return program.block(len(program.code), live), source

    def _is_at_start_of_block(self) -> bool:
        """Whether the code of a thunk or a frame is being compiled, and none is written yet."""
        label = self._label
        return bool(label and label.block and label.address == len(self._program.code))


def _body(template: Template, inlined: tuple[Function, ...]) -> Delayed:
    return Delayed(
        template.function, Environment(dict(template.captured), (*inlined, template.function))
    )


def _is_application(value: Value) -> bool:
    return isinstance(value, Delayed) and isinstance(value.term, App)


def _is_register(value: Value) -> bool:
    return isinstance(value, int)


def _moves(sources: list[int]) -> list[int]:
    """Moves that fill the first registers from the sources, as if all at once."""
    pending = {target: source for target, source in enumerate(sources) if target != source}
    moves: list[int] = []
    while pending:
        target = next((each for each in pending if each not in pending.values()), None)
        if target is None:  # what remains are cycles
            target = next(iter(pending))
            moves += (SPARE, target)
            pending = {to: SPARE if source == target else source for to, source in pending.items()}
        moves += (target, pending.pop(target))
    return [len(moves) // 2, *moves]
