"""Names that are defined together are the parts of one tuple:

    let rec f = s and g = t in u  =  let rec p = (let f = fst p in let g = snd p in (s, t)) in
                                     let f = fst p in let g = snd p in u

Each name is bound by a `let` of its own, and so may be polymorphic.
"""

from __future__ import annotations

from typing import NamedTuple

from bfcalc.calculi.factor.surface.scoping import TopLevel
from bfcalc.calculi.factor.surface.syntax import Annotated, Apply, Leaf, Let, Syntax
from bfcalc.calculi.factor.terms import Var
from bfcalc.core.spans import Span

SUGAR = "a definition of several names"


class Member(NamedTuple):
    var: Var
    span: Span
    claim: Annotated | None = None  # its value, if that has a declared type


class Group(NamedTuple):
    members: list[Member]
    value: Syntax  # the tuple, or the value of the only member

    @property
    def name(self) -> str:
        return "_".join(member.var.name.strip("'") for member in self.members[:3])


def parts(members: list[Member], whole: Leaf, names: TopLevel) -> list[Syntax]:
    """Each member, as a part of the whole."""
    found: list[Syntax] = []
    for position, (_, span, claim) in enumerate(members):
        part: Syntax = Leaf(span, whole.term, whole.type)
        for step in ["snd"] * position + ["fst"] * (position < len(members) - 1):
            part = Apply(span, names.standard(step, span, SUGAR), part)
        found.append(Annotated(span, part, claim.type, claim.scoped) if claim else part)
    return found


def unpacked(
    span: Span, members: list[Member], whole: Var, body: Syntax, names: TopLevel
) -> Syntax:
    """The body, with each member bound to its part of the whole."""
    values = parts(members, Leaf(span, whole), names)
    for member, value in reversed(list(zip(members, values, strict=True))):
        body = Let(span, member.var, value, body)
    return body
