"""Makes functions and matches out of patterns and bodies, and warns about their cases."""

from __future__ import annotations

from collections.abc import Callable, Sequence

from bfcalc.calculi.factor.surface import coverage, misreadings, tree
from bfcalc.calculi.factor.surface.annotations import Annotations
from bfcalc.calculi.factor.surface.guards import Alternative, unguarded
from bfcalc.calculi.factor.surface.hints import HINTS
from bfcalc.calculi.factor.surface.patterns import PatternReader
from bfcalc.calculi.factor.surface.scoping import Scope
from bfcalc.calculi.factor.surface.syntax import Clause, Match, Syntax
from bfcalc.calculi.factor.terms import Term
from bfcalc.core.errors import ParseError
from bfcalc.core.recursion import Rec
from bfcalc.core.spans import Span, between


class Functions:
    def __init__(self, scope: Scope, annotations: Annotations, show: Callable[[Term], str]) -> None:
        self._scope = scope
        self._annotations = annotations
        self._show = show
        self.owner: str | None = None  # the name of the innermost definition

    def pattern(self, written: tree.Expression, tests_truths: bool = False) -> PatternReader:
        names, read_type = self._scope.top_level, self._annotations.binder_type
        try:
            return PatternReader(written, names, read_type, tests_truths)
        except ParseError as error:
            # A keyword that was taken for a variable is the likely cause, as in `x when x > 0`.
            words = [node.span.text for node in tree.nodes(written) if isinstance(node, tree.Name)]
            if keywords := [word for word in words if word in misreadings.KEYWORDS]:
                error.hint = HINTS[keywords[-1]]
            raise

    def curried(
        self,
        span: Span,
        parameters: Sequence[tree.Expression],
        body: Rec[Syntax],
        is_equation: bool = False,
    ) -> Rec[Syntax]:
        """`p -> q -> body`, for the parameters p and q."""
        readers = [self.pattern(parameter) for parameter in parameters]
        variables = [var for reader in readers for var in reader.bound()]
        result = yield from self._scope.binding(variables, body)
        misreadings.check_parameters(readers, self._scope, is_equation)
        while readers:
            pattern = readers.pop().pattern
            whole = between(pattern.span if readers else span, result.span)
            result = self.match(whole, [Alternative(pattern, None, result)])
        return result

    def match(
        self,
        span: Span,
        alternatives: list[Alternative],
        default: Syntax | None = None,
        kind: type[Match] = Match,
    ) -> Syntax:
        last = alternatives[-1]
        if last.is_total and len(alternatives) == 1:
            return Match(span, [Clause(last.pattern, last.body)])
        has_default = last.is_total or default is not None
        for message, place in coverage.warnings(alternatives, has_default, self._show):
            self._scope.warn(message, place)

        def make(clauses: list[Clause], otherwise: Syntax | None) -> Match:
            match = kind(span, clauses, otherwise)
            match.owner = self.owner
            return match

        return unguarded(alternatives, default, self._scope.top_level, make)
