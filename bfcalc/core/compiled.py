"""Chooses between a package's compiled modules and their source.

A module with a .pxd is plain Python, which Cython compiles with the C types in that file.
setup.py runs this file too, so it imports nothing of bfcalc.
"""

import os
import sys
import zlib
from functools import cache
from importlib.machinery import EXTENSION_SUFFIXES, FileFinder, SourceFileLoader

STAMP = f"{sys.implementation.cache_tag}.digest"  # each Python has its own build

_CORE = os.path.dirname(__file__)
_INLINE = ("memory", "twins")  # the .pxd has twins in C of the module's functions


def _typed(folder: str) -> list[str]:
    """The modules that have a .pxd, as paths with no extension."""
    found = []
    for name in sorted(os.listdir(folder)):
        if name.endswith(".pxd"):
            found.append(folder + os.sep + name.removesuffix(".pxd"))
        elif name.isalpha() and os.path.isdir(folder + os.sep + name):
            found += _typed(folder + os.sep + name)
    return found


def compilable(package: str) -> list[str]:
    return [module for module in _typed(package) if not module.endswith(_INLINE)]


def digest(package: str) -> str:
    checksum = 0
    for module in _typed(package):
        for extension in ".pxd", ".py":
            with open(module + extension, "rb", buffering=0) as file:
                checksum = zlib.crc32(file.readall(), checksum)
    return f"{checksum:08x}"


def is_fresh(package: str) -> bool:
    """Whether the modules are all there, and were built from the sources that lie beside them."""
    try:
        for module in compilable(package):
            os.stat(module + EXTENSION_SUFFIXES[0])
        with open(os.path.join(package, STAMP), "rb") as stamp:
            return stamp.read() == digest(package).encode()
    except OSError:
        return False


@cache
def use_build(package: str) -> bool:
    """Whether imports from the package will get the compiled modules. Call it before any."""
    can = not os.environ.get("BFCALC_UNCOMPILED") if package == _CORE else use_build(_CORE)
    if can and is_fresh(package):
        return True
    # Python prefers a built module to its source, so a stale one would hide edits.
    for folder in set(map(os.path.dirname, _typed(package))):
        sys.path_importer_cache[folder] = FileFinder(folder, (SourceFileLoader, [".py"]))
    return False
