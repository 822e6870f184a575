"""The read-eval-print loop."""

from __future__ import annotations

from bfcalc.core.errors import BfcalcError
from bfcalc.core.source import clean_source
from bfcalc.shell.console import Console
from bfcalc.workbench.session import Quit, Session


def repl(session: Session, console: Console) -> None:
    while True:
        try:
            session.run(clean_source("<repl>", input(f"{session.language}> ")))
        except (EOFError, Quit):
            return
        except BfcalcError as error:
            console.show_error(error)
        except KeyboardInterrupt:
            console.print_aside("interrupted")
