"""One process's web server."""

import logging
import socket
import sys
import threading
from contextlib import suppress
from typing import Any
from wsgiref.types import WSGIApplication

from waitress import wasyncore
from waitress.adjustments import Adjustments
from waitress.server import TcpWSGIServer
from waitress.task import ThreadedTaskDispatcher

from renming.config.settings import Settings
from renming.service.exchange.imports.uploads import LARGEST_UPLOAD
from renming.serving.connection import ClientConnection
from renming.web import downloads, turns

MOST_CONNECTIONS = 200  # under the 256 files that macOS lets a process open
LONGEST_STALL_SECONDS = 60  # in which a client takes nothing of its answer
MOST_UNSENT = 256 * 2**20  # of all the answers that wait for their readers
_THREADS = 8
_LARGEST_HEADERS = 64 * 1024  # the address counts as a header
_FURTHEST_AHEAD = 2**20  # of its reader, that a download is made
_MOST_UNSENT_IN_THE_SYSTEM = 256 * 1024


class _Threads(ThreadedTaskDispatcher):
    """Starts a thread only when all are busy. Taking turns among many, each would run cold."""

    def __init__(self, most: int) -> None:
        super().__init__()
        self._most, self._growing = most, threading.Lock()

    def add_task(self, task: Any) -> None:
        super().add_task(task)
        with self._growing:
            count = len(self.threads)
            if len(self.queue) > count - self.active_count and count < self._most:
                self.set_thread_count(count + 1)


class SiteServer(TcpWSGIServer):
    channel_class = ClientConnection
    # By descriptor, the newest last.
    active_channels: dict[int, ClientConnection]  # type: ignore[assignment]
    trigger: Any
    _map: Any  # every socket that the loop watches

    def take_turn(self, seconds: float) -> None:
        """One round of what `run` does for ever. It waits that long for something to do."""
        wasyncore.loop(seconds, self.adj.asyncore_use_poll, self._map, count=1)

    def handle_accept(self) -> None:
        """When it is full, the connection that has been quiet longest makes way."""
        super().handle_accept()
        if len(self.active_channels) > MOST_CONNECTIONS:
            *earlier, _ = self.active_channels.values()
            if idle := [each for each in earlier if each.is_idle]:
                min(idle, key=lambda each: each.last_activity).handle_close()

    def set_socket_options(self, conn: socket.socket) -> None:
        """The system would take megabytes at a time, and a slow reader would seem to stall."""
        super().set_socket_options(conn)
        with suppress(AttributeError, OSError):  # not every system has the option
            option = socket.TCP_NOTSENT_LOWAT
            conn.setsockopt(socket.IPPROTO_TCP, option, _MOST_UNSENT_IN_THE_SYSTEM)

    def maintenance(self, now: float) -> None:
        """Drops clients who have stalled, and those with the most to read while too much waits.

        Waitress's own timeout closes a socket only once it can be written to, which theirs cannot.
        """
        super().maintenance(now)  # type: ignore[arg-type]
        unread = [each for each in self.active_channels.values() if each.unsent]
        kept = 0
        for each in sorted(unread, key=lambda each: each.unsent):
            if now - each.last_activity > LONGEST_STALL_SECONDS or kept > MOST_UNSENT:
                # Not at once: the loop is half-way through listing the sockets to watch.
                self.trigger.pull_trigger(each.handle_close)
            else:
                kept += each.unsent


def create_server(app: WSGIApplication, listener: socket.socket, settings: Settings) -> SiteServer:
    # Waitress would log a line for each request that waits for a thread, as many do when busy.
    logging.getLogger("waitress.queue").setLevel(logging.ERROR)
    adjustments = Adjustments(
        sockets=[listener],
        ident="renming",
        max_request_body_size=LARGEST_UPLOAD,
        max_request_header_size=_LARGEST_HEADERS,
        outbuf_high_watermark=_FURTHEST_AHEAD,
        outbuf_overflow=sys.maxsize,  # no answer goes to disk, so none fills it or needs it
        cleanup_interval=1,
        clear_untrusted_proxy_headers=not settings.proxies,
        connection_limit=2 * MOST_CONNECTIONS,
        asyncore_use_poll=True,
    )
    about = (listener.family, listener.type, listener.proto, listener.getsockname())
    threads = _Threads(_THREADS + downloads.PLACES + turns.PLACES)
    return SiteServer(
        app, _sock=listener, dispatcher=threads, adj=adjustments, sockinfo=about, bind_socket=False
    )
