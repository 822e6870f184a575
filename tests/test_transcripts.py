"""Replays every REPL transcript in the README and the manual.

A transcript is a fenced block that starts with a prompt such as `bf> `. Further lines of an input
start with `... `, indented to the prompt's width. A page is one session. In the expected output
`...` stands for any text.
"""

import re

import pytest

from bfcalc import Front, Interpreter
from bfcalc.calculi import LANGUAGES

from support import PAGES

PROMPT = rf"^({'|'.join(LANGUAGES)})> "


def exchanges(page):
    text = page.read_text(encoding="utf-8")
    for block in re.findall(r"^```\w*\n(.*?)^```", text, re.MULTILINE | re.DOTALL):
        if re.match(PROMPT, block):
            parts = re.split(PROMPT, block, flags=re.MULTILINE)[1:]
            for language, part in zip(parts[::2], parts[1::2], strict=True):
                typed, *lines = part.splitlines()
                while lines and (more := re.match(r" *\.\.\.(?: |$)(.*)", lines[0])):
                    typed += "\n" + more.group(1)
                    lines.pop(0)
                yield language, typed, "\n".join(lines).rstrip()


class Repl(Front):
    interactive = True

    def show(self, result):
        self.shown.append(str(result))

    fail = show


@pytest.mark.parametrize(
    "page", [page for page in PAGES if any(exchanges(page))], ids=lambda page: page.name
)
def test_transcripts_are_what_the_repl_prints(page, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    front = Repl()
    interpreter = Interpreter(front=front)
    for language, typed, expected in exchanges(page):
        if language != interpreter.language:
            interpreter.run(f":lang {language}")
        front.shown = []
        interpreter.run(typed, "<repl>")
        actual = "\n".join(front.shown)
        pattern = ".*".join(map(re.escape, expected.split("...")))
        if not re.fullmatch(pattern, actual, re.DOTALL):
            assert actual == expected, typed
