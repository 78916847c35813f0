"""The people of a file whom the catalogue cannot find, because they are not saved yet."""

import json
import sqlite3
from collections.abc import Iterator

from renming.service.matching.profile import Profile
from renming.service.records.person import Record

_MOST_PER_KEY = 10
_MOST_COUNTED = 1000
_SLOTS = 2**20


class Newcomers:
    """A dry run saves nobody, so these may be a whole file's people.

    SQLite's nameless database keeps a few megabytes in memory and the rest in a temporary file,
    which goes when the process does.
    """

    def __init__(self) -> None:
        self._used = bytearray(_SLOTS)  # by hash, so that an unknown key needs no query
        self._scratch = sqlite3.connect("", check_same_thread=False)
        self._scratch.executescript(
            "CREATE TABLE people (number INTEGER PRIMARY KEY, record);"
            "CREATE TABLE keys (key, number, PRIMARY KEY (key, number)) WITHOUT ROWID;"
        )

    def add(self, number: int, person: Profile) -> None:
        self._scratch.execute(
            "INSERT INTO people VALUES (?, ?)", (number, json.dumps(person.record))
        )
        keys = {*_meeting_keys(person), *(each.text for each in person.alternates), person.heading}
        self._scratch.executemany("INSERT INTO keys VALUES (?, ?)", ((key, number) for key in keys))
        for key in keys:
            self._used[hash(key) % _SLOTS] = True

    def resembling(self, person: Profile) -> list[tuple[int, Record]]:
        query = (
            "SELECT number, record FROM keys JOIN people USING (number) "
            "WHERE key = ? ORDER BY number LIMIT ?"
        )
        found: dict[int, str] = {}
        for key in set(_meeting_keys(person)):
            if self._used[hash(key) % _SLOTS]:
                found.update(self._scratch.execute(query, (key, _MOST_PER_KEY)))
        return [(number, json.loads(found[number])) for number in sorted(found)]

    def bearers(self, name: str) -> int:
        query = "SELECT count(*) FROM (SELECT 1 FROM keys WHERE key = ? LIMIT ?)"
        return int(self._scratch.execute(query, (name, _MOST_COUNTED)).fetchone()[0])

    def clear(self) -> None:
        self._scratch.executescript("DELETE FROM people; DELETE FROM keys;")
        self._used = bytearray(_SLOTS)

    def close(self) -> None:
        self._scratch.close()


def _meeting_keys(person: Profile) -> Iterator[str]:
    """Likely duplicates share one of these. The compound ones tell many namesakes apart."""
    yield person.fingerprint
    yield from (f"{s}:{value}" for s, values in person.identifiers.items() for value in values)
    yield person.loose
    yield from (each.full for each in person.alternates)
    years = [
        f"{sign}{span.first}"
        for sign, span in zip("*+", (person.birth, person.death), strict=True)
        if span
    ]
    for fact in (*years, *person.place.counties, *person.degrees):
        yield f"{person.loose} {fact}"
    alternates = [each.bare for each in person.alternates]
    yield from (f"{name} {year}" for name in alternates for year in years)
    # A name one character off needs an alternate name, or both years.
    if len(years) == 2:
        yield f"{person.heading[0]} {' '.join(years)}"
        yield f"{person.heading[1:]} {' '.join(years)}"
    yield from (f"{person.heading[1:]} {name}" for name in alternates)
    yield from (f"{person.heading} {name}" for name in alternates)
