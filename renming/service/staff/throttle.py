"""A limit on guessing passwords."""

import ipaddress
import math

from renming.message import Message
from renming.service.errors import RenmingError
from renming.service.staff.account import account_key
from renming.service.store.attempts import Attempts

WINDOW_SECONDS = 15 * 60
MOST_PER_ACCOUNT = 5
MOST_PER_CLIENT = 30  # a reading room may share one address


class TooManyAttemptsError(RenmingError):
    def __init__(self, wait: float) -> None:
        self.seconds = math.ceil(wait)
        super().__init__(
            Message(
                "Too many wrong passwords. Try again in {minutes} min.",
                minutes=math.ceil(wait / 60),
            )
        )


class Throttle:
    """An attempt counts as failed until it succeeds, so guesses sent at once gain nothing."""

    def __init__(self, attempts: Attempts) -> None:
        self._attempts = attempts

    def admit(self, login: str, client: str) -> None:
        if wait := self._attempts.take(_network(client), MOST_PER_CLIENT, WINDOW_SECONDS):
            raise TooManyAttemptsError(wait)
        if wait := self._attempts.take(account_key(login), MOST_PER_ACCOUNT, WINDOW_SECONDS):
            self._attempts.give_back(_network(client))
            raise TooManyAttemptsError(wait)
        self._attempts.sweep()

    def succeeded(self, login: str, client: str) -> None:
        self.unlock(login)
        self._attempts.give_back(_network(client))

    def unlock(self, login: str) -> None:
        self._attempts.clear(account_key(login))


def _network(client: str) -> str:
    """One IPv6 client has a whole /64 to choose addresses from."""
    try:
        address = ipaddress.IPv6Address(client)
    except ValueError:
        return f"client {client}"
    return f"client {address.ipv4_mapped or ipaddress.IPv6Network((int(address), 64), False)}"
