"""The Python API."""

import doctest
import os
import pickle
import subprocess
import sys
import threading
from concurrent.futures import ThreadPoolExecutor

import pytest
from pygments.lexers import get_lexer_by_name, get_lexer_for_filename, guess_lexer
from pygments.token import Error

import bfcalc
from bfcalc import (
    BfcalcError,
    Defined,
    Front,
    Interpreter,
    Interrupted,
    LimitError,
    Output,
    Remark,
    ScopeError,
    Value,
)
from bfcalc.calculi import LANGUAGES

from support import ROOT, printed


def test_the_manuals_examples():
    outcome = doctest.testfile(str(ROOT / "docs/reference/api.md"), module_relative=False)
    assert outcome.attempted > 10
    assert outcome.failed == 0


def test_the_manual_names_all_that_is_public():
    manual = (ROOT / "docs/reference/api.md").read_text()
    assert [name for name in bfcalc.__all__ if f"`{name}" not in manual] == []


def test_results_are_objects_and_nothing_is_printed(capsys):
    results = Interpreter().run("let a = K\na x\n:type a")
    assert [type(each) for each in results] == [Defined, Remark, Value, Output]
    assert capsys.readouterr() == ("", "")


def test_two_interpreters_share_no_state():
    one, other = Interpreter(), Interpreter()
    one.run("let a = 1\nlet add = K\n:set raw on\n:lang archon")
    assert printed(other.run("add 1 1")) == ["2"]
    with pytest.raises(ScopeError):
        other.run("let b = a")


def test_terms_pass_between_interpreters():
    one, other = Interpreter(), Interpreter()
    assert other.evaluate(one.term("pred")(other.term("3"))) == one.term("2")


def test_terms_of_different_calculi_do_not_mix():
    combinator, reflective = Interpreter().term("K"), Interpreter("archon").term("tt")
    assert combinator != reflective
    with pytest.raises(TypeError):
        combinator(reflective)


def test_evaluate_keeps_to_the_limits():
    interpreter = Interpreter(steps=100, types="off")
    with pytest.raises(LimitError):
        interpreter.evaluate(interpreter.term("S I I (S I I)"))


@pytest.mark.parametrize("bad", [{"lang": "c"}, {"steps": -1}, {"types": "no"}, {"colour": True}])
def test_bad_settings(bad):
    with pytest.raises((ValueError, TypeError)):
        Interpreter(**bad)


@pytest.mark.parametrize("language", LANGUAGES.values(), ids=LANGUAGES)
def test_pygments_finds_the_lexer(language):
    name = f"prelude{language.extension}"
    text = (ROOT / "prelude" / name).read_text(encoding="utf-8")
    assert get_lexer_for_filename(name, text).name == "bfcalc"
    assert Error not in {kind for kind, _ in get_lexer_by_name("bfcalc").get_tokens(text)}


def test_brainfuck_keeps_its_files():
    assert get_lexer_for_filename("a.bf", "++++[>++++<-]>+.[-]").name == "Brainfuck"


@pytest.mark.parametrize(
    "text",
    [
        "int f(struct s *a) { return a->b; }",
        "<?php $a->b(); ?>",
        "my $x = $a->b;",
        "let f x = fun y -> x",
        "data T = A | B",
    ],
)
def test_pygments_does_not_take_other_languages_for_ours(text):
    assert guess_lexer(text).name != "bfcalc"


def test_pygments_knows_our_commands():
    assert guess_lexer("let a = K\n:assert a == K\n").name == "bfcalc"


def test_a_front_may_do_without_definitions():
    class Brief(Front):
        shows_definitions = False

        def show(self, result):
            heard.append(result.text)

    heard = []
    Interpreter(front=Brief()).run("let two = 2\ntwo + 1")
    assert heard == ["3"]


class Listener(Front):
    def __init__(self):
        self.heard = []
        self.is_busy = threading.Event()

    def show(self, result):
        self.heard.append(result.text)

    def show_progress(self, progress):
        self.progress = progress
        self.is_busy.set()


def test_a_front_hears_of_the_end_of_each_statement_that_works():
    front = Listener()
    front.finish, front.fail = lambda span: front.heard.append(span.line), lambda _: None
    Interpreter(front=front).run(":assert K == K\n:assert K == S\n1")
    assert front.heard == [1, "1", 3]


LOOPS = {
    "bf": "S I I (S I I)",
    "lambda": r"(\x. x x x) (\x. x x x)",
    "archon": r"(\n x. x x) (\n x. x x)",
    "fomega": "let rec f : Nat -> Nat = \\n. f n in f 0",
}


@pytest.mark.parametrize("language", LOOPS)
def test_another_thread_sees_results_and_progress_and_can_interrupt(language):
    front = Listener()
    interpreter = Interpreter(language, front=front, types="off", timeout=120)
    with ThreadPoolExecutor() as pool:
        running = pool.submit(interpreter.run, f":lang\n{LOOPS[language]}\n:lang")
        assert front.is_busy.wait(120)
        assert front.heard == [f"lang {language}"]
        interpreter.interrupt()
        with pytest.raises(Interrupted):
            running.result()
    assert front.progress.seconds > 0
    interpreter.run(":lang")
    assert len(front.heard) == 2


def test_threads_that_start_together_on_a_cold_cache_share_a_prelude(tmp_path):
    program = """
from concurrent.futures import ThreadPoolExecutor
from bfcalc import Interpreter
a, b = ThreadPoolExecutor().map(lambda _: Interpreter().term("1"), range(2))
assert a == b
"""
    environment = {**os.environ, "XDG_CACHE_HOME": str(tmp_path)}
    assert subprocess.run([sys.executable, "-c", program], env=environment).returncode == 0


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux counts by thread")
@pytest.mark.parametrize("is_ours", [False, True])
def test_only_a_threads_own_memory_counts_against_its_limit(is_ours):
    class Greedy(Listener):
        def show_progress(self, progress):
            def take():
                self.heard.append(b"x" * 40_000_000)

            take() if is_ours else ThreadPoolExecutor().submit(take).result()
            if len(self.heard) > 4:
                interpreter.interrupt()

    interpreter = Interpreter(front=Greedy(), memory=60, types="off")
    with pytest.raises(LimitError if is_ours else Interrupted):
        interpreter.run(LOOPS["bf"])


@pytest.mark.parametrize(
    "text", ["1\n(", "1\nlet a : Nat = K", "1\npred (fst [])", "1\n:assert iterate K K == K"]
)
def test_every_error_can_be_pickled(text):
    with pytest.raises(BfcalcError) as caught:
        Interpreter(cutoff=100).run(text)
    error, copy = caught.value, pickle.loads(pickle.dumps(caught.value))
    assert (type(copy), str(copy), copy.args) == (type(error), str(error), error.args)
    assert printed(copy.results) == ["1"]


@pytest.mark.parametrize(
    "text",
    [
        '-- \x1b[2J\nlet a = "\x1b[2J"\n:info a',
        ":info \x1b[2J",
        ":load \x1b[2J",
        ":help \x9b2J",
        ":set \x1b]0;x\x07",
        ":lang \u202e",
        'K "\x1b" )',
    ],
)
def test_no_control_character_of_the_users_is_printed(text):
    try:
        shown = printed(Interpreter().run(text))
    except BfcalcError as error:
        shown = [str(error), error.message]
    assert shown
    assert all(each.replace("\n", "").isprintable() for each in shown)


def test_a_trace_and_a_graph_are_data():
    text = ":trace --order normal B (K S K)\n:graph --steps 1 Y B\n:tree K S"
    trace, graph, tree = Interpreter().run(text)
    assert trace.steps == [("B (", "K S K", ")", "K"), ("", "", "'S", "")]
    assert graph.nodes == [("@", [1, 0]), ("B", [])]
    assert graph.text == "@ #1\n+- B\n`- #1"
    assert tree.nodes == [("@", [1, 2]), ("K", []), ("S", [])]
    assert "n0 -> n0" in graph.dot
