"""A call-by-need machine for System F-omega-mu-i: Krivine's, with updates, that also passes types.

    control              top of the stack     next
    x                                         x's closure; push an update unless it is a value
    e1 e2                                     e1; push a closure of e2
    e T                                       e; push T, with its substitution delayed
    unfold F T e                              e; push the unfolding
    fold F T e                                a FOLDED value that holds a closure of e
    a numeral                                 zero's code, or a successor's with the numeral before
    a value              an update            the same; overwrite the closure with the value
    \\x:T. e              a closure            e, with x bound to it             (a step)
    /\\X:K. e             a type               e, with X bound to it             (a step)
    FOLDED               an unfolding         the closure that it holds         (a step)
    STUCK                anything else        STUCK, with that added to its spine

The code is well typed, so no other pair meets. Reduction never depends on a type: to the machine
a type is an opaque object, which it only carries to the result.
"""

from __future__ import annotations

from typing import Any

from bfcalc.calculi.fomega.substitution import Delayed, Substitution, image_of

# The tags of code. Those from LAMBDA on are values. Compiled, they are C integers that no other
# module can see, so `Tag` exports them.
VARIABLE, DEFINITION, APPLY, APPLY_CLOSED_TYPE, APPLY_TYPE_VARIABLE, APPLY_OPEN_TYPE = range(6)
UNFOLD, FOLD, NUMERAL, LAMBDA, TYPE_LAMBDA, FOLDED, STUCK = range(6, 13)


class Tag:
    variable, definition, apply, unfold, fold = VARIABLE, DEFINITION, APPLY, UNFOLD, FOLD
    apply_closed_type, apply_type_variable = APPLY_CLOSED_TYPE, APPLY_TYPE_VARIABLE
    apply_open_type, numeral = APPLY_OPEN_TYPE, NUMERAL
    abstraction, type_abstraction, folded, stuck = LAMBDA, TYPE_LAMBDA, FOLDED, STUCK


class Code:
    """A term with de Bruijn indices. `source` is the term that it was compiled from."""

    __slots__ = ("first", "index", "second", "source", "tag", "type")

    def __init__(
        self,
        tag: int,
        source: Any,
        first: Any = None,
        second: Any = None,
        index: int = 0,
        type: Any = None,
    ) -> None:
        self.tag = tag
        self.source = source
        self.first: Code = first  # the body, the function or the definition's code
        self.second: Code = second  # the argument, or the FOLDED code that a FOLD becomes
        self.index = index
        self.type = type  # the type argument, or the variable of a TYPE_LAMBDA


class Environment:
    """A stack of values. `jump` skips `span` cells, which makes a look-up logarithmic (Myers)."""

    __slots__ = ("jump", "rest", "span", "value")

    value: Any
    rest: Environment
    jump: Environment
    span: int


def _bottom() -> Environment:
    cell = Environment()
    cell.value, cell.rest, cell.jump, cell.span = None, cell, cell, 0
    return cell


EMPTY = _bottom()


def extend(rest: Environment, value: object) -> Environment:
    cell: Environment = Environment.__new__(Environment)
    cell.value = value
    cell.rest = rest
    if rest.span == rest.jump.span:
        cell.jump = rest.jump.jump
        cell.span = 2 * rest.span + 1
    else:
        cell.jump = rest
        cell.span = 1
    return cell


def value_at(cell: Environment, index: int) -> Any:
    while index:
        if cell.span <= index:
            index -= cell.span
            cell = cell.jump
        else:
            index -= 1
            cell = cell.rest
    return cell.value


class Closure:
    """Code with the meanings of its variables. Once evaluated, it is overwritten by its value.

    The environment of FOLDED holds just the contents. STUCK is a free variable, and its
    environment is its spine: the frames that it has taken from the stack, latest first.
    """

    __slots__ = ("code", "environment", "types")

    code: Code
    environment: Environment
    types: Substitution | None


def close(code: Code, environment: Environment, types: Substitution | None) -> Closure:
    closure: Closure = Closure.__new__(Closure)
    closure.code = code
    closure.environment = environment
    closure.types = types
    return closure


class Unfolding:
    """The stack frame of `unfold F T _`."""

    __slots__ = ("code", "types")

    def __init__(self, code: Code, types: Substitution | None) -> None:
        self.code = code
        self.types = types


class Machine:
    """On the stack, an update is a closure with None above it."""

    __slots__ = ("control", "definitions", "fuel", "stack")

    def __init__(self) -> None:
        self.control: Closure | None = None
        self.stack: list[Any] = []
        self.definitions: dict[Code, Closure] = {}  # each is evaluated at most once
        self.fuel = 0

    def start(self, closure: Closure) -> None:
        self.stack += [closure, None]
        self.control = closure

    def suspend(self, code: Code, environment: Environment, types: Substitution | None) -> Closure:
        """A closure for the code: the existing one, if the code is only a name."""
        closure: Closure
        if code.tag == VARIABLE:
            closure = value_at(environment, code.index)
        elif code.tag != DEFINITION:
            closure = close(code, environment, types)
        elif code in self.definitions:
            closure = self.definitions[code]
        else:
            closure = self.definitions[code] = close(code.first, EMPTY, None)
        return closure

    def run(self) -> bool:
        """Whether `control` reached weak head normal form. Each step takes one unit of fuel."""
        closure = self.control
        assert closure is not None
        code, environment, types = closure.code, closure.environment, closure.types
        stack = self.stack
        while True:
            tag = code.tag
            if tag == APPLY:
                stack.append(self.suspend(code.second, environment, types))
                code = code.first
                continue
            if tag <= DEFINITION:
                closure = self.suspend(code, environment, types)
            elif tag < FOLD:
                stack.append(_frame(code, types))
                code = code.first
                continue
            elif tag == FOLD:
                environment = extend(EMPTY, self.suspend(code.first, environment, types))
                code = code.second
                continue
            elif tag == NUMERAL:
                if code.index:
                    previous = Code(NUMERAL, code.source, code.first, code.second, code.index - 1)
                    environment = extend(EMPTY, close(previous, EMPTY, None))
                code = code.first if code.index else code.second
                continue
            elif not stack:
                break
            elif stack[len(stack) - 1] is None:
                stack.pop()
                updated: Closure = stack.pop()
                updated.code, updated.environment, updated.types = code, environment, types
                continue
            elif tag == STUCK:
                environment = extend(environment, stack.pop())
                continue
            elif not self.fuel:
                break
            else:
                self.fuel -= 1
                frame = stack.pop()
                if tag == LAMBDA:
                    environment = extend(environment, frame)
                    code = code.first
                    continue
                if tag == TYPE_LAMBDA:
                    types = _bind(code.type, frame, types)
                    code = code.first
                    continue
                closure = environment.value
            assert closure is not None
            code, environment, types = closure.code, closure.environment, closure.types
            if code.tag < LAMBDA:
                stack.append(closure)
                stack.append(None)
                closure.environment = EMPTY  # so that what it no longer needs can be freed
        self.control = close(code, environment, types)
        return not stack


def _frame(code: Code, types: Substitution | None) -> object:
    """What a type application or an `unfold` puts on the stack."""
    if code.tag == APPLY_TYPE_VARIABLE:
        return image_of(code.type, types)
    if code.tag == APPLY_CLOSED_TYPE:
        return code.type
    if code.tag == UNFOLD:
        return Unfolding(code, types)
    delayed: Delayed = Delayed.__new__(Delayed)
    delayed.body = code.type
    delayed.substitution = types
    return delayed


def _bind(variable: object, image: object, rest: Substitution | None) -> Substitution:
    """`Substitution(variable, image, rest)`, without the cost of a call to `__init__`."""
    types: Substitution = Substitution.__new__(Substitution)
    types.variable = variable
    types.image = image
    types.rest = rest
    return types
