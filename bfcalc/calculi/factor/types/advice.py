"""Warnings about misfits, and hints for the type errors that habits from other languages cause."""

from __future__ import annotations

from collections.abc import Iterator

from bfcalc.calculi.factor.surface import numerals
from bfcalc.calculi.factor.surface.hints import HINTS
from bfcalc.calculi.factor.surface.literals import CONS, NIL
from bfcalc.calculi.factor.surface.syntax import Apply, Leaf, Literal, Syntax, spine, subterms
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
    if pattern is None:
        _warn_of_comparison(workspace, printer, misfit)
        return
    difference = _difference(found, expected, workspace)
    given = _described(printer, found, "this" if difference else "")
    wanted = _described(printer, expected, _article(found, expected))
    function, case = f"`{owner}`" if owner else "this match", explain.excerpt(pattern)
    if is_outermost:
        message = f"no case of {function} but the default can match {given}"
        where = f"the case `{case}` at {pattern} is for {wanted}"
    else:
        message = f"the case `{case}` of {function} tests for {wanted}, but would get {given}"
        where = f"that case is at {pattern}"
    cure = difference or _lacks_argument(printer, found) or HINTS['isEmpty ""']
    workspace.warn(message, place, f"{where}\n{cure}")


def _warn_of_comparison(workspace: Workspace, printer: TypePrinter, misfit: Misfit) -> None:
    sides = misfit.found, misfit.expected
    if cure := _difference(*sides, workspace):
        left, right = _described(printer, sides[0]), _described(printer, sides[1], _article(*sides))
    else:
        left, right = (
            _NUMBER if _kind(each, workspace) == _NUMBER else _described(printer, each)
            for each in sides
        )
        cure = _lacks_argument(printer, *sides) or HINTS['1 == "a"']
    workspace.warn(f"{left} is compared with {right} here", misfit.place, cure)


def warn_of_missing_fields(workspace: Workspace, test: Tested) -> None:
    part = test.probe.part
    assert isinstance(part.head, DataConstructor)
    message = explain.miscount(part.head, part.count)
    workspace.warn(message, test.pattern.span, HINTS["Cons x -> s"])


def _described(printer: TypePrinter, type: Type, article: str = "") -> str:
    if _is_function(type):
        return "a function"
    text = printer.show(type, explain.TYPE_LENGTH)
    return f"{article or ('an' if text[0] in 'AEIO' else 'a')} `{text}`"


def _article(one: Type, other: Type) -> str:
    """The article for the second type, if it needs one that sets it apart from the first."""
    first, second = _data_type(one), _data_type(other)
    return "a different" if first and second and first.name == second.name else ""


def _lacks_argument(printer: TypePrinter, *types: Type) -> str:
    function = next(filter(_is_function, types), None)
    if function is None:
        return ""
    shown = printer.show(function, explain.TYPE_LENGTH)
    return f"the function has the type {shown}: is an argument missing?"


# Type errors


def hint_for(error: explain.TypeMismatch, syntax: Syntax, workspace: Workspace) -> str:
    """What the two types, and the call in which they met, suggest that the user meant."""
    assert error.span is not None
    mixture = numerals.mixture_hint(error.declarations, workspace.scope)
    if hint := mixture or _difference(*error.clash, workspace):
        return hint
    found, expected = error.types
    kinds = {_kind(each, workspace) for each in error.clash}
    if _NUMBER in kinds and "" not in kinds:
        kinds.add(_OTHER_DATA)
    kinds |= {_kind(_result(each), workspace) for each in error.types}
    calls = _calls_around(error.span, syntax)
    names: set[str] = set()
    for call in reversed(calls):
        parts = subterms(call)
        names.update(name for part in parts for name in _shipped_names(part, workspace))
        # The call may be the culprit itself, or a list that only carries the culprit to a function.
        if call.span is not error.span and not _is_constructor(parts[0]):
            break
    for name, kind, habit in _HABITS:
        if name in names and kind in kinds:
            return HINTS[habit]
    if _kind(found, workspace) == "List" and any(
        each.span is error.span and _is_grouping(each) for call in calls for each in spine(call)[1]
    ):
        return HINTS["f [g x]"]
    if _is_function(found) and _kind(expected, workspace):
        return HINTS["1 + length"]
    if _is_function(expected) and _kind(found, workspace):
        if not names.isdisjoint(_EQUALITIES):
            return HINTS["length == 0"]
        if calls and any(error.span is each.function.span for each in spine(calls[-1])[1]):
            return HINTS["Succ 1 2"]
    return ""


def _calls_around(place: Span, syntax: Syntax) -> list[Syntax]:
    """The whole applications that contain the place, outermost first."""
    found: list[Syntax] = []
    pending = [syntax]
    while pending:
        tick()
        each = pending.pop()
        pending += reversed(subterms(each))
        if isinstance(each, Apply) and each.span.start <= place.start <= place.end <= each.span.end:
            found.append(each)
    return found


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


def _is_grouping(syntax: Syntax) -> bool:
    """Whether it is a list of one item that would need round brackets: `[f x]` or `[x -> x]`."""
    head, *arguments = subterms(syntax)
    if not _is_constructor(head, CONS) or len(arguments) != 2:
        return False
    item, rest = arguments
    return not isinstance(item, Leaf | Literal) and _is_constructor(rest, NIL)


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
