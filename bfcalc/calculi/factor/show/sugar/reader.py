"""Reads a value back as syntax. context.py says where it may simplify as it goes."""

from __future__ import annotations

from collections import defaultdict

from bfcalc.calculi.factor.show.sugar import inverses, syntax
from bfcalc.calculi.factor.show.sugar.constants import BOOLEAN, Constant, Constants, Signature
from bfcalc.calculi.factor.show.sugar.context import EXACT, NEVER_INSPECTED, Surroundings
from bfcalc.calculi.factor.show.sugar.inverses import (
    Extension,
    applied,
    is_constant,
    is_function,
    is_identity,
)
from bfcalc.calculi.factor.show.sugar.sharing import Sharing
from bfcalc.calculi.factor.show.sugar.syntax import (
    Apply,
    Conditional,
    Expression,
    Infix,
    Matcher,
    Program,
    Word,
    let,
)
from bfcalc.calculi.factor.terms import (
    NO_MATCH,
    SKK,
    App,
    Atom,
    B,
    Constructor,
    E,
    F,
    K,
    Operator,
    S,
    Term,
    Var,
    Y,
    arguments,
)
from bfcalc.core.limits import tick
from bfcalc.core.recursion import Rec, unwind

# A definition is read again each time its count of sure arguments falls, so the count starts low.
_MOST_SURE_ARGUMENTS = 6


class Decompiler:
    def __init__(self, sharing: Sharing, constants: Constants) -> None:
        self.hidden: set[str] = set()  # constructors in the text whose names do not mean them
        self._sharing = sharing
        self._constants = constants
        self._signatures: dict[Term, Signature] = {}  # of the variables whose types are known
        self._sure_arguments: dict[Var, float] = {}  # of each definition, at its least sure use
        self._unread: list[Var] = []

    def program(self, signature: Signature) -> Program:
        """Reads the tree, then the definitions that it uses, and makes a `let` of each."""
        context = Surroundings(EXACT if self._sharing.quoted else NEVER_INSPECTED, signature)
        root = unwind(self._read(self._sharing.tree, context))
        definitions, values = self._sharing.definitions, {}
        while self._unread:
            variable = self._unread.pop()
            context = Surroundings(self._sure_arguments[variable], self._signatures[variable])
            values[variable] = unwind(self._read(definitions[variable].term, context))
        used = [variable for variable in definitions if variable in values]
        local: dict[Var | None, list[Var]] = defaultdict(list)

        def with_definitions(inside: Var | None, body: Expression) -> Expression:
            for each in reversed(local[inside]):
                body = let(each, values[each], body)
            return body

        for variable in used:
            if definitions[variable].is_recursive:
                body = with_definitions(variable, values[variable])
                values[variable] = Apply(syntax.FIXED_POINT, Matcher(variable, body))
            local[definitions[variable].inside].append(variable)
        plain = [each for each in used if not definitions[each].is_recursive]
        inlinable = {each for each in plain if self._sure_arguments[each] != EXACT}
        return Program(with_definitions(None, root), set(used), inlinable)

    def _note_use(self, definition: Var, context: Surroundings) -> None:
        """A definition is read for the use that is sure of the fewest arguments."""
        sure, earlier = context.sure_arguments, self._sure_arguments.get(definition)
        sure = sure if sure == NEVER_INSPECTED else min(sure, _MOST_SURE_ARGUMENTS)
        if earlier is None or sure < earlier:
            self._signatures.setdefault(definition, context.signature)
            self._sure_arguments[definition] = sure
            self._unread.append(definition)

    # An application is read as a head and a stack of arguments, with the first on top.

    def _read(
        self, term: Term, context: Surroundings, stack: list[Term] | None = None
    ) -> Rec[Expression]:
        stack = stack or []
        while True:
            tick()
            head = self._head(term, stack)
            if found := self._extension(head, stack, context):
                case = yield from self._case(found, context.function(len(stack)))
                return (yield from self._applied_to(case, stack, context))
            if context.is_exact or not (simpler := self._simplified(head, stack)):
                break
            term = simpler
        if not stack and context.signature == BOOLEAN and (word := self._truth_value(head)):
            return word
        if self._lacks_argument(head, stack, context):
            return (yield from self._abstraction(head(*stack[::-1]), context))
        if isinstance(head, App):
            return (yield from self._function(head, stack, context))
        return (yield from self._call(head, stack, context))

    def _head(self, term: Term, stack: list[Term]) -> Term:
        """An atom, a variable, `K t` or `S r u`. Its arguments are pushed on the stack."""
        while isinstance(term, App):
            if term in self._sharing.small_names:
                return self._sharing.small_names[term]
            stack.append(term.right)
            term = term.left
        if term is K and stack:
            return K(stack.pop())
        return S(stack.pop(), stack.pop()) if term is S and len(stack) > 1 else term

    def _extension(self, head: Term, stack: list[Term], context: Surroundings) -> Extension | None:
        """The head as a case. If its first argument is a shared default, that is popped."""
        if head.head is not S or head is S:
            return None

        def may_reduce(redex: Term) -> bool:
            is_closed = redex.free <= self._sharing.definitions.keys()
            return not self._sharing.quoted and (is_closed or not context.is_exact)

        for taken in (0, 1) if stack else (0,):  # arguments
            term = head(stack[-1]) if taken else head
            exact = context.function(len(stack) - taken).body().is_exact
            found = unwind(inverses.extension(term, exact))
            if found and (not exact or inverses.desugars_to(found, term, may_reduce)):
                del stack[len(stack) - taken :]
                return found
        return None

    def _simplified(self, head: Term, stack: list[Term]) -> Term | None:
        """A term that reads better and does the same, given what is left on the stack."""
        if head is E and len(stack) >= E.arity and isinstance(stack[-1], Operator | Constructor):
            atom, x, s, t = (stack.pop() for _ in range(E.arity))
            return S(S(E(atom), K(s)), K(t), x)
        if head is F and len(stack) >= F.arity:
            x, s, t = (stack.pop() for _ in range(F.arity))
            return S(S(F, K(s)), K(t), x)
        if (count := self._arguments_before_choice(head)) is not None and len(stack) >= count + 2:
            return SKK(head(*[stack.pop() for _ in range(count)]))
        if not isinstance(head, App) or not stack or self._is_conditional(head, stack):
            return None
        value = stack[-1]
        is_word = not isinstance(value, App) or is_identity(value)
        if is_word or (inverses.occurrences(head) <= 1 and not _is_recursion(value)):
            return applied(head, stack.pop(), exact=False)
        return None

    def _arguments_before_choice(self, head: Term) -> int | None:
        """How many arguments make it a boolean, which chooses between the next two."""
        signature = head.signature if isinstance(head, Constant) else self._signatures.get(head, ())
        is_choice = signature[-1:] == BOOLEAN and self._constants.has_conditional
        return len(signature) - 1 if is_choice else None

    def _is_conditional(self, head: Term, stack: list[Term]) -> bool:
        """`if c then a else b` is `cond c a b`, and `cond` is I."""
        has_branches = len(stack) >= 3 and not _is_recursion(stack[-1])
        return is_identity(head) and has_branches and self._constants.has_conditional

    def _truth_value(self, term: Term) -> Word | None:
        return self._constants.boolean(term is K) if term is K or _is_false(term) else None

    def _lacks_argument(self, head: Term, stack: list[Term], context: Surroundings) -> bool:
        """Whether `x -> t x` reads better than t. They have the same combinator."""
        if head is S and stack and is_function(stack[-1], exact=False):
            return True
        if context.sure_arguments <= 0:
            return False
        if stack:
            is_half_applied = len(stack) == 1 and (head is S or self._constants.symbol(head) != "")
            return is_half_applied or self._arguments_before_choice(head) == len(stack) - 1
        is_word = head is S or head is K or is_identity(head) or _is_false(head)
        return is_word and len(context.signature) > 1

    def _function(self, head: App, stack: list[Term], context: Surroundings) -> Rec[Expression]:
        """`K t` or `S r u`, with any arguments."""
        function: Expression
        if self._is_conditional(head, stack):
            test = yield self._read(stack.pop(), context.argument(BOOLEAN))
            has_more_arguments = len(stack) > 2  # than the branches
            branch = context.argument(() if has_more_arguments else context.signature)
            then = yield self._read(stack.pop(), branch)
            function = Conditional(test, then, (yield self._read(stack.pop(), branch)))
        elif is_identity(head) and stack and _is_recursion(stack[-1]):  # `let rec f = t in f`
            f = Var("f")
            function = let(f, (yield from self._bound(stack.pop(), context)), f)
        elif is_identity(head):
            function = Word("I")
        elif stack and not context.is_exact:
            x, value = Var("x"), stack.pop()
            bound = yield from self._bound(value, context)
            return let(x, bound, (yield self._read(applied(head, x, exact=False), context, stack)))
        elif self._reads_as_abstraction(head, stack, context):
            function = yield from self._abstraction(head, context.function(len(stack)))
        else:
            stack += arguments(head)[::-1]
            return (yield from self._call(head.head, stack, context))
        return (yield from self._applied_to(function, stack, context))

    def _reads_as_abstraction(self, head: App, stack: list[Term], context: Surroundings) -> bool:
        """`K I`, `K t u` and an argument such as `K 0` are clearer as they are."""
        if is_constant(head):
            is_short = context.sure_arguments <= 0 and not isinstance(head.right, App)
            return not (stack or is_short or _is_false(head))
        return is_function(head, context.body().is_exact)

    def _bound(self, value: Term, context: Surroundings) -> Rec[Expression]:
        """The value of a `let`. If it is `Y f`, the printer writes `let rec`."""
        if function := inverses.operands(value, Y, 1):
            return Apply(syntax.FIXED_POINT, (yield self._read(function[0], context.argument())))
        expression: Expression = yield self._read(value, context.argument())
        return expression

    def _abstraction(self, function: Term, context: Surroundings) -> Rec[Expression]:
        x, inside = Var("x"), context.body()
        if len(context.signature) > 1 and context.signature[0]:  # its parameter is a Bool
            self._signatures[x] = BOOLEAN
        return Matcher(x, (yield self._read(applied(function, x, inside.is_exact), inside)))

    def _case(self, found: Extension, context: Surroundings) -> Rec[Expression]:
        pattern = yield self._pattern(found.pattern)
        body = yield self._read(found.body, context.body())
        if found.default is NO_MATCH:
            return Matcher(pattern, body)
        if context.body().is_exact:  # how a case desugars depends on the size of its default
            context = context._replace(sure_arguments=EXACT)
        if is_identity(found.default) or is_constant(found.default):
            return Matcher(pattern, body, (yield self._abstraction(found.default, context)))
        return Matcher(pattern, body, (yield self._read(found.default, context)))

    def _pattern(self, pattern: Term) -> Rec[Expression]:
        if word := self._constants.data_literal(pattern):
            return word
        if not isinstance(pattern, App):
            return pattern if isinstance(pattern, Var) else self._word(pattern)
        if pattern.count == 2 and (symbol := self._constants.symbol(pattern.head)):
            first, rest = arguments(pattern)
            return Infix((yield self._pattern(first)), symbol, (yield self._pattern(rest)))
        return Apply((yield self._pattern(pattern.left)), (yield self._pattern(pattern.right)))

    def _call(self, head: Term, stack: list[Term], context: Surroundings) -> Rec[Expression]:
        """An atom or a variable, with any arguments."""
        if head is Y and stack and not context.is_exact and is_function(stack[-1], exact=True):
            f = Var("f")
            bound = yield from self._bound(Y(stack.pop()), context)
            return let(f, bound, (yield from self._applied_to(f, stack, context)))
        if isinstance(head, Var):
            if head in self._sharing.definitions:
                self._note_use(head, context.function(len(stack)))
            return (yield from self._applied_to(head, stack, context))
        if head is B and len(stack) == 1 and isinstance(operator := stack[0], Operator):
            return Word(f"'{operator.name}")
        operands = []
        parameters = head.signature[:-1] if isinstance(head, Constant) else ()
        for position, argument in enumerate(reversed(stack)):
            place = context.argument(parameters[position : position + 1])
            place = context.field() if isinstance(head, Constructor) else place
            operands.append((yield self._read(argument, place)))
        function: Expression
        if len(operands) >= 2 and (symbol := self._constants.symbol(head)):
            function, operands = Infix(operands[0], symbol, operands[1]), operands[2:]
        else:
            function = self._word(head)
        for operand in operands:
            function = Apply(function, operand)
        return function

    def _applied_to(
        self, function: Expression, stack: list[Term], context: Surroundings
    ) -> Rec[Expression]:
        for argument in reversed(stack):
            function = Apply(function, (yield self._read(argument, context.argument())))
        return function

    def _word(self, atom: Term) -> Word:
        assert isinstance(atom, Atom)
        if isinstance(atom, Constant):
            return atom.word
        if atom is Y:
            return syntax.FIXED_POINT
        if literal := self._constants.data_literal(atom):
            return literal
        if self._constants.is_hidden(atom):
            self.hidden.add(atom.name)
        return Word(atom.name)


def _is_false(term: Term) -> bool:
    return is_constant(term) and is_identity(arguments(term)[0])


def _is_recursion(term: Term) -> bool:
    return term.head is Y and term.count == 1
