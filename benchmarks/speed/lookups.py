"""Look-ups and duplicate checks over HTTP, beside the bare engine and the scans."""

import json
import random
import time
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from itertools import cycle, islice
from pathlib import Path
from statistics import median
from unittest.mock import patch
from urllib.parse import quote

import orjson

from benchmarks.baselines import pinyin
from benchmarks.scorecards.duplicates import as_record
from benchmarks.speed.corpus import Person
from benchmarks.speed.servers import Client
from benchmarks.speed.sizes import Size, print_columns
from benchmarks.speed.timing import in_turn, percentile
from benchmarks.workbench import read_csv
from renming.service.batches import in_lists
from renming.service.catalogue import Catalogue
from renming.service.search.request import SearchRequest

HITS = 10  # as many as the scans return

# The sizes take turns by the round. Each round has its share of scans and duplicate checks.
_ROUND, _SCANS, _CHECKS = 100, 6, 40
_WARMING_QUERIES, _MOST_WARMING_SECONDS = 24_000, 330
_FEW_WARMING_QUERIES = 5000  # for an engine that has been at work already
_QUERIES = {"generated": "checks/lookups.csv", "real": "checks/real-names.csv"}

Times = dict[str, list[float]]


def checked_queries(data: Path, kind: str) -> list[str]:
    queries = [case["query"] for case in read_csv(data / _QUERIES[kind])]
    random.Random(1).shuffle(queries)
    return queries


def warming_queries(data: Path) -> list[str]:
    return other_queries(read_csv(data / "checks/duplicates.csv"))[:_FEW_WARMING_QUERIES]


def lookup_times(
    clients: Mapping[str, Client], data: Path
) -> Iterator[tuple[str, dict[str, list[float]]]]:
    """For each kind of query, each site's milliseconds. They are warmed with other names."""
    sides = {
        name: lambda query, client=client: client.ask(lookup_path(query))
        for name, client in clients.items()
    }
    in_turn(sides, warming_queries(data))
    return ((kind, in_turn(sides, checked_queries(data, kind))) for kind in _QUERIES)


def lookup_path(query: str) -> str:
    return f"/api/persons?size={HITS}&q={quote(query)}"


def other_queries(people: Sequence[Person]) -> list[str]:
    """The kinds of query that are timed, for other people."""

    def written(number: int, name: str, zi: str) -> str:
        return (name, name[1:], name[0] + zi, pinyin(name), zi)[number % 5]

    return [written(at, row["name"], row["zi"]) for at, row in enumerate(people) if row["zi"]]


def warm_up(sizes: Sequence[Size], people: Sequence[Person]) -> None:
    """The JVM compiles nothing well until it has run many thousand times."""
    end = time.monotonic() + _MOST_WARMING_SECONDS
    clients = cycle([(size.reader(), size.cataloger()) for size in sizes])
    for number, query in enumerate(islice(cycle(other_queries(people)), _WARMING_QUERIES)):
        if time.monotonic() > end:
            break
        reader, cataloger = next(clients)
        reader.ask(lookup_path(query))
        if number % 7 == 0:
            row = people[number % len(people)]
            cataloger.ask("/api/duplicates", _draft(row | {"name": row["name"][:2] + "之"}))


def compare(sizes: Sequence[Size], queries: list[str], people: Sequence[Person]) -> None:
    bodies = [bodies_of(size.catalogue, queries) for size in sizes]
    for size in sizes:
        with size.catalogue.store.cluster.client() as client:
            alias = size.catalogue.store.people.index.alias
            client.indices.clear_cache(index=alias, query=True, request=True)

    times: list[Times] = [defaultdict(list) for _ in sizes]
    drafts = map(_draft, cycle(people))
    for asked in in_lists(queries, _ROUND):
        checked = list(islice(drafts, _CHECKS))
        for size, its_bodies, its_times in zip(sizes, bodies, times, strict=True):
            for side, took in _round(size, asked, its_bodies, checked).items():
                its_times[side] += took
    print_columns("Look-ups", sizes, [_figures(each, smallest=times[0]) for each in times])


def bodies_of(catalogue: Catalogue, queries: Sequence[str]) -> dict[str, list[bytes]]:
    """The searches of people that a look-up sends to the engine. A plain name needs one."""
    index, bodies = catalogue.store.people.index, {}
    with (
        patch.object(index, "search", wraps=index.search) as one,
        patch.object(index, "search_all", wraps=index.search_all) as several,
    ):
        for query in queries:
            one.reset_mock()
            several.reset_mock()
            catalogue.search.search(SearchRequest(q=query, size=HITS))
            sent = [call.args[0] for call in one.call_args_list if len(call.args) == 1]
            sent += [body for call in several.call_args_list for body in call.args[0]]
            bodies[query] = list(map(orjson.dumps, sent))
    return bodies


def _round(
    size: Size, queries: list[str], bodies: dict[str, list[bytes]], drafts: list[bytes]
) -> Times:
    reader, cataloger, engine = size.reader(), size.cataloger(), size.engine()
    sides = {
        "site": lambda query: reader.ask(lookup_path(query)),
        "engine": lambda query: [engine.ask(size.search_path, each) for each in bodies[query]],
    }
    return (
        in_turn(sides, queries)
        | in_turn({"check": lambda draft: cataloger.ask("/api/duplicates", draft)}, drafts)
        | in_turn({name: scan.top_ten for name, scan in size.scans.items()}, queries[:_SCANS])
    )


def _draft(row: Person) -> bytes:
    return json.dumps(as_record(row)).encode()


def _figures(times: Times, smallest: Times) -> dict[str, str]:
    site, engine, check, sql, fuzzy = (
        median(times[side]) for side in ("site", "engine", "check", "SQL substring", "rapidfuzz")
    )

    def growth(side: str) -> float:
        return percentile(times[side], 95) / percentile(smallest[side], 95)

    return {
        "look-up: median; p95": f"{site:.1f} ms; {percentile(times['site'], 95):.1f} ms",
        "the same bodies straight to Elasticsearch": (
            f"{engine:.1f} ms; {percentile(times['engine'], 95):.1f} ms"
        ),
        "scans, median: SQL; rapidfuzz": f"{sql:.1f} ms; {fuzzy:.1f} ms",
        "duplicate check, median": f"{check:.1f} ms",
        "the faster scan ÷ look-up": f"{min(sql, fuzzy) / site:.2f}",
        "the faster scan ÷ Elasticsearch alone": f"{min(sql, fuzzy) / engine:.2f}",
        "look-up ÷ Elasticsearch alone": f"{site / engine:.2f}",
        "p95 ÷ the smaller size's: look-up; Elasticsearch": (
            f"{growth('site'):.2f}; {growth('engine'):.2f}"
        ),
        "duplicate check ÷ look-up": f"{check / site:.2f}",
    }
