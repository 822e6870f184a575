"""`:trace --derive`, which writes a trace as a derivation."""

from __future__ import annotations

from collections.abc import Iterator

from bfcalc.core.commands import Call
from bfcalc.core.derivations import RENAMING, Relation
from bfcalc.core.layout import render
from bfcalc.core.rewriting import Rewriting, Term


def derivation_steps(rewriting: Rewriting[Term], call: Call, order: str) -> Iterator[str]:
    """No term is shortened, since it has to read back."""
    term, is_empty = rewriting.read(call.syntax), True
    for relation, doc in rewriting.trace(term, order, every_step="all" in call.options):
        is_empty = False
        yield f"  {relation} {render(doc)}"
    if is_empty:  # a derivation has at least one step
        yield f"  {Relation(RENAMING)} {call.written}"
