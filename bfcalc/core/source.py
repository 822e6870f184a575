"""Turns files and text, as people have them, into clean sources."""

from __future__ import annotations

import codecs
import os
import re
from collections.abc import Callable

from bfcalc.core.errors import FileError, LimitError
from bfcalc.core.limits import MAX_SOURCE_BYTES
from bfcalc.core.spans import Source

# UTF-32 comes first, since its little-endian mark starts with that of UTF-16.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)

_TYPOGRAPHY = str.maketrans(
    {
        **dict.fromkeys("\u00a0\u202f\u205f\u3000" + "".join(map(chr, range(0x2000, 0x200B))), " "),
        **dict.fromkeys("\u200b\u200c\u200d\u200e\u200f\u2060\ufeff\u00ad", ""),
        **dict.fromkeys("\u0085\u2028\u2029", "\n"),
        **dict.fromkeys("‘’′", "'"),
        **{"ﬀ": "ff", "ﬁ": "fi", "ﬂ": "fl", "ﬃ": "ffi", "ﬄ": "ffl", "ﬅ": "st", "ﬆ": "st"},
        **{"−": "-", "∗": "*", "µ": "μ", "″": "''", "‴": "'''"},
    }
)


def read_source(path: str) -> Source:
    try:
        with open(path, "rb") as file:
            data = file.read(MAX_SOURCE_BYTES + 1)
    except (OSError, ValueError) as error:
        raise FileError(f"cannot read {path}: {reason(error)}") from None
    source = decode_source(path, data)
    source.path = os.path.abspath(path)
    return source


def reason(error: Exception) -> str:
    """Why a file operation failed, in the system's words."""
    words = getattr(error, "strerror", None) or str(error)
    return words[:1].lower() + words[1:]


def decode_source(name: str, data: bytes) -> Source:
    _check_size(name, len(data))
    text = _decode(data).removeprefix("\ufeff").removesuffix("\x1a")
    if re.search("[\x00-\x08\x0e-\x1a]", text):
        raise FileError(f"cannot read {name}: it is a binary file, not text")
    return clean_source(name, text)


def _decode(data: bytes) -> str:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return data.decode(encoding, "replace")
    # Without a mark, UTF-16 shows as a zero in every other byte.
    for zeros, encoding in ((data[1::2], "utf-16-le"), (data[::2], "utf-16-be")):
        if 2 * zeros.count(0) > len(zeros):
            return data.decode(encoding, "replace")
    return data.decode("utf-8", "surrogateescape")


def clean_source(name: str, text: str) -> Source:
    """Unifies line ends and undoes typography, except inside string literals."""
    _check_size(name, len(text))
    text = text.replace("\r\n", "\n").replace("\r", "\n")
    if text.isascii():
        return Source(name, text)
    import unicodedata

    source = Source(name, re.sub("[\ud800-\udfff]+", _stray_bytes, text))
    rewrite(source, r"[ -~]?[^\x00-\x7f]+", lambda run: unicodedata.normalize("NFC", run[0]))
    string_or_other = r'("(?:[^"\\\n]|\\.)*+")|[^\x00-\x7f]'
    rewrite(source, string_or_other, lambda found: found[1] or found[0].translate(_TYPOGRAPHY))
    return source


def rewrite(
    source: Source,
    pattern: str,
    change: Callable[[re.Match[str]], str],
    start: int = 0,
    stop: int | None = None,
) -> None:
    """Changes each match between two positions, and records how the later positions move."""
    text, stop = source.text, len(source.text) if stop is None else stop
    before, after = [0], [0]

    def replace(match: re.Match[str]) -> str:
        new = change(match)
        if len(new) != len(match.group()):
            moved = start + match.start() + after[-1] - before[-1]
            before.extend((start + match.start(), start + match.end()))
            after.extend((moved, moved + len(new)))
        return new

    source.text = text[:start] + re.sub(pattern, replace, text[start:stop]) + text[stop:]
    source.rewritings.append((before, after))


def _stray_bytes(match: re.Match[str]) -> str:
    """Undecoded bytes are UTF-8 that an ASCII locale let through, or else Windows-1252."""
    data = bytes(ord(escaped) & 0xFF for escaped in match.group())
    try:
        return data.decode("utf-8")
    except UnicodeDecodeError:
        return data.decode("cp1252", "replace")


def _check_size(name: str, size: int) -> None:
    if size > MAX_SOURCE_BYTES:
        raise LimitError(f"{name} is larger than the limit of {MAX_SOURCE_BYTES:,} bytes")
