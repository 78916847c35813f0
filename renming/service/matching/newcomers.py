"""The people of a file whom the catalogue cannot find, because they are not saved yet."""

import json
from collections import defaultdict
from collections.abc import Mapping
from typing import Any

from renming.record import Record
from renming.service.matching.fetching import Fetched, Shortlist
from renming.service.matching.keys import Keys, Sought
from renming.service.matching.profile import Profile
from renming.service.spool import scratch_database

_SLOTS = 2**22


class Newcomers:
    """An index of unsaved people, under the keys that the catalogue would give them.

    A dry run saves nobody, so these may be a whole file's people. Those who are `set_aside` wait in
    SQLite's nameless database, a temporary file that goes when the process does.
    """

    def __init__(self) -> None:
        self._records: dict[int, Record] = {}
        self._by_key = defaultdict[str, list[int]](list)
        self._aside = bytearray()  # their keys by hash, so that an unknown one needs no query
        self._scratch = scratch_database()
        self._scratch.executescript(
            "CREATE TABLE people (number INTEGER PRIMARY KEY, record);"
            "CREATE TABLE keys (key, number, PRIMARY KEY (key, number)) WITHOUT ROWID;"
        )

    def add(self, number: int, record: Record, search_fields: Mapping[str, Any]) -> None:
        self._records[number] = record
        for key in {*search_fields["keys"], *search_fields.get("identifiers", ())}:
            self._by_key[key].append(number)

    def hold_any(self, keys: Keys) -> bool:
        return bool(self._holders(keys))

    def added_to(self, found: Shortlist, sought: Sought) -> Shortlist:
        """The catalogue's shortlist with these people too. Their ids are their numbers, negated."""
        fetched = found.fetched + [Fetched(-n, self._get(n)) for n in sought.choose(self._holders)]
        counts = sought.count(self._holders) if fetched else {}
        return Shortlist(fetched, {name: found.bearers[name] + n for name, n in counts.items()})

    def set_aside(self) -> None:
        """Moves those who were added since the last call out of memory."""
        people = ((number, json.dumps(record)) for number, record in self._records.items())
        keys = ((key, number) for key, numbers in self._by_key.items() for number in numbers)
        self._scratch.executemany("INSERT INTO people VALUES (?, ?)", people)
        self._scratch.executemany("INSERT INTO keys VALUES (?, ?)", keys)
        for key in self._by_key:
            self._aside = self._aside or bytearray(_SLOTS)
            self._aside[hash(key) % _SLOTS] = True
        self.forget_the_latest()

    def forget_the_latest(self) -> None:
        """Drops those who have not been set aside."""
        self._records.clear()
        self._by_key.clear()

    def close(self) -> None:
        self._scratch.close()

    def _get(self, number: int) -> Profile:
        if number in self._records:
            return Profile(self._records[number])
        query = "SELECT record FROM people WHERE number = ?"
        return Profile(json.loads(self._scratch.execute(query, (number,)).fetchone()[0]))

    def _holders(self, keys: Keys) -> set[int]:
        found = set[int]().union(*filter(None, map(self._by_key.get, keys)))
        if not self._aside:
            return found
        query = "SELECT number FROM keys WHERE key = ?"
        for key in keys:
            if self._aside[hash(key) % _SLOTS]:
                found.update(number for (number,) in self._scratch.execute(query, (key,)))
        return found
