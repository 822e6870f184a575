"""Catches cases that parse, but not as someone who knows OCaml or Haskell would mean them."""

from __future__ import annotations

from bfcalc.calculi.factor.bindings import Definition
from bfcalc.calculi.factor.surface.scoping import FORM_HINTS, Scope
from bfcalc.calculi.factor.surface.slips import NO_CHARACTERS, character_hint
from bfcalc.calculi.factor.terms import Operator, Term, Var, arguments
from bfcalc.calculi.factor.type_forms import Applied, DataConstructor
from bfcalc.core.spans import Span

Variables = dict[str, tuple[Var, Span]]

_PARTNERS = {"match": "with", "case": "of", "fun": "fun", "function": "function", "when": "when"}


def check_variables(variables: Variables, scope: Scope) -> None:
    for name, (_, span) in variables.items():
        if len(name) > 1 and name.istitle() and name.isalpha():
            message = f"`{name}` is not a constructor, so here it is a variable"
            scope.warn(message, span, scope.suggestion(name))
        elif name[-1] == "'" and (hint := character_hint(span.source.text, span.start - 1)):
            scope.warn(f"{NO_CHARACTERS}: `{name}` is a variable", span, hint)


def check_unused(pattern: Term, variables: Variables, scope: Scope) -> None:
    _check_keywords(pattern, variables, scope)
    _check_constants(variables, scope)


def _check_keywords(pattern: Term, variables: Variables, scope: Scope) -> None:
    """A form that was read as a pattern has a word that the case binds and never uses."""
    head = pattern.head
    is_full = isinstance(head, DataConstructor) and pattern.count <= len(head.fields)
    if is_full or isinstance(head, Operator) or _PARTNERS.keys().isdisjoint(variables):
        return
    *parts, last = head, *arguments(pattern)
    for part in parts:
        if not isinstance(part, Var) or _PARTNERS.get(part.name) not in variables:
            continue
        # In `function 0 -> function | ...` the second word only seems to use the first.
        seems_used = part.name == "function" and not isinstance(last, Var)
        if part not in scope.used or seems_used:
            message = f"here `{part.name}` is a variable of a pattern, not a keyword"
            scope.warn(message, variables[part.name][1], FORM_HINTS[part.name])


def _check_constants(variables: Variables, scope: Scope) -> None:
    """Values such as `true` look like constructors, but are functions, which no pattern names."""
    for name, (var, span) in variables.items():
        known = scope.prelude.get(name)
        type = known.type if isinstance(known, Definition) else None
        if isinstance(type, Applied) and var not in scope.used:
            hint = f"a {type.declaration.name} is a function: test it with `if`"
            scope.warn(f"here `{name}` is a variable, and matches anything", span, hint)
