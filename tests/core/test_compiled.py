"""What compiling must not change, and when a build is used."""

import os
import shutil
from importlib.machinery import EXTENSION_SUFFIXES
from pathlib import Path

import pytest

from bfcalc import Interpreter
from bfcalc.core import compiled
from bfcalc.core.compiled import STAMP, compilable, digest, use_build

from support import ROOT, command_line


@pytest.fixture
def built(tmp_path, monkeypatch):
    """A copy of the default calculus, with empty files in place of its compiled modules."""
    monkeypatch.delenv("BFCALC_UNCOMPILED", raising=False)
    monkeypatch.setattr(compiled, "_INLINED", shutil.copy(compiled._INLINED, tmp_path))
    source, real_build = ROOT / "bfcalc/calculi/factor", shutil.ignore_patterns("*.so", "*.pyd")
    folder = str(shutil.copytree(source, tmp_path / source.name, ignore=real_build))
    for module in compilable(folder):
        Path(module + EXTENSION_SUFFIXES[0]).touch()
    Path(folder, STAMP).write_text(digest(folder))
    return folder


def edit(path):
    with open(path, "a") as source:
        source.write("\n")


@pytest.mark.parametrize("name", ["machine/heap.py", "machine/heap.pxd", "../memory.pxd"])
def test_a_stale_build_is_not_used_and_says_so_in_one_line(name, built, caplog):
    assert use_build(built) and not caplog.messages
    edit(os.path.join(built, name))
    assert not use_build(built)
    (message,) = caplog.messages
    assert "pip install -e ." in message and "\n" not in message


@pytest.mark.parametrize("name", ["terms.py", "surface/scoping.py", "machine/compiler.py"])
def test_an_edit_outside_the_inner_loops_keeps_the_build(name, built):
    edit(os.path.join(built, name))
    assert use_build(built)


def test_a_build_with_a_module_missing_is_not_used(built):
    os.remove(compilable(built)[0] + EXTENSION_SUFFIXES[0])
    assert not use_build(built)


def test_an_install_with_no_compiler_does_not_complain(built, caplog):
    os.remove(os.path.join(built, STAMP))
    assert not use_build(built) and not caplog.messages


@pytest.mark.parametrize("writer", ["", "1"])
def test_compiled_and_uncompiled_read_each_others_cache(writer, tmp_path):
    def run(uncompiled):
        env = {"XDG_CACHE_HOME": str(tmp_path), "BFCALC_UNCOMPILED": uncompiled}
        return command_line("-e", "unquote 'map ;; :type map ;; not false", env=env).stdout

    def entries():
        return {each: each.stat().st_ino for each in (tmp_path / "bfcalc").iterdir()}

    first, written = run(writer), entries()
    assert first.startswith("map\n")
    assert (run("" if writer else "1"), entries()) == (first, written)


def test_the_api_takes_a_subclass_of_str():
    class Text(str):
        pass

    interpreter = Interpreter()
    assert interpreter.run(Text("1 + 1"), Text("name"))[0].text == "2"
    assert interpreter.describe(Text("not"), 1, Text("name")).type == "Bool -> Bool"
