"""Chooses between a calculus's compiled machine and its source.

The inner loops of each machine are plain Python with a .pxd file beside them, which gives Cython
their C types. setup.py runs this file too, so it imports nothing of bfcalc.
"""

import os
import sys
import zlib
from importlib.machinery import EXTENSION_SUFFIXES, FileFinder, SourceFileLoader

# A build leaves the digest of its sources in this file. Each Python has its own build.
STAMP = f"{sys.implementation.cache_tag}.digest"

# Compiled modules inline the C functions of this file, so it is a source of every build.
_INLINED = os.path.join(os.path.dirname(__file__), "memory.pxd")


def compilable(package: str) -> list[str]:
    """The modules to compile. An `encoding` is not one: it is written into those beside it."""
    return [each for each in _with_pxd(package) if os.path.basename(each) != "encoding"]


def _with_pxd(package: str) -> list[str]:
    """The package's modules that have a .pxd, as paths with no extension."""
    return sorted(
        os.path.join(folder, name.removesuffix(".pxd"))
        for folder, _, names in os.walk(package)
        for name in names
        if name.endswith(".pxd")
    )


def digest(package: str) -> str:
    sources = [module + ending for module in _with_pxd(package) for ending in (".pxd", ".py")]
    checksum = 0
    for path in (_INLINED, *sources):
        with open(path, "rb") as file:
            checksum = zlib.crc32(file.read(), checksum)
    return f"{checksum:08x}"


def use_build(package: str) -> bool:
    """Whether imports from the package will get its compiled modules. Call it before any."""
    modules, built_from = compilable(package), _stamp(package)
    if built_from and not os.environ.get("BFCALC_UNCOMPILED"):
        is_whole = all(os.path.exists(module + EXTENSION_SUFFIXES[0]) for module in modules)
        if is_whole and built_from == digest(package):
            return True
        _report_stale(package)
    # Python prefers a built module to its source, so a stale one would hide edits.
    for folder in set(map(os.path.dirname, modules)):
        sys.path_importer_cache[folder] = FileFinder(folder, (SourceFileLoader, [".py"]))
    return False


def _stamp(package: str) -> str | None:
    try:
        with open(os.path.join(package, STAMP), encoding="ascii") as file:
            return file.read()
    except OSError:
        return None


def _report_stale(package: str) -> None:
    import logging

    logging.getLogger("bfcalc").warning(
        "bfcalc: the machine in calculi/%s has changed since it was compiled, so it runs slowly; "
        "`pip install -e .` compiles it again",
        os.path.basename(package),
    )
