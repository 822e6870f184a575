"""Flags in, exit status out."""

from __future__ import annotations

import gc
import io
import os
import sys
from collections.abc import Sequence
from typing import Any, NamedTuple

from bfcalc import Interpreter, __version__
from bfcalc.calculi import DEFAULT_LANGUAGE, is_compiled, language_of
from bfcalc.core.errors import BfcalcError, OutOfMemory
from bfcalc.core.files import data_folder
from bfcalc.core.limits import MAX_SOURCE_BYTES
from bfcalc.core.settings import OPTIONS
from bfcalc.core.source import reason
from bfcalc.fronts.terminal.console import Console

WRONG_USAGE = 2
INTERRUPTED = 130
STANDARD_INPUT = "-"
REPL_LENGTH = 2000  # characters of a result, unless --length says otherwise
# New objects between two runs of Python's collector of cycles.
FEWEST_OBJECTS, FIRST_OBJECTS, MOST_OBJECTS = 15_000, 250_000, 4_000_000


Flags = dict[str, Any]


class Input(NamedTuple):
    text: str
    is_file: bool


def main(arguments: Sequence[str] | None = None) -> int:
    _prepare_process()
    try:
        status = _run(*_parse(sys.argv[1:] if arguments is None else list(arguments)))
        sys.stdout.flush()
    except KeyboardInterrupt:
        print("bfcalc: interrupted", file=sys.stderr)
        return INTERRUPTED
    except MemoryError:
        print(OutOfMemory(), file=sys.stderr)
        return OutOfMemory.exit_status
    except OSError as error:
        _discard_output()
        if isinstance(error, BrokenPipeError):
            return 0
        print(f"bfcalc: error: {reason(error)}", file=sys.stderr)
        return 1
    if arguments is None:
        gc.freeze()  # the process is about to end, and need not look for garbage first
    return status


def _discard_output() -> None:
    """After a failed write. Python flushes once more as it exits, and would complain again."""
    os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())


def _prepare_process() -> None:
    for name in ("stdin", "stdout", "stderr"):
        stream = getattr(sys, name)
        if stream is None:  # it was closed
            setattr(sys, name, open(os.devnull, "r+", encoding="utf-8"))  # noqa: SIM115
        elif isinstance(stream, io.TextIOWrapper):
            errors = "surrogateescape" if name == "stdin" else "backslashreplace"
            stream.reconfigure(encoding="utf-8", errors=errors)
    gc.set_threshold(FIRST_OBJECTS, 50, 100)
    if _pace_collections not in gc.callbacks:
        gc.callbacks.append(_pace_collections)


def _pace_collections(phase: str, outcome: dict[str, int]) -> None:
    """Terms have few cycles, so after a vain search the next is put off.

    After a fruitful one it comes soon, while the garbage is still in the processor's cache.
    """
    if phase == "stop":
        searched = gc.get_threshold()[0]
        was_vain = outcome["collected"] < searched // 10
        gc.set_threshold(min(16 * searched, MOST_OBJECTS) if was_vain else FEWEST_OBJECTS, 50, 100)


def _run(flags: Flags, inputs: list[Input]) -> int:
    console = Console()
    if flags.get("version"):
        print(f"bfcalc {__version__} (machine {'compiled' if is_compiled() else 'not compiled'})")
        return 0
    settings = {name: flags[name] for name in OPTIONS.keys() & flags.keys()}
    if flags.get("lsp") or flags.get("install_kernel"):
        return _start_extra(flags, settings)
    if flags.get("test") is not None:
        return _grade(flags, settings, console)
    first_file = next((each.text for each in inputs if each.is_file), "")
    language = flags.get("lang") or language_of(first_file) or DEFAULT_LANGUAGE
    interpreter = Interpreter(
        language, confined=flags.get("confined", False), front=console, **settings
    )

    stay = flags.get("interactive") or not inputs
    if stay and not sys.stdin.isatty():
        inputs, stay = [*inputs, Input(STANDARD_INPUT, is_file=True)], False
    try:
        for each in inputs:
            # Elsa's derivations do not depend on each other, so each wrong one is reported.
            console.goes_on = (flags.get("lang") or language_of(each.text)) == "elsa"
            _run_input(interpreter, each, flags.get("lang"))
            if interpreter.has_quit or (console.status and not stay):
                return console.status
    except BfcalcError as error:
        console.show_error(error)
        if not stay:
            return error.exit_status
    except KeyboardInterrupt:
        console.clear_progress()
        if not stay:
            raise
    if stay:
        from bfcalc.fronts.terminal.repl import Repl

        if "length" not in settings and not interpreter.settings["length"]:
            interpreter.run(f":set length {REPL_LENGTH}")
        Repl().converse(interpreter, os.path.join(data_folder(), "history"))
    return 0


def _grade(flags: Flags, settings: dict[str, Any], console: Console) -> int:
    from bfcalc.grading.marking import read_homework
    from bfcalc.grading.report import grade

    try:
        homework = read_homework(flags["test"], flags["lang"], flags["confined"], settings)
        return 0 if grade(homework, flags["files"], flags["junit"], console) else 1
    except BfcalcError as error:
        console.show_error(error)
    except BrokenPipeError:  # elsewhere that is no failure, but here it must not pass for success
        _discard_output()
    return 1


def _start_extra(flags: Flags, settings: dict[str, Any]) -> int:
    flag, extra = ("--lsp", "editor") if flags.get("lsp") else ("--install-kernel", "notebook")
    try:
        if flags.get("lsp"):
            from bfcalc.fronts.editor.server import LIMITS, serve
        else:
            from bfcalc.fronts.notebook.kernel import install
    except ImportError as error:
        print(f"bfcalc: error: {flag} needs the {extra} extra ({error})", file=sys.stderr)
        print(f'  {sys.executable} -m pip install "bfcalc[{extra}]"', file=sys.stderr)
        return WRONG_USAGE
    if flags.get("lsp"):
        language, settings = flags.get("lang") or DEFAULT_LANGUAGE, LIMITS | settings
        return serve(
            lambda: Interpreter(language, confined=flags.get("confined", False), **settings)
        )
    print(f"installed the Jupyter kernel bfcalc in {install()}")
    return 0


def _run_input(interpreter: Interpreter, given: Input, language: str | None) -> None:
    if not given.is_file:
        interpreter.run(given.text, "<-e>")
    elif given.text == STANDARD_INPUT:
        interpreter.run(sys.stdin.buffer.read(MAX_SOURCE_BYTES + 1), "<stdin>")
    else:
        interpreter.load(given.text, language or language_of(given.text) or DEFAULT_LANGUAGE)


def _parse(arguments: list[str]) -> tuple[Flags, list[Input]]:
    """The flags, and the files and texts in the order given."""
    # argparse loses the order of options and files, so each text joins the files under a mark.
    mark = "\0"
    marked: list[str] = []
    words = iter(arguments)
    for word in words:
        if word == "--":
            marked += [word, *words]
        elif word.startswith("-e") and (text := word[2:] or next(words, None)) is not None:
            marked.append(mark + text)
        else:
            marked.append(word)
    flags: Flags = {"files": marked}
    if any(word.startswith("-") and word != STANDARD_INPUT for word in marked):
        from bfcalc.flags import read_flags  # argparse would be a tenth of a plain run's start-up

        flags = read_flags(marked, mark)
    return flags, [Input(w.removeprefix(mark), not w.startswith(mark)) for w in flags["files"]]
