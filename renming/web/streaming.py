"""Turns what writes a file into the body of a response, a piece at a time."""

import io
import threading
from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, suppress
from contextvars import copy_context
from queue import Empty, Full, Queue
from typing import IO, Any, cast

PIECE = 32 * 1024
# The connection is dropped too, but over HTTP/1.0 that looks like the end of the file.
CUT_OFF = b'\n"renming: THIS FILE IS INCOMPLETE. The download failed here; ask for it again.\n'
_LONGEST_PAUSE_SECONDS = 120  # of the reader's

_Item = tuple[bytes, bool] | Exception  # a piece and whether it is the last


class Stream:
    """`write` runs in a thread, in this request's context.

    What it raises before its first piece is raised here, while the status can still say so.
    """

    def __init__(
        self,
        write: Callable[[IO[bytes]], object],
        between_pieces: Callable[[], AbstractContextManager[None]],
    ) -> None:
        self._items, self._is_closed = Queue[_Item](maxsize=1), False
        self._between_pieces = between_pieces
        threading.Thread(target=copy_context().run, args=(self._run, write), daemon=True).start()
        self.first, self.is_whole = self._next()

    def __iter__(self) -> Iterator[bytes]:
        piece, is_last = self.first, self.is_whole
        yield piece
        while not is_last:
            try:
                piece, is_last = self._next()
            except Exception:
                yield CUT_OFF
                raise
            yield piece

    def close(self) -> None:
        """The reader has gone, or has it all."""
        self._is_closed = True
        with suppress(Empty):
            self._items.get_nowait()

    def _next(self) -> tuple[bytes, bool]:
        if isinstance(item := self._items.get(), Exception):
            raise item
        return item

    def _run(self, write: Callable[[IO[bytes]], object]) -> None:
        file = _Pieces(self._hand_over)
        try:
            write(cast(IO[bytes], file))
            last: _Item = (bytes(file.unsent), True)
        except Exception as error:
            last = error
        with self._items.mutex:
            self._items.maxsize = 0  # the last one waits for nobody
        self._items.put(last)

    def _hand_over(self, piece: bytes) -> None:
        with self._between_pieces():
            try:
                if not self._is_closed:
                    self._items.put((piece, False), timeout=_LONGEST_PAUSE_SECONDS)
            except Full:
                self._is_closed = True
            if self._is_closed:
                raise BrokenPipeError("Nobody is reading the download.")


class _Pieces(io.RawIOBase):
    def __init__(self, hand_over: Callable[[bytes], None]) -> None:
        self.unsent, self._hand_over = bytearray(), hand_over

    def writable(self) -> bool:
        return True

    def write(self, data: Any) -> int:
        self.unsent += data
        if len(self.unsent) >= PIECE:
            piece, self.unsent = bytes(self.unsent), bytearray()
            self._hand_over(piece)
        return len(data)
