"""What a site on the whole of CBDB costs: in a crowd, and page by page."""

import random
import time
from collections import Counter
from collections.abc import Callable, Iterator, Mapping, Sequence
from concurrent.futures import ThreadPoolExecutor
from itertools import product
from statistics import median
from typing import NamedTuple
from urllib.parse import quote

from benchmarks.speed.footprint import family
from benchmarks.speed.lookups import bodies_of, lookup_path
from benchmarks.speed.servers import Client, Running, engine_client, search_path
from benchmarks.speed.timing import in_turn, milliseconds
from renming.service.access import OPERATOR
from renming.service.catalogue import Catalogue

CLIENTS = 16
_ROUNDS, _SECONDS_A_ROUND, _SAVES = 12, 3, 5


class Crowd(NamedTuple):
    a_second: float
    site_ms: float  # of processor time, for each look-up
    engine_ms: float


def page_path(query: str) -> str:
    return f"/?q={quote(query)}"


def in_a_crowd(
    sites: Mapping[str, Running], engine_pid: int, paths: Sequence[str]
) -> dict[str, Crowd]:
    """Each client asks again as soon as it is answered. The sites take turns by the round."""

    def visit(port: int, seed: int) -> int:
        chance, client, answered = random.Random(seed), Client(port), 0
        end = time.monotonic() + _SECONDS_A_ROUND
        while time.monotonic() < end:
            client.ask(chance.choice(paths))
            answered += 1
        return answered

    totals = {name: Counter[str]() for name in sites}
    with ThreadPoolExecutor(CLIENTS) as pool:
        for at, (name, site) in product(range(_ROUNDS), sites.items()):
            seeds, total = range(at * CLIENTS, (at + 1) * CLIENTS), totals[name]
            total.subtract(site=_processor_ms(site.pid), engine=_processor_ms(engine_pid))
            total["answered"] += sum(pool.map(visit, [site.port] * CLIENTS, seeds))
            total.update(site=_processor_ms(site.pid), engine=_processor_ms(engine_pid))
    return {
        name: Crowd(
            each["answered"] / (_ROUNDS * _SECONDS_A_ROUND),
            each["site"] / each["answered"],
            each["engine"] / each["answered"],
        )
        for name, each in totals.items()
    }


def _processor_ms(pid: int) -> int:
    return round(1000 * sum(sum(each.cpu_times()[:2]) for each in family(pid)))


def page_rows(
    catalogue: Catalogue, port: int, queries: Sequence[str], spellings: Sequence[str]
) -> Iterator[list[str]]:
    reader, engine = Client(port), engine_client(catalogue)
    lookup = "a look-up page"
    pages = {
        lookup: lambda at: reader.ask(page_path(queries[at])),
        "the home page": lambda _: reader.ask("/"),
        "the dashboard": lambda _: reader.ask("/stats"),
        "a period spelling's page": lambda at: reader.ask(page_path(spellings[at])),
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
