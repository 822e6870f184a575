"""Chooses how to read an assertion that could be two sides or one Bool."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager

from bfcalc.core.calculus import Assertion, Quantified
from bfcalc.core.commands import CLAIM
from bfcalc.core.errors import ParseError
from bfcalc.core.lexing import END, Token
from bfcalc.core.limits import tick
from bfcalc.core.reading import NESTING
from bfcalc.core.spans import Span
from bfcalc.workbench.session import Session

Read = tuple[Assertion | Quantified, Span]


def whole_assertion(session: Session, syntax: Assertion | Quantified, span: Span) -> Read:
    """A left side may go on in column 0, so what looks like a Bool may be only its first line:

    :assert unquote
    (enact 'K) == K
    """
    short = _quantified(syntax).assertion
    if short.right is not None or (relation := _next_relation(session, span)) is None:
        return syntax, span
    start, stop = "assertion" if syntax is short else CLAIM, len(span.source.text)
    try:
        longer = session.calculus.parser.parse(span.source, span.start, start, stop, relation.end)
    except ParseError:
        return syntax, span
    claim = _quantified(longer[0])
    choice = claim._replace(assertion=claim.assertion._replace(as_one_term=short.left))
    is_continued = claim.assertion.right is not None and intended(session, choice).right is not None
    return longer if is_continued else (syntax, span)


def intended(session: Session, claim: Quantified) -> Assertion:
    if claim.assertion.as_one_term is None:
        return claim.assertion
    with quietly(session):
        return session.calculus.intended(claim)


@contextmanager
def quietly(session: Session) -> Iterator[None]:
    """Drops remarks, for all but one of the times that an assertion is elaborated."""
    with session.holding_back() as remarks:
        try:
            yield
        finally:
            remarks.clear()


def _quantified(syntax: Assertion | Quantified) -> Quantified:
    return syntax if isinstance(syntax, Quantified) else Quantified((), syntax)


def _next_relation(session: Session, after: Span) -> Token | None:
    """The first `==` or `!=` outside brackets, unless a command or `;;` comes before it."""
    depth = 0
    for token in session.calculus.parser.tokens(after.source, after.end, len(after.source.text)):
        tick()
        depth += NESTING.get(token.text, 0)
        if token.kind == END:
            break
        if not depth and token.kind in ("SAME", "DIFFERENT"):
            return token
    return None
