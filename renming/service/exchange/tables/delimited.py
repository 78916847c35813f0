"""Splits comma-separated text into cells, and recovers from a broken row."""

import csv
from collections import deque
from collections.abc import Iterable, Iterator

from renming.service.exchange.rows import BadRow


def read_cells(lines: Iterable[str]) -> Iterator[tuple[int, list[str]] | BadRow]:
    """Each row's first line number and its cells."""
    source = iter(lines)
    given_back: deque[str] = deque()
    taken: list[str] = []

    def feed() -> Iterator[str]:
        while line := given_back.popleft() if given_back else next(source, None):
            taken.append(line)
            yield line

    number, reader = 1, csv.reader(feed(), strict=True)
    while True:
        taken.clear()
        try:
            cells = next(reader)
        except StopIteration:
            return
        except csv.Error as error:
            # An unclosed quotation mark swallows the rows after it. They get another turn.
            yield BadRow(number, f"A quotation mark is out of place or never closed ({error}).")
            given_back.extendleft(reversed(taken[1:]))
            number, reader = number + 1, csv.reader(feed(), strict=True)
        else:
            yield number, cells
            number += len(taken)
