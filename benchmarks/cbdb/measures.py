"""The parts of the benchmark. Each yields rows: a measure, what it is held against, their ratio."""

import random
import sqlite3
from collections.abc import Callable, Iterator, Sequence
from contextlib import closing
from functools import partial
from itertools import cycle, islice
from statistics import median

import networkx
import orjson

from benchmarks import heavy_work, lists
from benchmarks.cbdb.filling import BUSIEST, WhichTies, tied_pairs
from benchmarks.cbdb.rig import CbdbRig, command, visitor
from benchmarks.cbdb.wiring import Pair
from benchmarks.scorecards.real_names import place_of_wanted
from benchmarks.serving import page_path
from benchmarks.speed.lookups import lookup_times
from benchmarks.speed.servers import Client
from benchmarks.speed.timing import in_turn, percentile
from benchmarks.workbench import read_csv, scratch_catalogue
from renming.service.catalogue import Catalogue
from renming.service.search.request import SearchRequest
from renming.service.store.documents.clauses import EVERYTHING

Figures = Iterator[list[str]]

_STEPS, _PAIRS_A_DISTANCE = range(1, 7), 20
_SHORTEST_PATHS = 200


def loading(rig: CbdbRig) -> Figures:
    """The tenth goes first, and so warms the engine for both of the timed loads."""
    with scratch_catalogue() as empty:
        tenth = command(empty, "import", rig.release(part=0.1))
    _, table = rig.table_loaded
    whole = rig.load_afresh()
    yield _ratio("loading the release", whole.seconds, "the CSV", table.seconds, "s")
    yield _ratio("its peak memory", whole.megabytes, "a tenth", tenth.megabytes, "MB")


def lookups(rig: CbdbRig) -> Figures:
    with visitor(rig.loaded()) as release, visitor(rig.table_loaded[0]) as table:
        for kind, times in lookup_times({"release": release, "table": table}, rig.data):
            for name, figure in (("median", median), ("p95", partial(percentile, rank=95))):
                ours, its = figure(times["release"]), figure(times["table"])
                yield _ratio(f"a {kind} look-up, {name}", ours, "on the CSV", its, "ms")


def pages(rig: CbdbRig) -> Figures:
    catalogue = rig.loaded()
    with closing(sqlite3.connect(rig.release())) as connection:
        graph = networkx.Graph(tied_pairs(connection))
    pairs = [(_serial(catalogue, a), _serial(catalogue, b)) for a, b in _pairs_apart(graph)]
    queries = [case.cells["name"] for case in lists.real_names(rig.data)]
    queries, busiest = random.Random(1).sample(queries, 2 * len(pairs)), _serial(catalogue, BUSIEST)
    lookup, person = "a look-up page", f"the page of someone tied to {len(graph[BUSIEST]):,} people"
    with visitor(catalogue) as client:
        sides: dict[str, Callable[[int], object]] = {
            lookup: lambda at: client.ask(page_path(queries[at])),
            person: lambda _: client.ask(f"/persons/{busiest}"),
            "a path of up to six steps": lambda at: _path(client, *pairs[at // 2]),
            "its page": lambda at: client.ask("/connection?from={}&to={}".format(*pairs[at // 2])),
        }
        found = sum(bool(_path(client, *pair)) for pair in pairs)
        tasks = range(len(queries))
        in_turn(sides, tasks)  # to warm the engine
        times = in_turn(sides, tasks)
    yield ["paths found", str(found), "pairs", str(len(pairs)), f"{found / len(pairs):.2f}"]
    looking_up = median(times.pop(lookup))
    for name, took in times.items():
        yield _ratio(name, median(took), lookup, looking_up, "ms")
        yield _ratio("  at the 95th percentile", percentile(took, 95), lookup, looking_up, "ms")


def beside_heavy_work(rig: CbdbRig) -> Figures:
    queries = [case.cells["name"] for case in lists.real_names(rig.data)]
    with visitor(rig.loaded()) as client:
        yield from heavy_work.lookup_rows(rig.loaded(), client.port, queries, rig.data)


def real_names(rig: CbdbRig, ties: WhichTies = "all") -> Figures:
    cases = lists.real_names(rig.data)

    def first(catalogue: Catalogue) -> float:
        return sum(place_of_wanted(catalogue, case) == 1 for case in cases) / len(cases)

    tied, untied = first(rig.loaded(ties)), first(rig.loaded("none"))
    gain = f"{100 * (tied - untied):+.1f} points"
    yield [f"real names first, with {ties} ties", f"{tied:.1%}", "no ties", f"{untied:.1%}", gain]


def buddhist_paths(rig: CbdbRig) -> Figures:
    nodes, edges = ((rig.data / f"ties/buddhist-{e}.csv.gz").resolve() for e in ("nodes", "edges"))
    graph = networkx.Graph((row["source"], row["target"]) for row in read_csv(edges))
    people = sorted(max(networkx.connected_components(graph), key=len))
    chance, agreed = random.Random(1), 0
    with scratch_catalogue() as catalogue:
        command(catalogue, "import", nodes, may_refuse=True)
        command(catalogue, "ties", "import", edges, may_refuse=True)
        ids = {
            person.id: identifier["value"]
            for person in catalogue.store.people.matching(EVERYTHING)
            for identifier in person.record.get("identifiers", ())
        }
        serials = {id: serial for serial, id in ids.items()}
        with visitor(catalogue) as client:
            for _ in range(_SHORTEST_PATHS):
                start, end = chance.sample(people, 2)
                if start in serials and end in serials:
                    path = [ids[each] for each in _path(client, serials[start], serials[end])]
                    agreed += _is_shortest(graph, path, start, end)
    against = "networkx", str(_SHORTEST_PATHS), f"{agreed / _SHORTEST_PATHS:.2f}"
    yield ["shortest paths in the Buddhist network", str(agreed), *against]


def _is_shortest(graph: "networkx.Graph[str]", path: Sequence[str], start: str, end: str) -> bool:
    steps = networkx.shortest_path_length(graph, start, end)
    has_ends = len(path) == steps + 1 and (path[0], path[-1]) == (start, end)
    return bool(has_ends and networkx.is_path(graph, path))


def _pairs_apart(graph: "networkx.Graph[int]") -> list[Pair]:
    """As many pairs at each distance."""
    chance, people, pairs = random.Random(1), sorted(graph), list[Pair]()
    for steps in islice(cycle(_STEPS), len(_STEPS) * _PAIRS_A_DISTANCE):
        ends: set[int] = set()
        while not ends:
            start = chance.choice(people)
            ends = networkx.descendants_at_distance(graph, start, steps)
        pairs.append((start, chance.choice(sorted(ends))))
    return pairs


def _path(client: Client, start: int, end: int) -> list[int]:
    paths = orjson.loads(client.ask(f"/api/paths?from={start}&to={end}"))["paths"]
    return [person["id"] for person in paths[0]["people"]] if paths else []


def _serial(catalogue: Catalogue, cbdb_id: int) -> int:
    return int(catalogue.search.search(SearchRequest(q=f"cbdb:{cbdb_id}"))["hits"][0]["id"])


def _ratio(name: str, value: float, other: str, its: float, unit: str) -> list[str]:
    return [name, f"{value:,.1f} {unit}", other, f"{its:,.1f} {unit}", f"{value / its:.2f}"]
