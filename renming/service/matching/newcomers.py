"""The people of a file whom the catalogue cannot find, because they are not saved yet."""

import json
from collections.abc import Mapping
from itertools import repeat
from typing import Any

from renming.record import Record
from renming.service.matching.fetching import Fetched, Shortlist
from renming.service.matching.keys import Keys, Sought
from renming.service.matching.profile import Profile
from renming.service.spool import scratch_database

_SLOTS = 2**22


class Newcomers:
    """An index of unsaved people, under the keys that the catalogue would give them.

    A dry run saves nobody, so these may be a whole file's people. SQLite's nameless database keeps
    a few megabytes in memory and the rest in a temporary file, which goes when the process does.
    """

    def __init__(self) -> None:
        self._used = bytearray(_SLOTS)  # by hash, so that an unknown key needs no query
        self._scratch = scratch_database()
        self._scratch.executescript(
            "CREATE TABLE people (number INTEGER PRIMARY KEY, record);"
            "CREATE TABLE keys (key, number, PRIMARY KEY (key, number)) WITHOUT ROWID;"
        )

    def add(self, number: int, record: Record, search_fields: Mapping[str, Any]) -> None:
        keys = {*search_fields["keys"], *search_fields.get("identifiers", ())}
        self._scratch.execute("INSERT INTO people VALUES (?, ?)", (number, json.dumps(record)))
        self._scratch.executemany("INSERT INTO keys VALUES (?, ?)", zip(keys, repeat(number)))
        for key in keys:
            self._used[hash(key) % _SLOTS] = True

    def hold_any(self, keys: Keys) -> bool:
        return bool(self._holders(keys))

    def added_to(self, found: Shortlist, sought: Sought) -> Shortlist:
        """The catalogue's shortlist with these people too. Their ids are their numbers, negated."""
        fetched = found.fetched + [Fetched(-n, self._get(n)) for n in sought.choose(self._holders)]
        counts = sought.count(self._holders) if fetched else {}
        return Shortlist(fetched, {name: found.bearers[name] + n for name, n in counts.items()})

    def clear(self) -> None:
        self._scratch.executescript("DELETE FROM people; DELETE FROM keys;")
        self._used = bytearray(_SLOTS)

    def close(self) -> None:
        self._scratch.close()

    def _get(self, number: int) -> Profile:
        query = "SELECT record FROM people WHERE number = ?"
        return Profile(json.loads(self._scratch.execute(query, (number,)).fetchone()[0]))

    def _holders(self, keys: Keys) -> set[int]:
        query = "SELECT number FROM keys WHERE key = ?"
        used = (key for key in keys if self._used[hash(key) % _SLOTS])
        return {number for key in used for (number,) in self._scratch.execute(query, (key,))}
