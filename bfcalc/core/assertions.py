"""Builds what :assert and :forall take, for the rules that several grammars share."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import Any

from bfcalc.core.calculus import Assertion, Quantified, Variables
from bfcalc.core.spans import Span


def assertion_with_lets(
    span: Span, parts: Sequence[Any], let_class: type[Any], with_body: Callable[[Any, Any], Any]
) -> Assertion:
    """`let x = u in a == b` is `(let x = u in a) == (let x = u in b)`.

    A `let` has a `span` and a `body`. One in brackets covers only what is inside them.
    """
    if len(parts) == 1:
        return Assertion(parts[0])
    left, relation, right = parts
    lets, inner = [], left
    if isinstance(left, let_class) and left.span.start == span.start:
        while isinstance(inner, let_class) and inner.span.end == left.span.end:
            lets.append(inner)
            inner = inner.body
    for let in reversed(lets):
        right = with_body(let, right)
    return Assertion(left, right, relation.kind == "SAME")


def build_claim(span: Span, *parts: Any) -> Quantified:
    return Quantified(parts[:-1], parts[-1])


def build_variables(span: Span, name: Span) -> Variables:
    return Variables(span, (name,))


def build_typed_variables(span: Span, *parts: Any) -> Variables:
    return Variables(span, parts[:-1], parts[-1])
