"""`:help`, written from the tables of commands, settings and languages; and `:quit`."""

from __future__ import annotations

from collections.abc import Iterable, Mapping

from bfcalc.calculi import LANGUAGES
from bfcalc.core import limits
from bfcalc.core.commands import NOTHING, WORDS, Call, Command
from bfcalc.core.errors import ParseError, did_you_mean
from bfcalc.core.results import Output, Result
from bfcalc.core.settings import OPTIONS, Option, Settings, show_setting
from bfcalc.workbench.commands import derive
from bfcalc.workbench.commands.table import Table
from bfcalc.workbench.session import Quit, Session

command = Table()

WIDTH = 79

STATEMENTS = """
A statement is a definition, a term to evaluate, or a command, which starts with
a colon. A script is a file of statements.

A statement needs no closing mark. It goes on to the next line if that line is
indented, or if the text so far is incomplete. `;;` ends it at once. A comment
runs from `--` to the end of the line, or from `#` except in Elsa's files.

`it` is the value of the last term that was evaluated. In such a term, a name
that nothing defines is a free variable, which stands for an unknown value. In
a definition, and anywhere in fomega, it is an error.

You can paste an example from the manual with its prompts and its answers. What
follows each prompt is run, and the answers are skipped. The example ends at the
first blank line.
"""

KEYS = (
    ("Enter", "run a complete line, or continue an incomplete one"),
    ("Enter on a blank line", "run a statement of several lines"),
    ("Alt-Enter", "add a line, even to a complete statement"),
    ("Tab", "complete a command, name, setting or path"),
    ("Up, Down, Ctrl-R", "browse or search the history"),
    ("Ctrl-C", "stop what is running, and keep your definitions"),
    ("Ctrl-D", "leave"),
)

LIMITS = (
    (limits.MAX_SOURCE_BYTES, "bytes in a script"),
    (limits.MAX_NESTING, "levels of nesting"),
    (limits.MAX_DESUGARED_NODES, "nodes in a term, once its sugar is translated"),
    (limits.MAX_TYPE_NODES, "nodes in a type"),
    (limits.MAX_OUTPUT_CHARACTERS, "characters in a result"),
    (limits.MAX_LOAD_DEPTH, "files in a chain, where each loads the next"),
)


def topics(session: Session) -> dict[str, str]:
    calculus = session.calculus
    settings = _columns((f":set {o.name} {o.values}", o.summary) for o in OPTIONS.values())
    fixed = _columns((f"{most:,}", what) for most, what in (*LIMITS, *calculus.limits))
    pages = {
        "syntax": calculus.help,
        **calculus.topics,
        "statements": STATEMENTS,
        "derivations": derive.HELP,
        "settings": f"{settings}\n:set alone shows their values. Each is also a flag, as in --raw.",
        "languages": _columns((f":lang {each.name}", each.title) for each in LANGUAGES.values()),
        "keys": _columns(KEYS),
        "limits": f"These limits are fixed. :help settings has those that you can set.\n{fixed}",
    }
    return {name: text.strip("\n") for name, text in pages.items()}


@command(
    ":help [TOPIC]",
    WORDS,
    "explain a command, a setting or a topic",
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
        more = _paragraph(
            "Here t stands for any term. A command may be shortened, as :t is for :type. "
            ":help COMMAND explains one, with an example."
        )
        others = _paragraph(f"Other topics: {', '.join(pages)}.")
        heading = "Type a term to evaluate it, a definition, or a command:"
        return [Output("\n".join([heading, table, more, others]))]
    for each in commands.values():
        if word in (each.name, *each.aliases):
            return [Output(page(each))]
    if word in pages:
        return [Output(pages[word])]
    if word in OPTIONS:
        return [Output(_setting_page(OPTIONS[word]))]
    hint = did_you_mean(word, [*commands, *pages, *OPTIONS]) or f"for a name, try :info {word}"
    raise ParseError(f"there is no help on `{word}`", hint=hint)


@command(":quit", NOTHING, "leave bfcalc", aliases=("q", "exit"), runs_in_check=True)
def leave(session: Session, call: Call) -> list[Result]:
    raise Quit


def with_example(command: Command, examples: Mapping[str, str | None]) -> Command:
    """The command, with the example that a calculus has for it, if it has one of its own."""
    key = command.name if command.name in examples else command.takes
    if key not in examples:
        return command
    return command._replace(example=f":{command.name} {examples[key]}" if examples[key] else "")


def page(command: Command) -> str:
    lines = [command.usage, f"  {command.summary}"]
    if command.details:
        lines.append(_paragraph(command.details))
    if command.options:
        options = _columns((f"--{f.replace('=', ' ')}", what) for f, what in command.options)
        lines += ["Options, which come first:", options]
    if command.example:
        lines += ["For example:", f"  {command.example}"]
    return "\n".join(lines)


def _setting_page(option: Option) -> str:
    default = show_setting(getattr(Settings, option.name))
    return f":set {option.name} {option.values}\n  {option.summary}\nThe default is {default}."


def _paragraph(text: str) -> str:
    from textwrap import fill

    return fill(" ".join(text.split()), WIDTH, break_on_hyphens=False)


def _columns(rows: Iterable[tuple[str, str]]) -> str:
    table = list(rows)
    width = max(len(left) for left, _ in table)
    return "\n".join(f"  {left:{width}}  {right}" for left, right in table)
