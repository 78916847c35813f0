"""Matching other systems' names to the catalogue, in the terms of the Reconciliation API 0.2."""

import re
from typing import Any

from renming.indexer.edtf import years_as_counted
from renming.indexer.names.lookup import look_up, true_matches
from renming.service.codes.tables import CodeTables
from renming.service.matching.fetching import MOST_NAMESAKES, Shortlist, fetch
from renming.service.matching.keys import Sought
from renming.service.people import Records
from renming.service.reconciliation.clues import Clues, read_clues
from renming.service.reconciliation.deciding import MATCH_SCORE, Candidate, certain, ranked
from renming.service.reconciliation.requests import Query, read_extension, read_queries
from renming.service.records.person import UNKNOWN, Record
from renming.service.search.interpreter import Interpreter
from renming.service.store import Store
from renming.service.store.codes import Codes

PERSON = {"id": "person", "name": "Person 人物"}
_SERIAL = re.compile("[1-9][0-9]{0,15}")
_LEAST_WEIGHED = 10


class Reconciliation:
    def __init__(self, store: Store, codes: Codes, records: Records) -> None:
        self._index = store.people.index
        self._codes, self._interpreter = codes, Interpreter(self._index)
        self._records = records

    def reconcile(self, batch: Any) -> dict[str, Any]:
        queries, tables = read_queries(batch), self._codes.recent()
        readings = self._interpreter.understood([each.name for each in queries.values()], tables)
        clues = {
            key: read_clues(query, reading, tables)
            for (key, query), reading in zip(queries.items(), readings, strict=True)
        }

        def fetched(keys: list[str], *, widely: bool) -> dict[str, Shortlist]:
            wanted = [_sought(queries[key], clues[key], widely) for key in keys]
            return dict(zip(keys, fetch(self._index, wanted, tables), strict=True))

        found = fetched(list(queries), widely=False)
        nameless = [key for key in queries if not any(e.is_true_match for e in found[key].fetched)]
        found |= fetched(nameless, widely=True)
        return {
            key: {"result": _results(clues[key], found[key], tables)[: query.limit]}
            for key, query in queries.items()
        }

    def extend(self, extension: Any) -> dict[str, Any]:
        """A merged id answers for its survivor. A deleted or unknown one has empty cells."""
        ids, properties = read_extension(extension)
        people = self._records.survivors({int(id) for id in ids if _SERIAL.fullmatch(id)})
        records = {str(id): each.public_view() for id, each in people.items() if each.is_live}
        return {
            "meta": [each.as_json() | {"id": key} for key, each in properties.items()],
            "rows": {
                id: {key: each.cells(records.get(id, {})) for key, each in properties.items()}
                for id in ids
            },
        }


def _sought(query: Query, clues: Clues, widely: bool) -> Sought:
    """With a name alone, a second bearer is enough to know that none can be linked."""
    name = clues.person.name
    if not clues.topics:
        lookup = look_up(name, widely=True) if widely else true_matches(name)
        return Sought(clues.person, lookup=lookup, most=max(query.limit, 2))
    lookup, most = look_up(name, widely=widely), max(query.limit, _LEAST_WEIGHED)
    return Sought(clues.person, lookup=lookup, most=most, most_bearers=MOST_NAMESAKES)


def entity(id: int, record: Record) -> dict[str, Any]:
    """With a line that tells namesakes apart: 清 · 1811–1872 · 湖南湘鄉 · 字 伯涵."""
    born, died = (record.get(event, {}).get("western", "") for event in ("birth", "death"))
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


def _results(clues: Clues, found: Shortlist, tables: CodeTables) -> list[dict[str, Any]]:
    candidates = ranked(clues, found, tables)
    chosen = certain(clues, found, candidates)
    candidates.sort(key=lambda each: each is not chosen)
    return [_result(each, is_match=each is chosen) for each in candidates]


def _result(candidate: Candidate, *, is_match: bool) -> dict[str, Any]:
    fetched = candidate.fetched
    findings = ({"id": key, "value": int(each)} for key, each in candidate.findings.items())
    return entity(fetched.id, fetched.person.record) | {
        "type": [PERSON],
        "score": MATCH_SCORE if is_match else candidate.score,
        "match": is_match,
        "features": [{"id": "same_name", "value": candidate.bears_name}, *findings],
    }
