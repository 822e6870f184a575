"""Where bfcalc's own files are, and how it writes files."""

from __future__ import annotations

import os
import sys


def package_folder(package: str) -> str:
    """A subpackage's folder. importlib.resources is slow to import."""
    root = os.path.dirname(os.path.dirname(os.path.abspath(__file__)))
    inside = os.path.join(root, *package.split(".")[1:])
    # In a checkout, grammar/ and prelude/ lie beside the package, not in it.
    return inside if os.path.isdir(inside) else os.path.join(root, "..", package.split(".")[1])


def cache_folder() -> str:
    return _user_folder("XDG_CACHE_HOME", "~/.cache", "~/Library/Caches")


def data_folder() -> str:
    return _user_folder("XDG_DATA_HOME", "~/.local/share", "~/Library/Application Support")


def _user_folder(variable: str, on_unix: str, on_macos: str) -> str:
    base = os.environ.get(variable, "")
    if not os.path.isabs(base):
        default = {"darwin": on_macos, "win32": os.environ.get("LOCALAPPDATA", "~")}
        base = os.path.expanduser(default.get(sys.platform, on_unix))
    return os.path.join(base, "bfcalc")


def write_whole(path: str, data: bytes) -> None:
    """Replaces a file in one move, so that a failure leaves the old one. Raises OSError."""
    if os.path.exists(path) and not os.path.isfile(path):
        with open(path, "wb") as device:  # such as /dev/stdout; a directory raises
            device.write(data)
        return
    path = os.path.realpath(path)
    draft = f"{path}.{os.urandom(4).hex()}.tmp"
    try:
        with open(draft, "xb") as file:
            file.write(data)
            file.flush()
            os.fsync(file.fileno())
        if os.path.exists(path):
            open(path, "ab").close()  # a read-only file stays as it is
            os.chmod(draft, os.stat(path).st_mode)
        os.replace(draft, path)
    finally:
        if os.path.exists(draft):
            os.unlink(draft)
