"""Answers Jupyter's requests from one interpreter."""

from __future__ import annotations

import json
import sys
import tempfile
from collections.abc import Callable
from pathlib import Path
from typing import Any, TypeVar

from ipykernel.kernelbase import Kernel
from IPython.lib.pretty import pretty
from jupyter_client.kernelspec import KernelSpecManager

from bfcalc import (
    BfcalcError,
    Front,
    Interpreter,
    Interrupted,
    Picture,
    Remark,
    Result,
    Trace,
    Value,
    __version__,
)
from bfcalc.fronts.notebook.drawing import svg
from bfcalc.fronts.notebook.table import table

NAME = "bfcalc"
RESULT_LENGTH = 2000  # characters, until `:set length` says otherwise

Content = dict[str, Any]
T = TypeVar("T")


def install() -> str:
    """Registers the kernel for this user, and says in which folder."""
    # With -P, a Python file beside a notebook cannot stand in for a module.
    command = [sys.executable, "-P", "-m", __package__, "-f", "{connection_file}"]
    with tempfile.TemporaryDirectory() as folder:
        specification = {"argv": command, "display_name": NAME, "language": NAME}
        Path(folder, "kernel.json").write_text(json.dumps(specification))
        return KernelSpecManager().install_kernel_spec(folder, NAME, user=True)


class Cell(Front):
    """Turns what one cell gives into Jupyter's outputs."""

    interactive = True

    def __init__(self, number: int, send: Callable[[str, Content], object]) -> None:
        self._number = number
        self._send = send

    def show(self, result: Result) -> None:
        data = {"text/plain": result.text}
        shown: Content = {"data": data, "metadata": {}}
        if isinstance(result, Value):
            self._send("execute_result", shown | {"execution_count": self._number})
        elif isinstance(result, Trace):
            data["text/html"] = table(result.steps)
            self._send("display_data", shown)
        elif isinstance(result, Picture):
            data["image/svg+xml"] = svg(result.nodes)
            self._send("display_data", shown)
        else:
            # A notebook shows standard error in red, which is too much for a note.
            is_warning = isinstance(result, Remark) and result.severity == "warning"
            stream = "stderr" if is_warning else "stdout"
            self._send("stream", {"name": stream, "text": f"{result.text}\n"})

    def report(self, error: BfcalcError) -> Content:
        content = _error_content(error)
        self._send("error", content)
        return content


class BfcalcKernel(Kernel):
    implementation = NAME
    implementation_version = __version__
    banner = f"bfcalc {__version__}. :help for help."
    language_info = {  # noqa: RUF012
        "name": NAME,
        "version": __version__,
        "mimetype": "text/x-bfcalc",
        "file_extension": ".bf",
        "pygments_lexer": NAME,
        "codemirror_mode": "haskell",  # the nearest that JupyterLab has
    }

    def __init__(self, **traits: Any) -> None:
        super().__init__(**traits)  # type: ignore[no-untyped-call]
        self._interpreter = Interpreter(length=RESULT_LENGTH)

    @property
    def kernel_info(self) -> Content:
        """The base class offers a Python debugger, and subshells, which are threads."""
        return {**super().kernel_info, "supported_features": []}

    async def do_execute(
        self,
        code: str,
        silent: bool,
        store_history: bool = True,
        user_expressions: dict[str, str] | None = None,
        *_: Any,
        **__: Any,
    ) -> Content:
        def send(kind: str, content: Content) -> None:
            if not silent:
                self.send_response(self.iopub_socket, kind, content)  # type: ignore[no-untyped-call]

        number = self.execution_count
        self._interpreter.front = cell = Cell(number, send)
        outcome = _attempt(lambda: self._interpreter.run(code, f"<cell {number}>"))
        if isinstance(outcome, BfcalcError):
            return {"status": "error", "execution_count": number, **cell.report(outcome)}
        leave = [{"source": "ask_exit", "keepkernel": False}] * self._interpreter.has_quit
        answers = {name: self._answer(text) for name, text in (user_expressions or {}).items()}
        return _ok(execution_count=number, payload=leave, user_expressions=answers)

    def _answer(self, expression: str) -> Content:
        """The value of one of `user_expressions`. It shows nothing in the cell, and leaves `it`."""
        interpreter = self._interpreter
        interpreter.front = None
        shown = _attempt(lambda: pretty(interpreter.evaluate(interpreter.term(expression))))
        if isinstance(shown, BfcalcError):
            return {"status": "error", **_error_content(shown)}
        return _ok(data={"text/plain": shown}, metadata={})

    async def do_complete(self, code: str, cursor_pos: int) -> Content:
        found = _unless_stopped(lambda: self._interpreter.complete(code, cursor_pos)) or []
        # Jupyter has one start for all the matches.
        start = cursor_pos - max((each.replaces for each in found), default=0)
        matches = [code[start : cursor_pos - each.replaces] + each.word for each in found]
        return _ok(matches=matches, cursor_start=start, cursor_end=cursor_pos, metadata={})

    async def do_inspect(self, code: str, cursor_pos: int, *_: Any, **__: Any) -> Content:
        found = _unless_stopped(lambda: self._interpreter.describe(code, cursor_pos))
        return _ok(found=bool(found), data={"text/plain": found.text} if found else {}, metadata={})

    async def do_is_complete(self, code: str) -> Content:
        if not self._interpreter.is_complete(code):
            return {"status": "incomplete", "indent": ""}
        return {"status": "invalid" if self._interpreter.syntax_error(code) else "complete"}


def _ok(**content: Any) -> Content:
    return {"status": "ok", **content}


def _error_content(error: BfcalcError) -> Content:
    lines = str(error).split("\n")
    return {"ename": type(error).__name__, "evalue": error.message, "traceback": lines}


def _attempt(action: Callable[[], T]) -> T | BfcalcError:
    try:
        return action()
    except BfcalcError as error:
        return error
    except KeyboardInterrupt:
        return Interrupted("interrupted")
    except Exception as fault:  # Jupyter would wait for a reply for ever
        return BfcalcError(f"internal error: {fault!r}")


def _unless_stopped(look: Callable[[], T]) -> T | None:
    try:
        return look()
    except (BfcalcError, KeyboardInterrupt):
        return None
