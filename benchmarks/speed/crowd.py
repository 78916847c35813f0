"""Many clients at once, each asking again as soon as it is answered."""

import json
import random
import time
from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor
from statistics import median

from benchmarks.speed.lookups import lookup_path
from benchmarks.speed.sizes import Size, print_columns
from benchmarks.speed.timing import milliseconds, percentile

CLIENTS = 32
WRITE_EVERY = 20


def compare(sizes: Sequence[Size], queries: list[str], seconds: float) -> None:
    print_columns(f"{CLIENTS} clients", sizes, [_figures(size, queries, seconds) for size in sizes])


def _figures(size: Size, queries: list[str], seconds: float) -> dict[str, str]:
    """A write enters a new person, after the duplicate check."""
    times, errors, end = list[float](), list[str](), time.monotonic() + seconds

    def visit(seed: int) -> None:
        chance, reader, writer = random.Random(seed), size.reader(), size.cataloger()
        while time.monotonic() < end:
            try:
                if chance.randrange(WRITE_EVERY):
                    took = milliseconds(reader.ask, lookup_path(chance.choice(queries)))
                else:
                    name = "王" + "".join(chr(chance.randrange(0x4E00, 0x9FA0)) for _ in range(2))
                    record = {"name": name, "native_place": {"original": "湖南湘鄉"}}
                    took = milliseconds(writer.ask, "/api/persons", json.dumps(record).encode())
                times.append(took)
            except OSError as error:
                errors.append(str(error))

    with ThreadPoolExecutor(CLIENTS) as pool:
        list(pool.map(visit, range(CLIENTS)))
    for error in set(errors):
        print(error)
    return {
        "requests; errors": f"{len(times):,}; {len(errors)}",
        "median; p99": f"{median(times):.0f} ms; {percentile(times, 99):.0f} ms",
        "p99 ÷ median": f"{percentile(times, 99) / median(times):.2f}",
    }
