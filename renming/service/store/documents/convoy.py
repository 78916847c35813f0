"""Sends the look-ups that come at one time in one request.

A request costs this process, and the engine, about as much as a look-up's own work. So while one is
under way, those that arrive gather for the next. A look-up that comes alone goes at once.
"""

import threading
from collections.abc import Callable
from concurrent.futures import Future
from contextlib import suppress
from itertools import zip_longest

from renming.service.errors import UnavailableError
from renming.service.store.connection.cluster import Source

LONGEST_WAIT_SECONDS = 0.03  # for the request before, which may be a slow one

_Passenger = tuple[Source, Future[Source | None]]
_SearchAll = Callable[[list[Source]], list[Source]]


class Convoy:
    def __init__(self) -> None:
        self._gathering: list[_Passenger] = []
        self._joining, self._road = threading.Lock(), threading.Lock()

    def search(
        self, body: Source, alone: Callable[[Source], Source], together: _SearchAll
    ) -> Source:
        """If a shared request fails, each is asked again alone, so that none fails another."""
        answer = Future[Source | None]()
        with self._joining:
            group = self._gathering
            group.append((body, answer))
        if group[0][1] is answer:
            has_road = self._road.acquire(timeout=LONGEST_WAIT_SECONDS)
            with self._joining:
                self._gathering = []
            try:
                if not group[1:]:
                    return alone(body)
                _send(group, together)
            finally:
                if has_road:
                    self._road.release()
        return answer.result() or alone(body)


def _send(group: list[_Passenger], together: _SearchAll) -> None:
    """Nobody is left waiting, whatever is raised."""
    answers: list[Source] = []
    try:
        with suppress(UnavailableError):
            answers = together([body for body, _ in group])
    finally:
        for (_, answer), found in zip_longest(group, answers):
            answer.set_result(found)
