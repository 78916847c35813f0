"""What kinds of thing the catalogue holds, so that pages offer only what can find something."""

import math
import time
from contextlib import suppress
from enum import StrEnum, auto

from renming.indexer.probes import Containing
from renming.service.errors import UnavailableError
from renming.service.records.person import UNKNOWN
from renming.service.records.rules import code_key
from renming.service.store import Store
from renming.service.store.documents.clauses import Query, all_of, any_of, matching, none_of
from renming.service.store.selections import LIVE


class Holding(StrEnum):
    DYNASTIES = auto()
    COUNTRIES = auto()
    GENDERS = auto()
    SOURCES = auto()
    NATIVE_PLACES = auto()
    PROVINCES = auto()
    BIRTHS = auto()
    DEATHS = auto()
    DEGREES = auto()
    DEGREE_YEARS = auto()
    POSTS = auto()
    TENURES = auto()
    WORKS = auto()
    BIOGRAPHIES = auto()
    IDENTIFIERS = auto()
    CITATIONS = auto()
    TIES = auto()
    ITEMS = auto()


def _having(field: str) -> Query:
    return {"exists": {"field": field}}


def _known(field: str) -> Query:
    """Any value but the unknown one. A field may hold both."""
    others = [{"range": {field: {side: UNKNOWN}}} for side in ("lt", "gt")]
    return any_of(others)


def _known_text(field: str) -> Query:
    return all_of([_having(field), none_of([matching(Containing(field, UNKNOWN))])])


def _in_an_entry(path: str, field: str) -> Query:
    return {"nested": {"path": path, "query": _having(f"{path}.{field}"), "ignore_unmapped": True}}


_OF_A_PERSON = {
    Holding.DYNASTIES: _known("dynasty"),
    Holding.COUNTRIES: _known("country"),
    Holding.GENDERS: _known("gender"),
    Holding.SOURCES: _known("source"),
    Holding.NATIVE_PLACES: any_of([_having("place"), _known_text("native_place_text")]),
    Holding.PROVINCES: _having("place"),
    Holding.BIRTHS: _having("birth_years"),
    Holding.DEATHS: _having("death_years"),
    Holding.DEGREES: _having("degree"),
    Holding.DEGREE_YEARS: _in_an_entry("degrees", "years"),
    Holding.POSTS: _having("position_text"),
    Holding.TENURES: _in_an_entry("tenures", "years"),
    Holding.WORKS: _having("work_text"),
    Holding.BIOGRAPHIES: _having("biography_text"),
    Holding.IDENTIFIERS: _having("identifiers"),
    Holding.CITATIONS: {"prefix": {"codes": code_key("bibliography", "")}},
}
_SIGNS: dict[Holding, Query] = {
    **{holding: all_of([LIVE, sign]) for holding, sign in _OF_A_PERSON.items()},
    Holding.TIES: _having("ends"),
    Holding.ITEMS: {"term": {"removed": False}},
}


class Holdings:
    def __init__(self, store: Store) -> None:
        self._store = store
        self._last = (-math.inf, frozenset(Holding))

    def recent(self) -> frozenset[Holding]:
        """As of a second ago at most, or of this site's last write.

        Never fails, since an error's page needs it too: while Elasticsearch is down, it gives what
        was last known, or else everything.
        """
        now, cluster, (read_at, held) = time.monotonic(), self._store.cluster, self._last
        if not (cluster.is_recent(read_at) or cluster.is_stalled):
            with suppress(UnavailableError):
                held = self._current()
            self._last = (now, held)
        return held

    def _current(self) -> frozenset[Holding]:
        """One request. Each of its searches stops at the first document that it finds."""
        store = self._store
        bodies = [{"query": sign, "size": 0, "terminate_after": 1} for sign in _SIGNS.values()]
        answers = store.people.index.search_all(bodies, store.ties.index, store.items.index)
        found = zip(_SIGNS, answers, strict=True)
        return frozenset(holding for holding, answer in found if answer["hits"]["total"]["value"])
