"""The registry of calculi. Each is imported only when it is used."""

from __future__ import annotations

import os
from collections.abc import Callable
from importlib import import_module
from typing import Any, NamedTuple

from bfcalc.core.calculus import Calculus
from bfcalc.core.results import Remark
from bfcalc.core.settings import Settings


class Language(NamedTuple):
    name: str
    extension: str  # its prelude is prelude/prelude<extension>
    package: str  # its `calculus` module has the class `CALCULUS`
    title: str

    def start(self, settings: Settings, report: Callable[[Remark], None]) -> Calculus[Any, Any]:
        module = import_module(f"bfcalc.calculi.{self.package}.calculus")
        calculus: Calculus[Any, Any] = module.CALCULUS(settings, report)
        return calculus


LANGUAGES = {
    language.name: language
    for language in (
        Language("bf", ".bf", "factor", "the blocking factorisation calculus"),
        Language("lambda", ".lam", "untyped", "the untyped lambda calculus"),
        Language("archon", ".archon", "archon", "Archon"),
        Language("fomega", ".fomega", "fomega", "System F-omega-mu-i"),
        Language("elsa", ".lc", "untyped.elsa", "the lambda calculus, as Elsa's files have it"),
    )
}

DEFAULT_LANGUAGE = "bf"


def language_of(path: str) -> str | None:
    """The language that a file's extension names, if any."""
    extension = os.path.splitext(path)[1].lower()
    return next((each.name for each in LANGUAGES.values() if each.extension == extension), None)


def is_compiled() -> bool:
    """Whether every machine that can be compiled is."""
    packages = (import_module(f"bfcalc.calculi.{each.package}") for each in LANGUAGES.values())
    return all(getattr(package, "COMPILED", True) for package in packages)
