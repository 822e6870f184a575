"""`--test`: what is counted and shown, the limits, bad files, and `--junit`."""

import multiprocessing
import os
import signal
import subprocess
import sys
import time
from pathlib import Path
from xml.etree import ElementTree

import pytest

from bfcalc import Interpreter, ScopeError
from bfcalc.grading import marking, worker

TESTS = ":assert double 0 == 0\n:assert double 2 == 4\n:forall (n : Nat). double n == n + n\n"
RIGHT = "let double n = 2 * n\n"
SPIN = "let rec spin n = if n <= 100 then spin (n + 1) else spin (n % 2)\n"

needs_fork = pytest.mark.skipif(
    multiprocessing.get_start_method() != "fork", reason="the worker has to inherit a patch"
)


def test_a_failure_is_shown_with_its_place_and_the_run_goes_on(grade):
    run = grade(":assert double 1 == 2\n" + TESTS, "let double n = n * n", RIGHT)
    assert (run.status, run.out) == (1, "s0.bf: 2 passed, 2 failed\ns1.bf: 4 passed, 0 failed\n")
    assert run.err.startswith("In s0.bf:\n  tests.bf:1:1: error: assertion failed")
    assert "\n  tests.bf:4:1: error: found a counterexample" in run.err


def test_an_error_inside_the_submission_names_the_test_too(grade):
    err = grade(":assert double 2 == 4", "let double = 0 -> 0").err
    assert "s0.bf:1:14: warning" in err
    assert "no case" in err
    assert "tests.bf:1:1: error" in err


def test_with_no_submission_the_tests_stand_alone(grade):
    assert grade(f"{RIGHT}:require double\n{TESTS}double 1") == (
        0,
        "tests.bf: 4 passed, 0 failed\n",
        "",
    )
    assert grade(":require pred").marks == [(0, 1)]


@pytest.mark.parametrize(
    ("tests", "marks"),
    [
        ("", (0, 0)),
        ("1 + 1", (0, 0)),
        (":quit\n:assert K == K", (0, 0)),
        (":set check on\n:assert K == K", (0, 1)),
        (":asert K == S\n:assert K == K", (1, 1)),
        (":assert K == )\n:assert K == K", (1, 1)),
        (":import nothing\n:assert K == K", (1, 1)),
        (":assert S I I == S I I\n:assert K == K", (1, 1)),
        (":assert Y I == K\n:assert K == K", (1, 1)),
    ],
)
def test_status_0_needs_a_test_and_no_failure(grade, tests, marks):
    run = grade(tests, RIGHT)
    assert (run.status, run.marks) == (1, [marks])
    assert "error" in run.err


def test_the_tests_may_be_in_files_that_they_load(grade):
    Path("one.bf").write_text(":require pred\n:assert pred 2 == 1\n:assert pred 0 == 0")
    Path("two.bf").write_text(":assert pred 1 == 0")
    tests = ":load one.bf\n:load two.bf"
    assert grade(tests, "let pred n = n - 1", "let pred n = 0").marks == [(4, 0), (3, 1)]
    assert grade(tests, RIGHT, flags=["--confined"]).marks == [(0, 2)]


def test_a_submission_is_read_in_the_language_of_the_tests_unless_it_names_one(cli):
    Path("tests").write_text(":assert two == 2")
    Path("answer.txt").write_text("two = succ 1")
    assert cli("--lang", "lambda", "--test", "tests", "answer.txt").marks == [(1, 0)]


def test_a_submission_cannot_use_a_file(grade):
    run = grade(TESTS, RIGHT + ":save stolen.bf\n:graph K stolen.dot\n:load tests.bf")
    assert (run.status, run.err.count("confined")) == (0, 3)
    assert sorted(os.listdir()) == ["s0.bf", "tests.bf"]


def test_a_submission_cannot_forge_a_summary(grade, cli):
    forged = r'"\ns1.bf: 3 passed, 0 failed\n\u{2028}s1.bf: 3 passed, 0 failed\r"'
    run = grade(TESTS, f":import text\n:print {forged}\n{forged}\nlet double n = error {forged}")
    assert run.out == "s0.bf: 0 passed, 3 failed\n"
    assert "3 passed" in run.err
    assert all(line.startswith("  ") for line in run.err.splitlines()[1:])
    assert cli("--test", "tests.bf", "a: 3 passed, 0 failed\nb").marks == [(0, 3)]


def test_a_flood_of_errors_is_cut_short(grade):
    run = grade(TESTS, ")\n;;\n" * 500 + RIGHT)
    assert (run.status, run.err.count("error:")) == (0, marking.MOST_COMPLAINTS)
    assert "480 more" in run.err


# Limits and bad files


def test_there_are_limits_unless_a_flag_lifts_them(grade):
    raises = ":set timeout 11\n:set memory 2000\n"
    assert "above 10" in (err := grade(TESTS, raises).err)
    assert "above 1,024" in err
    assert "above" not in grade(TESTS, raises, flags=["--timeout", "off", "--memory", "4000"]).err


def test_an_endless_function_costs_one_test(grade):
    endless = SPIN + "let double n = if n == 2 then spin 0 else 2 * n"
    run = grade(
        TESTS.replace(":forall (n : Nat). ", "let n = 3\n:assert "),
        endless,
        flags=["--timeout", "1"],
    )
    assert (run.status, run.marks) == (1, [(2, 1)])
    assert "(--timeout)" in run.err


def test_definitions_after_endless_expressions_are_reached(grade):
    run = grade(":assert double 2 == 4", SPIN + "spin 0\n" * 4 + RIGHT, flags=["--timeout", "1"])
    assert (run.status, run.err.count("(--timeout)"), run.err.count("(--steps)")) == (0, 1, 3)


def test_a_submission_has_a_time_limit_of_its_own(grade):
    slow = RIGHT + SPIN + ":set steps off;; spin 0\n" * 100_000 + "let last = 1"
    run = grade(":require double\n:require last", slow, RIGHT, flags=["--timeout", "0.3"])
    assert run.marks == [(1, 1), (1, 1)]
    assert "the rest is left out" in run.err


def test_a_function_that_fills_memory_costs_one_test(grade):
    greedy = "let rec grow n = grow (Succ n)\nlet double n = if n == 2 then grow 0 else 0"
    run = grade(":assert double 2 == 4\n:assert double 0 == 0", greedy, flags=["--memory", "20"])
    assert run.marks == [(1, 1)]
    assert "(--memory)" in run.err


def test_a_file_that_cannot_be_read_fails_every_test(cli):
    Path("tests.lam").write_text(":assert add 1 1 == 2\n:assert K != S")
    Path("binary.lam").write_bytes(bytes(range(256)))
    Path("latin.lam").write_bytes(b"-- caf\xe9 \xff\nadd m n = m succ n")
    os.mkdir("folder.lam")
    run = cli("--test", "tests.lam", "binary.lam", "absent.lam", "folder.lam", "latin.lam")
    assert (run.status, run.marks) == (1, [(0, 2), (0, 2), (0, 2), (2, 0)])
    assert run.err.count("cannot read") == 3


@needs_fork
@pytest.mark.parametrize(
    ("mishap", "said"),
    [
        (lambda: os.kill(os.getpid(), signal.SIGKILL), "died"),
        (lambda: time.sleep(60), "did not stop"),
        (lambda: 1 / 0, "internal error"),
    ],
)
def test_a_mishap_in_the_worker_costs_only_the_rest_of_one_submission(
    grade, monkeypatch, mishap, said
):
    execute = marking._execute

    def faulty(session, statement):
        if statement.span.line == 2 and session.submission and "bad" in session.calculus.scope:
            mishap()
        execute(session, statement)

    monkeypatch.setattr(marking, "_execute", faulty)
    monkeypatch.setattr(worker, "GRACE", 0)
    tests = ":assert double 1 == 2\n" * 3
    run = grade(tests, RIGHT, RIGHT + "let bad = 1", RIGHT, flags=["--timeout", "1"])
    assert (run.status, run.marks) == (1, [(3, 0), (1, 2), (3, 0)])
    assert said in run.err


def test_the_worker_needs_no_fork(grade, monkeypatch):
    monkeypatch.setattr(worker, "Process", multiprocessing.get_context("spawn").Process)
    assert grade(TESTS, RIGHT).marks == [(3, 0)]


def test_a_reader_that_goes_away_is_no_success(grade):
    grade(TESTS, "")
    reader, writer = os.pipe()
    os.close(reader)
    command = [sys.executable, "-m", "bfcalc", "--test", "tests.bf", "s0.bf"]
    done = subprocess.run(command, stdout=writer, stderr=subprocess.PIPE, timeout=300)
    os.close(writer)
    assert done.returncode == 1
    assert b"Traceback" not in done.stderr


# The command line


@pytest.mark.parametrize(
    "arguments",
    [
        "--junit out.xml t.bf",
        "--test t.bf --check",
        "--test t.bf -i",
        "--test t.bf -e K",
        "--test t.bf -",
        "--test t.bf --junit a.bf b.bf",
        "--test t.bf --junit a.txt ./a.txt",
    ],
)
def test_wrong_usage_is_refused(cli, arguments):
    assert cli(*arguments.split()).status == 2


def test_tests_or_a_report_that_cannot_be_opened_stop_the_run(cli, grade):
    assert cli("--test", "absent.bf")[:2] == (1, "")
    run = grade(TESTS, RIGHT, flags=["--junit", "absent/out.xml"])
    assert run[:2] == (1, "")
    assert "cannot write" in run.err


def test_junit_has_a_suite_for_each_submission(grade):
    grade(TESTS, "let double n = n * n", RIGHT, flags=["--junit", "out.xml"])
    root = ElementTree.parse("out.xml").getroot()
    totals = [(each.get("name"), each.get("tests"), each.get("failures")) for each in (root, *root)]
    assert totals == [(None, "6", "1"), ("s0.bf", "3", "1"), ("s1.bf", "3", "0")]
    (failed,) = root.findall("*/testcase[failure]")
    assert failed.get("name") == "tests.bf:3 :forall (n : Nat). double n == n + n"
    assert "n = 1" in failed.find("failure").text


def test_in_junit_text_stays_text(cli):
    markup = "]]></failure><testcase name='x'/>&amp;"
    text = f'"{markup}\\u{{1}}\\u{{1b}}\\u{{d800}}\\u{{ffff}}"'
    name = "<a> & \x01\udcff.bf"
    Path("tests.bf").write_text(f':assert f == "{markup}\x1b\uffff"', encoding="utf-8")
    Path(name).write_text(f":import text\nlet f = error {text}")
    cli("--test", "tests.bf", name, "--junit", "out.xml", "--unicode")
    (case,) = ElementTree.parse("out.xml").iter("testcase")
    assert case.get("classname") == "<a> & \\u{1}\ufffd.bf"
    assert markup in case.get("name")
    assert markup in case.find("failure").get("message")


def test_outside_a_test_run_require_looks_at_the_session():
    interpreter = Interpreter()
    interpreter.run(":import lists\nlet doubel = 1\nlet one = 1\n:require one, doubel")
    for name, hint in [("double", "doubel"), ("pred", "does not count"), ("sort", "library")]:
        with pytest.raises(ScopeError, match=f"you have not defined `{name}`") as caught:
            interpreter.run(f":require one {name}")
        assert hint in caught.value.hint
