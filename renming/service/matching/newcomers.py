"""The people of a file whom the catalogue cannot find, because they are not saved yet."""

import json
from itertools import repeat

from renming.indexer.fact_keys import fact_keys
from renming.indexer.identifiers import identifier_keys
from renming.indexer.names.keys import name_keys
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

    def add(self, number: int, record: Record, keys: Keys) -> None:
        """`keys` are those that `filed_under` gives the person."""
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


def filed_under(person: Profile) -> set[str]:
    keys = name_keys(person.names, list(person.names.forms())) | fact_keys(person.record)
    return keys.union(identifier_keys(person.record.get("identifiers", ())))
