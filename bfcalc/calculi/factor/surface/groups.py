"""Names that are defined together are the parts of one tuple:

    let rec f = s and g = t in u  =  let rec p = (let f = fst p in let g = snd p in (s, t)) in
                                     let f = fst p in let g = snd p in u

Each name is bound by a `let` of its own, and so may be polymorphic.
"""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

from bfcalc.calculi.factor.surface.literals import PAIR
from bfcalc.calculi.factor.surface.scoping import TopLevel
from bfcalc.calculi.factor.surface.syntax import Annotated, Apply, Leaf, Let, Syntax
from bfcalc.calculi.factor.terms import Term, Var
from bfcalc.calculi.factor.type_forms import Declaration
from bfcalc.core.spans import Span

SUGAR = "a definition of several names"


class Member(NamedTuple):
    var: Var
    span: Span
    claim: Annotated | None = None  # its value, if that has a declared type
    value: Syntax | None = None  # in a `let rec ... and`


class Group(NamedTuple):
    members: list[Member]
    value: Syntax  # the tuple, or the value of the only member

    @property
    def name(self) -> str:
        return "_".join(member.var.name.strip("'") for member in self.members[:3])


class Part(Leaf):
    """`fst (snd (... whole))` where `snd` is applied `position` times.

    Inference reads its type off the tuple's, which is far quicker than checking those calls. The
    last part of a tuple has no `fst`.
    """

    __slots__ = ("is_last", "pair", "position", "whole")

    def __init__(
        self, span: Span, term: Term, whole: Leaf, pair: Declaration, position: int, is_last: bool
    ) -> None:
        super().__init__(span, term)
        self.whole = whole
        self.pair = pair
        self.position = position
        self.is_last = is_last


def parts(members: list[Member], whole: Leaf, names: TopLevel) -> list[Syntax]:
    """Each member, as a part of the whole."""
    found: list[Syntax] = []
    for (_, span, claim, _), part in zip(members, _projections(members, whole, names), strict=True):
        found.append(Annotated(span, part, claim.type, claim.scoped) if claim else part)
    return found


def _projections(members: list[Member], whole: Leaf, names: TopLevel) -> Iterator[Syntax]:
    """`fst whole`, `fst (snd whole)` and so on, which share their `snd`s."""
    fst, snd = (names.standard(name, members[0].span, SUGAR) for name in ("fst", "snd"))
    pair = names.constructor(PAIR, whole.span, SUGAR).declaration
    rest: Syntax = whole
    rest_term = whole.term
    for position, member in enumerate(members):
        is_last = position == len(members) - 1
        if names.workspace.prelude:
            term = rest_term if is_last else fst.term(rest_term)
            yield Part(member.span, term, whole, pair, position, is_last)
        else:  # `fst` and `snd` are the user's own, and may have any types
            yield rest if is_last else Apply(member.span, fst, rest)
        rest, rest_term = Apply(member.span, snd, rest), snd.term(rest_term)


def unpacked(
    span: Span, members: list[Member], whole: Var, body: Syntax, names: TopLevel
) -> Syntax:
    """The body, with each member bound to its part of the whole."""
    values = parts(members, Leaf(span, whole), names)
    for member, value in reversed(list(zip(members, values, strict=True))):
        body = Let(span, member.var, value, body)
    return body
