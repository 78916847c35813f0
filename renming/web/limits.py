"""How often one client may ask."""

import math
import threading
import time
from collections import OrderedDict

from flask import Flask, request
from werkzeug.exceptions import TooManyRequests
from werkzeug.middleware.proxy_fix import ProxyFix

from renming.config.settings import Settings
from renming.message import Message
from renming.service.staff.throttle import network_of
from renming.web.auth import identity

_MOST_CLIENTS = 50_000


class Allowance:
    """A token bucket for each client, which holds a minute's requests. Each process has its own."""

    def __init__(self, per_minute: int) -> None:
        self._size, self._rate = per_minute, per_minute / 60
        self._buckets: OrderedDict[str, tuple[float, float]] = OrderedDict()
        self._lock = threading.Lock()

    def take(self, client: str, now: float) -> float:
        """0 if the request may go ahead, else the seconds until one may."""
        with self._lock:
            left, then = self._buckets.pop(client, (self._size, now))
            left = min(self._size, left + (now - then) * self._rate)
            self._buckets[client] = (left - 1 if left >= 1 else left, now)
            if len(self._buckets) > _MOST_CLIENTS:
                self._buckets.popitem(last=False)
        return 0 if left >= 1 else (1 - left) / self._rate


def init_app(app: Flask, settings: Settings) -> None:
    """Call after `guard.init_app`, since the staff are not limited."""
    if hops := settings.proxies:
        app.wsgi_app = ProxyFix(app.wsgi_app, hops, hops, hops, x_prefix=hops)  # type: ignore[method-assign]
    allowance = Allowance(settings.requests_per_minute)

    def limit_rate() -> None:
        client = _client()
        is_limited = client and identity.role is None and request.endpoint != "static"
        if is_limited and (wait := allowance.take(client, time.monotonic())):
            limit = Message(
                "More than {count} requests a minute. Wait a moment, or log in.",
                count=settings.requests_per_minute,
            )
            raise TooManyRequests(limit, retry_after=math.ceil(wait))

    if settings.requests_per_minute:
        app.before_request(limit_rate)


def _client() -> str:
    """The client's key. Empty for loopback, which is the operator or an undeclared proxy."""
    client = network_of(request.remote_addr or "")
    return "" if request.remote_addr == "::1" or client.startswith("127.") else client
