"""A limit on guessing passwords. It stops the guesser, and never the account's owner elsewhere."""

import hashlib
import ipaddress
import math
import time
from contextlib import suppress
from dataclasses import dataclass

from renming.message import Message
from renming.service.errors import RenmingError
from renming.service.staff.account import account_key
from renming.service.store.documents.index import Index, OvertakenError, Source

WINDOW_SECONDS = 15 * 60
MOST_PER_ACCOUNT = 5  # guesses from one address, or from one browser that has logged in before
MOST_PER_CLIENT = 30  # guesses at all accounts from one address, which a reading room may share
# After SIEGE guesses at one account from all addresses together, each address gets fewer.
SIEGE, MOST_UNDER_SIEGE = 20, 2

_ANY_ACCOUNT = "any"

_SWEPT_AT_ONCE = 20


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


class Attempts:
    """Counts that every process shares, and that lapse after a time."""

    def __init__(self, index: Index) -> None:
        self._index = index

    def take(self, name: str, against: str, most: int, seconds: float) -> float:
        """Counts an attempt and returns 0. If `most` are counted, returns the seconds to wait.

        `against` labels the count for `clear_all`.
        """
        wait = 0.0

        def counted(source: Source | None) -> Source:
            nonlocal wait
            now, wait = time.time(), 0.0
            if source is None or source["until"] <= now:
                return {"kind": "attempts", "against": against, "count": 1, "until": now + seconds}
            if source["count"] >= most:
                wait = source["until"] - now
                return source
            return source | {"count": source["count"] + 1}

        self._index.change(_id(name), counted)
        return wait

    def give_back(self, name: str) -> None:
        def lessened(source: Source | None) -> Source:
            if source is None or source["count"] <= 1:
                return _lapsed()
            return source | {"count": source["count"] - 1}

        self._index.change(_id(name), lessened)

    def clear(self, name: str) -> None:
        self._index.change(_id(name), lambda _: _lapsed())

    def clear_all(self, against: str) -> None:
        query = {"term": {"against": against}}
        self._index.change_all(query, lambda counts: [_lapsed() for _ in counts])

    def sweep(self) -> None:
        """Delete some lapsed counts, or guesses at unknown logins would pile up for ever."""
        query = {"range": {"until": {"lt": time.time()}}}
        found = self._index.search({"query": query, "size": _SWEPT_AT_ONCE, "_source": False})
        for id, stored in self._index.get_many(hit["_id"] for hit in found["hits"]["hits"]).items():
            if stored.source["until"] < time.time():
                with suppress(OvertakenError):
                    self._index.delete(id, stored.version, refresh=False)


def _lapsed() -> Source:
    return {"kind": "attempts", "count": 0, "until": 0}


def _id(name: str) -> str:
    return "attempts:" + hashlib.sha256(name.encode()).hexdigest()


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
