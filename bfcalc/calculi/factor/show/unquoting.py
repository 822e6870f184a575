"""Recognises quotations in a result."""

from __future__ import annotations

from bfcalc.calculi.factor.terms import App, B, Constructor, FreeVariable, Operator, Term
from bfcalc.core.recursion import Rec, unwind


class Unquoter:
    """It remembers each part that it has seen, so asking about every part takes linear time."""

    def __init__(self) -> None:
        self._unquoted: dict[Term, Term | None] = {}

    def quoted_by(self, term: Term) -> Term | None:
        """The term of which this is the quotation, if it is one."""
        return self._unquoted[term] if term in self._unquoted else unwind(self._unquote(term))

    def _unquote(self, term: Term) -> Rec[Term | None]:
        if isinstance(term, Constructor | FreeVariable):
            return term
        if not isinstance(term, App):
            return None
        if term.left is B:
            return term.right if isinstance(term.right, Operator) else None
        if term not in self._unquoted:
            left = yield self._unquote(term.left)
            right = left and (yield self._unquote(term.right))
            self._unquoted[term] = right and App(left, right)
        return self._unquoted[term]
