"""The preview's web server. It answers this computer only, and adds the script that reloads a page."""

import json
import os
import sys
from http import HTTPStatus
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path
from socketserver import TCPServer
from typing import Any
from urllib.parse import urlsplit

from peatdocs.errors import UsageError

_HOST = "127.0.0.1"
_STATE, _SCRIPT = "/.preview/state", "/.preview/reload.js"


class Server(ThreadingHTTPServer):
    """The preview's HTTP server. It serves whichever build is in ``folder``, which each rebuild replaces."""

    allow_reuse_address = os.name != "nt"  # On Windows it would let two previews share a port.
    folder: Path | None = None
    problem = ""
    """Why the latest change could not be built."""

    def __init__(self, port: int) -> None:
        try:
            super().__init__((_HOST, port), _Request)
        except (OSError, OverflowError) as error:
            raise UsageError(f"Port {port} is in use, or is not allowed. Choose another, or 0 for any.") from error
        self.url = f"http://{_HOST}:{self.server_address[1]}/"

    def server_bind(self) -> None:
        """Bind without the standard server's look-up of its own name, which can take seconds."""
        TCPServer.server_bind(self)

    def handle_error(self, request: Any, client_address: Any) -> None:
        """A browser that leaves a page drops its connections, which is no fault."""
        if not isinstance(sys.exception(), ConnectionError):
            super().handle_error(request, client_address)


class _Request(SimpleHTTPRequestHandler):
    """Answers one request: for a file of the build, for the script that reloads, or for the build's state."""

    server: Server

    def parse_request(self) -> bool:
        if not super().parse_request():
            return False
        # Otherwise another website could point its own name at this address, and read the report.
        if self.headers.get("Host", "").partition(":")[0] not in (_HOST, "localhost"):
            self.send_error(HTTPStatus.FORBIDDEN)
            return False
        self.directory = str(self.server.folder)
        return True

    def do_GET(self) -> None:
        build = Path(self.directory)
        stamp = f"{os.getpid()}-{build.name}"
        page = Path(self.translate_path(self.path))
        page = page / "index.html" if urlsplit(self.path).path.endswith("/") else page
        if self.path == _STATE:
            self._send("application/json", json.dumps({"build": stamp, "problem": self.server.problem}).encode())
        elif self.path == _SCRIPT:
            self._send("text/javascript", Path(__file__).with_name("reload.js").read_bytes())
        elif page.suffix == ".html" and page.parent != build / "maps" and page.is_file():  # A map is in a frame.
            script = f'<script src="{_SCRIPT}" data-build="{stamp}"></script></body>'
            self._send("text/html; charset=utf-8", page.read_bytes().replace(b"</body>", script.encode()))
        else:
            super().do_GET()

    def end_headers(self) -> None:
        self.send_header("Cache-Control", "no-store")
        super().end_headers()

    def log_message(self, format: str, *args: Any) -> None:
        pass

    def _send(self, kind: str, body: bytes) -> None:
        self.send_response(HTTPStatus.OK)
        self.send_header("Content-Type", kind)
        self.send_header("Content-Length", str(len(body)))
        self.end_headers()
        self.wfile.write(body)
