"""A limit on guessing passwords. It stops the guesser, and never the account's owner elsewhere."""

import ipaddress
import math
from dataclasses import dataclass

from renming.message import Message
from renming.service.errors import RenmingError
from renming.service.staff.account import account_key
from renming.service.staff.attempts import Attempts

WINDOW_SECONDS = 15 * 60
MOST_PER_ACCOUNT = 5  # guesses from one address, or from one browser that has logged in before
MOST_PER_CLIENT = 30  # guesses at all accounts from one address, which a reading room may share
# After SIEGE guesses at one account from all addresses together, each address gets fewer.
SIEGE, MOST_UNDER_SIEGE = 20, 2

_ANY_ACCOUNT = "any"


class TooManyAttemptsError(RenmingError):
    def __init__(self, wait: float) -> None:
        self.seconds = math.ceil(wait)
        super().__init__(
            Message(
                "Too many wrong passwords. Try again in {minutes} min.",
                minutes=math.ceil(wait / 60),
            )
        )


@dataclass(frozen=True)
class Attempt:
    own: str  # the count that a right password resets
    shared: tuple[str, ...] = ()  # counts that include other people's attempts


class Throttle:
    """An attempt counts as failed until it succeeds, so guesses sent at once gain nothing."""

    def __init__(self, attempts: Attempts) -> None:
        self._attempts = attempts

    def admit(self, login: str, client: str, browser: str | None) -> Attempt:
        """Counts an attempt, or raises TooManyAttemptsError.

        A browser that has logged in before has its own count, which no stranger can use up.
        """
        account, network = account_key(login), f"client {network_of(client)}"
        if browser and not self._take(browser, account, MOST_PER_ACCOUNT):
            return Attempt(browser)
        if wait := self._take(network, _ANY_ACCOUNT, MOST_PER_CLIENT):
            raise TooManyAttemptsError(wait)
        is_besieged = self._take(account, account, SIEGE) > 0
        attempt = Attempt(f"{account} {network}", (network,) if is_besieged else (network, account))
        most = MOST_UNDER_SIEGE if is_besieged else MOST_PER_ACCOUNT
        if wait := self._take(attempt.own, account, most):
            self._give_back(attempt)
            raise TooManyAttemptsError(wait)
        self._attempts.sweep()
        return attempt

    def succeeded(self, attempt: Attempt) -> None:
        self._attempts.clear(attempt.own)
        self._give_back(attempt)

    def unlock(self, login: str) -> None:
        self._attempts.clear_all(account_key(login))

    def unlock_addresses(self) -> None:
        self._attempts.clear_all(_ANY_ACCOUNT)

    def _take(self, name: str, against: str, most: int) -> float:
        return self._attempts.take(name, against, most, WINDOW_SECONDS)

    def _give_back(self, attempt: Attempt) -> None:
        for name in attempt.shared:
            self._attempts.give_back(name)


def network_of(client: str) -> str:
    """What counts as one client. An IPv6 client can use any address in its /64."""
    try:
        address = ipaddress.IPv6Address(client)
    except ValueError:
        return client
    return str(address.ipv4_mapped or ipaddress.IPv6Network((int(address), 64), False))
