"""Plain HTTP to the private node.

The client's own connection, urllib3, sends a request in two packets and reads the answer's headers
as an e-mail. That was a quarter of Python's part in a look-up. Any other cluster still gets it.
"""

import select
import socket
import time
from contextlib import suppress
from typing import Any

import elastic_transport
import httptools
from elastic_transport import ApiResponseMeta, BaseNode, HttpHeaders, NodeConfig
from elastic_transport._node import NodeApiResponse
from elastic_transport.client_utils import DEFAULT, resolve_default

_READ_BYTES = 64 * 1024


class LoopbackNode(BaseNode):
    _CLIENT_META_HTTP_CLIENT = ("ht", httptools.__version__)

    def __init__(self, config: NodeConfig) -> None:
        super().__init__(config)
        self._idle: list[socket.socket] = []
        self._is_closed = False
        self._standing = _lines({"host": f"{self.host}:{self.port}", **self.headers})

    def perform_request(
        self,
        method: str,
        target: str,
        body: bytes | None = None,
        headers: HttpHeaders | None = None,
        request_timeout: Any = DEFAULT,
    ) -> NodeApiResponse:
        began, body = time.monotonic(), body or b""
        head = (
            f"{method} {target} HTTP/1.1\r\n{self._standing}{_lines(headers or {})}"
            f"content-length: {len(body)}\r\n\r\n"
        )
        timeout = resolve_default(request_timeout, self.config.request_timeout)
        answer = _Answer(has_body=method != "HEAD")
        try:
            status = self._exchange(head.encode("latin-1") + body, answer, timeout)
        except TimeoutError as error:
            raise elastic_transport.ConnectionTimeout("Timed out", errors=(error,)) from error
        except (OSError, httptools.HttpParserError) as error:
            raise elastic_transport.ConnectionError(str(error), errors=(error,)) from error
        meta = ApiResponseMeta(status, "1.1", answer.headers, time.monotonic() - began, self.config)
        return NodeApiResponse(meta, b"".join(answer.parts))

    def close(self) -> None:
        self._is_closed = True
        with suppress(IndexError):
            while True:
                self._idle.pop().close()

    def _exchange(self, request: bytes, answer: "_Answer", timeout: float | None) -> int:
        connection, parser = self._connection(timeout), httptools.HttpResponseParser(answer)
        try:
            connection.settimeout(timeout)
            with suppress(BrokenPipeError, ConnectionResetError):  # it may have said why
                connection.sendall(request)
            while not answer.is_whole:
                if not (received := connection.recv(_READ_BYTES)):
                    raise ConnectionResetError("The node hung up before the end of its answer.")
                parser.feed_data(received)
        except BaseException:
            connection.close()
            raise
        if answer.headers.get("connection") == "close":
            connection.close()
        else:
            self._idle.append(connection)
        if self._is_closed:  # by another thread, meanwhile
            self.close()
        return parser.get_status_code()

    def _connection(self, timeout: float | None) -> socket.socket:
        with suppress(IndexError):
            while _has_hung_up(idle := self._idle.pop()):
                idle.close()
            return idle
        connection = socket.create_connection((self.host, self.port), timeout)
        connection.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
        return connection


class _Answer:
    """The parser calls these methods."""

    def __init__(self, *, has_body: bool) -> None:
        self.headers, self.parts, self.is_whole = HttpHeaders(), list[bytes](), False
        self.on_body = self.parts.append
        self._has_body = has_body

    def on_header(self, name: bytes, value: bytes) -> None:
        self.headers[name.decode("latin-1")] = value.decode("latin-1")

    def on_headers_complete(self) -> None:
        self.is_whole = not self._has_body

    def on_message_complete(self) -> None:
        self.is_whole = True


def _has_hung_up(idle: socket.socket) -> bool:
    watch = select.poll()
    watch.register(idle, select.POLLIN)
    return bool(watch.poll(0))


def _lines(headers: HttpHeaders | dict[str, str]) -> str:
    return "".join([f"{name}: {value}\r\n" for name, value in headers.items()])
