"""A statement gives back its machine when it ends, with no help from Python's collector."""

import gc
import mmap
import subprocess
import sys
from collections import Counter

import pytest

from bfcalc import BfcalcError, Front, Interpreter, LimitError, interpreter
from bfcalc.cli import main
from bfcalc.workbench import running

NO_MEMORY = "the system has no more memory to give"
GROW = {
    "bf": "let rec grow n = grow (Succ n)",
    "lambda": "grow = Y (\\g n. g (succ n))",
    "fomega": "decl rec grow : Nat -> Nat = \\n. grow (succ n);",
    "archon": "",
}
STATEMENTS = [
    ("bf", "fact 4"),
    ("bf", "grow 0"),
    ("bf", "iterate Succ 0"),
    ("bf", "Y I"),
    ("bf", "1 / 0"),
    ("bf", "let f n = [1 / n]\nf 0"),
    ("bf", ":whnf fact 3"),
    ("bf", ":graph --steps 3 fact 3"),
    ("bf", ":profile grow 0"),
    ("bf", ":trace 1 / 0"),
    ("bf", ":forall --cases 3 q. grow 0 == q"),
    ("lambda", "\\x. x"),
    ("lambda", "grow 0"),
    ("lambda", "Y"),
    ("lambda", ":whnf add 1 2"),
    ("lambda", ":graph --steps 3 add 1 2"),
    ("lambda", ":forall --cases 3 q. grow 0 == q"),
    ("fomega", "fact 4"),
    ("fomega", "grow 0"),
    ("fomega", "fact"),
    ("fomega", ":whnf fact 3"),
    ("fomega", ":graph --steps 3 fact 3"),
    ("archon", "swap tt"),
    ("archon", "(\\n x. x x x) (\\n x. x x x)"),
    ("archon", ":whnf swap tt"),
    ("archon", ":graph --steps 3 swap tt"),
]


def machine_parts():
    """The mapped arrays that are alive, and the objects that hold a machine's state."""
    found = Counter()
    for each in gc.get_objects():
        kind = type(each)
        if kind is memoryview:
            found["array"] += isinstance(each.obj, mmap.mmap)
        elif ".machine." in str(kind.__module__) and kind.__name__ in (
            "Machine",
            "Closure",
            "Node",
        ):
            found[kind.__name__] += 1
    return found


class Keeper(Front):
    def __init__(self):
        self.errors = []

    def fail(self, error):
        self.errors.append(error)


@pytest.fixture
def no_collector():
    gc.freeze()  # so that only new objects are listed
    gc.disable()
    yield
    gc.enable()
    gc.unfreeze()


@pytest.mark.parametrize(("language", "statement"), STATEMENTS)
def test_no_machine_outlives_its_statement(language, statement, no_collector):
    keeper = Keeper()
    session = Interpreter(language, front=keeper, steps=20_000, cutoff=500)
    session.run(GROW[language])
    before = machine_parts()
    session.run(statement)
    assert not machine_parts() - before
    assert all(type(error).__name__ not in ("ParseError", "ScopeError") for error in keeper.errors)


@pytest.mark.parametrize("language", ["bf", "lambda", "fomega"])
def test_an_error_that_the_caller_keeps_holds_no_machine(language, no_collector):
    session = Interpreter(language, steps=20_000)
    session.run(GROW[language])
    before = machine_parts()
    with pytest.raises(BfcalcError, match="20,000 steps") as of_run:
        session.run("grow 0")
    with pytest.raises(BfcalcError, match="20,000 steps") as of_evaluate:
        session.evaluate(session.term("grow 0"))
    assert of_run.value and of_evaluate.value
    assert not machine_parts() - before


def with_address_space(megabytes, script, language):
    """Runs the real program as it would run after `ulimit -v`."""
    start = (
        "import resource, sys\n"
        f"resource.setrlimit(resource.RLIMIT_AS, ({megabytes} << 20,) * 2)\n"
        "from bfcalc.cli import main\n"
        f"sys.exit(main(['--lang', '{language}']))"
    )
    command = [sys.executable, "-c", start]
    return subprocess.run(command, input=script, capture_output=True, text=True, timeout=300)


only_linux = pytest.mark.skipif(sys.platform != "linux", reason="it limits the address space")


@only_linux
def test_many_small_statements_need_little_address_space():
    finished = with_address_space(400, "\\x. x\n" * 500, "lambda")
    assert (finished.returncode, finished.stderr, finished.stdout.count("\n")) == (0, "", 500)


@only_linux
@pytest.mark.parametrize("language", ["bf", "lambda", "fomega"])
def test_running_out_of_memory_is_one_message_and_status_3(language):
    finished = with_address_space(150, f"{GROW[language]}\ngrow 0", language)
    assert finished.returncode == 3
    assert finished.stderr.splitlines()[0] == f"<stdin>:2:1: error: {NO_MEMORY}"
    assert len(finished.stderr.splitlines()) == 3


def exhausted(*_):
    raise MemoryError


def test_memory_can_run_out_between_statements(monkeypatch, capsys):
    monkeypatch.setattr(running, "next_statement", exhausted)
    with pytest.raises(LimitError, match=NO_MEMORY):
        Interpreter().run("K")
    monkeypatch.setattr(interpreter, "clean_source", exhausted)
    assert main(["-e", "K"]) == 3
    assert capsys.readouterr().err == f"bfcalc: error: {NO_MEMORY}\n"
