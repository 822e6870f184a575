"""`:require`, which tests that a submission has done its own work."""

from __future__ import annotations

from bfcalc.core.commands import WORDS_OR_DERIVATION, Call
from bfcalc.core.errors import ParseError, ScopeError, did_you_mean, first_few
from bfcalc.core.results import Result
from bfcalc.workbench.commands.table import Table
from bfcalc.workbench.journal import Scope, replay
from bfcalc.workbench.session import Session

command = Table()


@command(
    ":require NAME...",
    WORDS_OR_DERIVATION,
    "check that you defined these names yourself",
    "double halve",
    runs_in_check=True,
    is_test=True,
)
def require(session: Session, call: Call) -> list[Result]:
    """This is for the tests of a homework, which `bfcalc --test` runs against each submission. A
    definition in the prelude or a library does not count. The other form, `:require t =*> u`,
    checks that a :derive went from t to u in single steps.
    """
    if call.syntax is not None:
        from bfcalc.workbench.deriving.required import require_derivation

        require_derivation(session, call.syntax)
    if call.syntax is not None or session.settings.check:
        return []
    if not (names := required_names(call)):
        raise ParseError("usage: :require NAME...")
    own = {
        each.name
        for each in own_definitions(session.submission or session, session.language).values()
    }
    if not (lacking := [name for name in names if name not in own]):
        return []
    hint = did_you_mean(lacking[0], own.difference(names))
    if any(each.name in lacking for each in session.calculus.scope.values()):
        hint = hint or "a definition in the prelude or a library does not count"
    who = "you have not defined" if session.submission is None else "the submission does not define"
    raise ScopeError(f"{who} {first_few([f'`{name}`' for name in lacking])}", hint=hint)


def required_names(call: Call) -> list[str]:
    return call.text.replace(",", " ").split()


def own_definitions(session: Session, language: str) -> Scope:
    """Those in force that come from neither the prelude nor a library."""
    scope = replay(session.journal, language, {}).scope
    return {key: binding for key, binding in scope.items() if not binding.library}
