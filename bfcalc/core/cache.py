"""A per-user cache for parser tables and preludes. Any fault in it only costs time."""

from __future__ import annotations

import os
import stat
import sys
import zlib
from _pickle import dumps, loads  # all of `pickle` that is needed, and far quicker to import
from collections.abc import Callable, Iterable
from contextlib import suppress
from typing import TypeVar

from bfcalc.core.files import cache_folder, package_folder, replace_entry

T = TypeVar("T")

# Compiled modules give what their source does, so building them changes no entry.
_OF_THE_BUILD = ("__pycache__", ".pxd", ".so", ".pyd", ".digest")


def cached(name: str, packages: Iterable[str], build: Callable[[], T], key: object = None) -> T:
    """What `build` returns, kept until `key` or a file in one of the packages changes."""
    installation = zlib.crc32(os.fsencode(sys.version + __file__))
    path = os.path.join(cache_folder(), f"{name}-{installation:08x}")
    if not os.path.isabs(path):  # the user has no home folder
        return build()
    listings = [_listing(package_folder(each)) for each in packages]
    inputs = zlib.crc32(ascii([key, listings]).encode())
    with suppress(Exception), open(path, "rb", opener=_open_entry) as file:
        if _is_trusted(os.fstat(file.fileno())) and file.read(4) == _seal(
            data := file.read(), inputs
        ):
            found: T = loads(data)
            return found
    value = build()
    with suppress(OSError, RecursionError):
        data = dumps(value, protocol=-1)
        os.makedirs(cache_folder(), mode=0o700, exist_ok=True)
        replace_entry(path, _seal(data, inputs) + data, mode=0o600)
    return value


def _open_entry(path: str, flags: int) -> int:
    """Follows no link, and does not wait for a FIFO's writer."""
    return os.open(path, flags | getattr(os, "O_NOFOLLOW", 0) | getattr(os, "O_NONBLOCK", 0))


def _is_trusted(entry: os.stat_result) -> bool:
    """Unpickling runs code, so it has to be a file that only this user can have written."""
    if sys.platform == "win32":
        return True
    is_private = entry.st_uid == os.getuid() and not entry.st_mode & (stat.S_IWGRP | stat.S_IWOTH)
    return is_private and stat.S_ISREG(entry.st_mode)


def _seal(data: bytes, inputs: int) -> bytes:
    """One checksum that shows both stale and corrupt entries."""
    return zlib.crc32(data, inputs).to_bytes(4, "little")


def _listing(folder: str) -> list[object]:
    return [
        _listing(entry.path)
        if entry.is_dir()
        else (entry.name, entry.stat().st_size, entry.stat().st_mtime_ns)
        for entry in sorted(os.scandir(folder), key=lambda entry: entry.name)
        if not (entry.name.startswith(".") or entry.name.endswith(_OF_THE_BUILD))
    ]
