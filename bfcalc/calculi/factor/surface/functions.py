"""Makes functions and matches out of patterns and bodies, and warns about their cases."""

from __future__ import annotations

import re
from collections.abc import Callable, Sequence

from bfcalc.calculi.factor.surface import coverage, misreadings, tree
from bfcalc.calculi.factor.surface.annotations import Annotations
from bfcalc.calculi.factor.surface.guards import Alternative, unguarded
from bfcalc.calculi.factor.surface.patterns import PatternReader
from bfcalc.calculi.factor.surface.scoping import FORM_HINTS, Scope
from bfcalc.calculi.factor.surface.syntax import Clause, Match, Pattern, Syntax
from bfcalc.calculi.factor.terms import Term, Var
from bfcalc.core.errors import ParseError
from bfcalc.core.recursion import Rec
from bfcalc.core.spans import Span, between


class Functions:
    def __init__(self, scope: Scope, annotations: Annotations, show: Callable[[Term], str]) -> None:
        self._scope = scope
        self._annotations = annotations
        self._show = show
        self.owner: str | None = None  # the name of the innermost definition

    def pattern(self, written: tree.Expression) -> tuple[Pattern, PatternReader]:
        reader = PatternReader(self._scope.top_level, self._annotations.binder_type)
        try:
            pattern = reader.read(written)
        except ParseError as error:
            words = [each for each in re.findall(r"\w+", written.span.text) if each in FORM_HINTS]
            error.hint = FORM_HINTS[words[-1]] if words else error.hint
            raise
        misreadings.check_variables(reader.variables, self._scope)
        return pattern, reader

    def curried(
        self, span: Span, parameters: Sequence[tree.Expression], body: Rec[Syntax]
    ) -> Rec[Syntax]:
        patterns = [self.pattern(parameter) for parameter in parameters]
        variables = [var for _, reader in patterns for var in reader.bound()]
        self._scope.bind(variables)
        result: Syntax = yield body
        self._scope.unbind(variables)
        while patterns:
            pattern, _ = patterns.pop()
            whole = between(pattern.span if patterns else span, result.span)
            result = self.match(whole, [Alternative(pattern, None, result)])
        return result

    def match(
        self,
        span: Span,
        alternatives: list[Alternative],
        default: Syntax | None = None,
        kind: type[Match] = Match,
    ) -> Syntax:
        pattern, guard, body = alternatives[-1]
        is_total = guard is None and isinstance(pattern.term, Var)
        if is_total and len(alternatives) == 1:
            return Match(span, [Clause(pattern, body)])
        patterns = [each.pattern for each in alternatives]
        guarded = {position for position, each in enumerate(alternatives) if each.guard}
        has_default = is_total or default is not None
        for message, place in coverage.warnings(patterns, guarded, has_default, self._show):
            self._scope.warn(message, place)

        def make(clauses: list[Clause], otherwise: Syntax | None) -> Match:
            match = kind(span, clauses, otherwise)
            match.owner = self.owner
            return match

        return unguarded(alternatives, default, self._scope.top_level, make)
