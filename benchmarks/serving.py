"""What a site on the whole of CBDB costs: in a crowd, and page by page."""

import random
import time
from collections.abc import Callable, Iterator, Mapping, Sequence
from concurrent.futures import ThreadPoolExecutor
from statistics import median
from urllib.parse import quote

from benchmarks.speed.lookups import bodies_of, lookup_path
from benchmarks.speed.servers import Client, engine_client, search_path
from benchmarks.speed.timing import in_turn, milliseconds
from renming.service.access import OPERATOR
from renming.service.catalogue import Catalogue

CLIENTS = 16
_ROUNDS, _SECONDS_A_ROUND, _SAVES = 3, 5, 5


def lookups_a_second(ports: Mapping[str, int], queries: Sequence[str]) -> dict[str, float]:
    """Each client asks again as soon as it is answered. The sites take turns by the round."""

    def visit(port: int, seed: int) -> int:
        chance, client, answered = random.Random(seed), Client(port), 0
        end = time.monotonic() + _SECONDS_A_ROUND
        while time.monotonic() < end:
            client.ask(lookup_path(chance.choice(queries)))
            answered += 1
        return answered

    totals = dict.fromkeys(ports, 0)
    with ThreadPoolExecutor(CLIENTS) as pool:
        for at in range(_ROUNDS):
            for name, port in ports.items():
                seeds = range(at * CLIENTS, (at + 1) * CLIENTS)
                totals[name] += sum(pool.map(visit, [port] * CLIENTS, seeds))
    return {name: total / (_ROUNDS * _SECONDS_A_ROUND) for name, total in totals.items()}


def page_rows(
    catalogue: Catalogue, port: int, queries: Sequence[str], spellings: Sequence[str]
) -> Iterator[list[str]]:
    reader, engine = Client(port), engine_client(catalogue)
    lookup = "a look-up page"
    pages = {
        lookup: lambda at: reader.ask(f"/?q={quote(queries[at])}"),
        "the home page": lambda _: reader.ask("/"),
        "the dashboard": lambda _: reader.ask("/stats"),
        "a period spelling's page": lambda at: reader.ask(f"/?q={quote(spellings[at])}"),
    }
    times = in_turn(pages, range(len(spellings)))
    for name in ("the home page", "the dashboard"):
        firsts = [_after_a_save(catalogue, pages[name], at) for at in range(_SAVES)]
        times[f"{name}, first after a save"] = firsts
    for name, took in times.items():
        yield _row(name, took, lookup, times[lookup])

    bodies, path = bodies_of(catalogue, queries), search_path(catalogue)
    sides = {
        "site": lambda query: reader.ask(lookup_path(query)),
        "engine": lambda query: [engine.ask(path, each) for each in bodies[query]],
    }
    times = in_turn(sides, queries)
    yield _row("a look-up by the API", times["site"], "Elasticsearch alone", times["engine"])


def _after_a_save(catalogue: Catalogue, ask: Callable[[int], object], at: int) -> float:
    record = {"name": "王一", "native_place": {"original": "湖南湘鄉"}}
    catalogue.editing.create(OPERATOR, record, confirm=True)
    return milliseconds(ask, at)


def _row(name: str, took: list[float], other: str, its: list[float]) -> list[str]:
    return [name, f"{median(took):.1f} ms", other, f"{median(took) / median(its):.1f}"]
