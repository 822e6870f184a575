"""A pasted transcript runs its inputs, and skips its outputs."""

import re

import pytest

from bfcalc import Defined, Interpreter, ScopeError

from support import ROOT, command_line, printed, run

TRANSCRIPT = """\
bf> let rec double =
...   0 -> 0
... | Succ n -> 2 + double n
double : Nat -> Nat
bf> double 4
8
bf> :size K
1 operator
"""


@pytest.mark.parametrize(
    "text",
    [
        TRANSCRIPT,
        TRANSCRIPT.replace("\n", "\r\n"),
        re.sub("(?m)^", "    ", TRANSCRIPT),
        f"-- “from the manual”\nlet a = 1\n{TRANSCRIPT}",
        TRANSCRIPT.replace("... |", "double : Nat -> Nat\nbf> |"),
    ],
)
def test_inputs_run_and_outputs_are_skipped(text):
    assert run(text) == "8\n1 operator"
    assert Interpreter().is_complete(text)


def test_the_readme_can_be_pasted_into_a_script(tmp_path):
    blocks = re.findall(r"(?ms)^```\w*\n(.*?)^```", (ROOT / "README.md").read_text("utf-8"))
    transcript = "\n".join(each for each in blocks if each.startswith("bf> "))
    (tmp_path / "pasted.bf").write_text(transcript, "utf-8")
    done = command_line(tmp_path / "pasted.bf")
    assert done.returncode == 0 and "50 operators" in done.stdout.splitlines()


def test_a_blank_line_ends_a_transcript():
    assert run("bf> 1 + 1\n2\n\n3 + 4\n\nbf> it\n7") == "2\n7\n7"


def test_dots_after_an_output_are_output():
    assert run("bf> 1\nsome output\n... 2\n...\nbf> 3") == "1\n3"


def test_the_prompt_chooses_the_calculus():
    interpreter = Interpreter()
    results = interpreter.run("lambda> (\\x\n    ...   y. x) 2 1\n2\nbf> 1 + 2\n3")
    assert (printed(results), interpreter.language) == (["2", "3"], "bf")


def test_places_are_those_of_the_pasted_text():
    with pytest.raises(ScopeError) as caught:
        run("bf> 1\n1\nlambda> 1\n1\nbf> let a =\n...   nope")
    assert (caught.value.span.line, caught.value.span.column) == (6, 7)
    found = Interpreter().check(TRANSCRIPT)
    assert [(each.span.line, each.span.column) for each in found if type(each) is Defined] == [
        (1, 5)
    ]
    assert Interpreter().describe(TRANSCRIPT, TRANSCRIPT.index("double 4")).type == "Nat -> Nat"


def test_a_defined_name_is_no_prompt():
    assert run("let bf = 3\nbf> 2\nbf> 4") == "true\nfalse"
