"""Answers the page's requests, in JSON, through the public API. src/protocol.ts has the shapes."""

from __future__ import annotations

import json
import math
import re
import time
from collections import deque
from collections.abc import Callable, Iterator
from contextlib import suppress
from functools import cache, lru_cache
from itertools import accumulate, chain, count
from typing import Any, TypeGuard

from bfcalc import (
    BfcalcError,
    Defined,
    EvaluationError,
    FileError,
    Front,
    Interpreter,
    LimitError,
    LoopError,
    Picture,
    Progress,
    Remark,
    Result,
    Span,
    Trace,
    TraceStep,
    Value,
)

Json = dict[str, Any]
Send = Callable[[Json], None]

NAME = "<input>"
RUN_SECONDS, CHECK_SECONDS, MEGABYTES = 180, 5, 512  # for each statement
MOST_MEGABYTES, MOST_CUTOFF = 2048, 1_000_000_000  # how far `:set` may raise those limits
MOST_CHARACTERS = 100_000  # of one result; more would stall the page's layout
MOST_TRACE_STEPS = 1000
MOST_COMPLETIONS = 500
BATCH_FRAMES, BATCH_SECONDS = 200, 0.3
SEEK_SECONDS = 8  # how long a stepper looks for the last step, of which there may be none

NO_FILES = "No command reads or writes a file here. Use the Open and Download buttons instead."
GRAPH_HELP = """\
:graph t
  draw the machine's graph, in which equal parts may be shared, and step through it
  --steps N  run N steps first
For example:
  :graph --steps 1 S K K (B K)"""
SILENT_CLAIMS = (":derive", ":require")
FILE_COMMANDS = ("load", "reload", "save", "edit")

_GRAPH_HEAD = re.compile(r":\w+(?:[ \t]+--steps(?:=|[ \t]+)(\S+))*")


def answer(request: str, post: Callable[[str], None]) -> str:
    """Events are posted as they happen, and then the reply is returned."""
    arguments = json.loads(request)
    method = _METHODS[arguments.pop("method")]
    return json.dumps(method(lambda event: post(json.dumps(event)), **arguments))


class Text:
    """Python counts code points, and the page counts UTF-16 units."""

    def __init__(self, text: str) -> None:
        self._text, self._lines = text, text.split("\n")
        self._starts = [0, *accumulate(_units(line) + 1 for line in self._lines)]

    def index(self, offset: int) -> int:
        return len(self._text.encode("utf-16-le")[: 2 * offset].decode("utf-16-le", "ignore"))

    def range(self, span: Span | None) -> Json | None:
        if span is None or span.file != NAME:
            return None
        start, end = (span.line, span.column), (span.end_line, span.end_column)
        return {"from": self._offset(*start), "to": self._offset(*end)}

    def problem(self, problem: BfcalcError | Remark) -> Json:
        here = self.range(problem.span)
        return {
            "severity": problem.severity if isinstance(problem, Remark) else "error",
            "message": _cut(problem.message),
            "hint": _cut(problem.hint) or (NO_FILES if isinstance(problem, FileError) else ""),
            "range": here or self.range(problem.statement),
            "elsewhere": str(problem.span) if problem.span and not here else "",
            # A term that provably loops would do so on any machine.
            "isLimit": isinstance(problem, LimitError) and not isinstance(problem, LoopError),
        }

    def _offset(self, line: int, column: int) -> int:
        return self._starts[line - 1] + _units(self._lines[line - 1][: column - 1])


def _units(text: str) -> int:
    return len(text.encode("utf-16-le")) // 2


def _cut(text: str) -> str:
    if len(text) <= MOST_CHARACTERS:
        return text
    return f"{text[:MOST_CHARACTERS]}\n... (the page shows {MOST_CHARACTERS:,} characters)"


def _is_command(statement: Span | None, name: str) -> bool:
    """A command may be shortened."""
    word = statement and re.match(r":(\w+)", statement.text)
    return bool(word and name.startswith(word.group(1)))


def _is_claim(statement: Span) -> bool:
    """Whether it is one of the commands that print nothing if what they say holds."""
    return _is_command(statement, "assert") or statement.text.startswith(SILENT_CLAIMS)


class Quiet(Front):
    """Goes on after an error, and tells the page of nothing but progress."""

    interactive = True  # so that hints name `:set`, since the page has no flags

    def __init__(self, send: Send = lambda _: None) -> None:
        self.send = send

    def show_progress(self, progress: Progress) -> None:
        self.send({"kind": "progress", "steps": progress.steps})

    def fail(self, error: BfcalcError) -> None:
        pass


def _interpreter(lang: str, front: Front, seconds: int = RUN_SECONDS) -> Interpreter:
    """A confined run cannot raise a limit above where it started, yet hints say to raise them.

    So the limits start high, and are then lowered.
    """
    interpreter = Interpreter(
        lang, confined=True, memory=MOST_MEGABYTES, cutoff=MOST_CUTOFF, length=2000
    )
    usual = {"timeout": seconds, "memory": MEGABYTES, "cutoff": Interpreter().settings["cutoff"]}
    interpreter.run("".join(f":set {key} {value}\n" for key, value in usual.items()))
    interpreter.front = front
    return interpreter


def _page_help(topic: str, usual: str) -> str:
    """What `:help` says of a topic, where the page differs from a terminal."""
    if topic == "graph":
        return GRAPH_HELP
    return f"{usual}\n{NO_FILES}" if topic in ("", *FILE_COMMANDS) else usual


# Running


class Page(Quiet):
    def __init__(self, send: Send, lang: str, text: str) -> None:
        super().__init__(send)
        self._text = Text(text)
        self._steps: Json = {}  # the first ones, until `finish` says whose they are
        self.interpreter = _interpreter(lang, self)
        self.calculi: dict[str, None] = {}  # those that gave a result, in order

    def show(self, result: Result) -> None:
        statement = result.statement
        match result:
            case Remark():
                self._send(statement, "problem", self._text.problem(result))
            case Trace() if len(result.steps) <= MOST_TRACE_STEPS:
                self._send(statement, "trace", {"steps": [s._asdict() for s in result.steps]})
            case Picture(steps=int(taken)) if statement:
                asked, _ = _graph_parts(statement.text)
                first = {"start": taken, "frames": [result.dot], "hasStopped": taken < asked}
                self._send(statement, "graph", first)
            case Picture():
                self._send(statement, "tree", {"dot": result.dot})
            case Value():
                self._send(statement, "value", {"text": _cut(result.text)})
            case Defined():
                self._send(statement, "defined", {"text": _cut(result.text)})
            case _ if statement and _is_command(statement, "help"):
                topic = "".join(statement.text.split()[1:2]).removeprefix(":")
                if topic == "keys":
                    self._send(statement, "keys", {})
                else:
                    self._send(statement, "output", {"text": _page_help(topic, result.text)})
            case _:
                self._send(statement, "output", {"text": _cut(result.text)})

    def step(self, steps: Iterator[TraceStep]) -> bool:
        first = next(steps)  # a fault in the term is the statement's error
        self._steps = _batch((each._asdict() for each in chain([first], steps)), 0, wanted=0)
        return True

    def finish(self, statement: Span) -> None:
        if self._steps:
            self._send(statement, "steps", self._steps)
            self._steps = {}
        elif _is_claim(statement) and not self.interpreter.settings["check"]:
            self._send(statement, "held", {})

    def fail(self, error: BfcalcError) -> None:
        self._send(error.statement, "problem", self._text.problem(error))

    def _send(self, statement: Span | None, kind: str, fields: Json) -> None:
        place = self._text.range(statement) or {"from": 0, "to": 0}
        self.send({"kind": kind, "statement": place, **fields})
        self.calculi[self.interpreter.language] = None


def run(send: Send, lang: str, text: str) -> list[str]:
    page = Page(send, lang, text)
    page.interpreter.run(text, NAME)
    return list({**page.calculi, page.interpreter.language: None})


# Stepping further. Later statements may have changed the session, and Stop may have ended the
# worker, so the page sends the `setup` that makes the session again.


class Sequel(Quiet):
    """Runs one `:step` or `:graph` again, and keeps what it gives."""

    def __init__(self, send: Send, sequel: Json, wanted: Json) -> None:
        super().__init__(send)
        self._wanted = wanted
        self.batch: Json = {}
        self.results: list[Result] = []
        self.interpreter = _after(sequel["lang"], sequel["setup"])
        self.interpreter.front = self

    def show(self, result: Result) -> None:
        self.results.append(result)

    def step(self, steps: Iterator[TraceStep]) -> bool:
        frames = (each._asdict() for each in steps)
        self.batch = _batch(frames, 0, self._wanted["step"], self._wanted["toEnd"])
        return True

    def fail(self, error: BfcalcError) -> None:
        raise error

    def picture(self, term: str, step: int) -> Picture:
        self.results.clear()
        self.interpreter.run(f":graph --steps {step} {term}", NAME)
        return next(each for each in self.results if isinstance(each, Picture))


@lru_cache(maxsize=4)
def _after(lang: str, setup: str) -> Interpreter:
    interpreter = _interpreter(lang, Quiet())
    interpreter.run(setup, NAME)
    return interpreter


def steps(send: Send, sequel: Json, wanted: Json) -> Json:
    front = Sequel(send, sequel, wanted)
    front.interpreter.run(sequel["statement"], NAME)
    if front.batch.get("ending") == "":  # a note that the first run did not reach says why it ends
        notes = (each for each in front.results if isinstance(each, Remark))
        front.batch["ending"] = "\n".join(
            "; ".join(filter(None, (each.message, each.hint)))
            for each in notes
            if each.severity == "note" and each.message not in sequel["notes"]
        )
    return front.batch


def graph(send: Send, sequel: Json, wanted: Json) -> Json:
    front = Sequel(send, sequel, wanted)
    _, term = _graph_parts(sequel["statement"])
    start = _last_step(front, term, wanted["step"]) if wanted["toEnd"] else wanted["step"]

    def pictures() -> Iterator[str]:
        for step in count(start):
            picture = front.picture(term, step)
            if picture.steps != step:
                return _raise_failure(front.interpreter, term)
            yield picture.dot

    return _batch(pictures(), start, start)


def _last_step(front: Sequel, term: str, step: int) -> int:
    """Where the machine stops, or else as far as it gets in time. Each try starts afresh."""
    deadline = time.monotonic() + SEEK_SECONDS / 4
    with suppress(BfcalcError):
        while time.monotonic() < deadline:
            asked = 2 * step
            step = front.picture(term, asked).steps or 0
            if step < asked:
                break
    return step


def _raise_failure(interpreter: Interpreter, term: str) -> None:
    """A machine stops alike on a value, a loop and a failure. Evaluating tells them apart."""
    try:
        interpreter.evaluate(interpreter.term(term))
    except BfcalcError as error:
        if isinstance(error, (LimitError, EvaluationError)):
            raise


def _graph_parts(statement: str) -> tuple[int, str]:
    """The steps that a `:graph` asks for, and its term. It has run, so it is well formed."""
    head = _GRAPH_HEAD.match(statement)
    assert head
    return int(re.sub(r"\D", "", head.group(1) or "0")), statement[head.end() :]


def _batch(coming: Iterator[object], first: int, wanted: int, to_end: bool = False) -> Json:
    """The frames around step `wanted`, or with `to_end` the last that come in SEEK_SECONDS more.

    `coming` starts at step `first`. Only the last batch has an `ending`, which may be empty.
    """
    frames: deque[object] = deque(maxlen=2 * BATCH_FRAMES)
    step, began, deadline = first, time.monotonic(), math.inf
    last = math.inf if to_end else wanted + BATCH_FRAMES
    ending: Json = {"ending": ""}
    try:
        for frame in coming:
            now = time.monotonic()
            if step > last or (step > wanted + 1 and now > deadline):
                ending = {}
                break
            if step == wanted:  # going on for as long as it took to get here keeps the total linear
                deadline = now + max(SEEK_SECONDS if to_end else BATCH_SECONDS, now - began)
            frames.append(frame)
            step += 1
    except BfcalcError as error:
        ending = {"ending": error.message}
    return {"start": step - len(frames), "frames": list(frames), **ending}


# Looking at a text


@cache
def _reader(lang: str) -> Interpreter:
    return _interpreter(lang, Quiet(), CHECK_SECONDS)


def check(_: Send, lang: str, text: str) -> list[Json]:
    places = Text(text)
    return [places.problem(each) for each in _reader(lang).check(text, NAME) if _is_fault(each)]


def _is_fault(finding: Result | BfcalcError) -> TypeGuard[Remark | BfcalcError]:
    if isinstance(finding, Result):
        return isinstance(finding, Remark) and finding.severity == "warning"
    # A check has lower limits than a run, so only a run can tell that `:set` asks for too much.
    return not (isinstance(finding, LimitError) and _is_command(finding.statement, "set"))


def complete(_: Send, lang: str, text: str, offset: int) -> list[Json]:
    index = Text(text).index(offset)
    return [
        {
            "word": each.word,
            "from": _units(text[: index - each.replaces]),
            "description": each.description[:200],
        }
        for each in _reader(lang).complete(text, index, NAME)[:MOST_COMPLETIONS]
    ]


def describe(_: Send, lang: str, text: str, offset: int) -> Json | None:
    places = Text(text)
    found = _reader(lang).describe(text, places.index(offset), NAME)
    if not found:
        return None
    is_graph = _is_command(found.span, "graph")
    return {"range": places.range(found.span), "text": GRAPH_HELP if is_graph else _cut(found.text)}


_METHODS: dict[str, Callable[..., object]] = {
    method.__name__: method for method in (run, steps, graph, check, complete, describe)
}
