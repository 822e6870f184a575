"""The steps of a reduction, ready to print."""

from __future__ import annotations

from collections.abc import Iterator
from functools import partial

from bfcalc.calculi.factor.combinators import expand
from bfcalc.calculi.factor.machine.evaluate import Evaluation
from bfcalc.calculi.factor.reduce import (
    Contraction,
    Operand,
    Rules,
    Strategy,
    operator_rules,
    reductions,
)
from bfcalc.calculi.factor.show.call_steps import CallRules, is_failure, substitute
from bfcalc.calculi.factor.show.display import Display
from bfcalc.calculi.factor.show.printer import Focus, written_matches
from bfcalc.calculi.factor.terms import App, Constructor, E, F, K, Repeated, Term, Y, arguments
from bfcalc.core.calculus import Step
from bfcalc.core.recursion import unwind
from bfcalc.core.workspace import Workspace


def trace(
    term: Term, order: str, every_step: bool, display: Display, workspace: Workspace
) -> Iterator[Step]:
    """Raises MatchFailure after the step in which a match fails."""
    rules: Rules = operator_rules
    if every_step:
        term, show = expand(term), display.raw
    else:
        term = substitute(term, {})
        show = partial(display.source, shown_matches=written_matches(term))
        rules = CallRules(display.pattern, workspace.scope)
    for current, redex in reductions(term, order, partial(_with_failures, in_order(order, rules))):
        if redex is None:
            yield Step(show(current), "")
            if failure := _failure_in_data(current):
                _fail(failure, workspace)
            _note_early_end(current, order, rules, workspace)
        else:
            rule, result = redex.contraction
            yield Step(show(redex.replaced_by(Focus(redex.term))), rule)
            if rule == _FAILURE or (is_failure(result) and not every_step):
                _fail(redex.term, workspace)


# Recursion in applicative order


def in_order(order: str, rules: Rules) -> Rules:
    """The rules as that order needs them."""
    return partial(_with_lazy_y, rules) if order == "applicative" else rules


def _with_lazy_y(rules: Rules, term: Term, inspected: bool) -> Contraction | list[Operand]:
    """`Y t` is a value until it is applied or inspected, as a recursive function is in ML.

    Otherwise `Y t -> t (Y t)` would be followed by the same step on the argument, for ever.
    """
    if not isinstance(term, App) or term.head is not Y:
        return rules(term, inspected)
    if term.count == 2:
        return [Operand(term.left, lambda function: function(term.right))]
    return rules(term, inspected) if inspected else []


def _note_early_end(term: Term, order: str, rules: Rules, workspace: Workspace) -> None:
    if order == "normal" or unwind(Strategy(rules).normal(term)) is None:
        return
    if order == "name":
        workspace.note("stopped at a weak head normal form", None, "--order normal goes on inside")
    else:
        workspace.note(
            "stopped at a recursion that nothing uses", None, "--order normal unfolds it"
        )


# Failed matches

_FAILURE = "failure"


def _with_failures(rules: Rules, term: Term, inspected: bool) -> Contraction | list[Operand]:
    """To look inside `NoMatch v` is an error, as it is on the machine. That is a last step."""
    if inspected and is_failure(term):
        return Contraction(_FAILURE, term)
    outcome = rules(term, inspected)
    if isinstance(outcome, Contraction) and term.head in (F, E):
        operands = arguments(term)[:-2]
        if any(map(is_failure, operands)):
            return Contraction(_FAILURE, term)
    return outcome


def _failure_in_data(result: Term) -> Term | None:
    """A failed match that is the result, or a field of it."""
    pending, seen = [result], set()
    while pending:
        term = pending.pop()
        if is_failure(term):
            return term
        if isinstance(term.head, Constructor) and term not in seen:
            seen.add(term)
            pending += [term.base] if isinstance(term, Repeated) else arguments(term)[::-1]
    return None


def _fail(failing: Term, workspace: Workspace) -> None:
    """Has the machine look at the term, so that the error is the one that a plain run gives."""
    Evaluation(F(failing, K, K)).normal_form(workspace.settings.cutoff)
