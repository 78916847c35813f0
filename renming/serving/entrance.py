"""Who answers on the port: nobody at first, a page of progress if the start is long, then the site.

A script may wait for the port and then ask at once, so an ordinary start keeps the port shut until
the site is ready. One server gives both the page and the site, so no connection changes hands.
"""

import socket
import time
from collections.abc import Iterable
from functools import cached_property
from multiprocessing.connection import Connection
from pathlib import Path
from typing import NamedTuple
from wsgiref.types import StartResponse, WSGIApplication, WSGIEnvironment

from renming.config.settings import Settings
from renming.serving.server import SiteServer, create_server
from renming.web.starting import Step, create_starting_app

LONGEST_ORDINARY_START_SECONDS = 60.0  # the private node's is part of it
_HOLD_SECONDS = 3.0  # in which a small upgrade is over, and those who waited get the site
_TURN_SECONDS = 0.05


class Opening(NamedTuple):
    """Word that the catalogue is ready."""

    folder: Path | None  # for the limits that hold across the workers


class Entrance:
    def __init__(self, listener: socket.socket, settings: Settings) -> None:
        self._listener, self._settings = listener, settings
        self._step = Step()
        self._site: WSGIApplication | None = None

    def wait_for_opening(self, news: Connection) -> Opening:
        """Follows the steps in the `news`, and shows them to readers once the start is long."""
        long_at = time.monotonic() + LONGEST_ORDINARY_START_SECONDS
        while True:
            if not news.poll(max(long_at - time.monotonic(), 0)):
                self._server.take_turn(_TURN_SECONDS)
                continue
            heard: Step | Opening = news.recv()
            if isinstance(heard, Opening):
                return heard
            if heard.is_upgrade and not self._step.is_upgrade:
                self._listener.listen()
                long_at = min(long_at, time.monotonic() + _HOLD_SECONDS)
            self._step = heard

    def open(self, site: WSGIApplication) -> SiteServer:
        """The server, which from now on answers with the `site`."""
        self._site = site
        return self._server

    @cached_property
    def _server(self) -> SiteServer:
        """Making it opens the port."""
        return create_server(self._answer, self._listener, self._settings)

    @cached_property
    def _starting_app(self) -> WSGIApplication:
        return create_starting_app(lambda: self._step)

    def _answer(self, request: WSGIEnvironment, respond: StartResponse) -> Iterable[bytes]:
        return (self._site or self._starting_app)(request, respond)
