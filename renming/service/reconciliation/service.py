"""Matching other systems' names to the catalogue, in the terms of the Reconciliation API 0.2."""

import re
from collections.abc import Iterable
from dataclasses import replace
from typing import Any

from renming.indexer.edtf import years_as_counted
from renming.indexer.names.lookup import look_up, true_matches
from renming.record import EVENTS, Record
from renming.service.codes.tables import CodeTables
from renming.service.matching import unseen
from renming.service.matching.fetching import MOST_NAMESAKES, Fetched, Shortlist, fetch
from renming.service.matching.keys import Sought
from renming.service.matching.profile import Profile
from renming.service.people import Records
from renming.service.reconciliation.clues import Clues, read_clues
from renming.service.reconciliation.deciding import MATCH_SCORE, RankedCandidate, ranked
from renming.service.reconciliation.requests import Query, read_extension, read_queries
from renming.service.records.person import UNKNOWN, Person, public_part
from renming.service.search.interpreter import Interpreter
from renming.service.search.parts import Reading
from renming.service.store import Store
from renming.service.store.codes import Codes

PERSON = {"id": "person", "name": "Person 人物"}
_SERIAL = re.compile("[1-9][0-9]{0,15}")
_LEAST_WEIGHED = 10


class Reconciliation:
    def __init__(
        self, store: Store, codes: Codes, records: Records, in_republic_years: bool = False
    ) -> None:
        self._in_republic_years = in_republic_years
        self._index = store.people.index
        self._codes, self._interpreter = codes, Interpreter(self._index)
        self._records = records

    def reconcile(self, batch: Any, identifier_space: str = "") -> dict[str, Any]:
        """The candidates of each query: a name, or an id, which may follow `identifier_space`."""
        queries, tables = read_queries(batch), self._codes.recent()
        people = self.identified((each.name for each in queries.values()), identifier_space)
        named = {key: each for key, each in queries.items() if each.name not in people}
        results = self._by_name(named, tables)
        for key in queries.keys() - named.keys():
            results[key] = [_by_id(queries[key], people[queries[key].name], tables)]
        return {key: {"result": results[key]} for key in queries}

    def identified(self, texts: Iterable[str], identifier_space: str = "") -> dict[str, Person]:
        """Whom each text means that is an id: after a merge the survivor, and nobody deleted."""
        bare = {text: text.strip().removeprefix(identifier_space) for text in texts}
        ids = {text: int(id) for text, id in bare.items() if _SERIAL.fullmatch(id)}
        people = self._records.survivors(set(ids.values()))
        return {text: people[id] for text, id in ids.items() if id in people and people[id].is_live}

    def extend(self, extension: Any) -> dict[str, Any]:
        """The properties of each id: its survivor's if merged, and none if deleted or unknown."""
        ids, properties = read_extension(extension)
        records = {id: public_part(each.record) for id, each in self.identified(ids).items()}
        return {
            "meta": [each.as_json() | {"id": key} for key, each in properties.items()],
            "rows": {
                id: {key: each.cells(records.get(id, {})) for key, each in properties.items()}
                for id in ids
            },
        }

    def _by_name(
        self, queries: dict[str, Query], tables: CodeTables
    ) -> dict[str, list[dict[str, Any]]]:
        readings = self._interpreter.understood([each.name for each in queries.values()], tables)
        clues = {
            key: read_clues(query, reading, tables, self._in_republic_years)
            for (key, query), reading in zip(queries.items(), readings, strict=True)
        }

        def fetched(keys: list[str], *, widely: bool) -> dict[str, Shortlist]:
            wanted = [_sought(queries[key], clues[key], widely, tables) for key in keys]
            return dict(zip(keys, fetch(self._index, wanted, tables), strict=True))

        found = fetched(list(queries), widely=False)
        nameless = [key for key in queries if not any(e.is_true_match for e in found[key].fetched)]
        found |= fetched(nameless, widely=True)
        return {
            key: list(map(_result, ranked(clues[key], found[key], tables)[: query.limit]))
            for key, query in queries.items()
        }


def _by_id(query: Query, person: Person, tables: CodeTables) -> dict[str, Any]:
    """The result for an id, which is a match unless a property says that it is someone else's."""
    clues = read_clues(query._replace(name=person.record["name"]), Reading(), tables)
    fetched = Fetched(person.id, Profile(person.record), is_called_so=True)
    (candidate,) = ranked(clues, Shortlist([fetched], bearers={}), tables)
    is_doubted = unseen.differs(candidate.comparison) or clues.unreadable
    return _result(replace(candidate, is_match=not is_doubted))


def _sought(query: Query, clues: Clues, widely: bool, tables: CodeTables) -> Sought:
    """What to fetch for a query. With a name alone, a second bearer shows that none is sure."""
    name, table = clues.person.name, tables.conventional
    if not clues.topics:
        lookup = (look_up if widely else true_matches)(name, widely=widely, table=table)
        return Sought(clues.person, lookup=lookup, most=max(query.limit, 2))
    lookup, most = look_up(name, widely=widely, table=table), max(query.limit, _LEAST_WEIGHED)
    return Sought(clues.person, lookup=lookup, most=most, most_bearers=MOST_NAMESAKES)


def entity(id: int, record: Record) -> dict[str, Any]:
    """A person, with a line that tells namesakes apart: 清 · 1811–1872 · 湖南湘鄉 · 字 伯涵."""
    born, died = (record.get(event, {}).get("western", "") for event in EVENTS)
    zi = [each["name"] for each in record.get("alternate_names", ()) if each.get("type") == "字"]
    parts = (
        record.get("dynasty"),
        (born or died) and f"{_year_in(born)}–{_year_in(died)}",
        record.get("native_place", {}).get("original"),
        zi and f"字 {zi[0]}",
    )
    description = " · ".join(part for part in parts if part and part != UNKNOWN)
    return {"id": str(id), "name": record["name"], "description": description}


def _year_in(date: str) -> str:
    return years_as_counted(re.sub(r"(?<=[0-9X]{4})(-[0-9X]{2})+", "", date))


def _result(candidate: RankedCandidate) -> dict[str, Any]:
    fetched = candidate.fetched
    findings = ({"id": key, "value": int(each)} for key, each in candidate.findings.items())
    return entity(fetched.id, fetched.person.record) | {
        "type": [PERSON],
        "score": MATCH_SCORE if candidate.is_match else candidate.score,
        "match": candidate.is_match,
        "features": [{"id": "same_name", "value": candidate.bears_name}, *findings],
    }
