"""Keeps the latest version of each open file, and passes the editor's requests to it."""

from __future__ import annotations

import asyncio
import logging
import sys
from collections.abc import Callable
from functools import partial

from lsprotocol import types as lsp
from pygls.exceptions import JsonRpcContentModified, JsonRpcInvalidParams
from pygls.lsp.server import LanguageServer

from bfcalc import Interpreter, __version__
from bfcalc.fronts.editor.colours import LEGEND
from bfcalc.fronts.editor.document import Document
from bfcalc.fronts.editor.lifecycle import Lifecycle
from bfcalc.fronts.editor.text import Text
from bfcalc.fronts.editor.worker import unless_overtaken

LIMITS = {"timeout": 2, "memory": 1024}  # for each statement, unless a flag says otherwise


class Server(LanguageServer):
    protocol: Lifecycle

    def __init__(self, start: Callable[[], Interpreter]) -> None:
        super().__init__(
            "bfcalc", __version__, lsp.TextDocumentSyncKind.Full, protocol_cls=Lifecycle
        )
        self._start = start
        self.documents: dict[str, Document] = {}
        self.completing: asyncio.Task[list[lsp.CompletionItem]] | None = None

    def check(self, uri: str) -> None:
        """Takes the place of any earlier check of the file."""
        self.forget(uri)
        opened = self.workspace.get_text_document(uri)
        text = Text(opened.source, opened.position_codec.client_num_units)
        publish = partial(self.publish, uri, version=opened.version)
        self.documents[uri] = Document(uri, text, self._start, publish)

    def document(self, named: lsp.TextDocumentIdentifier) -> Document:
        if named.uri not in self.documents:
            raise JsonRpcInvalidParams(f"{named.uri} is not open")
        return self.documents[named.uri]

    def forget(self, uri: str) -> None:
        if document := self.documents.pop(uri, None):
            document.abandon()

    def publish(self, uri: str, found: list[lsp.Diagnostic], version: int | None = None) -> None:
        self.text_document_publish_diagnostics(lsp.PublishDiagnosticsParams(uri, found, version))


def _is_worth_logging(record: logging.LogRecord) -> bool:
    """pygls logs a traceback with each error that it sends, but this one is routine."""
    return not (record.exc_info and isinstance(record.exc_info[1], JsonRpcContentModified))


def serve(start: Callable[[], Interpreter]) -> int:
    """Speaks on standard input and output until the editor leaves. Returns the exit status."""
    server = Server(start)
    logging.getLogger("pygls.protocol.json_rpc").addFilter(_is_worth_logging)

    @server.feature(lsp.TEXT_DOCUMENT_DID_OPEN)
    @server.feature(lsp.TEXT_DOCUMENT_DID_CHANGE)
    def changed(params: lsp.DidChangeTextDocumentParams) -> None:
        server.check(params.text_document.uri)

    @server.feature(lsp.TEXT_DOCUMENT_DID_SAVE)
    def saved(params: lsp.DidSaveTextDocumentParams) -> None:
        """Any other file may load this one."""
        for uri in server.documents.keys() - {params.text_document.uri}:
            server.check(uri)

    @server.feature(lsp.TEXT_DOCUMENT_DID_CLOSE)
    def closed(params: lsp.DidCloseTextDocumentParams) -> None:
        server.forget(params.text_document.uri)
        server.publish(params.text_document.uri, [])

    @server.feature(lsp.TEXT_DOCUMENT_HOVER)
    async def hover(params: lsp.HoverParams) -> lsp.Hover | None:
        able = server.client_capabilities.text_document
        forms = (able and able.hover and able.hover.content_format) or ()
        return await server.document(params.text_document).hover(
            params.position, "markdown" in forms
        )

    @server.feature(lsp.TEXT_DOCUMENT_DEFINITION)
    async def definition(params: lsp.DefinitionParams) -> lsp.Location | None:
        return await server.document(params.text_document).definition(params.position)

    @server.feature(lsp.TEXT_DOCUMENT_COMPLETION)
    async def completion(params: lsp.CompletionParams) -> list[lsp.CompletionItem] | None:
        """It outlives an edit, since the editor filters the list as typing goes on."""
        if server.completing:
            server.completing.cancel()
        document = server.document(params.text_document)
        server.completing = asyncio.create_task(document.completions(params.position))
        return await unless_overtaken(server.completing)

    @server.feature(lsp.TEXT_DOCUMENT_DOCUMENT_SYMBOL)
    async def outline(params: lsp.DocumentSymbolParams) -> lsp.DocumentSymbolResult:
        symbols = await server.document(params.text_document).outline()
        able = server.client_capabilities.text_document
        if (
            able
            and able.document_symbol
            and able.document_symbol.hierarchical_document_symbol_support
        ):
            return symbols
        uri = params.text_document.uri
        return [
            lsp.SymbolInformation(lsp.Location(uri, each.range), each.name, each.kind)
            for each in symbols
        ]

    @server.feature(lsp.TEXT_DOCUMENT_SEMANTIC_TOKENS_FULL, lsp.SemanticTokensLegend(LEGEND, []))
    async def colours(params: lsp.SemanticTokensParams) -> lsp.SemanticTokens | None:
        return await server.document(params.text_document).colours()

    # pygls closes the stream that it is given.
    with open(sys.stdout.fileno(), "wb", closefd=False) as output:
        server.start_io(stdout=output)
    return server.protocol.exit_status
