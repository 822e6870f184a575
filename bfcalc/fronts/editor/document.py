"""One version of an open file, and the answers to what an editor asks about it."""

from __future__ import annotations

import asyncio
import re
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from urllib.parse import unquote, urlsplit

from lsprotocol import types as lsp
from pygls.uris import to_fs_path

from bfcalc import LANGUAGES, BfcalcError, Defined, Description, Interpreter, Remark, Result, Span
from bfcalc.fronts.editor.colours import semantic_tokens
from bfcalc.fronts.editor.text import Text
from bfcalc.fronts.editor.worker import Worker, gathered, unless_overtaken

Publish = Callable[[list[lsp.Diagnostic]], None]
Severity = lsp.DiagnosticSeverity


class Document:
    """Checking starts at once, and ends in a call of `publish`. `start` makes an interpreter."""

    def __init__(
        self, uri: str, text: Text, start: Callable[[], Interpreter], publish: Publish
    ) -> None:
        self._uri = uri
        self._name = to_fs_path(uri) or unquote(urlsplit(uri).path) or "<untitled>"
        self._text = text
        self._start = start
        interpreter = start()
        named = (n for n, each in LANGUAGES.items() if self._name.lower().endswith(each.extension))
        self._language = next(named, interpreter.language)
        self._worker = Worker(interpreter)
        self._is_checked = False
        self._checking = asyncio.create_task(self._check())
        self._publishing = asyncio.create_task(self._publish(publish))

    def abandon(self) -> None:
        """Stops the check, and with it every request that is waiting for it."""
        self._checking.cancel()
        self._publishing.cancel()

    async def _check(self) -> list[Result | BfcalcError]:
        try:
            findings = await self._worker.do(lambda it: it.check(self._text.string, self._name))
        except BfcalcError as error:
            return [error]
        except TimeoutError:
            message = f"gave up checking this file after {self._worker.seconds:g} s"
            return [Remark("warning", message, None, "bfcalc --lsp --timeout N allows longer")]
        except Exception as fault:  # or the last version's errors would stay on show
            return [BfcalcError(f"internal error: {fault!r}")]
        self._is_checked = True
        return findings

    async def _findings(self) -> list[Result | BfcalcError]:
        # The shield keeps the check going for the other requests, if this one is cancelled.
        return await unless_overtaken(asyncio.shield(self._checking))

    # The whole file

    async def _publish(self, publish: Publish) -> None:
        problems = (f for f in await self._findings() if isinstance(f, Remark | BfcalcError))
        publish(await gathered(map(self._diagnostic, problems)))

    def _diagnostic(self, problem: Remark | BfcalcError) -> lsp.Diagnostic:
        severity, span = Severity.Error, problem.span
        if isinstance(problem, Remark):
            severity = Severity.Warning if problem.severity == "warning" else Severity.Information
        message, related = f"{problem.message}\n{problem.hint}".strip(), None
        if span and span.path:  # in another file, so it is shown at the statement that read that
            message = f"{Path(span.path).name}:{span.line}:{span.column}: {message}"
            place = self._location(span, Text.range)
            related = [lsp.DiagnosticRelatedInformation(place, problem.message)]
        here = span if span and not span.path else problem.statement
        return lsp.Diagnostic(
            self._text.range(here) if here else self._text.between(0, 0),
            message,
            severity,
            source="bfcalc",
            related_information=related,
        )

    async def outline(self) -> list[lsp.DocumentSymbol]:
        return await gathered(
            lsp.DocumentSymbol(
                each.name,
                _symbol_kind(each.type or "", each.span),
                self._text.range(each.span),
                self._text.range_of_name(each.name, each.span),
                each.type,
            )
            for each in await self._findings()
            if isinstance(each, Defined) and each.span and not each.span.path
        )

    async def colours(self) -> lsp.SemanticTokens:
        tokens = await gathered(semantic_tokens(self._text, self._language))
        return lsp.SemanticTokens([number for token in tokens for number in token])

    # One place in it

    async def hover(self, position: lsp.Position, in_markdown: bool) -> lsp.Hover | None:
        if not (found := await self._describe(position)):
            return None
        content = lsp.MarkupContent(lsp.MarkupKind.PlainText, found.text)
        if in_markdown:
            fence = max(re.findall("`+", found.text), default="") + "```"
            content = lsp.MarkupContent(lsp.MarkupKind.Markdown, f"{fence}\n{found.text}\n{fence}")
        return lsp.Hover(content, self._text.range(found.span))

    async def definition(self, position: lsp.Position) -> lsp.Location | None:
        found = await self._describe(position)
        if not (found and found.definition):
            return None
        name = found.span.text
        return self._location(found.definition, lambda text, span: text.range_of_name(name, span))

    async def completions(self, position: lsp.Position) -> list[lsp.CompletionItem]:
        text, index = self._text, self._text.index(position)

        def complete(interpreter: Interpreter) -> list[lsp.CompletionItem]:
            return [
                lsp.CompletionItem(
                    each.word,
                    detail=each.description or None,
                    text_edit=lsp.TextEdit(text.between(index - each.replaces, index), each.word),
                )
                for each in interpreter.complete(text.string, index, self._name)
            ]

        # It checks only the lines above, so it need not wait for the whole file.
        with suppress(BfcalcError, TimeoutError):
            return await Worker(self._start()).do(complete)
        return []

    async def _describe(self, position: lsp.Position) -> Description | None:
        await self._findings()
        text, index = self._text.string, self._text.index(position)
        with suppress(BfcalcError, TimeoutError):
            if self._is_checked:  # or it would try the whole file again
                return await self._worker.do(lambda it: it.describe(text, index, self._name))
        return None

    def _location(self, span: Span, range_in: Callable[[Text, Span], lsp.Range]) -> lsp.Location:
        if span.path is None:
            return lsp.Location(self._uri, range_in(self._text, span))
        text = Text(span.file_text, self._text.units)
        return lsp.Location(Path(span.path).as_uri(), range_in(text, span))


def _symbol_kind(signature: str, definition: Span) -> lsp.SymbolKind:
    if re.fullmatch(r"[*()\->→ ]+", signature):  # a kind
        return lsp.SymbolKind.Class
    if re.match(r"data\s", definition.text):
        return lsp.SymbolKind.Constructor
    return lsp.SymbolKind.Function if re.search("->|→", signature) else lsp.SymbolKind.Constant
