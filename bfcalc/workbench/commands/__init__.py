"""The commands that every calculus has."""

from __future__ import annotations

from bfcalc.core.commands import Command
from bfcalc.workbench.commands import (
    assertion,
    definitions,
    derive,
    files,
    forall,
    help,
    pictures,
    require,
    settings,
    terms,
)
from bfcalc.workbench.session import Session


def shared_commands(session: Session) -> list[Command]:
    modules = (
        terms,
        assertion,
        forall,
        derive,
        require,
        pictures,
        definitions,
        settings,
        files,
        help,
    )
    commands = (command for module in modules for command in module.command.bound_to(session))
    return [help.with_example(command, session.calculus.examples) for command in commands]
