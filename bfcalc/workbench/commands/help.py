"""`:help`, written from the tables of commands, settings and languages; and `:quit`."""

from __future__ import annotations

from collections.abc import Iterable

from bfcalc.calculi import LANGUAGES
from bfcalc.core import limits
from bfcalc.core.commands import NOTHING, WORDS, Call, Command
from bfcalc.core.errors import ParseError, did_you_mean
from bfcalc.core.results import Output, Result
from bfcalc.core.settings import OPTIONS
from bfcalc.workbench.commands import derive
from bfcalc.workbench.commands.table import Table
from bfcalc.workbench.session import Quit, Session

command = Table()

KEYS = (
    ("Enter", "run a complete line, or continue an incomplete one"),
    ("Enter on a blank line", "run a statement of several lines"),
    ("Alt-Enter", "add a line, even to a complete statement"),
    ("Tab", "complete a command, name, setting or path"),
    ("Up, Down, Ctrl-R", "browse or search the history"),
    ("Ctrl-C", "stop what is running; definitions stay"),
    ("Ctrl-D", "leave"),
)

LIMITS = (
    (limits.MAX_SOURCE_BYTES, "bytes in a source"),
    (limits.MAX_NESTING, "levels of nesting"),
    (limits.MAX_LITERAL, "as a .bf number, or as the length of a string or list"),
    (limits.MAX_DESUGARED_NODES, "nodes in a desugared term"),
    (limits.MAX_TYPE_NODES, "nodes in a type"),
    (limits.MAX_OUTPUT_CHARACTERS, "characters in a result"),
    (limits.MAX_LOAD_DEPTH, "files loading each other in a chain"),
)


def topics(session: Session) -> dict[str, str]:
    return {
        "syntax": session.calculus.help.strip("\n"),
        **{name: text.strip("\n") for name, text in session.calculus.topics.items()},
        "derivations": derive.HELP.strip("\n"),
        "settings": _columns((f":set {o.name} {o.values}", o.summary) for o in OPTIONS.values()),
        "languages": _columns((f":lang {each.name}", each.title) for each in LANGUAGES.values()),
        "keys": _columns(KEYS),
        "limits": _columns((f"{most:,}", what) for most, what in LIMITS),
    }


@command(
    ":help [TOPIC]",
    WORDS,
    "explain a command or a topic",
    "trace",
    aliases=("h", "?"),
    runs_in_check=True,
    completes=lambda session, _: [(word, "") for word in (*session.commands, *topics(session))],
)
def show_help(session: Session, call: Call) -> list[Result]:
    commands, pages = session.commands, topics(session)
    word = call.text.removeprefix(":")
    if not word:
        table = _columns((each.usage, each.summary) for each in commands.values())
        more = f":help COMMAND has an example.\nOther topics: {', '.join(pages)}."
        return [Output(f"Type a term to evaluate it, a definition, or a command:\n{table}\n{more}")]
    for each in commands.values():
        if word in (each.name, *each.aliases):
            return [Output(page(each))]
    if word in pages:
        return [Output(pages[word])]
    if word in OPTIONS:
        return [Output(f":set {word} {OPTIONS[word].values}\n  {OPTIONS[word].summary}")]
    hint = did_you_mean(word, [*commands, *pages]) or f"for a name, try :info {word}"
    raise ParseError(f"there is no help on `{word}`", hint=hint)


@command(":quit", NOTHING, "leave", aliases=("q", "exit"), runs_in_check=True)
def leave(session: Session, call: Call) -> list[Result]:
    raise Quit


def page(command: Command) -> str:
    lines = [command.usage, f"  {command.summary}"]
    if command.options:
        lines.append(_columns((f"--{f.replace('=', ' ')}", what) for f, what in command.options))
    if command.example:
        lines += ["For example:", f"  {command.example}"]
    return "\n".join(lines)


def _columns(rows: Iterable[tuple[str, str]]) -> str:
    table = list(rows)
    width = max(len(left) for left, _ in table)
    return "\n".join(f"  {left:{width}}  {right}" for left, right in table)
