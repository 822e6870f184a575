"""The shape of a command. Each carries its own help."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from typing import Any, NamedTuple

from bfcalc.core.errors import ParseError
from bfcalc.core.results import Result
from bfcalc.core.settings import parse_count
from bfcalc.core.spans import Span

# What a command takes, where it is not a start symbol of the grammar such as "term".
NOTHING = ""
WORDS = "words"
PATH = "path"
TERM_AND_PATH = "term and path"
WORDS_OR_DERIVATION = "words or derivation"
CLAIM = "claim"  # a start symbol of the grammars that have :forall
DERIVATION = "derivation"  # and one of those that have :derive


class Call(NamedTuple):
    """One use of a command."""

    span: Span
    options: dict[str, str]  # `--all` gives "", `--steps 5` and `--steps=5` give "5"
    syntax: Any  # what the grammar read, if anything
    text: str  # the words or the path, if any
    written: str = ""  # the text of `syntax`

    def number(self, option: str, default: int, least: int = 0) -> int:
        try:
            return parse_count(self.options.get(option, str(default)), least)
        except ValueError as error:
            raise ParseError(f"option {option}: {error}") from None


class Command(NamedTuple):
    name: str
    takes: str
    run: Callable[[Call], Iterable[Result]]
    arguments: str  # as help shows them: "t", "a == b", "[NAME]"; brackets make them optional
    summary: str
    example: str = ""
    options: tuple[tuple[str, str], ...] = ()  # such as ("steps=N", "stop after N steps")
    runs_in_check: bool = False  # under --check the others only have their terms typed
    aliases: tuple[str, ...] = ()  # any other unambiguous prefix works as well
    # Given the words so far, those that may come next, each with a description.
    completes: Callable[[list[str]], Iterable[tuple[str, str]]] | None = None
    is_test: bool = False  # under --test, each use passes or fails
    details: str = ""  # a paragraph for its page of help

    @property
    def usage(self) -> str:
        return f":{self.name} {self.arguments}".rstrip()
