"""The commands that read and write scripts."""

from __future__ import annotations

import os
import re
from collections.abc import Iterable
from contextlib import suppress

from bfcalc.calculi import LANGUAGES, language_of
from bfcalc.core.commands import NOTHING, PATH, WORDS, Call
from bfcalc.core.errors import (
    BfcalcError,
    FileError,
)
from bfcalc.core.files import write_keeping_old
from bfcalc.core.libraries import shipped_libraries
from bfcalc.core.results import Output, Remark, Result
from bfcalc.core.source import reason
from bfcalc.workbench import journal, saving
from bfcalc.workbench.commands.table import Table
from bfcalc.workbench.importing import import_library
from bfcalc.workbench.running import run_file
from bfcalc.workbench.session import Session

command = Table()


@command(":load FILE", PATH, "run a script", "notes.bf", aliases=("l",), runs_in_check=True)
def load(session: Session, call: Call) -> list[Result]:
    path, before = session.user_file(call.text), session.language
    if session.settings.check and os.path.exists(path) and not os.path.isfile(path):
        raise FileError(f"cannot check {path}: it is not a regular file")  # it might never end
    run_file(session, path, language_of(path) or before)
    if session.running:  # the rest of a script is in its own language
        session.language = before
    else:  # the user has moved on from any file that never loaded
        session.loaded = {name: each for name, each in session.loaded.items() if each.has_worked}
    return []


def _libraries(session: Session, earlier: list[str]) -> list[tuple[str, str]]:
    extension = LANGUAGES[session.language].extension
    found = dict.fromkeys(shipped_libraries(extension), "ships with bfcalc")
    with suppress(OSError, FileError):
        files = sorted(os.listdir(session.user_file(os.curdir)))
        found |= {file.removesuffix(extension): file for file in files if file.endswith(extension)}
    return list(found.items())


@command(
    ":import NAME",
    WORDS,
    "use the definitions of a library",
    "lists",
    runs_in_check=True,
    completes=_libraries,
)
def import_(session: Session, call: Call) -> list[Result]:
    """A library is a script. It is looked for beside the running script, or in the current folder
    if you are at the prompt, and then among those that come with bfcalc. Leave out the extension.
    Its definitions hide any of yours that have the same names.
    """
    for quoted, bare in re.findall(r'"([^"]*)"|([^\s,]+)', call.text):
        import_library(session, quoted or bare, call.span)
    return []


@command(":reload", NOTHING, "run the loaded scripts again", aliases=("r",))
def reload(session: Session, call: Call) -> list[Result]:
    """What they defined is forgotten first. A file that fails keeps the definitions that it had,
    and does not hold back the others.
    """
    files, before, language = dict(session.loaded), session.journal, session.language
    if not files:
        if any(isinstance(entry, journal.Entry) and entry.library for entry in before):
            return []
        raise FileError("there is nothing to reload", hint=":load a file first")
    session.user_file(os.curdir)
    had = {path: journal.entries_from(before, each.read) for path, each in files.items()}
    errors: list[BfcalcError] = []
    libraries, session.libraries = session.libraries, {}
    try:
        session.restore(journal.without(before, [e for entries in had.values() for e in entries]))
        for path, loaded in files.items():
            done = len(session.journal)
            try:
                session.language = loaded.language
                if loaded.is_library:
                    import_library(session, path, call.span)
                else:
                    run_file(session, path, loaded.language)
            except BfcalcError as error:
                errors.append(error)
                session.restore([*session.journal[:done], *journal.in_force(before, had[path])])
        for later in errors[1:]:
            session.calculus.warn(f"not reloaded: {later.message}", later.span, later.hint)
        if len(errors) == len(files):
            raise errors[0]
    except BaseException:
        session.libraries = libraries
        session.restore(before)
        raise
    finally:
        session.language = language
    if errors:
        errors[0].hint = f"{errors[0].hint}\nthe other files were reloaded".lstrip()
        raise errors[0]
    return []


@command(":edit [FILE]", PATH, "edit a script, then load it", "notes.bf", aliases=("e",))
def edit(session: Session, call: Call) -> Iterable[Result]:
    """The editor is $VISUAL or $EDITOR. With no FILE, it opens the last script that you loaded."""
    named = session.user_file(call.text)
    path = named if call.text else next(reversed(session.loaded), "")
    if not path:
        raise FileError("no file is loaded", hint="name one: :edit FILE")
    session.front.edit(path)
    read = {os.path.realpath(file) for each in session.loaded.values() for file in each.read}
    libraries = {file for _, file in session.libraries}
    return (reload if os.path.realpath(path) in read | libraries else load)(session, call)


@command(":save FILE", PATH, "write your definitions as a script", "notes.bf")
def save(session: Session, call: Call) -> list[Result]:
    """To get them back, :load the file. If it exists already, its old text is kept as FILE.bak."""
    path = session.user_file(call.text)
    folder = os.path.dirname(os.path.abspath(path))
    data = saving.script(
        session.journal, session.language, session.settings.notation, folder
    ).encode()
    try:
        backup = write_keeping_old(path, data, disposable=session.saved.get(path))
    except (OSError, ValueError) as error:
        raise FileError(f"cannot write {path}: {reason(error)}") from None
    session.saved[path] = data
    kept = [Remark("note", f"what {path} had before is now in {backup}", None)] if backup else []
    return [Output(f"wrote {path}"), *kept]
