"""Each calculus's prelude, run once and then kept."""

from __future__ import annotations

from _thread import RLock

from bfcalc.calculi import Language
from bfcalc.core.cache import cached
from bfcalc.core.libraries import shipped_path
from bfcalc.core.limits import Budget
from bfcalc.core.settings import Settings
from bfcalc.core.source import read_source
from bfcalc.workbench.journal import Scope, install

# Bindings never change, so all sessions have the same ones and can exchange terms.
# Two threads must not each make their own.
SHARING = RLock()
_preludes: dict[Language, Scope] = {}


def prelude_of(language: Language) -> Scope:
    with SHARING, Budget():  # the user's limits are not for the prelude
        if language not in _preludes:
            name, sources = f"{language.name}-prelude", sources_of(language)
            _preludes[language] = cached(name, sources, lambda: _run(language))
        return _preludes[language]


def sources_of(language: Language) -> list[str]:
    """The packages on which the meaning of a prelude or a library depends."""
    return [f"bfcalc.{p}" for p in ("prelude", "grammar", "core", f"calculi.{language.package}")]


def _run(language: Language) -> Scope:
    settings = Settings()
    settings.prelude, settings.types = False, "strict"
    calculus = language.start(settings, lambda _: None)
    source = read_source(shipped_path("prelude", language.extension))
    source.name = f"prelude{language.extension}"
    position = 0
    while (position := calculus.parser.skip_gap(source, position)) < len(source.text):
        syntax, span = calculus.parser.parse(source, position, "statement", len(source.text))
        position = span.end
        for binding in calculus.define(syntax) or ():
            binding.span = span
            install(calculus.scope, binding)
    calculus.prepare_prelude()
    return calculus.scope
