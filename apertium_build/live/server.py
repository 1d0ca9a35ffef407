"""The page's web server. It answers this machine's own browser, and no other site in it."""

from __future__ import annotations

import errno
import json
import os
import re
import socketserver
import sys
from http import HTTPStatus
from http.server import BaseHTTPRequestHandler
from pathlib import Path
from typing import Any

from apertium_build.live.answers import Answers
from apertium_build.live.questions import BadRequest
from apertium_build.report import THEME
from apertium_build.support.errors import BuildError

USUAL_PORT = 2737
_ADDRESS = "127.0.0.1"
# Any port, so that the page works through `ssh -L`. A foreign name that leads here is refused.
_OWN_HOST = re.compile(r"(localhost|127\.0\.0\.1|\[::1\])(:\d{1,5})?", re.IGNORECASE)
_MOST_BYTES = 2**20
_PAGE = Path(__file__).parent / "page"
_TYPES = {".html": "text/html", ".css": "text/css", ".js": "text/javascript"}
_HEADERS = {
    "Content-Security-Policy": "default-src 'none'; script-src 'self'; style-src 'self'; "
    "connect-src 'self'; img-src data:; base-uri 'none'; form-action 'none'; "
    "frame-ancestors 'none'",
    "X-Content-Type-Options": "nosniff",
    "Cross-Origin-Resource-Policy": "same-origin",
    "Cache-Control": "no-store",
}


class Server(socketserver.ThreadingTCPServer):
    allow_reuse_address = daemon_threads = True
    request_queue_size = 32

    def __init__(self, answers: Answers, port: int) -> None:
        super().__init__((_ADDRESS, port), _Handler)
        self.answers = answers
        self.files = {f"/{path.name}": path for path in (*_PAGE.iterdir(), THEME)}
        self.files["/"] = _PAGE / "index.html"

    @classmethod
    def listening(cls, answers: Answers, port: int | None) -> Server:
        """With no `port`, on the usual one or else on any that is free."""
        try:
            return cls(answers, USUAL_PORT if port is None else port)
        except OSError as error:
            if port is None and error.errno == errno.EADDRINUSE:
                return cls(answers, 0)
            message = f"port {port} cannot be used: {(error.strerror or str(error)).lower()}"
            raise BuildError(message, "give another --port, or --port=0 for any free one") from None

    @property
    def url(self) -> str:
        return f"http://{_ADDRESS}:{self.server_address[1]}/"

    def handle_error(self, request: Any, client_address: Any) -> None:
        if not isinstance(sys.exc_info()[1], ConnectionError):  # The tab was closed.
            super().handle_error(request, client_address)


class _Handler(BaseHTTPRequestHandler):
    server: Server
    protocol_version = "HTTP/1.1"
    disable_nagle_algorithm = True
    timeout = 120

    def do_GET(self) -> None:
        if not self._is_own():
            self._refuse(HTTPStatus.FORBIDDEN, f"open the page as {self.server.url}")
        elif path := self.server.files.get(self.path.partition("?")[0]):
            self._send(HTTPStatus.OK, _TYPES[path.suffix], path.read_bytes())
        else:
            self._refuse(HTTPStatus.NOT_FOUND, "there is no such page")

    def do_POST(self) -> None:
        length = self.headers.get("Content-Length", "")
        if not self._is_own():
            self._refuse(HTTPStatus.FORBIDDEN, "only the page itself may ask this")
        # Another site's form can post text, but JSON needs a permission that we never give.
        elif self.headers.get_content_type() != "application/json":
            self._refuse(HTTPStatus.UNSUPPORTED_MEDIA_TYPE, "send application/json")
        elif not re.fullmatch(r"[0-9]{1,9}", length) or int(length) > _MOST_BYTES:
            self._refuse(HTTPStatus.REQUEST_ENTITY_TOO_LARGE, "send at most 1 MiB, with its length")
        else:
            self._answer(self.rfile.read(int(length)))

    def log_message(self, format: str, *args: Any) -> None:
        """The terminal is for the build's news."""

    def _is_own(self) -> bool:
        hosts, origins = self.headers.get_all("Host", []), self.headers.get_all("Origin", [])
        if len(hosts) != 1 or not _OWN_HOST.fullmatch(hosts[0]):
            return False
        return all(origin.lower() == f"http://{hosts[0].lower()}" for origin in origins)

    def _answer(self, body: bytes) -> None:
        try:
            question = json.loads(body)
        except (ValueError, RecursionError):
            question = None
        try:
            self._send_json(HTTPStatus.OK, self.server.answers.to(self.path, question))
        except BadRequest as error:
            self._refuse(HTTPStatus.BAD_REQUEST, str(error))
        except BuildError as error:
            self._send_json(HTTPStatus.OK, {"error": str(error)})
        except ConnectionError:
            raise
        except OSError as error:
            self._send_json(HTTPStatus.OK, {"error": str(BuildError.from_os(error))})
        except Exception:
            reason = "apertium-build went wrong here; please report what its terminal shows"
            self._refuse(HTTPStatus.INTERNAL_SERVER_ERROR, reason)
            raise

    def _refuse(self, status: HTTPStatus, reason: str) -> None:
        self.close_connection = True  # Its body may be unread, and must not pass for a request.
        self._send_json(status, {"error": reason})

    def _send_json(self, status: HTTPStatus, answer: object) -> None:
        self._send(status, "application/json", json.dumps(answer, default=os.fspath).encode())

    def _send(self, status: HTTPStatus, kind: str, body: bytes) -> None:
        self.send_response(status)
        headers = {"Content-Type": f"{kind}; charset=utf-8", "Content-Length": str(len(body))}
        closing = {"Connection": "close"} if self.close_connection else {}
        for name, value in (headers | closing | _HEADERS).items():
            self.send_header(name, value)
        self.end_headers()
        self.wfile.write(body)
