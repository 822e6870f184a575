"""A per-user cache for parser tables and preludes. Any fault in it only costs time."""

from __future__ import annotations

import os
import pickle
import sys
import zlib
from collections.abc import Callable, Iterable
from typing import TypeVar

from bfcalc.core.files import cache_folder, package_folder, write_whole

T = TypeVar("T")


def cached(name: str, packages: Iterable[str], build: Callable[[], T]) -> T:
    """What `build` returns, kept until a file in one of the packages changes."""
    installation = zlib.crc32(os.fsencode(sys.version + __file__))
    path = os.path.join(cache_folder(), f"{name}-{installation:08x}")
    if not os.path.isabs(path):  # the user has no home folder
        return build()
    inputs = zlib.crc32(ascii([_listing(package_folder(each)) for each in packages]).encode())
    try:
        with open(path, "rb") as file:
            # Unpickling runs code, so only the user's own file is trusted.
            own = sys.platform == "win32" or os.fstat(file.fileno()).st_uid == os.getuid()
            seal, data = file.read(4), file.read()
        if own and seal == _seal(data, inputs):
            found: T = pickle.loads(data)
            return found
    except Exception:
        pass
    value = build()
    try:
        data = pickle.dumps(value, pickle.HIGHEST_PROTOCOL)
        os.makedirs(cache_folder(), mode=0o700, exist_ok=True)
        write_whole(path, _seal(data, inputs) + data)
    except (OSError, RecursionError):
        pass
    return value


def _seal(data: bytes, inputs: int) -> bytes:
    """One checksum that shows both stale and corrupt entries."""
    return zlib.crc32(data, inputs).to_bytes(4, "little")


def _listing(folder: str) -> list[object]:
    return [
        _listing(entry.path)
        if entry.is_dir()
        else (entry.name, entry.stat().st_size, entry.stat().st_mtime_ns)
        for entry in sorted(os.scandir(folder), key=lambda entry: entry.name)
        if not entry.name.startswith(("__pycache__", "."))
    ]
