"""The stages of desugaring, one kind of sugar at a time."""

from __future__ import annotations

from bfcalc.calculi.factor.combinators import Translator, expand
from bfcalc.calculi.factor.show.display import Display
from bfcalc.calculi.factor.terms import Case, Named, Term, Var
from bfcalc.core.layout import Doc
from bfcalc.core.recursion import Rec, unwind


def stages(term: Term, display: Display) -> list[tuple[str, Doc]]:
    if isinstance(term, Named):
        term = term.term
    return [
        ("with let rec as Y, and infix operators as calls", display.source(term)),
        ("without let and extensions", display.source(unwind(_KeepLambdas().translate(term)))),
        ("without abstractions", display.source(unwind(Translator().translate(term)))),
        ("with names, literals and quotations written out", display.raw(expand(term))),
    ]


class _KeepLambdas(Translator):
    """Translates `let` and patterns, but leaves each `x -> t` as it is."""

    def __init__(self) -> None:
        super().__init__()
        self.keeps_combinators = False
        self._whole_way = Translator()

    def abstract(self, x: Var, term: Term) -> Rec[Term]:
        return self._whole_way.function((Case(x, term),))
