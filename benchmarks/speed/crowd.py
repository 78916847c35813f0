"""Many clients at once, each asking again as soon as it is answered."""

import json
import random
import time
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, field

from benchmarks.speed.lookups import lookup_path
from benchmarks.speed.servers import Client, milliseconds

CLIENTS = 32
WRITE_EVERY = 20


@dataclass
class Crowd:
    times: list[float] = field(default_factory=list)  # in milliseconds
    errors: list[str] = field(default_factory=list)


def crowd(connect: Callable[[bool], Client], queries: list[str], seconds: float) -> Crowd:
    """`connect(True)` is a cataloger. A write enters a new person, after the duplicate check."""
    result, end = Crowd(), time.monotonic() + seconds

    def visit(seed: int) -> None:
        chance, reader, writer = random.Random(seed), connect(False), connect(True)
        while time.monotonic() < end:
            try:
                if chance.randrange(WRITE_EVERY):
                    took = milliseconds(reader.ask, lookup_path(chance.choice(queries)))
                else:
                    name = "王" + "".join(chr(chance.randrange(0x4E00, 0x9FA0)) for _ in range(2))
                    record = {"name": name, "native_place": {"original": "湖南湘鄉"}}
                    took = milliseconds(writer.ask, "/api/persons", json.dumps(record).encode())
                result.times.append(took)
            except OSError as error:
                result.errors.append(str(error))

    with ThreadPoolExecutor(CLIENTS) as pool:
        list(pool.map(visit, random.sample(range(10**9), CLIENTS)))
    return result
