"""`:help` is complete, and its examples run, in every calculus."""

from pathlib import Path

import pytest

from bfcalc import BfcalcError, Interpreter
from bfcalc.calculi import LANGUAGES

from support import printed, remarks, run

pytestmark = pytest.mark.usefixtures("in_scratch_folder")

NOTES = {
    "bf": "let double n = n + n\nlet halve n = n / 2",
    "lambda": "double n = add n n\nhalve n = n",
    "archon": "let double = tt\nlet halve = ff",
    "fomega": "decl double = times 2;\ndecl halve = pred;",
    "elsa": "let double = \\x -> x\nlet halve = \\x -> x",
}


def commands(language):
    return [each.word[1:] for each in Interpreter(language).complete(":", 1)]


def example_of(name, language):
    return run(f":help {name}", language).partition("For example:\n")[2].strip()


@pytest.mark.parametrize("language", LANGUAGES)
def test_the_example_of_each_command_runs(language):
    notes = f"notes{LANGUAGES[language].extension}"
    examples = {name: example_of(name, language) for name in commands(language) if name != "edit"}
    assert sum(map(bool, examples.values())) >= 25
    for name, example in examples.items():
        if example:
            assert example.startswith(f":{name}")
            Path(notes).write_text(NOTES[language])
            results = Interpreter(language).run(f":load {notes}\n:whnf double\n{example}")
            if language != "bf":  # a .bf example would often run too, with free variables
                assert "free variable" not in " ".join(remarks(results)), example


@pytest.mark.parametrize("language", LANGUAGES)
def test_only_a_command_that_cannot_run_lacks_an_example(language):
    term = {"archon": "tt", "elsa": r"(\x -> x)"}.get(language, "succ")
    arguments = {"forall": "x. x == x", "derive": f"{term} =*> {term}"}
    for name in commands(language):
        if not example_of(name, language):
            with pytest.raises(BfcalcError, match=r"in \.bf|prelude"):
                Interpreter(language).run(f":{name} {arguments.get(name, term)}")


@pytest.mark.parametrize("language", LANGUAGES)
def test_help_lists_every_command_and_topic(language):
    page = run(":help", language)
    assert all(f"  :{name}" in page for name in commands(language))
    for topic in page.rsplit("topics: ", 1)[1].replace(",", "").rstrip(".").split():
        assert run(f":help {topic}", language).isascii() or topic == "syntax"


@pytest.mark.parametrize(
    ("language", "topic"),
    [
        *(("bf", topic) for topic in ("patterns", "quotation", "data", "libraries", "types")),
        ("archon", "reflection"),
        ("archon", "shapes"),
        ("fomega", "quotation"),
    ],
)
def test_the_examples_in_a_topic_run_cleanly(language, topic):
    lines = run(f":help {topic}", language).splitlines()
    examples = [line[2:] for line in lines if line.startswith("  ")]
    results = Interpreter(language).run("\n".join(examples))
    assert len(examples) >= 3
    assert printed(results)
    assert remarks(results) == []


def test_a_page_has_the_details_and_a_setting_its_default():
    assert "weak head normal form" in run(":help whnf")
    assert run(":help cutoff").endswith("The default is 1000000.")
    assert run(":help steps").endswith("The default is off.")


def test_each_calculus_lists_its_own_limits():
    assert "16,777,216  bits in an Int" in run(":help limits")
    assert "Int" not in run(":help limits", "fomega")
    assert "100,000        nodes in a term that is quoted" in run(":help limits", "fomega")
