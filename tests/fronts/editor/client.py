"""An editor, as far as the protocol goes. It shares no code with the server."""

import json
import queue
import subprocess
import sys
import tempfile
import threading
from itertools import count

PATIENCE = 120  # seconds


class Editor:
    def __init__(self, *flags, capabilities=None, cwd=None, initialize=True, status=0):
        self._status = status  # that the server is expected to end with
        command = [sys.executable, "-P", "-m", "bfcalc", "--lsp", *flags]
        pipe = subprocess.PIPE
        self._log = tempfile.TemporaryFile()  # noqa: SIM115
        self.process = subprocess.Popen(command, stdin=pipe, stdout=pipe, stderr=self._log, cwd=cwd)
        self.unread = []  # messages that have come, and that nothing has waited for
        self._coming = queue.Queue()
        self._numbers = count(1)
        self._versions = {}
        threading.Thread(target=self._listen, daemon=True).start()
        if initialize:
            self.initialize(capabilities)

    def initialize(self, capabilities=None):
        opening = {"processId": None, "rootUri": None, "capabilities": capabilities or {}}
        self.capabilities = self.reply(self.request("initialize", opening))["capabilities"]
        self.notify("initialized", {})

    def __enter__(self):
        return self

    def __exit__(self, *_):
        try:
            if self.process.poll() is None:
                self.reply(self.request("shutdown", None))
                self.notify("exit", None)
            status = self.process.wait(PATIENCE)
            self._log.seek(0)
            assert (status, self._log.read().decode()) == (self._status, "")
        finally:
            self.process.kill()
            self._log.close()

    def _listen(self):
        stream = self.process.stdout
        while header := stream.readline():
            while stream.readline().strip():
                pass
            self._coming.put(json.loads(stream.read(int(header.split(b":")[1]))))

    def notify(self, method, params, **more):
        body = json.dumps({"jsonrpc": "2.0", "method": method, "params": params, **more}).encode()
        self.process.stdin.write(b"Content-Length: %d\r\n\r\n%s" % (len(body), body))
        self.process.stdin.flush()

    def request(self, method, params):
        self.notify(method, params, id=(number := next(self._numbers)))
        return number

    def wait_for(self, is_wanted):
        while not (found := next(filter(is_wanted, self.unread), None)):
            self.unread.append(self._coming.get(timeout=PATIENCE))
        self.unread.remove(found)
        return found

    def answer(self, number):
        return self.wait_for(lambda each: each.get("id") == number)

    def reply(self, number):
        message = self.answer(number)
        assert "error" not in message, message
        return message["result"]

    def type(self, path, text):
        """Opens the file with this text, or changes it if it is open."""
        version = self._versions[path] = self._versions.get(path, 0) + 1
        named = {"uri": _uri(path), "version": version}
        if version == 1:
            opened = {**named, "languageId": "bfcalc", "text": text}
            self.notify("textDocument/didOpen", {"textDocument": opened})
        else:
            changes = {"textDocument": named, "contentChanges": [{"text": text}]}
            self.notify("textDocument/didChange", changes)

    def diagnostics(self, path):
        """The next that come for the file, which must be those of its latest version."""
        found = self.wait_for(lambda each: each.get("params", {}).get("uri") == _uri(path))
        assert found["params"].get("version") == self._versions.get(path)
        return found["params"]["diagnostics"]

    def check(self, path, text):
        self.type(path, text)
        return self.diagnostics(path)

    def save(self, path):
        self.notify("textDocument/didSave", {"textDocument": {"uri": _uri(path)}})

    def close(self, path):
        del self._versions[path]
        self.notify("textDocument/didClose", {"textDocument": {"uri": _uri(path)}})

    def begin(self, what, path, *place):
        position = {"position": {"line": place[0], "character": place[1]}} if place else {}
        return self.request(
            f"textDocument/{what}", {"textDocument": {"uri": _uri(path)}} | position
        )

    def ask(self, what, path, *place):
        return self.reply(self.begin(what, path, *place))


def _uri(path):
    return path if isinstance(path, str) else path.as_uri()
