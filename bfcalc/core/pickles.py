"""Pickles that refer to objects in other pickles, so that those keep their identity.

A library's `Cons` must be the very object that the prelude made, and not a copy. Unpickling numbers
the objects that it makes, so the library's pickle holds only the prelude's name and that number.
"""

from __future__ import annotations

import pickle
import zlib
from collections.abc import Callable, Mapping
from functools import cached_property
from io import BytesIO
from typing import Any

# The name of a pickle, its checksum, and the number of an object in it.
Reference = tuple[str, int, int]


class _Unpickler(pickle.Unpickler):
    def __init__(self, data: bytes, load_other: Callable[[str], None] | None) -> None:
        super().__init__(BytesIO(data))
        self.checksum = zlib.crc32(data)
        self.load_other = load_other

    @cached_property
    def objects(self) -> Mapping[int, object]:
        return self.memo.copy()

    def persistent_load(self, reference: Reference) -> object:
        name, checksum, number = reference
        if name not in _in_use and self.load_other:
            self.load_other(name)
        if _in_use[name].checksum != checksum:
            raise pickle.UnpicklingError(f"{name} was made again, and has other numbers now")
        return _in_use[name].objects[number]


class _SharingPickler(pickle.Pickler):
    def __init__(self, file: BytesIO) -> None:
        super().__init__(file, pickle.HIGHEST_PROTOCOL)
        self._references = {
            id(each): (name, other.checksum, number)
            for name, other in reversed(_in_use.items())
            for number, each in other.objects.items()
            if type(each).__module__ != "builtins"  # a string or a tuple has no identity to keep
        }

    def persistent_id(self, each: object) -> Reference | None:
        return self._references.get(id(each))


_in_use: dict[str, _Unpickler] = {}
_has_failed = False  # then some objects have no numbers, and a reference to one would copy it


def load(name: str, data: bytes, load_other: Callable[[str], None] | None) -> Any:
    unpickler = _Unpickler(data, load_other)
    value = unpickler.load()
    unpickler.load_other = None  # it may hold a whole session
    _in_use[name] = unpickler
    return value


def dump(value: object, may_share: bool) -> bytes | None:
    """None if the value is too deep to pickle, or might share objects with one that was."""
    global _has_failed
    if may_share and _has_failed:
        return None
    file = BytesIO()
    pickler = _SharingPickler(file) if may_share else pickle.Pickler(file, pickle.HIGHEST_PROTOCOL)
    try:
        pickler.dump(value)
    except RecursionError:
        _has_failed = True
        return None
    return file.getvalue()
