"""`:import`."""

from pathlib import Path

import pytest

from bfcalc import FileError, Interpreter, ScopeError

from support import printed, remarks, run

pytestmark = pytest.mark.usefixtures("in_scratch_folder")


def write(**files):
    for name, text in files.items():
        Path(name.replace("__", "/")).parent.mkdir(exist_ok=True)
        Path(name.replace("__", "/") + ".bf").write_text(text)


@pytest.fixture
def shipped(tmp_path, monkeypatch):
    """A folder of shipped libraries, in place of the real one."""
    Interpreter().run("K")  # which loads the real prelude
    write(shipped__tools="let three = 3")
    monkeypatch.setattr("bfcalc.core.libraries.package_folder", lambda _: str(tmp_path / "shipped"))
    monkeypatch.setattr("bfcalc.workbench.importing._shipped", {})


@pytest.mark.parametrize(
    ("language", "file", "text", "value"),
    [
        ("bf", "lib.bf", "let a = 2", "2"),
        ("lambda", "lib.lam", "a = 2", "2"),
        ("archon", "lib.archon", "let a = tt", "tt"),
        ("fomega", "lib.fomega", "decl a = 2;", "2"),
    ],
)
def test_every_calculus_imports_in_silence_and_keeps_its_settings(language, file, text, value):
    Path(file).write_text(f"{text}\na\n:set raw on\n:lang archon\n:quit")
    results = Interpreter(language).run(":import lib\na\n:set\n")
    assert [each.text for each in results[:1]] == [value]
    assert results[1].text == run(":set", language)


def test_a_library_cannot_see_the_importers_definitions():
    write(lib="let a = add 1 1", needy="let b = mine")
    assert run("let add = K\n:import lib\na") == "2"
    with pytest.raises(ScopeError, match=r"needy\.bf:1:9"):
        run("let mine = 1\n:import needy")


def test_a_diamond_has_one_base():
    write(
        base="data T = T Nat\n:save once.txt",
        left=":import base\nlet made = T 1",
        right=":import base\nlet open (T n) = n",
    )
    assert run(":import left\nlet mine = T 2\n:import right base\nopen made + open mine") == "3"
    assert not Path("once.txt.bak").exists()


def test_importing_again_does_not_undo_a_redefinition():
    write(lib="let a = 1", user=":import lib\nlet b = a")
    assert run(":import lib\nlet a = 2\n:import lib\n:import user\n[a, b]") == "[2, 1]"
    assert run(":import lib\nlet a = 2\n:reset a\na") == "1"


def test_an_import_says_when_it_hides_a_definition():
    write(lib="let a = 1\nlet add = 2")
    (warning,) = remarks(Interpreter().run("let a = 0\n:import lib"))
    assert "`lib` hides your a\n" in warning


@pytest.mark.parametrize("libraries", ["lists", "int", "lists int", "int lists"])
def test_the_names_that_a_library_gained_hide_nothing(libraries):
    own = 'data Ordering = LT | EQ | GT\nlet compare a b = (GT, "mine")'
    use = f":import {libraries}\nmatch (compare 1 2 : (Ordering, String)) with (GT, s) -> s"
    write(mine=own)
    for definitions in (own, ":import mine"):
        results = Interpreter(types="strict").run(f'{definitions}\n{use} | _ -> "other"')
        assert (printed(results), remarks(results)) == (['"mine"'], [])


@pytest.mark.parametrize("libraries", ["lists int", "int lists"])
def test_compare_is_that_of_int_in_either_order(libraries):
    assert run(f":import {libraries}\ncompare (-2) 1") == "LT"


def test_it_outlives_an_import():
    write(lib="5")
    assert run("1\n:import lib\nit") == "1\n1"


def test_a_cycle_is_an_error():
    write(a=":import b", b=":import a")
    with pytest.raises(FileError, match=r"b.bf:1:1: .* a.bf -> b.bf -> a.bf"):
        run(":import a")


def test_a_warning_in_a_library_is_not_hidden():
    write(lib="let f = Zero -> 1")
    assert "lib.bf:1:9: warning" in remarks(Interpreter().run(":import lib"))[0]


def test_beside_the_script_comes_before_what_ships(shipped):
    write(one__main=":import tools\nthree", one__tools="let three = 4")
    write(two__tools=":import tools\nthree")
    assert run(":load one/main.bf") == "4"
    assert run(":load two/tools.bf") == "3"
    with pytest.raises(FileError, match="did you mean tools"):
        run(":import tool")


def test_a_confined_run_has_just_what_ships(shipped):
    write(tools="let three = 4", secret="let s = 1")
    assert run(":import tools\nthree", confined=True) == "3"
    for name in ("secret", "../secret", Path("secret").resolve()):
        with pytest.raises(FileError, match="no library"):
            run(f":import {name}", confined=True)


def test_tab_completes_libraries(shipped):
    write(trees="")
    assert [each.word for each in Interpreter().complete(":import t", 9)] == ["tools", "trees"]


def test_save_and_env_cite_a_library_and_do_not_copy_it(shipped):
    write(lib="let a = 1", out__keep="")
    session = ":import lib tools\nlet b = a + three\n:save out/s.bf\n:env"
    assert run(session).splitlines()[1:] == [":import lib", ":import tools", "b : Nat"]
    assert "let a" not in Path("out/s.bf").read_text()
    assert run(":load out/s.bf\n[a, b]") == "[1, 4]"


def test_reload_keeps_imports_and_follows_their_files(shipped):
    write(lib="let a = 1", inner="let b = 1", main=":import inner\nlet c = b")
    interpreter = Interpreter()
    interpreter.run(":import tools lib\n:load main.bf\nlet typed = a")
    write(lib="let a = 2", inner="let b = 5")
    assert printed(interpreter.run(":reload\n[three, a, c, typed]")) == ["[3, 2, 5, 1]"]
    write(main="let c = 0")
    with pytest.raises(ScopeError):
        interpreter.run(":reload\nlet d = b")
    assert printed(interpreter.run(":save s.bf\n:reset\n:load s.bf\n[three, a, c, typed]"))[1:] == [
        "[3, 2, 0, 2]"
    ]
