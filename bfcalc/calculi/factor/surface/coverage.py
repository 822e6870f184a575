"""Finds cases that can never match, and values that a match without a default leaves out."""

from __future__ import annotations

from collections.abc import Callable, Container, Iterator

from bfcalc.calculi.factor.surface.syntax import Pattern
from bfcalc.calculi.factor.terms import OPERATORS, App, B, Constructor, Term, Var
from bfcalc.calculi.factor.type_forms import DataConstructor
from bfcalc.core.errors import first_few
from bfcalc.core.limits import tick
from bfcalc.core.recursion import Rec, unwind
from bfcalc.core.spans import Span

_ANYTHING = Var("_")
_LONGEST_FORM = 20  # arguments; it bounds the search

Row = list[Term]
Form = tuple[Term, int]  # a head, and how many arguments it has
Forms = Callable[[list[Row]], list[Form]]


def warnings(
    patterns: list[Pattern], guarded: Container[int], has_default: bool, show: Callable[[Term], str]
) -> Iterator[tuple[str, Span]]:
    """A guard may fail, so the cases at the `guarded` positions cover nothing."""
    terms = [pattern.term for pattern in patterns]
    for position in unreachable(terms, guarded):
        yield "this case is unreachable: an earlier one covers it", patterns[position].span
    if has_default:
        return
    rows = [[term] for position, term in enumerate(terms) if position not in guarded]
    every_row = [[term] for term in terms]
    forms_of = _data_forms if _data_forms(every_row) else _operator_forms
    forms = forms_of(every_row)
    examples = [unwind(_missing_under(form, rows, 1, forms_of)) for form in forms]
    if missing := [show(example[0]) for example in examples if example]:
        lack = f"no case for {first_few(missing)}"
    elif not forms:
        lack = "no default"
    elif forms_of is _operator_forms:
        lack = "a case for every factorable form of the operators, so only data remains"
    else:
        return
    yield f"this match has {lack}{', if its guards fail' if guarded else ''}", patterns[0].span


def unreachable(patterns: list[Term], guarded: Container[int]) -> list[int]:
    """The positions of patterns that an earlier one covers.

    Any value can meet any match, so patterns never cover more together than one at a time.
    """
    found = []
    open_patterns: list[Term] = []
    closed_patterns: dict[int, Term] = {}
    for position, pattern in enumerate(patterns):
        tick()
        earlier = [*open_patterns, closed_patterns.get(pattern.digest)]
        if any(each and _covers(each, pattern) for each in earlier):
            found.append(position)
        elif position in guarded:
            continue
        elif pattern.free:
            open_patterns.append(pattern)
        else:
            closed_patterns[pattern.digest] = pattern
    return found


def _covers(general: Term, special: Term) -> bool:
    pending = [(general, special)]
    while pending:
        one, other = pending.pop()
        if isinstance(one, App) and isinstance(other, App):
            pending += [(one.right, other.right), (one.left, other.left)]
        elif one is not other and not isinstance(one, Var):
            return False
    return True


def _missing(rows: list[Row], width: int, forms_of: Forms) -> Rec[Row | None]:
    """Values, one for each column, that no row matches. This is Maranget's usefulness check."""
    if not rows:
        return [_ANYTHING] * width
    if all(isinstance(pattern, Var) for pattern in rows[-1]):
        return None
    forms = forms_of(rows) or _data_forms(rows)
    if not forms:
        open_rows = [row[1:] for row in rows if isinstance(row[0], Var)]
        rest = yield _missing(open_rows, width - 1, forms_of)
        return None if rest is None else [_ANYTHING, *rest]
    for form in forms:
        example: Row | None = yield _missing_under(form, rows, width, forms_of)
        if example:
            return example
    return None


def _missing_under(form: Form, rows: list[Row], width: int, forms_of: Forms) -> Rec[Row | None]:
    head, count = form
    opened = [fields + row[1:] for row in rows if (fields := _fields(row[0], form)) is not None]
    example = yield _missing(opened, count + width - 1, forms_of)
    return None if example is None else [head(*example[:count]), *example[count:]]


def _data_forms(rows: list[Row]) -> list[Form]:
    """Those of the first column's data type, if it has one."""
    for pattern, *_ in rows:
        head = pattern.head
        if isinstance(head, DataConstructor) and pattern.count == len(head.fields):
            return [(each, len(each.fields)) for each in head.declaration.constructors]
    return []


def _operator_forms(rows: list[Row]) -> list[Form]:
    """The factorable forms (3.2), if the first column tests for any.

    B takes any number of arguments, but no pattern can tell one more than its own from still more.
    """
    tests = [row[0] for row in rows if not isinstance(row[0], Var)]
    longest = max((test.count for test in tests), default=0)
    if longest > _LONGEST_FORM or all(isinstance(test.head, Constructor) for test in tests):
        return []
    counts = {each: longest + 2 if each is B else each.arity for each in OPERATORS.values()}
    return [(operator, count) for operator, most in counts.items() for count in range(most)]


def _fields(pattern: Term, form: Form) -> Row | None:
    """What the pattern asks of the form's arguments, or None if it cannot match it."""
    head, arity = form
    fields: Row = []
    while isinstance(pattern, App) and len(fields) < arity:
        fields.insert(0, pattern.right)
        pattern = pattern.left
    if isinstance(pattern, Var):
        return [_ANYTHING] * (arity - len(fields)) + fields
    return fields if pattern is head and len(fields) == arity else None
