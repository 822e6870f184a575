"""Finds cases that can never match, and values that a match without a default leaves out.

The search for missing values is that of Maranget, "Warnings for pattern matching" (JFP 2007). It
works on a matrix of patterns, with a row for each case and a column for each part of the value
that is still to be examined.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Mapping
from itertools import islice

from bfcalc.calculi.factor.surface.guards import Alternative
from bfcalc.calculi.factor.terms import OPERATORS, App, B, Constructor, Repeated, Term, Var
from bfcalc.calculi.factor.type_forms import DataConstructor, Declaration
from bfcalc.core.errors import first_few
from bfcalc.core.limits import tick
from bfcalc.core.recursion import Rec, unwind
from bfcalc.core.spans import Span

_ANYTHING = Var("_")
_MOST_ARGUMENTS = 20  # of an operator in a pattern, beyond which no missing value is sought
_MOST_EXAMPLES = 6  # `first_few` shows five, and "..." if there is another

# A Bool is a function, but a match that tests one has two values to cover, as if it were data.
_BOOL = Declaration("Bool", ())
_TRUTHS = {value: DataConstructor(str(value).lower(), _BOOL, ()) for value in (True, False)}
_BOOL.constructors += _TRUTHS.values()

Matrix = list[list[Term]]
Form = tuple[Term, int]  # a head, and how many arguments it has
FormsOf = Callable[[Matrix], Iterable[Form]]  # the forms that the first column's value may have


def warnings(
    cases: list[Alternative], has_default: bool, show: Callable[[Term], str]
) -> Iterator[tuple[str, Span]]:
    """A guard may fail, so a case that has one covers nothing."""
    patterns = [unwind(_with_truths(case.pattern.term, case.truths)) for case in cases]
    earlier, unguarded = _PatternIndex(), []
    for case, pattern in zip(cases, patterns, strict=True):
        if earlier.covers(pattern):
            yield "this case is unreachable: an earlier one covers it", case.pattern.span
        elif case.guard is None:
            earlier.add(pattern)
            unguarded.append([pattern])
    if has_default:
        return
    every_row = [[pattern] for pattern in patterns]
    forms_of: FormsOf = _data_forms if _data_type(every_row) else _operator_forms
    forms = list(forms_of(every_row))
    examples = (
        unwind(_missing_under(form, rows, 1, forms_of)) for form, rows in _split(unguarded, forms)
    )
    if missing := [show(each[0]) for each in islice(filter(None, examples), _MOST_EXAMPLES)]:
        lack = f"no case for {first_few(missing)}"
    elif not forms:
        lack = "no default"
    elif forms_of is _operator_forms:
        lack = "a case for every factorable form of the operators, so only data remains"
    else:
        return
    condition = ", if its guards fail" if any(case.guard for case in cases) else ""
    yield f"this match has {lack}{condition}", cases[0].pattern.span


def needs_truths_as_variables(patterns: list[Term], truths: Mapping[Var, bool]) -> bool:
    """Whether every case is reachable, and every value covered, only if the truths match anything.

    That is so of `Some true -> s | None -> t`.
    """
    earlier = _PatternIndex()
    for pattern in patterns:
        if earlier.covers(pattern):
            return False
        earlier.add(pattern)
    tests = [unwind(_with_truths(pattern, truths)) for pattern in patterns]
    return _covers_everything(patterns) and not _covers_everything(tests)


def _covers_everything(patterns: list[Term]) -> bool:
    return unwind(_missing([[pattern] for pattern in patterns], 1, _data_forms)) is None


def _with_truths(pattern: Term, truths: Mapping[Var, bool]) -> Rec[Term]:
    """The pattern, with a constructor in place of each variable that is tested as a Bool."""
    if pattern.free.isdisjoint(truths):
        return pattern
    if isinstance(pattern, Var):
        return _TRUTHS[truths[pattern]]
    assert isinstance(pattern, App)
    left = yield _with_truths(pattern.left, truths)
    return App(left, (yield _with_truths(pattern.right, truths)))


# Unreachable cases

_Stack = tuple[Term, "_Stack"] | None


class _PatternIndex:
    """A discrimination tree: it finds the patterns that may cover another without trying them all.

    A pattern is a path that spells it in prefix order. A step is a variable, an application that
    holds a variable, or the digest of a part that holds none.

    Any value can meet any match, so several patterns never cover more than each does alone.
    """

    def __init__(self) -> None:
        self._next: defaultdict[object, _PatternIndex] = defaultdict(_PatternIndex)
        self._patterns: list[Term] = []  # those whose path ends here

    def add(self, pattern: Term) -> None:
        node, parts = self, [pattern]
        while parts:
            part = parts.pop()
            if isinstance(part, App) and part.free:
                parts += part.right, part.left
            node = node._next[type(part) if part.free else part.digest]
        node._patterns.append(pattern)

    def covers(self, pattern: Term) -> bool:
        pending: list[tuple[_PatternIndex, _Stack]] = [(self, (pattern, None))]
        while pending:
            tick()
            node, parts = pending.pop()
            if parts is None:
                if any(_covers(each, pattern) for each in node._patterns):
                    return True
                continue
            part, rest = parts
            steps = [Var] if part.free else [Var, part.digest]
            pending += [(node._next[step], rest) for step in steps if step in node._next]
            if isinstance(part, App) and App in node._next:
                pending.append((node._next[App], (part.left, (part.right, rest))))
        return False


def _covers(general: Term, special: Term) -> bool:
    pending = [(general, special)]
    while pending:
        one, other = pending.pop()
        if isinstance(one, App) and isinstance(other, App):
            pending += [(one.right, other.right), (one.left, other.left)]
        elif one is not other and not isinstance(one, Var):
            return False
    return True


# Missing values


def _missing(rows: Matrix, width: int, forms_of: FormsOf) -> Rec[list[Term] | None]:
    """Values, one for each column, that no row matches."""
    if not rows:
        return [_ANYTHING] * width
    if any(all(isinstance(pattern, Var) for pattern in row) for row in rows):
        return None
    if numbers := _split_numbers(rows):
        for value, matching in numbers:
            if (rest := (yield _missing(matching, width - 1, forms_of))) is not None:
                return [value, *rest]
        return None
    form = None
    for form, matching in _split(rows, forms_of(rows) or _data_forms(rows)):
        example: list[Term] | None = yield _missing_under(form, matching, width, forms_of)
        if example:
            return example
    if form is not None:
        return None
    # The column's forms are not known, so only a variable covers it.
    rest = yield _missing([row[1:] for row in rows if isinstance(row[0], Var)], width - 1, forms_of)
    return None if rest is None else [_ANYTHING, *rest]


def _missing_under(
    form: Form, rows: Matrix, width: int, forms_of: FormsOf
) -> Rec[list[Term] | None]:
    """Likewise, where the first value has this form."""
    head, count = form
    opened = [fields + row[1:] for row in rows if (fields := _fields(row[0], form)) is not None]
    example = yield _missing(opened, count + width - 1, forms_of)
    return None if example is None else [head(*example[:count]), *example[count:]]


def _split(rows: Matrix, forms: Iterable[Form]) -> Iterator[tuple[Form, Matrix]]:
    """Each form, with the rows whose first pattern has its head, or a variable for a head."""
    by_head: defaultdict[Term, Matrix] = defaultdict(list)
    for row in rows:
        by_head[_ANYTHING if isinstance(row[0].head, Var) else row[0].head].append(row)
    for form in forms:
        yield form, by_head[form[0]] + by_head[_ANYTHING]


def _split_numbers(rows: Matrix) -> Iterator[tuple[Term, Matrix]] | None:
    """If the first column has unary numerals: 0, 1, 2, ..., each with what follows it in the rows.

    To take off one `Succ` at a time would be quadratic in the number of cases.
    """
    numeral = next((row[0] for row in rows if isinstance(row[0], Repeated)), None)
    if numeral is None or not isinstance(numeral.left, DataConstructor):
        return None
    succ, zero = numeral.left, numeral.base
    exactly: defaultdict[int, Matrix] = defaultdict(list)
    at_least: defaultdict[int, Matrix] = defaultdict(list)
    for pattern, *rest in rows:
        count = 0
        while isinstance(pattern, App) and pattern.left is succ:
            times = pattern.times if isinstance(pattern, Repeated) else 1
            count += times
            pattern = pattern.base if isinstance(pattern, Repeated) else pattern.right
        if pattern is not zero and not isinstance(pattern, Var):
            return None
        (exactly if pattern is zero else at_least)[count].append(rest)

    def numbers() -> Iterator[tuple[Term, Matrix]]:
        beyond = max([max(exactly) + 1, *at_least])
        reached: Matrix = []
        for n in range(beyond):
            reached += at_least[n]
            yield Repeated(succ, n, zero) if n else zero, exactly[n] + reached
        yield Repeated(succ, beyond, _ANYTHING), reached + at_least[beyond]

    return numbers()


def _data_type(rows: Matrix) -> Declaration | None:
    for row in rows:
        head = row[0].head
        if isinstance(head, DataConstructor) and row[0].count == len(head.fields):
            return head.declaration
    return None


def _data_forms(rows: Matrix) -> Iterable[Form]:
    """The constructors of the first column's data type, if it has one."""
    data = _data_type(rows)
    return ((each, len(each.fields)) for each in data.constructors) if data else ()


def _operator_forms(rows: Matrix) -> list[Form]:
    """The factorable forms (3.2), if the first column tests for any.

    B takes any number of arguments. It is enough to try one more than the longest pattern has,
    since no pattern can tell that from still more.
    """
    tests = [row[0] for row in rows if not isinstance(row[0], Var)]
    longest = max((test.count for test in tests), default=0)
    if longest > _MOST_ARGUMENTS or all(isinstance(test.head, Constructor) for test in tests):
        return []
    counts = {each: longest + 2 if each is B else each.arity for each in OPERATORS.values()}
    return [(operator, count) for operator, most in counts.items() for count in range(most)]


def _fields(pattern: Term, form: Form) -> list[Term] | None:
    """What the pattern asks of the form's arguments, or None if it cannot match the form."""
    head, arity = form
    fields: list[Term] = []
    while isinstance(pattern, App) and len(fields) < arity:
        fields.insert(0, pattern.right)
        pattern = pattern.left
    if isinstance(pattern, Var):
        return [_ANYTHING] * (arity - len(fields)) + fields
    return fields if pattern is head and len(fields) == arity else None
