"""Windows and macOS, as far as Linux can stand in for them."""

import ntpath
import subprocess
from types import SimpleNamespace

import pytest

from bfcalc.core import footprint
from bfcalc.core.limits import MEGABYTE
from bfcalc.fronts.terminal import repl
from bfcalc.workbench import saving


@pytest.mark.parametrize("platform", ["win32", "darwin"])
def test_memory_is_what_the_process_holds_now(monkeypatch, platform):
    pytest.importorskip("psutil")

    def no_proc(path, _):
        raise FileNotFoundError(path)

    monkeypatch.setattr(footprint, "sys", SimpleNamespace(platform=platform))
    monkeypatch.setattr(footprint, "open", no_proc, raising=False)
    for _ in range(2):  # the second statement does not pass the peak of the first
        statement = footprint.Footprint()
        statement.look()
        held = b"x" * (64 * MEGABYTE)
        assert 48 * MEGABYTE < statement.look() < 96 * MEGABYTE
        del held
        assert statement.look() < 16 * MEGABYTE


@pytest.mark.parametrize(
    ("platform", "editor", "words"),
    [
        (
            "win32",
            r'"C:\Program Files\Ed\ed.exe" --wait',
            [r"C:\Program Files\Ed\ed.exe", "--wait"],
        ),
        ("win32", r"'C:\My Tools\ed.exe' -n", [r"C:\My Tools\ed.exe", "-n"]),
        ("win32", r"C:\O'Hara\C#\ed.exe", [r"C:\O'Hara\C#\ed.exe"]),
        ("linux", r"my\ editor 'a b'", ["my editor", "a b"]),
    ],
)
def test_the_editor_is_run_without_its_quotes(monkeypatch, platform, editor, words):
    calls = []
    monkeypatch.setenv("VISUAL", editor)
    monkeypatch.setattr(repl, "sys", SimpleNamespace(platform=platform))
    monkeypatch.setattr(subprocess, "call", calls.append)
    repl.Repl().edit("a.bf")
    assert calls == [[*words, "a.bf"]]


@pytest.mark.parametrize(
    ("library", "imported"),
    [(r"C:\course\lib\mine.bf", "../lib/mine"), (r"D:\lib\mine.bf", '"D:/lib/mine"')],
)
def test_save_writes_an_import_that_windows_can_read_back(monkeypatch, library, imported):
    monkeypatch.setattr(saving, "os", SimpleNamespace(path=ntpath))
    assert saving._name_from(r"C:\course\work", SimpleNamespace(path=library)) == imported
