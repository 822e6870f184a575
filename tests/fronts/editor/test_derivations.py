"""The language server underlines a wrong step."""

import pytest

from fronts.editor.client import Editor

pytest.importorskip("pygls", reason="the language server needs bfcalc[editor]")

TEXTS = {
    "a.bf": ":derive S K K B\n  =b> K B (K B)\n  =b> K\n:derive K a b =*> b",
    "a.lam": ":derive I (I a)\n  =n> I a\n  =n> K\n:derive K a b =*> b",
    "a.lc": "eval one : (\\x y -> x) a b\n  =b> (\\y -> a) b\n  =b> b\nconf two : a =*> b",
}


def test_a_wrong_single_step_is_underlined_and_no_search_is_run(tmp_path):
    with Editor("--timeout", "60") as editor:
        for name, text in TEXTS.items():
            [error] = editor.check(tmp_path / name, text)
            assert error["message"].startswith("step 2")
            assert error["range"] == {
                "start": {"line": 2, "character": 2},
                "end": {"line": 2, "character": 7},
            }
