"""`:require t =*> u`, which tests that some derivation leads from t to u in single steps."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import Any

from bfcalc.core.derivations import (
    ANY_REDEX,
    DEFINITIONS,
    ORDERS,
    RENAMING,
    Derivation,
    Relation,
)
from bfcalc.core.errors import EvaluationError, ParseError
from bfcalc.core.rewriting import Chain, Rewriting
from bfcalc.workbench.session import Session


def require_derivation(session: Session, claim: Derivation) -> None:
    """Under `--test` the submission must have the derivation, and otherwise the session must."""
    (span, relation, syntax), *others = claim.steps
    if others or relation not in [Relation(kind, repeats=True) for kind in (ANY_REDEX, *ORDERS)]:
        hint = "write `:require t =*> u`, or `=n*>` or `=p*>` to ask for an order"
        raise ParseError(":require takes just a first term and a last one", span, hint)
    rewriting = session.calculus.rewriting()
    with session.holding_back() as notes:  # of free variables, which are usual here
        start, end = rewriting.read(claim.start), rewriting.read(syntax)
        notes.clear()
    if session.settings.check:
        return
    kinds = (relation.kind,) if relation.kind in ORDERS else (ANY_REDEX, *ORDERS)
    hint = "a derivation counts only if all its steps hold"
    for chain in (session.submission or session).derived:
        for steps in _stretches(rewriting, chain, start, end):
            if not (wrong := [each for each in steps if not _is_allowed(each, kinds)]):
                return
            allowed = ", ".join(f"`{Relation(kind)}`" for kind in (*kinds, RENAMING))
            hint = f"one uses `{wrong[0]}`, where only {allowed} and `=d>` count"
    who = "you have" if session.submission is None else "the submission has"
    raise EvaluationError(f"{who} no derivation of this in single steps", hint=hint)


def _stretches(
    rewriting: Rewriting[Any], chain: Chain, start: Any, end: Any
) -> Iterator[list[Relation]]:
    """The relations along each shortest part of the chain that has those two ends."""
    first = None
    for index, term in enumerate(chain.terms if chain.calculus is type(rewriting) else ()):
        if rewriting.same(term, start):
            first = index
        if first is not None and rewriting.same(term, end):
            yield chain.relations[first:index]


def _is_allowed(relation: Relation, kinds: Sequence[str]) -> bool:
    is_single = not (relation.repeats or relation.is_backward)
    return is_single and relation.kind in (*kinds, RENAMING, DEFINITIONS)
