"""What a person types at a prompt: it may need more lines, or extend the last definition."""

from __future__ import annotations

from bfcalc.core.errors import BfcalcError
from bfcalc.core.source import clean_source
from bfcalc.core.spans import Source
from bfcalc.workbench.journal import Entry
from bfcalc.workbench.reader import next_statement, read_statement
from bfcalc.workbench.running import run
from bfcalc.workbench.session import Session
from bfcalc.workbench.transcripts import EXTENDS_DEFINITION


def read_all(session: Session, source: Source) -> None:
    """Reads each statement, and raises the first error in doing so. Nothing is run."""
    source, position = _extension(session, source) or source, 0
    view = session
    while (position := next_statement(view, source, position)) < len(source.text):
        span, call, command = read_statement(view, source, position)
        position = span.end
        if command and command.name == "lang":  # the rest is in another grammar
            view = view.offshoot(session.settings.copy())
            command = view.commands["lang"]
            command.run(call)


def run_input(session: Session, source: Source) -> None:
    if (whole := _extension(session, source)) is None:
        return run(session, source)
    journal, earlier = session.journal, session.last_definition
    if journal and isinstance(journal[-1], Entry) and journal[-1].span is earlier:
        session.restore(journal[:-1])
    kept = len(session.journal)
    try:
        return run(session, whole)
    finally:
        if len(session.journal) == kept:  # it failed, so the definition stays as it was
            session.restore(journal)
            session.last_definition = earlier


def _extension(session: Session, source: Source) -> Source | None:
    """The last definition with the source after it, if the two begin with one statement."""
    earlier = session.last_definition
    if not (session.front.interactive and earlier and EXTENDS_DEFINITION.match(source.text)):
        return None
    whole = clean_source(source.name, f"{earlier.text}\n{source.text.lstrip()}")
    try:
        first = read_statement(session, whole, 0)
    except BfcalcError:
        return whole
    return whole if first.span.end > len(earlier.text) else None
