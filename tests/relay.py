"""A TCP relay in front of the test node, to stand for what lies between an app and its cluster."""

import select
import socket
import socketserver
import threading
from contextlib import contextmanager, suppress
from urllib.parse import urlsplit


class Relay(socketserver.ThreadingTCPServer):
    daemon_threads = True

    def __init__(self, url, tls):
        super().__init__(("127.0.0.1", 0), _Connection)
        self.upstream = ("127.0.0.1", urlsplit(url).port)
        self.tls = tls
        self.url = f"{'https' if tls else 'http'}://127.0.0.1:{self.server_address[1]}"
        self.requests = b""


class _Connection(socketserver.BaseRequestHandler):
    def handle(self):
        relay = self.server
        with suppress(OSError):
            near = relay.tls.wrap_socket(self.request, True) if relay.tls else self.request
            with near, socket.create_connection(relay.upstream) as far:
                while data := (side := select.select([near, far], [], [])[0][0]).recv(1 << 20):
                    if side is near:
                        relay.requests += data
                    (far if side is near else near).sendall(data)


@contextmanager
def relaying(url, tls=None):
    with Relay(url, tls) as relay:
        thread = threading.Thread(target=relay.serve_forever, kwargs={"poll_interval": 0.02})
        thread.start()
        try:
            yield relay
        finally:
            relay.shutdown()
            thread.join()
