"""Builds an assertion, in a calculus whose grammar has `term ((SAME | DIFFERENT) term)?`."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import Any

from bfcalc.core.calculus import Assertion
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
