"""A stale, corrupt or unusable cache is harmless."""

import os
import sys
from pathlib import Path

import pytest

from bfcalc.core.cache import cached
from bfcalc.core.files import cache_folder, data_folder

from support import command_line


@pytest.fixture
def folders(tmp_path, monkeypatch):
    (tmp_path / "inputs").mkdir()
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path / "cache"))
    monkeypatch.setattr("bfcalc.core.cache.package_folder", lambda _: str(tmp_path / "inputs"))
    return tmp_path / "inputs", tmp_path / "cache"


def fetch(value):
    return cached("entry", ["inputs"], lambda: value)


def test_an_entry_lasts_until_an_input_changes(folders):
    assert [fetch(1), fetch(2)] == [1, 1]
    (folders[0] / "grammar").write_text("changed")
    assert fetch(3) == 3


@pytest.mark.parametrize(
    "damage", [lambda b: b"", lambda b: b[:-3], lambda b: b.replace(b"o", b"x")]
)
def test_a_corrupt_entry_is_rebuilt(folders, damage):
    fetch("good")
    (entry,) = (folders[1] / "bfcalc").iterdir()
    entry.write_bytes(damage(entry.read_bytes()))
    assert fetch("again") == "again"


def test_an_unusable_folder_only_costs_time(folders):
    folders[1].write_text("a file is in the way")
    assert [fetch(1), fetch(2)] == [1, 2]


def test_the_cached_prelude_behaves_as_the_fresh_one(tmp_path):
    script = ["-e", "unquote 'enact\n:desugar map\n:type map\n:trace pred 1\n(Zero -> 1) 2"]
    cold, warm = (command_line(*script, env={"XDG_CACHE_HOME": str(tmp_path)}) for _ in range(2))
    assert any("prelude" in entry.name for entry in (tmp_path / "bfcalc").iterdir())
    assert (warm.stdout, warm.stderr) == (cold.stdout, cold.stderr)
    assert warm.stdout.startswith("enact\n")


def test_the_key_is_part_of_an_entry(folders):
    values = [cached("entry", ["inputs"], lambda n=n: n, key) for n, key in enumerate("aab")]
    assert values == [0, 0, 2]


posix_only = pytest.mark.skipif(os.name != "posix", reason="needs links, FIFOs and owners")


@pytest.fixture
def entry(folders):
    fetch("old")
    (path,) = (folders[1] / "bfcalc").iterdir()
    return path


@posix_only
def test_a_link_is_neither_read_nor_written_through(entry, tmp_path):
    target = entry.rename(tmp_path / "precious")
    before = target.read_bytes()
    entry.symlink_to(target)
    assert [fetch("new"), fetch("newer")] == ["new", "new"]
    assert target.read_bytes() == before


@posix_only
def test_a_fifo_is_not_waited_for(entry):
    entry.unlink()
    os.mkfifo(entry)
    assert [fetch("new"), fetch("newer")] == ["new", "new"]


@posix_only
def test_an_entry_of_another_user_is_not_unpickled(entry, monkeypatch):
    monkeypatch.setattr(os, "getuid", lambda: entry.stat().st_uid + 1)
    assert fetch("new") == "new"


@posix_only
def test_an_entry_that_others_can_write_is_not_unpickled(entry):
    entry.chmod(0o666)
    assert fetch("new") == "new"


def test_on_windows_the_history_is_not_in_the_cache(monkeypatch, tmp_path):
    monkeypatch.setattr(sys, "platform", "win32")
    monkeypatch.setenv("LOCALAPPDATA", str(tmp_path))
    monkeypatch.delenv("XDG_CACHE_HOME")
    monkeypatch.delenv("XDG_DATA_HOME")
    assert not Path(data_folder()).is_relative_to(cache_folder())


def test_cached_libraries_share_their_constructors_with_the_prelude_and_each_other(tmp_path):
    script = ":import text\n:import int\n:import lists\nsort [3, 2 - 3]\n:type sum\nsize 'sort"

    def result():
        done = command_line("-e", script, env={"XDG_CACHE_HOME": str(tmp_path)})
        return done.returncode, done.stdout, done.stderr

    def entries():
        return {each.name: each.stat().st_ino for each in (tmp_path / "bfcalc").iterdir()}

    cold, written = result(), entries()
    assert cold[0] == 0 and cold[1].startswith("[-1, 3]\n")
    assert sum("library" in name for name in written) == 3
    assert (result(), entries()) == (cold, written)
    for name in written:  # an entry that is made again must not mislead those that refer to it
        (tmp_path / "bfcalc" / name).unlink()
        assert result() == cold
