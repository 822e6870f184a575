"""Reads what `:assert` and `:forall` claim.

a == b && c            a == (b && c), since one outermost relation separates two sides
a == b && c == d       a Bool, as is a term with no such relation
let x = u in a == b    (let x = u in a) == (let x = u in b)
"""

from __future__ import annotations

from itertools import takewhile
from typing import Any, NamedTuple

from bfcalc.calculi.factor.surface import tree
from bfcalc.core.calculus import Assertion
from bfcalc.core.spans import Span

_CONNECTIVES = ("&&", "||")  # in a term, these bind more loosely than `==` does

_Parts = tuple[tree.Part, ...]


class MaybeOneTerm(NamedTuple):
    """Asks the parser to read an assertion again, as a term. With no `sides`, it must be one."""

    span: Span
    sides: Assertion | None


def assertion(span: Span, left: tree.Expression, *rest: Any) -> Assertion | MaybeOneTerm:
    if not rest:
        return Assertion(left)
    relation, right = rest[:2]
    left_parts = _parts(left) if left.span.start == span.start else ()
    right_parts = _parts(right) if right.span.end == span.end else ()
    if len(rest) > 2 or _starts_inside_a_case(right_parts):
        return MaybeOneTerm(span, None)
    if lets := tuple(takewhile(lambda part: isinstance(part, tree.LetOpener), left_parts)):
        right = tree.Row(right.span, (*lets, right))
    read = Assertion(left, right, relation.kind == "SAME")

    chooses = any(isinstance(part, tree.IfOpener | tree.CasesOpener) for part in left_parts)
    is_left_loose = chooses or _ends_in_connective(left_parts, left.span.end)
    is_right_loose = _ends_in_connective(right_parts, span.end)
    if not (is_left_loose or is_right_loose):
        return read
    start = lets[-1].span.end if lets else span.start
    before = _shown(Span(span.source, start, relation.start), is_left_loose)
    after = _shown(Span(span.source, relation.end, span.end), is_right_loose)
    read = read._replace(as_read=f"{before} {relation.text} {after}")
    return MaybeOneTerm(span, read) if read.same else read


def _parts(side: tree.Expression) -> _Parts:
    return side.parts if isinstance(side, tree.Row) else (side,)


def _starts_inside_a_case(parts: _Parts) -> bool:
    """As the right side of `match t with p -> a == b | q -> c` would."""
    is_opened = not parts or isinstance(parts[0], tree.Opener | tree.LeadingBar)
    return not is_opened and len(parts) > 1


def _ends_in_connective(parts: _Parts, end: int) -> bool:
    """Whether the last part is `a && b` or `a || b`, with no bracket between it and the end."""
    if not parts or not isinstance(last := parts[-1], tree.Infix):
        return False
    return last.symbol.text in _CONNECTIVES and last.span.end == end


def _shown(side: Span, in_brackets: bool) -> str:
    text = " ".join(side.text.split())
    return f"({text})" if in_brackets else text
