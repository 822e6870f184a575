"""The order that the protocol sets: `initialize`, any other messages, `shutdown`, `exit`."""

from __future__ import annotations

from lsprotocol import types as lsp
from pygls.exceptions import JsonRpcException, JsonRpcInvalidRequest, JsonRpcServerNotInitialized
from pygls.protocol import LanguageServerProtocol
from pygls.protocol.json_rpc import RPCMessage, RPCRequest


class Lifecycle(LanguageServerProtocol):
    """Refuses a request that comes out of order, and drops such a notification.

    pygls would serve one that comes too early, and never answer one that comes too late.
    """

    exit_status = 0
    _is_initialized = _is_shut_down = False

    def handle_message(self, message: RPCMessage) -> None:
        method = getattr(message, "method", None)
        if method == lsp.EXIT:
            self.exit_status = 0 if self._is_shut_down else 1
        elif refusal := self._refusal(method):
            if isinstance(message, RPCRequest):
                self._send_response(message.id, error=refusal.to_response_error())
            return
        self._is_initialized |= method == lsp.INITIALIZE
        self._is_shut_down |= method == lsp.SHUTDOWN
        super().handle_message(message)

    def _refusal(self, method: str | None) -> JsonRpcException | None:
        if self._is_shut_down:
            return JsonRpcInvalidRequest("the server has been shut down")
        if self._is_initialized and method == lsp.INITIALIZE:
            return JsonRpcInvalidRequest("the server is initialized already")
        if not self._is_initialized and method != lsp.INITIALIZE:
            return JsonRpcServerNotInitialized("the first request must be `initialize`")
        return None
