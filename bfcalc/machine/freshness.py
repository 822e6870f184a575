"""Whether the compiled modules were built from the sources that lie beside them."""

import os
import sys
import zlib

STAMP = f"{sys.implementation.cache_tag}.digest"  # each Python has its own build


def digest(folder: str) -> str:
    """A checksum of every module that is compiled: those with a .pxd."""
    checksum = 0
    for name in sorted(os.listdir(folder)):
        if name.endswith(".pxd"):
            for source in (name, name.removesuffix(".pxd") + ".py"):
                with open(os.path.join(folder, source), "rb") as file:
                    checksum = zlib.crc32(file.read(), checksum)
    return f"{checksum:08x}"


def is_fresh(folder: str) -> bool:
    try:
        with open(os.path.join(folder, STAMP), encoding="ascii") as stamp:
            return stamp.read() == digest(folder)
    except (OSError, ValueError):
        return False
