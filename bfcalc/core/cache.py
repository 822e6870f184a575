"""A per-user cache for parsers, preludes and libraries. Any fault in it only costs time."""

from __future__ import annotations

import os
import stat
import sys
import zlib
from collections.abc import Callable, Iterable
from contextlib import suppress
from typing import TypeVar

from bfcalc.core import pickles
from bfcalc.core.files import cache_folder, package_folder, replace_entry

T = TypeVar("T")

# Compiled modules give what their source does, so building them changes no entry.
_OF_THE_BUILD = ("__pycache__", ".pxd", ".so", ".pyd", ".digest")


def cached(
    name: str,
    packages: Iterable[str],
    build: Callable[[], T],
    key: object = None,
    load_other: Callable[[str], None] | None = None,
) -> T:
    """What `build` returns, kept until `key` or a file in one of the packages changes.

    With `load_other`, the value may share objects with other entries, as a library does with its
    prelude. It is called with the name of any such entry that is not yet in use.
    """
    installation = zlib.crc32(os.fsencode(sys.version + __file__))
    path = os.path.join(cache_folder(), f"{name}-{installation:08x}")
    if not os.path.isabs(path):  # the user has no home folder
        return build()
    listings = [_listing(package_folder(each)) for each in packages]
    inputs = zlib.crc32(ascii([key, listings]).encode())
    value: T
    with suppress(Exception), open(path, "rb", opener=_open_entry) as file:
        if _is_trusted(os.fstat(file.fileno())):
            seal, data = file.read(4), file.read()
            if seal == _seal(data, inputs):
                value = pickles.load(name, data, load_other)
                return value
    value = build()
    if pickled := pickles.dump(value, may_share=load_other is not None):
        with suppress(OSError):
            os.makedirs(cache_folder(), mode=0o700, exist_ok=True)
            replace_entry(path, _seal(pickled, inputs) + pickled, mode=0o600)
        value = pickles.load(name, pickled, load_other)  # so that later entries can share with it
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
