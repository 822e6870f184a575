"""The options of a run. One table gives the flags, the `:set` keys and the API's keywords."""

from __future__ import annotations

from collections.abc import Callable
from contextvars import ContextVar
from typing import NamedTuple


class Settings:
    raw: bool = False
    types: str = "warn"
    check: bool = False
    steps: int | None = None
    timeout: float | None = None
    memory: int = 4096
    cutoff: int = 1_000_000
    length: int | None = None
    optimise: bool = False
    shortcuts: bool = True
    prelude: bool = True
    stats: bool = False
    unicode: bool = False
    notation: str = "words"
    eta: bool = False

    check_is_strict = True  # an editor wants the warnings that a run would give
    may_run = True  # False in a session that started with `check`, since that cannot be turned off

    def copy(self) -> Settings:
        other = Settings()
        vars(other).update(vars(self))
        return other

    @property
    def typing(self) -> str:
        """The type discipline in force."""
        return "strict" if self.check and self.check_is_strict else self.types


class Option(NamedTuple):
    name: str
    values: str  # as help shows them: `on|off`, or a placeholder such as `N`
    parse: Callable[[str], object]  # raises ValueError with what was expected
    summary: str


def _switch(word: str) -> bool:
    if word.lower() not in ("on", "off", "true", "false"):
        raise ValueError("expected on or off")
    return word.lower() in ("on", "true")


def _choice(name: str, words: str, summary: str) -> Option:
    *others, last = choices = words.split("|")

    def parse(word: str) -> str:
        if word not in choices:
            raise ValueError(f"expected {', '.join(others)} or {last}")
        return word

    return Option(name, words, parse, summary)


def parse_count(word: str, least: int = 1) -> int:
    digits = word.replace(",", "").replace("_", "")
    if not (digits.isascii() and digits.isdigit() and len(digits) < 19 and int(digits) >= least):
        raise ValueError(f"expected a whole number, {least} or more, of at most 18 digits")
    return int(digits)


def _seconds(word: str) -> float:
    try:
        seconds = float(word)
    except ValueError:
        seconds = 0
    if not 0 < seconds < float("inf"):
        raise ValueError("expected a number of seconds above 0")
    return seconds


def _or_off(parse: Callable[[str], object]) -> Callable[[str], object]:
    return lambda word: None if word.lower() in ("off", "none") else parse(word)


SWITCH = "on|off"
LIMITS = ("steps", "timeout", "memory", "cutoff")

OPTIONS = {
    option.name: option
    for option in (
        Option("raw", SWITCH, _switch, "print results in full, with no names or literals"),
        _choice("types", "off|warn|strict", "ignore, warn of or refuse a term with no type"),
        Option("check", SWITCH, _switch, "check syntax and types strictly, and run nothing"),
        Option("steps", "N", _or_off(parse_count), "limit each statement to N steps"),
        Option("timeout", "S", _or_off(_seconds), "limit each statement to S seconds"),
        Option("memory", "MB", parse_count, "limit each statement to MB megabytes"),
        Option("cutoff", "N", parse_count, "give up on a result of more than N nodes"),
        Option("length", "N", _or_off(parse_count), "shorten results to N characters"),
        Option("optimise", SWITCH, _switch, "make smaller .bf combinators than the paper's"),
        Option("shortcuts", SWITCH, _switch, "use fast shortcuts for the int and text libraries"),
        Option("prelude", SWITCH, _switch, "start with the standard definitions"),
        Option("stats", SWITCH, _switch, "report steps, peak nodes and time after each run"),
        Option("unicode", SWITCH, _switch, "print with the papers' symbols"),
        _choice("notation", "words|compact|debruijn", "how lambda terms are read and written"),
        Option("eta", SWITCH, _switch, "in the lambda calculus, treat \\x. f x as f"),
    )
}


# Whether the statement that is running was typed at a prompt, where there are no flags to give.
at_prompt = ContextVar("at_prompt", default=False)


def flag(setting: str) -> str:
    """How a message names a setting, with any value: `--raw`, or at a prompt `:set raw`."""
    return f":set {setting}" if at_prompt.get() else f"--{setting}"


def raise_cutoff_hint() -> str:
    return f"{'use' if at_prompt.get() else 'raise'} {flag('cutoff')} to go further"


def show_setting(value: object) -> str:
    """A value as `:set` reads it."""
    return "on" if value is True else "off" if value is False or value is None else str(value)
