"""The steps of inference that are logged, for expectations.py to go through afterwards."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from bfcalc.calculi.factor.surface.syntax import Match, Pattern
from bfcalc.calculi.factor.terms import Term
from bfcalc.calculi.factor.type_forms import Forall, Type, TypeVar
from bfcalc.core.spans import Span


class Probe(NamedTuple):
    """A `part` of a pattern met a value whose type, `subject`, was only a variable or an unknown.

    If the part is a constructor with all its fields, `data` is its type, with hidden arguments.
    """

    part: Term
    subject: Type
    data: Type | None = None


class Tested(NamedTuple):
    """One case of a match made a probe."""

    match: Match
    pattern: Pattern
    probe: Probe


class Instantiated(NamedTuple):
    """A polymorphic term was used at `place`, with these types for its variables."""

    variables: Sequence[TypeVar]
    arguments: Sequence[Type]
    place: Span


class Generalised(NamedTuple):
    """Unknowns became quantified variables, on leaving a scope for the one at `level`."""

    variables: dict[Type, TypeVar]
    level: int


class Recursed(NamedTuple):
    """The calls inside a `let rec` had the type `assumed`, and its body proved to have it too."""

    assumed: Forall
    found: Forall


Event = Tested | Instantiated | Generalised | Recursed
