"""Guesses when a term may have been meant in another way than it is read."""

from __future__ import annotations

import re
from collections.abc import Sequence

from bfcalc.calculi.untyped.notation import letters
from bfcalc.calculi.untyped.surface import syntax
from bfcalc.calculi.untyped.surface.hints import NAMES, hint
from bfcalc.core.errors import did_you_mean
from bfcalc.core.libraries import library_defining

# Like `fx` and `abc`, and unlike the words that people call variables: `nil`, `acc`, `xs`.
_INITIALS = re.compile(r"(?!.*(.).*\1)[a-z][^\WA-Z0-9_aeiou]{1,4}(?<!s)")
_SPACE = re.compile(r"\s")


def spacing_hint(word: str, binds: bool) -> str:
    spaced = " ".join(letters(word))
    return hint("λfx.fx", spaced=rf"\{spaced}." if binds else spaced)


def binds_initials(abstraction: syntax.Abstraction) -> bool:
    r"""Whether it looks like a textbook's `\fx.fx`, though every name in it may be bound."""
    span, names, body, dotless = abstraction
    if span is None or dotless or len(names) > 1 or not _INITIALS.fullmatch(names[0]):
        return False
    if isinstance(body, syntax.Name):
        return body.text == names[0]
    is_tight = not _SPACE.search(span.source.text, span.start, span.end)
    return is_tight and not isinstance(body, syntax.Abstraction)


def glued_variables(unknown: str, bound: Sequence[str]) -> str | None:
    """The binder, or else the unknown name itself, that seems to be several variables."""
    if unknown in NAMES:
        return None
    parts = letters(unknown)
    for name in reversed(bound):
        glued = letters(name)
        is_short = 1 < len(glued) == len(set(glued)) <= 5
        if is_short and parts[0] in glued and all(p in glued or p in bound for p in parts):
            return name
    known = [part in bound for part in parts]
    is_brief = len(parts) <= 3 and (known[0] or _INITIALS.fullmatch(unknown))
    return unknown if all(known) or (any(known) and is_brief) else None


def missing_name_hint(unknown: str, defined: Sequence[str]) -> str:
    """Where a name that nothing binds might come from."""
    if unknown in NAMES:
        return NAMES[unknown]
    if library := library_defining(unknown, ".lam"):
        return hint("C f", library=library, name=unknown)
    if len(unknown) > 1 and unknown.isupper():
        parts = letters(unknown)
        libraries = {library_defining(part, ".lam") for part in set(parts).difference(defined)}
        if None not in libraries:
            imports = "".join(f", after `:import {library}`" for library in libraries)
            return spacing_hint(unknown, binds=False) + imports
    return did_you_mean(unknown, defined) if len(unknown) > 2 else ""
