"""Runs on Pyodide during the build, to do beforehand what every visit would otherwise repeat."""

from __future__ import annotations

import json
import py_compile
import sys
import zipfile
from collections.abc import Iterator
from importlib import import_module
from importlib.machinery import ExtensionFileLoader
from pathlib import Path

import bridge

import bfcalc
from bfcalc.core.compiled import compilable

PACKAGE = Path(bfcalc.__file__).parent
ROOT = PACKAGE.parent


def exercise(starters: str) -> None:
    """Does what visitors do, which fills bfcalc's cache and imports what they will need."""
    for lang, text in json.loads(starters).items():
        libraries = (PACKAGE / "prelude").glob(f"*{bfcalc.LANGUAGES[lang].extension}")
        imports = "".join(f":import {each.stem}\n" for each in libraries if each.stem != "prelude")
        for source in (text, imports, "let λ = misspelt\n:type misspelt\n:help"):
            bridge.run(lambda _: None, lang, source)
        bridge.describe(lambda _: None, lang, text, len(text) - 1)


def uses_compiled_machines() -> bool:
    """Whether each module that setup.py compiles does load as compiled code."""
    paths = (Path(each).relative_to(ROOT) for each in compilable(str(PACKAGE / "calculi")))
    modules = (import_module(".".join(path.parts)) for path in paths)
    return all(isinstance(module.__loader__, ExtensionFileLoader) for module in modules)


def languages() -> str:
    def keywords(lang: str) -> list[str]:
        words = bfcalc.Interpreter(lang).complete("", 0)
        return [each.word for each in words if each.description == "keyword"]

    return json.dumps(
        [
            {"name": name, "extension": it.extension, "title": it.title, "keywords": keywords(name)}
            for name, it in bfcalc.LANGUAGES.items()
        ]
    )


def write_archives(package: str, stdlib: str) -> None:
    """bfcalc with its bytecode and its cache, and a standard library that needs no compiling."""
    used = {getattr(module, "__file__", None) for module in sys.modules.values()}
    for source in (ROOT / "bridge.py", *PACKAGE.rglob("*.py")):
        _compile(source)
    _write_zip(package, ((str(p.relative_to(ROOT)), p.read_bytes()) for p in _files(ROOT)))

    def standard_files(original: zipfile.ZipFile) -> Iterator[tuple[str, bytes]]:
        for name in original.namelist():
            path, data = f"{original.filename}/{name}", original.read(name)
            if path in used:
                Path("/tmp/module.py").write_bytes(data)
                yield f"{name}c", _compile(Path("/tmp/module.py"), path)
            else:
                yield name, data

    with zipfile.ZipFile(next(path for path in sys.path if path.endswith(".zip"))) as original:
        _write_zip(stdlib, standard_files(original))


def _files(folder: Path) -> list[Path]:
    return sorted(path for path in folder.rglob("*") if path.is_file())


def _compile(source: Path, name: str | None = None) -> bytes:
    mode = py_compile.PycInvalidationMode.UNCHECKED_HASH
    written = py_compile.compile(str(source), dfile=name, doraise=True, invalidation_mode=mode)
    assert written
    return Path(written).read_bytes()


def _write_zip(path: str, entries: Iterator[tuple[str, bytes]]) -> None:
    with zipfile.ZipFile(path, "w") as archive:
        for name, data in entries:
            archive.writestr(zipfile.ZipInfo(name), data, zipfile.ZIP_DEFLATED, 9)
