"""Two rows of the sample that may be one person, and whether their cells say so."""

from collections.abc import Iterator, Sequence

from renming.indexer.characters import fold
from renming.service.exchange.tables import years
from renming.service.exchange.tables.fields import LIFE
from renming.service.exchange.tables.judging.findings import ColumnFinding

RowPair = tuple[int, int]

MANY_REPEATS = 0.2  # in a list of people, a smaller share of the rows have a namesake above them


def repeats_in(values: Sequence[str]) -> list[RowPair]:
    """The rows in which a value comes again, each after the last row that had it."""
    last: dict[str, int] = {}
    pairs = []
    for row, value in enumerate(values):
        if value in last:
            pairs.append((last[value], row))
        if value not in ("", "0"):
            last[value] = row
    return pairs


def agree(columns: Sequence[ColumnFinding], pair: RowPair) -> bool:
    """Whether the rows say the same in any of these columns."""
    return any(_said_twice(columns, pair))


def differ(columns: Sequence[ColumnFinding], pair: RowPair) -> bool:
    """Whether the rows say different things in any of these columns."""
    return not all(_said_twice(columns, pair))


def _said_twice(columns: Sequence[ColumnFinding], pair: RowPair) -> Iterator[bool]:
    """For each column that both rows fill, whether they agree in it."""
    for each in columns:
        x, y = each.contents.cells[pair[0]], each.contents.cells[pair[1]]
        if x and y and not (each.field in LIFE and (years.is_unknown(x) or years.is_unknown(y))):
            yield x == y or fold(x) == fold(y)
