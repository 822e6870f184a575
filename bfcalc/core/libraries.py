"""The libraries that ship with bfcalc, beside the preludes."""

from __future__ import annotations

import os
import re
from functools import cache

from bfcalc.core.files import package_folder

# Every calculus starts a definition in column 0, with the name after any keywords.
DEFINED_NAME = r"(?m)^(?:(?:let|rec|and|decl|data|type) +)*([^\W\d][\w']*)"
_RESET = r"(?m)^:reset (.*)"
_PRELUDE = "prelude"

# The names that a library gained after it was first released. An older script may have defined one
# of them before its `:import`, so they never hide a definition of the user's.
_ORDERING = {"Ordering", "LT", "EQ", "GT", "compare", "compareIn", "compareUsing", "sortWith"}
LATER_NAMES = {"lists.bf": _ORDERING, "int.bf": _ORDERING}


def shipped_path(name: str, extension: str) -> str:
    return os.path.join(os.path.normpath(package_folder("bfcalc.prelude")), name + extension)


def is_shipped(path: str | None) -> bool:
    """Whether the file is a prelude, or a library that comes with bfcalc."""
    return path is not None and path == shipped_path(*os.path.splitext(os.path.basename(path)))


def shipped_libraries(extension: str) -> list[str]:
    files = map(os.path.splitext, sorted(os.listdir(package_folder("bfcalc.prelude"))))
    return [name for name, ending in files if ending == extension and name != _PRELUDE]


def library_defining(name: str, extension: str) -> str | None:
    """For a hint: a shipped library that has this name, if the prelude has not. It runs none."""
    first = next((each for each, names in _contents(extension).items() if name in names), None)
    return None if first == _PRELUDE else first


def library_hint(name: str, extension: str) -> str:
    library = library_defining(name, extension)
    return f"`:import {library}` defines it" if library else ""


@cache
def _contents(extension: str) -> dict[str, set[str]]:
    """The prelude comes first, and then the libraries that import least."""
    texts = {}
    for library in (_PRELUDE, *shipped_libraries(extension)):
        with open(shipped_path(library, extension), encoding="utf-8") as file:
            texts[library] = file.read()
    return {
        library: {*re.findall(DEFINED_NAME, text)} - {*" ".join(re.findall(_RESET, text)).split()}
        for library, text in sorted(texts.items(), key=lambda each: each[1].count("\n:import"))
    }
