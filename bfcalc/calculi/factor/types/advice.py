"""Warnings about misfits, and hints for the type errors that habits from other languages cause."""

from __future__ import annotations

from collections.abc import Iterable, Iterator

from bfcalc.calculi.factor.surface import numerals
from bfcalc.calculi.factor.surface.hints import HINTS
from bfcalc.calculi.factor.surface.literals import CONS, NIL
from bfcalc.calculi.factor.surface.syntax import (
    Annotated,
    Apply,
    Leaf,
    Let,
    Match,
    Quotation,
    Recursive,
    Syntax,
    spine,
)
from bfcalc.calculi.factor.terms import Named, Term
from bfcalc.calculi.factor.type_forms import (
    Applied,
    Arrow,
    DataConstructor,
    Declaration,
    Forall,
    Type,
    solved,
)
from bfcalc.calculi.factor.types import explain, lookalikes
from bfcalc.calculi.factor.types.events import Tested
from bfcalc.calculi.factor.types.expectations import Misfit
from bfcalc.calculi.factor.types.printer import TypePrinter
from bfcalc.core.limits import tick
from bfcalc.core.spans import Span
from bfcalc.core.workspace import Workspace

_NUMBER, _OTHER_DATA = "a number", "other data"
_NEVER_EQUAL = "values of different types are not equal"
_ON_PURPOSE = "if the function is meant for values of every type, say so with a type annotation"
_EQUALITIES = ("(==)", "(!=)")
_ORDERINGS = ("sort", "leq", "(<=)", "(<)", "(>)", "(>=)", "max", "min")

# A function of the prelude or a library, a type that it met, and the key in HINTS for that habit.
# If several rows apply, as in `1 + 2 ^ 10`, the first is taken.
_HABITS = (
    ("concat", _NUMBER, "2 ^ 10"),
    ("append", "String", '"a" ++ "b"'),
    ("length", "String", 'length "abc"'),
    ("concat", "List", "[1] ^ [2]"),
    ("add", "String", '"a" + "b"'),
    ("add", "List", '"a" + "b"'),
    ("sortBy", "Ordering", "sortBy compare"),
    *((name, _OTHER_DATA, 'sort ["b", "a"]') for name in _ORDERINGS),
)


# Misfits


def warn_of_misfit(workspace: Workspace, printer: TypePrinter, misfit: Misfit) -> None:
    place, found, expected, (owner, pattern, is_outermost) = misfit
    given, wanted = _described(printer, found), _described(printer, expected)
    cure = _difference(found, expected, workspace)
    if pattern is None:
        if not cure:
            given = _NUMBER if _kind(found, workspace) == _NUMBER else given
            wanted = _NUMBER if _kind(expected, workspace) == _NUMBER else wanted
        cure = cure or _lacks_argument(printer, found, expected) or _NEVER_EQUAL
        workspace.warn(f"{given} is compared with {_unlike(wanted, given)} here", place, cure)
        return
    wanted, case = _unlike(wanted, given), f"the case `{explain.excerpt(pattern)}`"
    function = f"`{owner}`" if owner else "this match"
    if is_outermost:
        this = f"this {given.partition(' ')[2]}" if cure else given
        message = f"no case of {function} but the default can match {this}"
        hint = f"{case} at {pattern} is for {wanted}"
    else:
        message = f"{case} of {function} tests for {wanted}, but would get {given}"
        hint = f"that case is at {pattern}"
    cure = cure or _lacks_argument(printer, found) or _ON_PURPOSE
    workspace.warn(message, place, f"{hint}\n{cure}")


def warn_of_missing_fields(workspace: Workspace, test: Tested) -> None:
    part = test.probe.part
    assert isinstance(part.head, DataConstructor)
    hint = "so it matches only a function; write `_` for each field that you do not need"
    workspace.warn(explain.miscount(part.head, part.count), test.pattern.span, hint)


def _described(printer: TypePrinter, type: Type) -> str:
    if _is_function(type):
        return "a function"
    text = printer.show(type, explain.TYPE_LENGTH)
    return f"{'an' if text[0] in 'AEIO' else 'a'} `{text}`"


def _unlike(description: str, other: str) -> str:
    """The description, changed if it would read the same as the other."""
    return f"a different {description.partition(' ')[2]}" if description == other else description


def _lacks_argument(printer: TypePrinter, *types: Type) -> str:
    for type in filter(_is_function, types):
        shown = printer.show(type, explain.TYPE_LENGTH)
        return f"the function has the type {shown}: is an argument missing?"
    return ""


# Type errors


def hint_for(error: explain.TypeMismatch, syntax: Syntax, workspace: Workspace) -> str:
    """What the two types, and the call in which they met, suggest that the user meant."""
    assert error.span is not None
    mixture = numerals.mixture_hint(error.declarations, workspace.scope)
    if hint := mixture or _difference(*error.clash, workspace):
        return hint
    found, expected = error.types
    kinds = [_kind(each, workspace) for each in (*error.clash, *map(_result, error.types))]
    if _NUMBER in kinds[:2] and all(kinds[:2]):
        kinds.append(_OTHER_DATA)
    calls = _calls_around(error.span, syntax)
    names: set[str] = set()
    for call in reversed(calls):
        head, *arguments = _parts(call)
        names.update(*(_shipped_names(part, workspace) for part in (head, *arguments)))
        # A call may be the culprit itself, and a list only carries the culprit to its function.
        if call.span is not error.span and not _is_constructor(head):
            break
    for name, kind, habit in _HABITS:
        if name in names and kind in kinds:
            return HINTS[habit]
    if _kind(found, workspace) == "List" and any(
        call.span is error.span and _is_bracketed_call(call) for call in calls
    ):
        return HINTS["f [g x]"]
    if _is_function(found) and _kind(expected, workspace):
        return "this is a function: is an argument missing?"
    if _is_function(expected) and _kind(found, workspace):
        if not names.isdisjoint(_EQUALITIES):
            return "a function is compared with data here: is an argument missing?"
        if calls and any(error.span is each.function.span for each in spine(calls[-1])[1]):
            return "this is not a function: are there too many arguments, or are brackets missing?"
    return ""


def _calls_around(place: Span, syntax: Syntax) -> list[Syntax]:
    """The whole applications that contain the place, outermost first."""
    found: list[Syntax] = []
    pending = [syntax]
    while pending:
        tick()
        each = pending.pop()
        pending += reversed(list(_parts(each)))
        if isinstance(each, Apply) and each.span.start <= place.start <= place.end <= each.span.end:
            found.append(each)
    return found


def _parts(syntax: Syntax) -> Iterable[Syntax]:
    match syntax:
        case Apply():
            head, applications = spine(syntax)
            return head, *(each.argument for each in applications)
        case Quotation(quoted=inner) | Annotated(term=inner) | Recursive(body=inner):
            return [inner]
        case Let():
            return syntax.value, syntax.body
        case Match():
            return filter(None, [*(body for _, body in syntax.clauses), syntax.default])
    return ()


def _shipped_names(syntax: Syntax, workspace: Workspace) -> Iterator[str]:
    """The names that the prelude or a library has for this function, which may be an alias."""
    term: Term | None = syntax.term if isinstance(syntax, Leaf) else None
    while isinstance(term, Named):
        standard, visible = workspace.prelude.get(term.name), workspace.scope.get(term.name)
        if getattr(standard, "term", None) is term or (visible and visible.library):
            yield term.name
        term = term.term


def _is_constructor(syntax: Syntax, name: str | None = None) -> bool:
    term = syntax.term if isinstance(syntax, Leaf) else None
    return isinstance(term, DataConstructor) and name in (None, term.name)


def _is_bracketed_call(syntax: Syntax) -> bool:
    """Whether it is `[f x]` or `[a + b]`: a list of one item, which would need round brackets."""
    head, applications = spine(syntax)
    if not _is_constructor(head, CONS) or len(applications) != 2:
        return False
    item, rest = (each.argument for each in applications)
    return isinstance(item, Apply) and _is_constructor(rest, NIL)


# Kinds of type


def _unquantified(type: Type) -> Type:
    while isinstance(type := solved(type), Forall):
        type = type.parts[0]
    return type


def _is_function(type: Type) -> bool:
    """A `Bool` is a function too, but it is not thought of as one, and does not count."""
    return isinstance(_unquantified(type), Arrow)


def _result(type: Type) -> Type:
    while isinstance(type := _unquantified(type), Arrow):
        type = type.parts[1]
    return type


def _data_type(type: Type) -> Declaration | None:
    while isinstance(type := _unquantified(type), Applied) and type.declaration.body is not None:
        type = type.declaration.body
    return type.declaration if isinstance(type, Applied) else None


def _kind(type: Type, workspace: Workspace) -> str:
    """The name of a data type, or `_NUMBER` for any that has numerals. Others have no kind."""
    data = _data_type(type)
    if data is None:
        return ""
    return _NUMBER if numerals.is_number(data, workspace.scope) else data.name


def _difference(found: Type, expected: Type, workspace: Workspace) -> str:
    one, other = _data_type(found), _data_type(expected)
    return lookalikes.difference(one, other, workspace) if one and other else ""
