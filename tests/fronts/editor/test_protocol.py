"""What version 3.17 of the Language Server Protocol asks of a server."""

import pytest

from fronts.editor.client import PATIENCE, Editor
from support import command_line

pytest.importorskip("pygls", reason="the language server needs bfcalc[editor]")

INVALID_REQUEST, NOT_INITIALIZED, CANCELLED = -32600, -32002, -32800


@pytest.fixture(scope="module")
def editor():
    with Editor("--stdio", "--clientProcessId=1", "--timeout", "60") as editor:
        yield editor


def error_code(editor, request):
    return editor.answer(request)["error"]["code"]


def test_the_editors_flags_are_only_for_the_server():
    finished = command_line("--stdio")
    assert finished.returncode == 2
    assert "go with --lsp" in finished.stderr


@pytest.mark.parametrize(
    "uri", ["untitled:new.lam", "git:/a/old%20one.lam?%7B%22ref%22:%22a.bf%22%7D", "vfs://h/a.LAM"]
)
def test_the_extension_chooses_the_calculus_under_any_scheme(editor, uri):
    assert editor.check(uri, "mine = \\x. x") == []
    assert editor.ask("hover", uri, 0, 1)["contents"]["value"].startswith("mine : forall X.")


def test_an_editor_with_no_hierarchy_of_symbols_gets_a_flat_list(editor, tmp_path):
    editor.check(file := tmp_path / "a.bf", "let one = 1")
    whole = {"start": {"line": 0, "character": 0}, "end": {"line": 0, "character": 11}}
    assert editor.ask("documentSymbol", file) == [
        {"name": "one", "kind": 14, "location": {"uri": file.as_uri(), "range": whole}}
    ]


@pytest.mark.parametrize("encoding", ["utf-16-le", "utf-16-be", "utf-32", "cp1252", "utf-8-sig"])
def test_a_definition_is_found_in_a_file_of_any_encoding(editor, tmp_path, encoding):
    (tmp_path / "other.bf").write_bytes("K\r\n{- é€ -} let far = 1".encode(encoding))
    editor.check(file := tmp_path / "a.bf", ":load other.bf\nfar")
    assert editor.ask("definition", file, 1, 1)["range"] == {
        "start": {"line": 1, "character": 13},
        "end": {"line": 1, "character": 16},
    }


def test_a_request_that_the_editor_cancels_is_answered_so(editor, tmp_path):
    editor.type(file := tmp_path / "a.bf", f"let slow = {'I ' * 1_000_000}\nK")
    requests = [editor.begin("hover", file, 0, 5), editor.begin("completion", file, 1, 0)]
    for request in requests:
        editor.notify("$/cancelRequest", {"id": request})
    assert [error_code(editor, each) for each in requests] == [CANCELLED] * 2
    editor.close(file)


def test_a_request_out_of_order_is_refused():
    with Editor(initialize=False) as editor:
        editor.type("untitled:early", "nope")
        assert error_code(editor, editor.begin("hover", "untitled:early", 0, 0)) == NOT_INITIALIZED
        editor.initialize()
        again = editor.request("initialize", {"processId": None, "capabilities": {}})
        assert error_code(editor, again) == INVALID_REQUEST
        editor.reply(editor.request("shutdown", None))
        assert error_code(editor, editor.begin("hover", "untitled:early", 0, 0)) == INVALID_REQUEST
        editor.notify("exit", None)
        editor.process.wait(PATIENCE)
        assert not editor.unread


@pytest.mark.parametrize("initialize", [False, True])
def test_exit_with_no_shutdown_is_a_failure(initialize):
    with Editor(initialize=initialize, status=1) as editor:
        editor.notify("exit", None)
        editor.process.wait(PATIENCE)
