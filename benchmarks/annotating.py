"""Times reading a text beside look-ups in all of CBDB: `python -m benchmarks.annotating DATA`."""

import time
import tracemalloc
from collections.abc import Callable, Iterable, Iterator
from functools import partial
from itertools import cycle, islice
from pathlib import Path
from statistics import mean, median

import click

from benchmarks.texts import BIOGRAPHIES, read_cases
from benchmarks.workbench import WHOLE_CBDB, load_file, print_table, read_csv, scratch_catalogue
from renming.service.annotation.results import Passage
from renming.service.catalogue import Catalogue
from renming.service.search.request import SearchRequest

_PAGE = 1000  # characters
_ROUNDS, _LOOKUPS_A_ROUND = 30, 20
_SHORT_BOOK = 10  # pages


def measure(cbdb: Catalogue, data: Path, text: str) -> None:
    pages = [Passage(text[at : at + _PAGE]) for at in range(0, len(text) - _PAGE, _PAGE)]
    queries = [each["query"] for each in read_csv(data / "checks/lookups.csv")]
    _beside_lookups(cbdb, cycle(pages), cycle(queries[::3]))
    book = pages[:_SHORT_BOOK]
    rows = [_of_book(cbdb, book, times) for times in (1, 10)]
    print_table("A book", ["characters", "seconds", "most memory, MB"], rows)


def _beside_lookups(cbdb: Catalogue, pages: Iterator[Passage], queries: Iterator[str]) -> None:
    """The two take turns, so that both meet the same load. The first rounds only warm up."""
    reading, lookups = list[float](), list[float]()
    for number in range(-_ROUNDS // 3, _ROUNDS):
        page = _seconds(partial(_read, cbdb, [next(pages)]))
        requests = (SearchRequest(q=each, size=10) for each in islice(queries, _LOOKUPS_A_ROUND))
        some = [_seconds(partial(cbdb.search.search, each)) for each in requests]
        if number >= 0:
            reading.append(page)
            lookups += some
    print_table(
        "A page of 1,000 characters",
        ["", "a page, ms", "a look-up, ms", "look-ups a page"],
        (
            [name, f"{of(reading) * 1000:.0f}", f"{of(lookups) * 1000:.1f}", f"{ratio:.1f}"]
            for name, of in (("median", median), ("mean", mean))
            for ratio in [of(reading) / of(lookups)]
        ),
    )


def _of_book(cbdb: Catalogue, pages: list[Passage], times: int) -> list[str]:
    """The same pages again and again, so that a longer book is no harder. No answer is kept."""
    seconds = _seconds(partial(_read, cbdb, pages * times))
    tracemalloc.start()
    _read(cbdb, pages * times)
    _, peak = tracemalloc.get_traced_memory()
    tracemalloc.stop()
    return [f"{len(pages) * times * _PAGE:,}", f"{seconds:.1f}", f"{peak / 2**20:.1f}"]


def _read(cbdb: Catalogue, pages: Iterable[Passage]) -> None:
    for _ in cbdb.annotation.annotate(pages):
        pass


def _seconds(work: Callable[[], object]) -> float:
    start = time.perf_counter()
    work()
    return time.perf_counter() - start


@click.command()
@click.argument("data", type=click.Path(exists=True, file_okay=False, path_type=Path))
@click.option("--text", type=click.File(encoding="utf-8"), help="In place of the biographies.")
def main(data: Path, text: click.utils.LazyFile | None) -> None:
    """Time reading a text, and measure its memory."""
    biographies = (each.passage.text for each in read_cases(data, BIOGRAPHIES) if each.is_set_aside)
    with scratch_catalogue(processes=1) as cbdb:  # or other processes would hold the memory
        load_file(cbdb, data / WHOLE_CBDB)
        measure(cbdb, data, text.read() if text else "".join(biographies))


if __name__ == "__main__":
    main()
