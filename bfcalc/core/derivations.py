"""A derivation as it is written: a term, then steps, each a relation and the term that it gives.

    S K K B
      =b> K B (K B)
      =b> B

The relations and their spelling are those of Elsa (Ranjit Jhala, github.com/ucsd-progsys/elsa).
"""

from __future__ import annotations

from typing import Any, NamedTuple

from bfcalc.core.errors import ParseError
from bfcalc.core.spans import Span

# What a relation does to a term.
RENAMING, DEFINITIONS, ANY_REDEX, NORMAL, APPLICATIVE, ETA, NORMALISING = "adbnpe~"

ORDERS = {NORMAL: "normal", APPLICATIVE: "applicative"}

# What a suffix asks of the term after the step.
STRONG, WEAK, HEAD = "swh"
FORMS = {STRONG: "normal form", WEAK: "weak normal form", HEAD: "head normal form"}


class Relation(NamedTuple):
    kind: str
    repeats: bool = False  # whether it stands for any number of steps
    is_backward: bool = False
    form: str = ""  # a key of FORMS, if it has a suffix

    def __str__(self) -> str:
        letter = "" if self.repeats and self.kind == ANY_REDEX else self.kind
        core = letter + "*" * (self.repeats and self.kind != NORMALISING)
        return f"<{core}=" if self.is_backward else f"={core}{self.form and ':'}{self.form}>"


_REDUCTIONS = [
    Relation(ETA),
    *(Relation(kind, many) for kind in (ANY_REDEX, NORMAL, APPLICATIVE) for many in (False, True)),
]
_FORWARD = [Relation(RENAMING), Relation(DEFINITIONS), Relation(NORMALISING, True), *_REDUCTIONS]
_RELATIONS = {
    str(relation): relation
    for relation in (
        *(each._replace(form=form) for each in _FORWARD for form in ("", *FORMS)),
        *(each._replace(is_backward=True) for each in _REDUCTIONS),
    )
}

RELATIONS_HINT = "`=b>` is one step, `=*>` is any number, and `:help derivations` lists the others"


def has_relation(text: str) -> bool:
    return any(each in text for each in _RELATIONS)


def relation_at(place: Span) -> str | None:
    """The relation that starts there, if one does, however the lexer has read it."""
    text = place.source.text
    return next((each for each in _RELATIONS if text.startswith(each, place.start)), None)


class WrittenStep(NamedTuple):
    span: Span
    relation: Relation
    term: Any  # in the calculus's syntax


class Derivation(NamedTuple):
    start: Any  # in the calculus's syntax
    steps: tuple[WrittenStep, ...]
    name: Span | None = None
    must_finish: bool = False  # whether its last term has to be a normal form


# What builds each of the grammars' rules `derivation` and `step`.


def build_derivation(span: Span, start: Any, *steps: WrittenStep) -> Derivation:
    return Derivation(start, steps)


def build_step(span: Span, symbol: Span, term: Any) -> WrittenStep:
    if symbol.text not in _RELATIONS:
        raise ParseError(f"`{symbol.text}` is not a relation", symbol, RELATIONS_HINT)
    return WrittenStep(span, _RELATIONS[symbol.text], term)
