"""The commands that change how later statements run."""

from __future__ import annotations

from collections.abc import Iterable

from bfcalc.calculi import LANGUAGES
from bfcalc.core.commands import WORDS, Call
from bfcalc.core.errors import (
    LimitError,
    ParseError,
    did_you_mean,
)
from bfcalc.core.results import Output, Remark, Result
from bfcalc.core.settings import LIMITS, OPTIONS, SWITCH, show_setting
from bfcalc.workbench.commands.table import Table
from bfcalc.workbench.session import Session

command = Table()


def _languages(session: Session, earlier: list[str]) -> list[tuple[str, str]]:
    return [(each.name, each.title) for each in LANGUAGES.values()]


def _keys_or_values(session: Session, earlier: list[str]) -> list[tuple[str, str]]:
    if not earlier:
        return [("lang", "the calculus"), *((o.name, o.summary) for o in OPTIONS.values())]
    if earlier == ["lang"]:
        return _languages(session, [])
    values = OPTIONS[earlier[0]].values if earlier[0] in OPTIONS else ""
    return [(value, "") for value in values.split("|") if value.islower()]


@command(
    ":set [KEY VALUE]",
    WORDS,
    "change a setting, or list them all",
    "raw on",
    aliases=("s",),
    runs_in_check=True,
    completes=_keys_or_values,
)
def set_option(session: Session, call: Call) -> Iterable[Result]:
    """`:help settings` says what each one does."""
    key, *words = call.text.replace("=", " ").split() or [""]
    key = key.removeprefix("--")
    values = {"lang": session.language}
    values |= {name: show_setting(getattr(session.settings, name)) for name in OPTIONS}
    if not key:
        return [Output("\n".join(f"{name} {value}" for name, value in values.items()))]
    if key.startswith("no-") and key[3:] in OPTIONS and not words:
        key, words = key[3:], ["off"]
    if key not in values:
        hint = did_you_mean(key, values) or ":set lists the settings"
        raise ParseError(f"unknown setting `{key}`", hint=hint)
    if key == "lang":
        return lang(session, call._replace(text=" ".join(words)))
    if not words and OPTIONS[key].values != SWITCH:
        return [Output(f"{key} {values[key]}")]
    try:
        value = OPTIONS[key].parse(" ".join(words) or "on")
    except ValueError as error:
        raise ParseError(f"{key}: {error}") from None
    given = getattr(session.given, key)
    if key == "check" and given and not value:
        return [Remark("note", "check stays on, since this session was started with it", call.span)]
    if key in LIMITS and given and (value is None or value > given):
        if session.confined:
            raise LimitError(f"this run is confined, so {key} cannot go above {given:,}")
        if not session.given.check_is_strict:  # an editor's check keeps to its own limits
            value = given
    setattr(session.settings, key, value)
    if key == "prelude":
        session.restore(session.journal)
    return []


@command(
    ":lang [NAME]",
    WORDS,
    "switch to another calculus",
    "lambda",
    runs_in_check=True,
    completes=_languages,
)
def lang(session: Session, call: Call) -> list[Result]:
    """Each calculus keeps its own definitions. `:help languages` lists the names, and :lang alone
    shows the present one.
    """
    if not call.text:
        return [Output(f"lang {session.language}")]
    if call.text not in LANGUAGES:
        raise ParseError(f"unknown language `{call.text}`", hint=f"use {', '.join(LANGUAGES)}")
    session.language = call.text
    return []
