"""What look-ups cost while other clients keep the site at heavy work."""

import gzip
import json
import random
import time
from collections import Counter, defaultdict
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from itertools import chain, product
from pathlib import Path
from statistics import median
from urllib.parse import quote

from benchmarks.serving import enter_someone
from benchmarks.speed.lookups import lookup_path
from benchmarks.speed.reconciling import reconcile
from benchmarks.speed.servers import Client
from benchmarks.speed.timing import percentile
from renming.service.annotation.limits import MOST_CHARACTERS
from renming.service.catalogue import Catalogue
from renming.service.reconciliation.requests import MOST_QUERIES
from renming.service.search.request import LARGEST_SIZE
from renming.service.store.documents.clauses import EVERYTHING

HEADER = ["look-ups", "median", "p95", "worst", "errors", "median ÷ alone", "heavy: done; errors"]
HEAVY_CLIENTS = 6  # within the places that the public has for downloads
_ALONE = "alone"
_TEXTS = "text/biographies.jsonl.gz"
_SONG = quote("宋")
_ROUNDS, _SECONDS_A_ROUND = 3, 6

Job = Callable[[Client], object]


def lookup_rows(
    catalogue: Catalogue, port: int, queries: Sequence[str], data: Path
) -> Iterator[list[str]]:
    """A row for each kind of heavy work, which take turns by the round. It enters some people."""
    jobs: dict[str, Job | None] = {_ALONE: None, **_jobs(catalogue, queries, data)}
    times, tallies = defaultdict[str, list[float]](list), defaultdict[str, Counter[str]](Counter)
    chance = random.Random(1)

    def look_up(client: Client) -> None:
        client.ask(lookup_path(chance.choice(queries)))

    for _, (name, job) in product(range(_ROUNDS), jobs.items()):
        end = time.monotonic() + _SECONDS_A_ROUND
        with ThreadPoolExecutor(HEAVY_CLIENTS) as pool:
            crowd = [pool.submit(_repeated, job, port, end) for _ in range(HEAVY_CLIENTS) if job]
            took, errors = _repeated(look_up, port, end)
        times[name] += took
        tallies[name]["errors"] += errors
        for took, errors in (each.result() for each in crowd):
            tallies[name].update(heavy=len(took) - errors, heavy_errors=errors)
    for name, took in times.items():
        tally = tallies[name]
        yield [
            name,
            *(f"{each:.1f} ms" for each in (median(took), percentile(took, 95), max(took))),
            f"{tally['errors']} of {len(took):,}",
            f"{median(took) / median(times[_ALONE]):.1f}",
            f"{tally['heavy']}; {tally['heavy_errors']}" if jobs[name] else "",
        ]


def _jobs(catalogue: Catalogue, queries: Sequence[str], data: Path) -> dict[str, Job]:
    """A catalogue with no ties has no paths to search."""
    text = json.dumps({"text": _long_text(data)}).encode()
    tied, chance = list(chain(*catalogue.store.ties.all_ends(EVERYTHING))), random.Random(2)

    def count(client: Client) -> None:
        enter_someone(catalogue)
        client.ask("/stats?rows=gender")  # everyone, but never from the kept figures

    def search_paths(client: Client) -> None:
        client.ask(f"/api/paths?from={chance.choice(tied)}&to={chance.choice(tied)}")

    jobs: dict[str, Job] = {
        "beside cold dashboards": count,
        "beside harvests": lambda client: client.ask("/oai?verb=ListRecords&metadataPrefix=marc21"),
        "beside long texts": lambda client: client.ask("/api/annotate", text),
        "beside reconciliation": lambda c: reconcile(c, chance.choices(queries, k=MOST_QUERIES)),
        "beside long pages": lambda client: client.ask(f"/?dynasty={_SONG}&size={LARGEST_SIZE}"),
    }
    return jobs | ({"beside path searches": search_paths} if tied else {})


def _long_text(data: Path) -> str:
    with gzip.open(data / _TEXTS, "rt", encoding="utf-8") as lines:
        return "\n".join(json.loads(line)["text"] for line in lines)[:MOST_CHARACTERS]


def _repeated(job: Job, port: int, end: float) -> tuple[list[float], int]:
    """The milliseconds of each try until the end, and how many of them failed.

    Each has a new connection. One that was kept would stay with one worker, which may be idle.
    """
    times, errors = list[float](), 0
    while (began := time.monotonic()) < end:
        try:
            job(Client(port))
        except OSError:
            errors += 1
        times.append((time.monotonic() - began) * 1000)
    return times, errors
