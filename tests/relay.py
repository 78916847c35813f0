"""A TCP relay in front of the test node, to stand for what lies between an app and its cluster."""

import json
import select
import socket
import socketserver
import threading
from contextlib import contextmanager, suppress
from urllib.parse import urlsplit

from renming.engine import Node


class Relay(socketserver.ThreadingTCPServer):
    daemon_threads = True

    def __init__(self, url, tls):
        super().__init__(("127.0.0.1", 0), _Connection)
        self.upstream = ("127.0.0.1", urlsplit(url).port)
        self.tls = tls
        self.url = f"{'https' if tls else 'http'}://127.0.0.1:{self.server_address[1]}"
        self.requests = b""
        self.fault, self.when, self.times = None, b"", 0
        self.held, self.release = [], threading.Event()

    @contextmanager
    def failing(self, fault, when=b"", times=10**6):
        """A request that holds `when` is cut, stalled, or passed on to lose its answer.

        A number is answered as a gateway's status, and a dict as Elasticsearch's own answer.
        """
        self.fault, self.when, self.times = fault, when, times
        try:
            yield
        finally:
            self.fault = None

    @contextmanager
    def holding(self, when):
        """Requests that hold `when` go on only when the block ends. Yields a list of them."""
        self.held, self.release = [], threading.Event()
        try:
            with self.failing("hold", when):
                yield self.held
        finally:
            self.release.set()


class _Connection(socketserver.BaseRequestHandler):
    def handle(self):
        relay = self.server
        with suppress(OSError):
            near = relay.tls.wrap_socket(self.request, True) if relay.tls else self.request
            with near, socket.create_connection(relay.upstream) as far:
                while data := (side := select.select([near, far], [], [])[0][0]).recv(1 << 20):
                    if side is near:
                        relay.requests += data
                        if relay.fault == "hold" and relay.when in data:
                            relay.held.append(data)
                            relay.release.wait()
                        elif relay.fault and relay.times and relay.when in data:
                            relay.times -= 1
                            return self._fail(near, far, data)
                    (far if side is near else near).sendall(data)
        return None

    def _fail(self, near, far, request):
        if not isinstance(self.server.fault, str):
            near.sendall(_answer(self.server.fault))
            while near.recv(1 << 20):  # closing with the body unread would reset the connection
                pass
        if self.server.fault == "lose answer":
            far.sendall(request)
            far.recv(1)
        while self.server.fault == "stall" and near.recv(1 << 20):
            pass


def _answer(fault):
    is_status = isinstance(fault, int)
    body = "<h1>No</h1>" if is_status else json.dumps(fault)
    return (
        f"HTTP/1.1 {fault if is_status else 200} Status\r\nConnection: close\r\n"
        f"Content-Type: {'text/html' if is_status else 'application/json'}\r\n"
        f"X-Elastic-Product: Elasticsearch\r\nContent-Length: {len(body)}\r\n\r\n{body}"
    ).encode()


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


@contextmanager
def behind_a_relay(new_catalogue, settings, **variables):
    """Yields a relay to the private node, and a new catalogue that goes through it."""
    endpoint = Node(settings).endpoint()
    with (
        relaying(endpoint.url) as relay,
        new_catalogue(
            RENMING_ELASTICSEARCH_URL=relay.url,
            RENMING_ELASTICSEARCH_USERNAME=endpoint.username,
            RENMING_ELASTICSEARCH_PASSWORD=endpoint.password,
            **variables,
        ) as catalogue,
    ):
        yield relay, catalogue
