"""The language server, over the protocol."""

import re
from pathlib import Path
from urllib.parse import urlparse
from urllib.request import url2pathname

import pytest

from bfcalc import LANGUAGES

from fronts.editor.client import PATIENCE, Editor
from support import ROOT

pytest.importorskip("pygls", reason="the language server needs bfcalc[editor]")

ERROR, WARNING, INFORMATION = 1, 2, 3
CONTENT_MODIFIED = -32801
HIERARCHICAL = {"textDocument": {"documentSymbol": {"hierarchicalDocumentSymbolSupport": True}}}


@pytest.fixture
def endless(tmp_path):
    """A statement that loads a file that loads another twice, and so on: 2**40 quick statements."""
    (tmp_path / "0.bf").write_text("K")
    for number in range(40):
        (tmp_path / f"{number + 1}.bf").write_text(f":load {number}.bf\n" * 2)
    return ":load 40.bf\n"


@pytest.fixture(scope="module")
def editor():
    with Editor("--timeout", "60", capabilities=HIERARCHICAL) as editor:
        yield editor


def corners(found):
    start, end = found["range"]["start"], found["range"]["end"]
    return start["line"], start["character"], end["line"], end["character"]


def under(text, found):
    """The text in a range that is on one line, counted in UTF-16."""
    line, start, end_line, end = corners(found)
    assert line == end_line
    units = re.split(r"\r\n|\r|\n", text)[line].encode("utf-16-le")
    return units[2 * start : 2 * end].decode("utf-16-le")


def test_every_error_and_warning_comes_with_its_place_and_goes_when_mended(editor, tmp_path):
    file, text = tmp_path / "a.bf", "let a = fcat 1\nlet w = x -> x x\nlet b = )\nlet c = nope\n"
    found = editor.check(file, text)
    assert [(each["severity"], corners(each)[0], under(text, each)) for each in found] == [
        (ERROR, 0, "fcat"),
        (WARNING, 1, "x"),
        (ERROR, 2, ")"),
        (ERROR, 3, "nope"),
    ]
    assert found[0]["message"].startswith("unknown name `fcat`\ndid you mean fact")
    assert editor.check(file, "let a = fact 1\n") == []


def test_a_note_with_no_place_is_shown_at_its_statement(editor, tmp_path):
    [note] = editor.check(tmp_path / "a.lam", "id\nfoo bar\n")[-1:]
    assert (note["severity"], corners(note)) == (INFORMATION, (1, 0, 1, 7))


def test_closing_a_file_clears_its_errors(editor, tmp_path):
    assert editor.check(tmp_path / "a.bf", "let a = nope")
    editor.close(tmp_path / "a.bf")
    assert editor.diagnostics(tmp_path / "a.bf") == []


@pytest.mark.parametrize(
    "before",
    [
        'let a = K "😀😀" ',
        "let ﬁne\u200b = K\u00a0",
        "let e\u0301 = K ",
        "\ufefflet a = ",
        "K\r\nK\rlet a = ",
        "\f\nK -- 😀\u2028let a = ",
    ],
)
def test_columns_are_in_utf16_whatever_comes_before(editor, tmp_path, before):
    file, text = tmp_path / "λ x.bf", f"{before}nope"
    [error] = editor.check(file, text)
    assert under(text, error) == "nope"
    editor.check(file, text := f"{before}fact")
    line, start, _, _ = corners(error)
    assert under(text, editor.ask("hover", file, line, start + 1)) == "fact"
    [item] = editor.ask("completion", file, line, start + 4)
    assert under(text, item["textEdit"]) == "fact"


def test_an_editor_may_ask_for_utf8_and_markdown(tmp_path):
    able = {
        "general": {"positionEncodings": ["utf-8"]},
        "textDocument": {"hover": {"contentFormat": ["markdown"]}},
    }
    with Editor(capabilities=able) as editor:
        file = tmp_path / "a.bf"
        [error] = editor.check(file, "-- ``` <b>\nlet é = K\nlet b = é nope")
        assert corners(error) == (2, 11, 2, 15)
        shown = editor.ask("hover", file, 2, 8)["contents"]["value"]
        assert re.fullmatch(r"(`{4,})\né : .*``` <b>.*\n\1", shown, re.DOTALL)


@pytest.mark.parametrize(
    ("language", "text", "signature"),
    [
        ("bf", "let mine = fact 2\nmine", "mine : Nat"),
        ("lambda", "mine = \\x. x\nmine", "mine : forall X. X -> X"),
        ("archon", "let mine = \\v x. x\nmine", "mine : closed abstraction"),
        ("fomega", "decl mine = five\nmine", "mine : Nat"),
    ],
)
def test_each_calculus_by_extension_and_by_lang(editor, tmp_path, language, text, signature):
    by_extension = tmp_path / f"a{LANGUAGES[language].extension}", "\n"
    for file, first in by_extension, (f"untitled:{language}", f":lang {language}\n"):
        assert editor.check(file, first + text) == []
        assert editor.ask("hover", file, 2, 1)["contents"]["value"].startswith(signature)
        place = editor.ask("definition", file, 2, 1)
        assert (corners(place)[0], under(first + text, place)) == (1, "mine")
        assert "mine" in [each["label"] for each in editor.ask("completion", file, 2, 3)]
        assert [each["name"] for each in editor.ask("documentSymbol", file)] == ["mine"]


def test_the_examples_have_no_errors(editor):
    extensions = {each.extension for each in LANGUAGES.values()}
    examples = [each for each in ROOT.glob("docs/examples/*") if each.suffix in extensions]
    assert {each.suffix for each in examples} == extensions
    for file in examples:
        found = editor.check(file, file.read_text(encoding="utf-8"))
        assert [each for each in found if each["severity"] == ERROR] == [], file


def test_places_with_nothing_to_say(editor, tmp_path):
    editor.check(file := tmp_path / "a.bf", "-- fact\n\nK")
    assert editor.ask("hover", file, 0, 4) is None
    assert editor.ask("definition", file, 2, 0) is None
    assert editor.ask("definition", file, 99, 99) is None


def test_definitions_in_imports_loads_and_the_prelude(editor, tmp_path):
    (tmp_path / "shapes.bf").write_text("data Shape = Dot\n  | Line Nat\n", encoding="utf-16")
    (tmp_path / "more.bf").write_text("\nlet rec far n = far n\n")
    text = ":import shapes\n:load more.bf\nLine\nfar\nfact"
    file = tmp_path / "a.bf"
    assert editor.check(file, text) == []
    for line, name, where in (2, "Line", "shapes"), (3, "far", "more"), (4, "fact", "prelude"):
        place = editor.ask("definition", file, line, 0)
        target = Path(url2pathname(urlparse(place["uri"]).path))
        written = target.read_text(encoding="utf-16" if where == "shapes" else "utf-8")
        assert (target.stem, under(written, place)) == (where, name)
    assert editor.ask("documentSymbol", file) == []


def test_an_error_in_another_file_shows_at_the_import_until_that_is_saved(editor, tmp_path):
    file, library = tmp_path / "a.bf", tmp_path / "mine.bf"
    library.write_text("\nlet a = nope")
    [error] = editor.check(file, "K\n:import mine")
    assert corners(error) == (1, 0, 1, 12)
    assert error["message"].startswith("mine.bf:2:9: unknown name")
    related = error["relatedInformation"][0]["location"]
    assert (related["uri"], corners(related)) == (library.as_uri(), (1, 8, 1, 12))
    library.write_text("let a = K")
    editor.check(library, "let a = K")
    editor.save(library)
    assert editor.diagnostics(file) == []


def test_completion_has_types_commands_and_paths(editor, tmp_path):
    (tmp_path / "notes.bf").write_text("")
    editor.check(file := tmp_path / "a.bf", "let twice n = n + n\nK (twi)\n:asse\n:load not")
    [name], [command], [path] = (
        editor.ask("completion", file, *place) for place in [(1, 6), (2, 5), (3, 9)]
    )
    assert (name["label"], name["detail"]) == ("twice", "Nat -> Nat")
    assert corners(name["textEdit"]) == (1, 3, 1, 6)
    assert (command["label"], corners(command["textEdit"])) == (":assert", (2, 0, 2, 5))
    assert path["label"] == "notes.bf"


def test_the_outline(editor, tmp_path):
    text = "data Shape = Dot\n  | Line Nat\nlet bad = nope\nlet l n =\n  Line n\nlet e = Dot"
    editor.check(file := tmp_path / "a.bf", text)
    symbols = editor.ask("documentSymbol", file)
    a_class, constructor, function, constant = 5, 9, 12, 14
    assert [(each["name"], each["kind"], corners(each)[::2]) for each in symbols] == [
        ("Shape", a_class, (0, 1)),
        ("Dot", constructor, (0, 1)),
        ("Line", constructor, (0, 1)),
        ("l", function, (3, 4)),
        ("e", constant, (5, 5)),
    ]
    assert corners({"range": symbols[3]["selectionRange"]}) == (3, 4, 3, 5)


def test_semantic_tokens(editor, tmp_path):
    text = 'let s = "😀" {- a\r\n\r\nb -} K 1\r\n:lang archon\r\nopen if'
    editor.check(file := tmp_path / "a.bf", text)
    legend = editor.capabilities["semanticTokensProvider"]["legend"]["tokenTypes"]
    data, line, start, tokens = editor.ask("semanticTokens/full", file)["data"], 0, 0, []
    for lines, columns, length, kind, _ in zip(*[iter(data)] * 5, strict=True):
        line, start = line + lines, columns + (0 if lines else start)
        ends = [{"line": line, "character": column} for column in (start, start + length)]
        tokens.append(
            f"{under(text, {'range': {'start': ends[0], 'end': ends[1]}})} {legend[kind]}"
        )
    assert "; ".join(tokens) == (
        'let keyword; s function; = operator; "😀" string; {- comment;  a comment; b  comment; '
        "-} comment; K enumMember; 1 number; :lang archon macro; open keyword; if variable"
    )


def test_nothing_is_run(tmp_path, monkeypatch):
    monkeypatch.setenv("VISUAL", f"touch {tmp_path / 'edited'}")
    doings = "Y I\n:save saved.bf\n:edit other.bf\n:graph K k.dot\n:assert K == S\n:trace Y I\n"
    (tmp_path / "other.bf").write_text(f":set check off\n{doings}")
    with Editor("--timeout", "60", cwd=tmp_path) as editor:
        text = f":set check off\n{doings}:load other.bf\n:import other\n:reload\nlet a = nope"
        found = editor.check(tmp_path / "a.bf", text)
        for number, line in enumerate(text.split("\n")):
            for what in ("hover", "completion"):
                editor.ask(what, tmp_path / "a.bf", number, len(line) - 1)
    assert [under(text, each) for each in found if each["severity"] != INFORMATION] == ["nope"]
    assert [each.name for each in tmp_path.iterdir()] == ["other.bf"]


def test_a_hard_statement_is_cut_short_and_the_rest_is_checked(tmp_path):
    text = f":set timeout off\nlet hard = {'I ' * 3_000_000}\nlet a = nope"
    with Editor("--timeout", "1") as editor:
        hard, other = editor.check(tmp_path / "a.bf", text)
    assert "limit of 1 s" in hard["message"]
    assert (corners(hard)[0], corners(other)[0]) == (1, 2)


def test_an_endless_file_is_given_up(tmp_path, endless):
    with Editor("--timeout", "0.3") as editor:
        editor.check(tmp_path / "first.bf", ":load 0.bf")
        [warning] = editor.check(file := tmp_path / "a.bf", f"fact\n{endless}")
        assert warning["message"].startswith("gave up checking this file after 3 s")
        assert editor.ask("hover", file, 0, 1) is None


def test_a_newer_edit_cancels_older_work(tmp_path, endless):
    """With no limit, the server could not even exit if the older checks went on."""
    with Editor("--timeout", "off") as editor:
        file, other = tmp_path / "a.bf", tmp_path / "b.bf"
        editor.type(file, f"{endless}fac")
        older = [editor.begin(what, file, 1, 3) for what in ("hover", "completion")]
        assert editor.check(other, "K") == []
        assert editor.ask("semanticTokens/full", file)["data"]
        for number in range(20):
            editor.type(file, f"-- {number}\n{endless}")
        [error] = editor.check(file, "let a = nope")
        assert "nope" in error["message"]
        assert editor.ask("completion", file, 0, 9)
        assert [editor.answer(each)["error"]["code"] for each in older] == [CONTENT_MODIFIED] * 2


def test_the_server_ends_with_its_editor_even_in_an_endless_check(tmp_path, endless):
    with Editor("--timeout", "off") as editor:
        editor.type(tmp_path / "a.bf", endless)
        editor.check(tmp_path / "b.bf", "K")
        editor.process.stdin.close()
        assert editor.process.wait(PATIENCE) == 0


def test_flags_choose_the_calculus_and_the_settings(tmp_path):
    with Editor("--lang", "lambda", "--types", "strict", "--confined") as editor:
        assert editor.check(tmp_path / "notes", "a = \\x. x") == []
        found = editor.check(tmp_path / "a.bf", "let w = x -> x x\n:load notes")
        assert [each["severity"] for each in found] == [ERROR, ERROR]
        assert "confined" in found[1]["message"]
