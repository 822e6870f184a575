"""Checks applications (Figure 6), taking a function with all its arguments at once.

The arguments and the result share unknowns, and whichever is checked first solves them, so the
order decides whether a type is found (strategies.py has an example). To check first the arguments
whose types have a quantifier inside is the idea of GHC's Quick Look.
"""

from __future__ import annotations

from bfcalc.calculi.factor.surface.syntax import (
    Annotated,
    Apply,
    Clause,
    Leaf,
    Match,
    Pattern,
    Quotation,
    Syntax,
    spine,
)
from bfcalc.calculi.factor.terms import Atom, E, FreeVariable, K, S, Term
from bfcalc.calculi.factor.type_forms import Applied, Arrow, Forall, Meta, Rigid, Type, arrows
from bfcalc.calculi.factor.types.cases import check_test
from bfcalc.calculi.factor.types.context import Context
from bfcalc.core.errors import TypeCheckError
from bfcalc.core.recursion import Rec

Argument = tuple[Syntax, Type]  # with the type of its parameter


def check_application(context: Context, syntax: Apply, expected: Type) -> Rec[None]:
    if isinstance(syntax.function, Match):
        return _match(context, syntax, expected)
    if context.solver.ends_in_quantifier(expected):
        head, _ = spine(syntax)
        if not (isinstance(head, Leaf) and head.type and head.type.is_ground):
            return _polymorphic(context, syntax, expected)
    return _call(context, syntax, expected)


def _match(context: Context, syntax: Apply, expected: Type) -> Rec[None]:
    """In `(cases) value` the value is checked first, so that the cases know its type."""
    argument = context.solver.fresh()
    yield context.check(syntax.argument, argument)
    yield context.check(syntax.function, Arrow(argument, expected))


def _polymorphic(context: Context, syntax: Apply, expected: Type) -> Rec[None]:
    """Checks an application against a type that ends in a `forall`, such as `Bool`.

    The first way is to infer its most general type, and see whether that fits. The second is to
    make the quantified variables rigid, and check the application against what is left.
    """
    if syntax not in context.failed_attempts:
        mark = context.solver.mark()
        try:
            yield from context.fit((yield context.scheme(syntax)), expected, syntax.span)
            return
        except TypeCheckError as error:
            if context.strategy.is_plain:
                raise
            context.solver.undo(mark)
            context.failed_attempts[syntax] = error

    def rigidly() -> Rec[None]:
        yield _call(context, syntax, (yield context.solver.skolemise_results(expected)))

    try:
        yield context.deeper(rigidly())
    except TypeCheckError:
        raise context.failed_attempts[syntax] from None


def _call(context: Context, syntax: Apply, expected: Type) -> Rec[None]:
    """Pairs each argument with its parameter's type, and then checks them and the result."""
    solver = context.solver
    head, applications = spine(syntax)
    if not context.strategy.is_plain and (test := _test(context, head, applications)):
        type, applications = test
    elif isinstance(head, Leaf):
        type = context.type_of_leaf(head)
    else:
        type = yield context.infer(head)

    unchecked: list[Argument] = []
    for application in applications:
        if not isinstance(type := _instantiated(context, type, head), Arrow):
            # The arguments so far may yet show that it is a function, as in `I Succ 0`.
            if context.strategy.first == "impredicative":
                unchecked = _impredicative_first(context, unchecked)
            for argument, parameter in unchecked:
                yield context.check(argument, parameter)
            unchecked = []
            if not isinstance(type := _instantiated(context, type, head), Arrow):
                arrow = Arrow(solver.fresh(), solver.fresh())
                yield from context.fit(type, arrow, application.function.span)
                type = arrow
        parameter, type = type.parts
        unchecked.append((application.argument, parameter))

    early, late = _in_order(context, unchecked, type, expected)
    for argument, parameter in early:
        yield context.check(argument, parameter)
    yield from context.fit(type, expected, syntax.span)
    for argument, parameter in late:
        yield context.check(argument, parameter)


def _in_order(
    context: Context, arguments: list[Argument], result: Type, expected: Type
) -> tuple[list[Argument], list[Argument]]:
    """The arguments to check before the result is fitted, and those to check after."""
    strategy, solver = context.strategy, context.solver
    is_safe = _is_safe_to_fit(solver.prune(result), solver.prune(expected))
    if strategy.is_plain:
        return ([], arguments) if is_safe else (arguments, [])
    if strategy.first == "result":
        return [], arguments
    arguments = _impredicative_first(context, arguments)
    if is_safe:
        return [], arguments
    if solver.is_solvable(expected):
        return arguments, []
    count = sum(_is_impredicative(context, argument) for argument, _ in arguments)
    return arguments[:count], arguments[count:]


def _impredicative_first(context: Context, arguments: list[Argument]) -> list[Argument]:
    """Among equals, an argument comes later if its parameter is unknown, as it would be a guess."""

    def rank(argument: Argument) -> tuple[bool, bool]:
        syntax, parameter = argument
        return not _is_impredicative(context, syntax), context.solver.is_solvable(parameter)

    return sorted(arguments, key=rank)


def _instantiated(context: Context, type: Type, function: Syntax) -> Type:
    """The function's type, with new unknowns for the variables of its outer quantifiers."""
    context.solver.place = function.span
    while isinstance(type := context.solver.unabbreviated(type), Forall):
        type = context.solver.instantiate(type)
    return type


def _is_safe_to_fit(result: Type, expected: Type) -> bool:
    """Whether the result can be fitted before the arguments at no risk of a wrong guess."""
    for type in result, expected:
        if isinstance(type, Applied):
            if type.declaration.body is None:
                return True
        elif isinstance(type, Rigid) or (isinstance(type, Meta) and type.frozen):
            return True
    return isinstance(result, Arrow) and isinstance(expected, Meta)


def _is_impredicative(context: Context, syntax: Syntax) -> bool:
    """Whether an argument mentions a type with a quantifier inside, which no guess would find."""
    known = context.impredicative
    pending = [syntax]
    while pending:
        each = pending.pop()
        if each in known:
            continue
        if isinstance(each, Apply | Quotation):
            parts = [each.function, each.argument] if isinstance(each, Apply) else [each.quoted]
            if waiting := [part for part in parts if part not in known]:
                pending += [each, *waiting]
            else:
                known[each] = any(known[part] for part in parts)
        elif isinstance(each, Leaf):
            known[each] = _has_inner_quantifier(context, context.type_of_leaf(each))
        elif isinstance(each, Match):
            known[each] = any(case.pattern.annotations for case in each.clauses)
        else:
            known[each] = isinstance(each, Annotated)
    return known[syntax]


def _has_inner_quantifier(context: Context, type: Type) -> bool:
    solver = context.solver
    type = solver.prune(type)
    pending, seen = list(type.parts if isinstance(type, Forall) else [type]), set()
    while pending:
        if (each := pending.pop()) not in seen:
            seen.add(each)
            if isinstance(each := solver.unabbreviated(each), Forall):
                return True
            pending += each.parts
    return False


# Figure 6's rule for E


def _test(
    context: Context, head: Syntax, applications: list[Apply]
) -> tuple[Type, list[Apply]] | None:
    """If the term starts with a test for an atom O, gives the test's type and the other arguments.

    The rule is that `E O : U → S → T → T`, provided that S ≺ T whenever O has the type U. That
    condition is the one for a case `O -> s` with `s : S`, so it is checked as such a case, at the
    end of the scope, when U and T are known. Where the source has the term `s`, it is the case's
    body, and elsewhere a placeholder of type S is.
    """
    solver = context.solver
    argument, guarded, result = solver.fresh(), solver.fresh(), solver.fresh()
    given = [each.argument for each in applications[:3]]
    if _is(head, E) and _is_atom(given[0]):
        tested, type, rest = given[0], arrows(argument, guarded, result, result), applications[1:]
        body: Syntax = Leaf(head.span, FreeVariable("guarded"), guarded)
        if len(given) == 3:  # E O x s: `s` moves into the case, and leaves a placeholder here
            body, last = given[2], applications[2]
            placeholder = Leaf(body.span, FreeVariable("guarded"), guarded)
            without_body = Apply(last.span, last.function, placeholder)
            rest = [applications[1], without_body, *applications[3:]]
    elif (  # S (E O) (K s)
        _is(head, S)
        and len(given) > 1
        and isinstance(test := given[0], Apply)
        and isinstance(constant := given[1], Apply)
        and _is(test.function, E)
        and _is_atom(test.argument)
        and _is(constant.function, K)
    ):
        tested, body = test.argument, constant.argument
        type, rest = arrows(argument, result, result), applications[2:]
    else:
        return None
    assert isinstance(tested, Leaf)
    case = Clause(Pattern(tested.span, tested.term, {}), body)
    context.postponed.append(check_test(context, case, argument, result))
    return type, rest


def _is(syntax: Syntax, operator: Term) -> bool:
    return isinstance(syntax, Leaf) and syntax.term is operator


def _is_atom(syntax: Syntax) -> bool:
    term = syntax.term if isinstance(syntax, Leaf) else None
    return isinstance(term, Atom) and not isinstance(term, FreeVariable)
