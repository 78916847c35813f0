"""Splits delimited text into cells, and recovers from a broken row."""

import csv
from collections import deque
from collections.abc import Iterable, Iterator

from renming.message import Message
from renming.service.exchange.rows import BadRow


def read_cells(
    lines: Iterable[str], delimiter: str, spaced: bool = False
) -> Iterator[tuple[int, list[str]] | BadRow]:
    """Each row's first line number and its cells. If `spaced`, spaces follow a delimiter."""
    source = iter(lines)
    given_back: deque[str] = deque()
    taken: list[str] = []

    def feed() -> Iterator[str]:
        while line := given_back.popleft() if given_back else next(source, None):
            taken.append(line)
            yield line

    number, reader = (
        1,
        csv.reader(feed(), delimiter=delimiter, strict=True, skipinitialspace=spaced),
    )
    while True:
        taken.clear()
        try:
            cells = next(reader)
        except StopIteration:
            return
        except csv.Error as error:
            # An unclosed quotation mark swallows the rows after it. They get another turn.
            yield BadRow(
                number,
                Message(
                    "A quotation mark is out of place or never closed ({cause}).", cause=str(error)
                ),
            )
            given_back.extendleft(reversed(taken[1:]))
            number, reader = (
                number + 1,
                csv.reader(feed(), delimiter=delimiter, strict=True, skipinitialspace=spaced),
            )
        else:
            yield number, cells
            number += len(taken)
