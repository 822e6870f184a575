"""What compiling must not change, and when a build is used."""

import os
import shutil
import subprocess
import sys
from importlib.machinery import EXTENSION_SUFFIXES
from pathlib import Path

import pytest

from bfcalc import Interpreter
from bfcalc.core import compiled
from bfcalc.core.compiled import STAMP, compilable, digest, is_fresh

from support import ROOT, command_line


def built_copy(tmp_path, package="calculi/factor", leaving_out=0):
    source, built = ROOT / "bfcalc" / package, shutil.ignore_patterns("*.so", "*.pyd")
    folder = str(shutil.copytree(source, tmp_path / source.name, ignore=built))
    for module in compilable(folder)[leaving_out:]:
        Path(module + EXTENSION_SUFFIXES[0]).touch()
    Path(folder, STAMP).write_text(digest(folder))
    return folder


def edit(path):
    with open(path, "a") as source:
        source.write("\n")


@pytest.mark.parametrize("name", ["terms.py", "types/solver.pxd", "machine/heap.py"])
def test_a_build_is_stale_once_its_source_is_edited(name, tmp_path):
    folder = built_copy(tmp_path)
    assert is_fresh(folder)
    edit(os.path.join(folder, name))
    assert not is_fresh(folder)


def test_a_build_with_a_module_missing_is_not_used(tmp_path):
    assert not is_fresh(built_copy(tmp_path, leaving_out=1))


@pytest.mark.parametrize("edited", [None, "spans.py", "memory.pxd"])
def test_a_calculus_is_compiled_only_with_the_core(edited, tmp_path, monkeypatch):
    monkeypatch.delenv("BFCALC_UNCOMPILED", raising=False)
    monkeypatch.setattr(compiled, "_CORE", core := built_copy(tmp_path, "core"))
    if edited:
        edit(os.path.join(core, edited))
    assert compiled.use_build(built_copy(tmp_path)) == (edited is None)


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


CHAINS = """
import threading

from bfcalc.calculi.factor import terms, type_forms
from bfcalc.calculi.factor.surface import syntax, tree
from bfcalc.core.reductions import Entry
from bfcalc.core.spans import Source, Span

def solved(type):
    unknown = type_forms.Meta(0)
    unknown.solution = type
    return unknown

def build_and_drop():
    span = Span(Source("", ""), 0, 0)
    for chain, link in [
        (terms.K, lambda rest: terms.App(terms.K, rest)),
        (type_forms.TypeVar(), solved),
        (syntax.Leaf(span, terms.K), lambda rest: syntax.Quotation(span, rest)),
        (None, lambda rest: tree.Application(span, rest, None)),
        (None, lambda rest: Entry(rest, None)),
    ]:
        for _ in range(100_000):
            chain = link(chain)
    del chain
    print("freed")

threading.stack_size(1 << 20)
threading.Thread(target=build_and_drop).start()
"""


def test_a_long_chain_is_freed_without_overflowing_the_stack():
    assert subprocess.check_output([sys.executable, "-c", CHAINS]).strip() == b"freed"


def test_the_api_takes_a_subclass_of_str():
    class Text(str):
        pass

    interpreter = Interpreter()
    assert interpreter.run(Text("1 + 1"), Text("name"))[0].text == "2"
    assert interpreter.describe(Text("not"), 1, Text("name")).type == "Bool -> Bool"
