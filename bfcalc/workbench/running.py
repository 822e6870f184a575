"""Runs a source, one statement after another."""

from __future__ import annotations

import os
from collections.abc import Callable

from bfcalc.core.errors import BfcalcError, FileError, LimitError, ParseError
from bfcalc.core.limits import MAX_LOAD_DEPTH
from bfcalc.core.reports import disarmed
from bfcalc.core.results import Defined
from bfcalc.core.source import read_source
from bfcalc.core.spans import Source, Span
from bfcalc.workbench import showing
from bfcalc.workbench.journal import LAST_VALUE, install
from bfcalc.workbench.reader import Statement, next_statement, read_statement, skip_broken_statement
from bfcalc.workbench.session import Loaded, Session

# What people type at other prompts, where it would only be a free variable here.
_HABITS = {"exit": ":quit", "quit": ":quit", "help": ":help"}


def run(
    session: Session,
    source: Source,
    before: Callable[[int], None] = lambda _: None,
    skip: Callable[[Source, int, BfcalcError], int] = skip_broken_statement,
) -> None:
    """The front hears of errors in the outermost source. `before` gets each statement's start."""
    is_outermost = session.statement is None
    position = 0
    while (position := next_statement(session, source, position)) < len(source.text):
        before(position)
        span = Span(source, position, position)
        try:
            with session.budget() as budget:
                budget.poll()
                statement = read_statement(session, source, position)
                span, position = statement.span, statement.span.end
                session.statement = session.statement or span
                (session.supervisor or execute)(session, statement)
        except BfcalcError as error:
            error.span = error.span or span
            if not is_outermost:
                raise
            if error.further_hint:
                with session.budget():
                    error.hint = f"{error.hint}\n{disarmed(error.further_hint())}".strip("\n")
                error.further_hint = None
            error.statement = span if span.text else error.span
            session.front.fail(error)
            if span.start == span.end:
                position = skip(source, position, error)
        else:
            if is_outermost:
                session.front.finish(span)
        finally:
            if is_outermost:
                session.statement = None


def run_file(session: Session, path: str, language: str, name: str | None = None) -> None:
    """Runs a script, and leaves the session in the language that the script ends in."""
    running = session.running
    real_paths = [os.path.realpath(each) for each in running]
    source = read_source(path)
    source.name = name or path
    if os.path.realpath(path) in real_paths:
        cycle = running[real_paths.index(os.path.realpath(path)) :]
        raise FileError(f"these files load each other: {' -> '.join([*cycle, path])}")
    if len(running) > MAX_LOAD_DEPTH:
        raise LimitError(f"files load files deeper than the limit of {MAX_LOAD_DEPTH}")
    if not running:
        session.loaded[path] = session.loaded.pop(path, Loaded(language))
    loaded = session.loaded.get(running[0] if running else path) or Loaded(language)
    loaded.read.add(path)
    session.language = language
    running.append(path)
    try:
        run(session, source)
    finally:
        running.pop()
        session.last_definition = None
    if not running:
        loaded.language, loaded.has_worked = language, True


def execute(session: Session, statement: Statement) -> None:
    span, syntax, command = statement
    calculus = session.calculus
    session.last_definition = None
    if command is None:
        session.last_definition = span
        if (bindings := calculus.define(syntax)) is None:
            session.last_definition = None
            return _expression(session, syntax, span)
        session.record(span, bindings)
        for binding in bindings:
            binding.span = span
        for binding in bindings if session.front.shows_definitions else ():
            signature = calculus.signature(binding)
            text = f"{binding.name} : {signature}" if signature else f"{binding.name} defined"
            session.emit(Defined(binding.name, signature, text, span))
    elif command.runs_in_check or not session.settings.check:
        for result in command.run(syntax):
            session.emit(result)
    elif syntax.syntax is not None:
        calculus.elaborate(syntax.syntax)
    return None


def _expression(session: Session, syntax: object, span: Span) -> None:
    calculus = session.calculus
    is_typed = session.front.interactive and not session.running
    if is_typed and span.text in _HABITS and span.text not in calculus.scope:
        raise ParseError(f"`{span.text}` is not defined", span, f"write {_HABITS[span.text]}")
    term = calculus.elaborate(syntax)
    value = None if session.settings.check else showing.evaluate(session, term)
    # A definition that the user has named `it` stays.
    is_free = LAST_VALUE not in calculus.scope or calculus.scope[LAST_VALUE].span is None
    if is_free:
        # An endless value, such as that of `iterate Succ 0`, is kept as the term that gives it.
        install(calculus.scope, calculus.bind(LAST_VALUE, term if value is None else value))
        session.record(span, ())
