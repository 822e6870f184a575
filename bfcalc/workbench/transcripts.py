"""Reads a transcript that was pasted from the manual or a terminal: its inputs, not its outputs.

    bf> let rec ones =
    ...   1 :: ones
    ones : List Nat

A transcript starts at a prompt and ends at a blank line. The lines after an input that start with
`...` go on with it, and any others are output.
"""

from __future__ import annotations

import re
from collections.abc import Container

from bfcalc.calculi import LANGUAGES
from bfcalc.core.source import rewrite
from bfcalc.core.spans import Source

_PROMPT = rf"({'|'.join(LANGUAGES)})>(?: |$)"
_CONTINUATION = r"\.\.\.(?: |$)"
_OUTPUT = rf".+(?:\n(?![ \t]*{_PROMPT}).*)*+"
_TRANSCRIPT = re.compile(rf"(?m){_PROMPT}.*(?:\n[ \t]*\S.*)*+")
_NOT_INPUT = rf"(?m)^[ \t]*(?:{_PROMPT}|{_CONTINUATION}|{_OUTPUT})"

# These go on with the definition that was typed before them.
EXTENDS_DEFINITION = re.compile(r"\s*(\|(?!\|)|and\b)")


def unwrap_transcript(source: Source, position: int, language: str, scope: Container[str]) -> None:
    """If a transcript starts here, rewrites it as a script. Errors still point at what was pasted.

    Where `bf` is defined, `bf> 2` is a comparison.
    """
    transcript = _TRANSCRIPT.match(source.text, position)
    if not transcript or transcript[1] in scope:
        return

    def as_script(found: re.Match[str]) -> str:
        nonlocal language
        prompt = found[1]
        if prompt and prompt != language:
            language = prompt
            return f";;\n:lang {prompt}\n"
        return ";;\n" if prompt and not EXTENDS_DEFINITION.match(found.string, found.end()) else ""

    rewrite(source, _NOT_INPUT, as_script, position, transcript.end())
