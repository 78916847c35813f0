"""Importing, beside bulk-loading the finished documents."""

import os
import tempfile
import time
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Literal, NamedTuple

import orjson

from benchmarks.speed.corpus import Person, write_csv
from benchmarks.speed.footprint import engine_processes
from benchmarks.workbench import load_file, print_table, scratch_catalogue
from renming.service.batches import in_lists
from renming.service.catalogue import Catalogue
from renming.service.exchange.imports.loading import BATCH
from renming.service.store.documents.clauses import EVERYTHING

_HEADER = [
    "way",
    "people a second",
    "÷ bulk loading",
    "CPU µs a person: reader; other processes; engine",
]


class _Load(NamedTuple):
    rate: float  # people a second, until all can be searched
    microseconds: list[float]

    def row(self, way: str, ratio: str = "") -> list[str]:
        return [way, f"{self.rate:,.0f}", ratio, "; ".join(f"{n:.0f}" for n in self.microseconds)]


def bulk_lines(loaded: Catalogue) -> list[bytes]:
    return [
        orjson.dumps({"create": {"_id": source["id"]}}) + b"\n" + orjson.dumps(source) + b"\n"
        for source in loaded.store.people.index.scan(EVERYTHING)
    ]


def compare(path: Path, lines: list[bytes]) -> None:
    """Each import is held against the bulk loads just before and after it."""
    with scratch_catalogue() as empty:
        load_file(empty, path)  # to warm the JVM
    bulks = [_bulk(lines)]
    rows = [bulks[-1].row("bulk loading")]
    for way, on_duplicate in (("import", "add"), ("import with the duplicate check", "skip")):
        with scratch_catalogue() as empty:
            imported = _import(empty, path, on_duplicate)
        bulks.append(_bulk(lines))
        ratio = imported.rate / ((bulks[-2].rate + bulks[-1].rate) / 2)
        rows += [imported.row(way, f"{ratio:.2f}"), bulks[-1].row("bulk loading")]
    print_table(f"Loading {len(lines):,} people", _HEADER, rows)


def load(catalogue: Catalogue, people: Sequence[Person]) -> None:
    with tempfile.TemporaryDirectory() as folder:
        write_csv(people, path := Path(folder, "people.csv"))
        imported = _import(catalogue, path, "add")
    print_table(f"Loading {len(people):,} people", _HEADER, [imported.row("import")])


def _import(catalogue: Catalogue, path: Path, on_duplicate: Literal["add", "skip"]) -> _Load:
    return _timed(catalogue, lambda: load_file(catalogue, path, on_duplicate))


def _bulk(lines: list[bytes]) -> _Load:
    """The same documents, serialised beforehand, in batches of the same size."""
    batches = list(map(b"".join, in_lists(lines, BATCH)))
    with scratch_catalogue() as empty, empty.store.cluster.client(120) as client:
        index = empty.store.people.index

        def send() -> int:
            for batch in batches:
                answer = client.bulk(index=index.alias, body=batch, filter_path="errors")
                assert not answer["errors"]
            index.refresh()
            return len(lines)

        return _timed(empty, send)


def _timed(catalogue: Catalogue, work: Callable[[], int]) -> _Load:
    engine = engine_processes(catalogue)

    def cpu_seconds() -> list[float]:
        own = os.times()
        theirs = sum(sum(process.cpu_times()[:2]) for process in engine)
        return [own.user + own.system, own.children_user + own.children_system, theirs]

    before, began = cpu_seconds(), time.perf_counter()
    people = work()
    rate = people / (time.perf_counter() - began)
    return _Load(rate, [(b - a) * 1e6 / people for a, b in zip(before, cpu_seconds(), strict=True)])
