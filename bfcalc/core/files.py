"""Where bfcalc's own files are, and how it writes files."""

from __future__ import annotations

import os
import sys
from itertools import count


def package_folder(package: str) -> str:
    """A subpackage's folder. importlib.resources is slow to import."""
    root = os.path.dirname(os.path.dirname(os.path.abspath(__file__)))
    inside = os.path.join(root, *package.split(".")[1:])
    # In a checkout, grammar/ and prelude/ lie beside the package, not in it.
    return inside if os.path.isdir(inside) else os.path.join(root, "..", package.split(".")[1])


def cache_folder() -> str:
    folder = _user_folder("XDG_CACHE_HOME", "~/.cache", "~/Library/Caches")
    # A folder of its own keeps the cache safe to delete on Windows, where the history is beside it.
    return os.path.join(folder, "cache") if folder == data_folder() else folder


def data_folder() -> str:
    return _user_folder("XDG_DATA_HOME", "~/.local/share", "~/Library/Application Support")


def _user_folder(variable: str, on_unix: str, on_macos: str) -> str:
    base = os.environ.get(variable, "")
    if not os.path.isabs(base):
        default = {"darwin": on_macos, "win32": os.environ.get("LOCALAPPDATA", "~")}
        base = os.path.expanduser(default.get(sys.platform, on_unix))
    return os.path.join(base, "bfcalc")


def write_whole(path: str, data: bytes) -> None:
    """Writes a user's file, through any link. A failure leaves the old one. Raises OSError."""
    if os.path.exists(path) and not os.path.isfile(path):
        with open(path, "wb") as device:  # such as /dev/stdout; a directory raises
            device.write(data)
        return
    path, mode = os.path.realpath(path), None
    if os.path.exists(path):
        open(path, "ab").close()  # a read-only file stays as it is
        mode = os.stat(path).st_mode
    replace_entry(path, data, mode)


def replace_entry(path: str, data: bytes, mode: int | None) -> None:
    """Puts a new file in the place of whatever has that name, in one move."""
    draft = f"{path}.{os.urandom(4).hex()}.tmp"
    try:
        with open(draft, "xb") as file:
            if mode is not None:
                os.chmod(draft, mode)
            file.write(data)
            file.flush()
            os.fsync(file.fileno())
        os.replace(draft, path)
    finally:
        if os.path.exists(draft):
            os.unlink(draft)


def write_keeping_old(path: str, data: bytes, disposable: bytes | None) -> str | None:
    """As `write_whole`, but first copies aside what would be lost, and says where it went."""
    backup = None
    if os.path.isfile(path):
        with open(path, "r+b") as file:
            old = file.read()
        if old not in (b"", data, disposable):
            names = (f"{path}.bak{number if number > 1 else ''}" for number in count(1))
            backup = next(name for name in names if not os.path.lexists(name))
            replace_entry(backup, old, os.stat(path).st_mode)
    write_whole(path, data)
    return backup
