"""What a site on the whole of CBDB costs: in a crowd, and page by page."""

import random
import time
from collections import Counter
from collections.abc import Callable, Iterator, Mapping, Sequence
from concurrent.futures import ThreadPoolExecutor
from itertools import cycle, product
from statistics import mean, median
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
_SECONDS_OF_SAVING = 70  # longer than the dashboard keeps its figures
_SECONDS_BETWEEN_VIEWS = 0.25  # or quick views would drown the slow ones in the mean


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

    sides = {name: pages[name] for name in (lookup, "the dashboard")}
    times = _while_saving(catalogue, sides, cycle(range(len(queries))))
    for word, figure in (("median", median), ("mean", mean), ("worst", max)):
        name = f"the dashboard while someone saves each second, {word}"
        yield _row(name, times["the dashboard"], f"{lookup}, {word}", times[lookup], figure)

    bodies, path = bodies_of(catalogue, queries), search_path(catalogue)
    sides = {
        "site": lambda query: reader.ask(lookup_path(query)),
        "engine": lambda query: [engine.ask(path, each) for each in bodies[query]],
    }
    times = in_turn(sides, queries)
    yield _row("a look-up by the API", times["site"], "Elasticsearch alone", times["engine"])


def enter_someone(catalogue: Catalogue) -> None:
    """Each has another name, since the saves of one name wait for each other."""
    name = "王" + "".join(chr(random.randrange(0x4E00, 0x9FA0)) for _ in range(2))
    record = {"name": name, "native_place": {"original": "湖南湘鄉"}}
    catalogue.editing.create(OPERATOR, record, confirm=True)


def _after_a_save(catalogue: Catalogue, ask: Callable[[int], object], at: int) -> float:
    enter_someone(catalogue)
    return milliseconds(ask, at)


def _while_saving(
    catalogue: Catalogue, sides: Mapping[str, Callable[[int], object]], tasks: Iterator[int]
) -> dict[str, list[float]]:
    began = time.monotonic()

    def save_each_second() -> None:
        for second in range(1, _SECONDS_OF_SAVING + 1):
            enter_someone(catalogue)
            time.sleep(max(0, began + second - time.monotonic()))

    def paced() -> Iterator[int]:
        while not saving.done():
            time.sleep(_SECONDS_BETWEEN_VIEWS)
            yield next(tasks)

    with ThreadPoolExecutor(1) as pool:
        saving = pool.submit(save_each_second)
        times = in_turn(sides, paced())
        saving.result()
    return times


def _row(
    name: str,
    took: list[float],
    other: str,
    its: list[float],
    figure: Callable[[list[float]], float] = median,
) -> list[str]:
    return [name, f"{figure(took):.1f} ms", other, f"{figure(took) / figure(its):.1f}"]
