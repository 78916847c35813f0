"""Look-ups and duplicate checks over HTTP, beside the bare engine and the scans."""

import base64
import json
import time
from dataclasses import dataclass, field
from pathlib import Path
from statistics import median
from unittest.mock import patch
from urllib.parse import quote

import orjson

from benchmarks.baselines import FuzzyScan, Names, SubstringScan, pinyin
from benchmarks.scorecards.duplicates import as_record
from benchmarks.speed.servers import Client, milliseconds
from benchmarks.workbench import read_csv
from renming.engine import Node
from renming.service.catalogue import Catalogue
from renming.service.search.request import SearchRequest
from renming.service.store.clauses import Query

SIZE = 10  # as many as the scans return
_SCANNED = 150
_CHECKED = 1000
_MOST_WARMING_SECONDS = 330


@dataclass
class Times:
    """In milliseconds."""

    renming: list[float] = field(default_factory=list)
    engine: list[float] = field(default_factory=list)
    checks: list[float] = field(default_factory=list)


def lookup_path(query: str) -> str:
    return f"/api/persons?size={SIZE}&q={quote(query)}"


def warm_up(site: Client, data: Path) -> None:
    """With other names than those timed. The JVM needs thousands of queries to compile."""
    end = time.monotonic() + _MOST_WARMING_SECONDS
    for number, row in enumerate(read_csv(data / "checks/duplicates.csv") * 2):
        if time.monotonic() > end:
            break
        name = row["name"]
        query = (name, name[1:], name[0] + row["zi"], pinyin(name), name)[number % 5]
        site.ask(lookup_path(query))
        if number % 5 == 0:
            site.ask(
                "/api/duplicates", json.dumps(as_record(row | {"name": query + "之"})).encode()
            )


def time_lookups(
    catalogue: Catalogue, site: Client, public: Client, queries: list[str], data: Path
) -> Times:
    """The site and the engine take turns to go first, so neither gains by the other's reading."""
    engine, alias, times = engine_client(catalogue), catalogue.store.people.index.alias, Times()
    sent = [list(map(orjson.dumps, bodies_of(catalogue, query))) for query in queries]
    with catalogue.store.cluster.client() as client:
        client.indices.clear_cache(index=alias, query=True, request=True)

    for number, (query, bodies) in enumerate(zip(queries, sent, strict=True)):
        for side in ("renming", "engine")[:: 1 if number % 2 else -1]:
            if side == "renming":
                times.renming.append(milliseconds(public.ask, lookup_path(query)))
            else:
                path = f"/{alias}/_search?request_cache=false"
                times.engine.append(sum(milliseconds(engine.ask, path, body) for body in bodies))
    for row in read_csv(data / "checks/duplicates.csv")[:_CHECKED]:
        body = json.dumps(as_record(row)).encode()
        times.checks.append(milliseconds(site.ask, "/api/duplicates", body))
    return times


def time_scans(names: Names, queries: list[str]) -> dict[str, float]:
    """The median of each, in this process and without facets, which is in their favour."""
    scans = {"SQL substring": SubstringScan(names), "rapidfuzz": FuzzyScan(names)}
    return {
        name: median(milliseconds(scan.top_ten, query) for query in queries[:_SCANNED])
        for name, scan in scans.items()
    }


def engine_client(catalogue: Catalogue) -> Client:
    endpoint = Node(catalogue.settings).endpoint()
    assert endpoint, "The speed benchmark runs on the private node."
    login = base64.b64encode(f"{endpoint.username}:{endpoint.password}".encode()).decode()
    return Client(endpoint.port, {"Authorization": f"Basic {login}"})


def bodies_of(catalogue: Catalogue, query: str) -> list[Query]:
    index = catalogue.store.people.index
    with patch.object(index, "search", wraps=index.search) as search:
        catalogue.search.search(SearchRequest(q=query, size=SIZE))
    return [call.args[0] for call in search.call_args_list]
