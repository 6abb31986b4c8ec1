"""The HTTP side of the explorer. It serves one user on loopback, and no other site's pages."""

import json
import os
from http import HTTPStatus
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path
from typing import Any

from acquisition.explorer.answers import Answers
from parser import InputError

_STATIC = Path(__file__).with_name("static")
_PAGES = {
    "/": ("index.html", "text/html"),
    **{f"/{script.name}": (script.name, "text/javascript") for script in _STATIC.glob("*.js")},
    "/explorer.css": ("explorer.css", "text/css"),
}
_LARGEST_REQUEST = 100_000
_POLICY = "default-src 'self'; img-src 'self' data:; frame-ancestors 'none'; form-action 'none'"


class Explorer(ThreadingHTTPServer):
    """The explorer's server. Port 0 picks a free one."""

    def __init__(
        self, db: str | os.PathLike[str], port: int, model: str | os.PathLike[str] | None = None
    ) -> None:
        self.answers = Answers(Path(db), model)
        try:
            super().__init__(("127.0.0.1", port), _Handler)
        except OSError as error:
            raise InputError(
                f"port {port}: {error.strerror}; choose another with --port"
            ) from error

    @property
    def url(self) -> str:
        return f"http://127.0.0.1:{self.server_port}/"


class _Handler(BaseHTTPRequestHandler):
    server: Explorer
    timeout = 30

    def do_GET(self) -> None:
        if not self._is_our_own_page():
            return
        if self.path not in _PAGES:
            self._send_json(HTTPStatus.NOT_FOUND, {"error": "there is no such page"})
            return
        name, content_type = _PAGES[self.path]
        self._send(HTTPStatus.OK, content_type, (_STATIC / name).read_bytes())

    def do_POST(self) -> None:
        if not self._is_our_own_page():
            return
        length = self.headers["Content-Length"] or ""
        # Another site's form cannot send JSON without a preflight, which is never granted.
        is_json = self.headers.get_content_type() == "application/json"
        if not (is_json and length.isdecimal() and int(length) <= _LARGEST_REQUEST):
            message = f"expected at most {_LARGEST_REQUEST:,} bytes of JSON"
            self._send_json(HTTPStatus.BAD_REQUEST, {"error": message})
            return
        try:
            request = json.loads(self.rfile.read(int(length)))
            answer = self.server.answers.to(self.path.removeprefix("/api/"), request)
        except (InputError, ValueError, RecursionError) as error:
            self._send_json(HTTPStatus.BAD_REQUEST, {"error": str(error)})
        else:
            self._send_json(HTTPStatus.OK, answer)

    def log_message(self, format: str, *args: Any) -> None:
        """Requests are not logged."""

    def _is_our_own_page(self) -> bool:
        """Refuses any other: Host stops DNS rebinding, and Origin another site's request."""
        hosts = [f"{name}:{self.server.server_port}" for name in ("127.0.0.1", "localhost")]
        origins = [None, *(f"http://{host}" for host in hosts)]
        if self.headers["Host"] in hosts and self.headers["Origin"] in origins:
            return True
        self._send_json(HTTPStatus.FORBIDDEN, {"error": f"open {self.server.url}"})
        return False

    def _send_json(self, status: HTTPStatus, value: object) -> None:
        self._send(status, "application/json", json.dumps(value).encode())

    def _send(self, status: HTTPStatus, content_type: str, body: bytes) -> None:
        self.send_response(status)
        self.send_header("Content-Type", f"{content_type}; charset=utf-8")
        self.send_header("Content-Length", str(len(body)))
        self.send_header("Content-Security-Policy", _POLICY)
        self.send_header("X-Content-Type-Options", "nosniff")
        self.send_header("Cache-Control", "no-store")
        self.end_headers()
        self.wfile.write(body)
