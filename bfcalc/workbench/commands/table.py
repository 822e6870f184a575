"""How a command is declared: its syntax, help and completion stand above its function."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from functools import partial
from typing import Any

from bfcalc.core.commands import Call, Command
from bfcalc.core.results import Result
from bfcalc.workbench.session import Session

Action = Callable[[Session, Call], Iterable[Result]]


class Table:
    def __init__(self) -> None:
        self._rows: list[tuple[Action, dict[str, Any]]] = []

    def __call__(
        self, usage: str, takes: str, summary: str, example: str = "", **more: Any
    ) -> Callable[[Action], Action]:
        """`example` has just the arguments, and `more` has any other fields of `Command`.

        The function's docstring is written for the user, since `:help` shows it as the details.
        """
        name, _, arguments = usage.partition(" ")
        more |= {"name": name[1:], "takes": takes, "arguments": arguments, "summary": summary}

        def declare(action: Action) -> Action:
            shown = {"example": f"{name} {example}".rstrip(), "details": action.__doc__ or ""}
            self._rows.append((action, more | shown))
            return action

        return declare

    def bound_to(self, session: Session) -> Iterator[Command]:
        for action, fields in self._rows:
            if completes := fields.get("completes"):
                fields = fields | {"completes": partial(completes, session)}
            yield Command(run=partial(action, session), **fields)
