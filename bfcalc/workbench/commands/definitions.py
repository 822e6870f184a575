"""The commands that look at definitions, or forget them."""

from __future__ import annotations

from bfcalc.calculi import LANGUAGES
from bfcalc.core.commands import NOTHING, WORDS, Call
from bfcalc.core.errors import (
    LimitError,
    ScopeError,
    did_you_mean,
)
from bfcalc.core.libraries import library_hint
from bfcalc.core.results import Output, Result
from bfcalc.core.workspace import Binding
from bfcalc.workbench import journal, saving
from bfcalc.workbench.commands.table import Table
from bfcalc.workbench.session import Session

command = Table()


@command(":info NAME", WORDS, "show a name's type, source and size", "unquote", aliases=("i",))
def info(session: Session, call: Call) -> list[Result]:
    results: list[Result] = []
    for name in call.text.split():
        explanation, found = session.calculus.explain(name), named(session, name)
        if not (explanation or found):
            raise not_defined(session, name, ":help syntax covers what is built in")
        texts = [explanation, *(describe(session, binding) for binding in found)]
        results += [Output(text) for text in texts if text]
    return results


def named(session: Session, name: str) -> list[Binding]:
    return journal.named(session.calculus.scope, name)


def describe(session: Session, binding: Binding) -> str:
    lines = [_heading(session, binding)]
    term = session.calculus.definiens(binding)
    try:
        facts = [] if term is None else [session.calculus.size(term)]
    except LimitError:
        facts = ["too large to measure"]
    if binding.span is not None:
        lines.append(saving.with_comment(binding.span))
        facts.append(f"defined at {binding.span.file}:{binding.span.line}")
    return "\n".join([*lines, f"-- {', '.join(facts)}"])


def _heading(session: Session, binding: Binding) -> str:
    signature = session.calculus.signature(binding)
    return f"{binding.key} : {signature}" if signature else binding.key


def not_defined(session: Session, name: str, otherwise: str = "") -> ScopeError:
    known = [binding.name for binding in session.calculus.scope.values()]
    hint = library_hint(name, LANGUAGES[session.language].extension) or did_you_mean(name, known)
    return ScopeError(f"`{name}` is not defined", hint=hint or otherwise)


EVERYTHING = ("all", "include the prelude and libraries")


@command(
    ":env",
    NOTHING,
    "list your definitions and imports",
    "--all",
    options=(EVERYTHING,),
    aliases=("browse",),
)
def env(session: Session, call: Call) -> list[Result]:
    calculus, everything = session.calculus, "all" in call.options
    shown = [
        b for b in calculus.scope.values() if everything or calculus.prelude.get(b.key) is not b
    ]
    lines = [f":import {name}" for name in dict.fromkeys(each.library for each in shown) if name]
    lines += [_heading(session, each) for each in shown if everything or not each.library]
    return [Output("\n".join(lines) or "no definitions yet; :env --all lists the prelude's too")]


@command(
    ":reset [NAME...]",
    WORDS,
    "forget all your definitions, or just the ones named",
    runs_in_check=True,
)
def reset(session: Session, call: Call) -> list[Result]:
    if names := call.text.split():
        if unknown := next((name for name in names if not named(session, name)), None):
            raise not_defined(session, unknown)
        session.forget(names)
    else:
        session.loaded.clear()
        session.libraries = {}
        session.restore([])
    return []
