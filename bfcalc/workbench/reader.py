"""Finds the next statement in a source: a command with its arguments, or the calculus's syntax."""

from __future__ import annotations

import re
from collections.abc import Mapping
from typing import Any, NamedTuple

from bfcalc.core.calculus import NO_CLAIMS, NO_DERIVATIONS
from bfcalc.core.commands import (
    CLAIM,
    DERIVATION,
    NOTHING,
    PATH,
    TERM_AND_PATH,
    WORDS,
    WORDS_OR_DERIVATION,
    Call,
    Command,
)
from bfcalc.core.derivations import Derivation, has_relation
from bfcalc.core.errors import BfcalcError, ParseError, ScopeError, did_you_mean
from bfcalc.core.spans import Source, Span
from bfcalc.workbench.session import Session
from bfcalc.workbench.transcripts import unwrap_transcript

# Each is compiled when it is first needed, to keep start-up short.
_FRESH_LINE = r"\n(?![\s|)\]]|in\b)"
_NAME = r":([?!{}]|[A-Za-z]*)"
_OPTION = r"[ \t]+--([a-z]+)(?:=(\S*))?(?!\S)"
_WORD = r"[ \t]+(\S+)"
# The rest of the line, less any comment or `;;`.
_ARGUMENTS = r"""(?:"[^"\n]*"|(?!;;|[ \t](?:--|#)(?:\s|\Z))[^\n])*+"""
# A last word with an extension. In `\x.f` the dot is a binder's.
_LAST_PATH = r"""(?i)(?<=\s)("[^"]*\.\w+"|\S*\.(?:dot|gv|svg|png)|[\w~./-]+\.[a-z]{3})\s*\Z"""

_HABITS = {
    "{": "a statement may take several lines as it is; in the REPL, Alt-Enter adds one",
    "}": "a statement may take several lines as it is; in the REPL, a blank line ends it",
    "!": "bfcalc runs no shell commands; Tab completes file names after :load",
}


class Statement(NamedTuple):
    span: Span
    syntax: Any  # a Call, if there is a command
    command: Command | None = None


def skip_broken_statement(source: Source, position: int, error: BfcalcError) -> int:
    """A guess at where the statement after one that could not be read starts."""
    if error.span is not None and error.span.source is source:
        position = max(position, error.span.start)
    return next_fresh_line(source, position)


def next_fresh_line(source: Source, position: int) -> int:
    """The start of the next line that looks as if it begins a statement."""
    following = re.compile(_FRESH_LINE).search(source.text, position)
    return following.end() if following else len(source.text)


def next_statement(session: Session, source: Source, position: int) -> int:
    """Where the next statement starts, past blank lines, comments and any pasted prompt."""
    calculus = session.calculus
    position = calculus.parser.skip_gap(source, position)
    unwrap_transcript(source, position, session.language, calculus.scope)
    return calculus.parser.skip_gap(source, position)


def read_statement(session: Session, source: Source, position: int) -> Statement:
    parser = session.calculus.parser
    name = source.text.startswith(":", position) and re.compile(_NAME).match(source.text, position)
    if not name:
        syntax, span = parser.parse(source, position, "statement", len(source.text))
        if isinstance(syntax, Derivation):  # Elsa's `eval` and `conf`
            return Statement(span, Call(span, {}, syntax, ""), session.commands["derive"])
        return Statement(span, syntax)
    command = find_command(name.group(1), session.commands, Span(source, position, name.end()))
    call = _read_call(command, Span(source, position, name.end()), session)
    return Statement(call.span, call, command)


def find_command(word: str, commands: Mapping[str, Command], span: Span | None) -> Command:
    matches = [each.name for each in commands.values() if word in (each.name, *each.aliases)]
    matches = matches or sorted(each for each in commands if each.startswith(word))
    if len(matches) == 1:
        return commands[matches[0]]
    if matches and word:
        raise ParseError(f"`:{word}` could be {' or '.join(':' + each for each in matches)}", span)
    hint = _HABITS.get(word) or did_you_mean(f":{word}", [f":{each}" for each in commands])
    raise ParseError(f"unknown command `:{word}`", span, hint or ":help lists the commands")


def _read_call(command: Command, name: Span, session: Session) -> Call:
    source, text, parser = name.source, name.source.text, session.calculus.parser
    options, position = _read_options(command, source, name.end)
    line = re.compile(_ARGUMENTS).match(text, position)
    words = line.group() if line else ""
    span = Span(source, name.start, position + len(words))
    misuse = ParseError(f"usage: {command.usage}", span)

    takes = command.takes
    if takes == WORDS_OR_DERIVATION:
        takes = DERIVATION if has_relation(words) else WORDS
    if takes in (NOTHING, WORDS, PATH):
        words = words.strip()
        needed = command.takes != NOTHING and not command.arguments.startswith("[")
        if (needed and not words) or (words and command.takes == NOTHING):
            raise misuse
        return Call(span, options, None, _unquoted(words) if command.takes == PATH else words)

    path = re.search(_LAST_PATH, words) if command.takes == TERM_AND_PATH else None
    if path and words[: path.start()].strip():
        try:
            syntax, _ = parser.parse(source, position, "term", position + path.start())
        except ParseError as error:  # more lines would not help
            raise ParseError(error.message, error.span, error.hint) from None
        return Call(span, options, syntax, _unquoted(path.group(1)))

    following = parser.skip_gap(source, position)
    if following == len(text) or text[following] == ":":
        raise misuse
    start = "term" if takes == TERM_AND_PATH else takes
    if start not in parser.starts:
        lacking = {CLAIM: NO_CLAIMS, DERIVATION: NO_DERIVATIONS}[start]
        raise ScopeError(lacking, Span(source, following, span.end))
    syntax, read = parser.parse(source, position, start, len(text))
    if start in ("assertion", CLAIM):
        from bfcalc.workbench.assertions import whole_assertion

        syntax, read = whole_assertion(session, syntax, read)
    return Call(Span(source, name.start, read.end), options, syntax, "", read.text)


def _read_options(command: Command, source: Source, position: int) -> tuple[dict[str, str], int]:
    takes_value = {form.partition("=")[0]: "=" in form for form, _ in command.options}
    options: dict[str, str] = {}
    while takes_value and (option := re.compile(_OPTION).match(source.text, position)):
        key, value = option.groups()
        span, position = Span(source, option.start(1) - 2, option.end()), option.end()
        if key not in takes_value:
            known = ", ".join(f"--{form}" for form, _ in command.options)
            raise ParseError(f":{command.name} has no option --{key}", span, f"it has {known}")
        word = re.compile(_WORD).match(source.text, position)
        if takes_value[key] and value is None and word:
            value, position = word.group(1), word.end()
        if takes_value[key] != (value is not None):
            raise ParseError(f"--{key} takes {'a' if takes_value[key] else 'no'} value", span)
        options[key] = value or ""
    return options, position


def _unquoted(path: str) -> str:
    return path[1:-1] if len(path) > 1 and path[0] == path[-1] and path[0] in "\"'" else path
