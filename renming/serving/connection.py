"""One client's connection, and what a client who does not read may hold.

This builds on parts of waitress that it does not publish, so pyproject.toml pins its release.
"""

import socket
import struct
import time
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager, suppress
from typing import Any

from waitress.channel import HTTPChannel
from waitress.task import WSGITask

from renming.web.turns import AFTER_SENDING

_RESET_ON_CLOSE = struct.pack("ii", 1, 0)  # linger, for no time


class _Answer(WSGITask):
    channel: "ClientConnection"

    def get_environment(self) -> Any:
        return super().get_environment() | {AFTER_SENDING: self.channel.after_sending}

    def write(self, data: bytes) -> None:
        """Sends the headers with the first piece of the body. Each sending wakes the client."""
        if self.wrote_header:
            return super().write(data)
        with self.channel.writing_as_one():
            return super().write(data)

    def service(self) -> None:
        self.channel.is_answering = True
        try:
            super().service()
        finally:
            self.channel.is_answering = False


class ClientConnection(HTTPChannel):
    """Holds one answer at most: a request sent early waits until the last answer has gone."""

    task_class = _Answer
    is_answering = False
    _is_held_back = False
    _pieces: list[bytes] | None = None

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        self._after_sending = ExitStack()
        super().__init__(*args, **kwargs)

    @property
    def unsent(self) -> int:
        """The bytes that wait for the client to take them."""
        return self.total_outbufs_len

    @property
    def is_idle(self) -> bool:
        """Whether no thread is at work for it, or about to be."""
        return self._is_held_back or not self.requests

    def after_sending(self, callback: Callable[[], object]) -> None:
        """Calls back when the present answer has all been sent, or the connection has closed."""
        with self.outbuf_lock:
            self._after_sending.callback(callback)
            self._move_on()

    def service(self) -> None:
        with self.outbuf_lock:
            if self.unsent:
                self._is_held_back = True
                return
            self._after_sending.close()
        super().service()
        self._move_on()

    @contextmanager
    def writing_as_one(self) -> Iterator[None]:
        self._pieces = pieces = list[bytes]()
        try:
            yield
        finally:
            self._pieces = None
            self.write_soon(b"".join(pieces))

    def write_soon(self, data: Any) -> int:
        if self._pieces is not None:
            self._pieces.append(data)
            return len(data)
        if not self.unsent:
            self.last_activity = time.time()  # until now it was the client who waited
        return super().write_soon(data)

    def writable(self) -> bool:
        """Not while a thread is sending: the loop would spin, and keep the GIL from it."""
        if not (super().writable() and self.outbuf_lock.acquire(blocking=False)):
            return False
        self.outbuf_lock.release()
        return True

    def handle_write(self) -> None:
        super().handle_write()
        self._move_on()

    def handle_close(self) -> None:
        # Over HTTP/1.0, an orderly close would pass for the end of the answer.
        if self.unsent and self.socket:
            with suppress(OSError):
                self.socket.setsockopt(socket.SOL_SOCKET, socket.SO_LINGER, _RESET_ON_CLOSE)
        super().handle_close()
        self._move_on()

    def _flush_outbufs_below_high_watermark(self) -> None:
        """Waits for the reader between an answer's pieces, but not between two answers.

        Only downloads come in pieces, and the server has a spare thread for each.
        """
        if self.is_answering:
            super()._flush_outbufs_below_high_watermark()  # type: ignore[misc]

    def _move_on(self) -> None:
        """Does what was waiting for the answer to be sent, if it now has been."""
        with self.outbuf_lock:
            if self.unsent:
                return
            if self.is_idle or not self.connected:
                self._after_sending.close()
            if self._is_held_back:
                self._is_held_back = False
                self.server.add_task(self)  # type: ignore[arg-type]
