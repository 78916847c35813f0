"""One process's web server."""

import logging
import socket
from typing import Any

from flask import Flask
from waitress.adjustments import Adjustments
from waitress.channel import HTTPChannel
from waitress.server import TcpWSGIServer

from renming.config.settings import Settings
from renming.service.exchange.imports.uploads import LARGEST_UPLOAD
from renming.web import downloads

MOST_CONNECTIONS = 200  # under the 256 files that macOS lets a process open
_THREADS = 8
_LARGEST_HEADERS = 64 * 1024  # the address counts as a header
# An answer waits on disk for a slow reader, and so never holds a thread.
_LARGEST_UNSENT = 2**40


class _Channel(HTTPChannel):
    def writable(self) -> bool:
        """Not while a thread is sending: the loop would spin, and keep the GIL from it."""
        if not (super().writable() and self.outbuf_lock.acquire(blocking=False)):
            return False
        self.outbuf_lock.release()
        return True


class _Server(TcpWSGIServer):
    channel_class = _Channel
    active_channels: Any  # by descriptor, the newest last

    def handle_accept(self) -> None:
        """When it is full, the connection that has been quiet longest makes way."""
        super().handle_accept()
        if len(self.active_channels) > MOST_CONNECTIONS:
            *earlier, _ = self.active_channels.values()
            if idle := [each for each in earlier if not each.requests]:
                min(idle, key=lambda each: each.last_activity).handle_close()


def create_server(app: Flask, listener: socket.socket, settings: Settings) -> TcpWSGIServer:
    # Waitress would log a line for each request that waits for a thread, as many do when busy.
    logging.getLogger("waitress.queue").setLevel(logging.ERROR)
    adjustments = Adjustments(
        sockets=[listener],
        threads=_THREADS + downloads.PLACES,
        ident="renming",
        max_request_body_size=LARGEST_UPLOAD,
        max_request_header_size=_LARGEST_HEADERS,
        outbuf_high_watermark=_LARGEST_UNSENT,
        clear_untrusted_proxy_headers=not settings.proxies,
        connection_limit=2 * MOST_CONNECTIONS,
        asyncore_use_poll=True,
    )
    about = (listener.family, listener.type, listener.proto, listener.getsockname())
    return _Server(app, _sock=listener, adj=adjustments, sockinfo=about, bind_socket=False)
