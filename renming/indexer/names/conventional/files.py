"""Reads a file of conventional names: the shipped one, or an institution's."""

import csv
import re
from collections.abc import Iterator, Mapping
from functools import cache
from pathlib import Path

from renming.indexer import edtf
from renming.indexer.characters import clean
from renming.indexer.characters.tables import digest
from renming.indexer.edtf import Years
from renming.indexer.names.conventional.entries import ConventionalEntry
from renming.indexer.names.conventional.table import ConventionalNames

_SHIPPED = Path(__file__).with_name("names.csv")
_COLUMNS = ("headings", "born", "died", "dynasties", "chinese", "english", "names")
_FAMOUS = "famous"  # goes into the index, so only the shipped table has it


class ConventionalFileError(ValueError):
    """A file of conventional names cannot be used. It says where and why."""


@cache
def shipped_table() -> ConventionalNames:
    return ConventionalNames(read_entries(_SHIPPED))


@cache
def tables_version() -> str:
    """Being in the shipped table adds to a person's standing, which is indexed."""
    return digest("", _SHIPPED)


def read_entries(file: Path) -> list[ConventionalEntry]:
    """The entries of a CSV file. Raises ConventionalFileError at its first fault."""
    try:
        lines = file.read_text("utf-8-sig").splitlines(keepends=True)
    except OSError as error:
        raise ConventionalFileError(f"cannot read {file}: {error.strerror}.") from None
    except UnicodeDecodeError as error:
        line = error.object[: error.start].count(b"\n") + 1
        raise ConventionalFileError(f"{file}, line {line}: this is not UTF-8.") from None
    reader = csv.reader(lines, strict=True)
    try:
        return list(_entries(reader, is_shipped=file == _SHIPPED))
    except (ValueError, csv.Error) as error:
        reason = str(error).rstrip(".")
        raise ConventionalFileError(f"{file}, line {reader.line_num}: {reason}.") from None


def _entries(reader: Iterator[list[str]], *, is_shipped: bool) -> Iterator[ConventionalEntry]:
    stripped = ([cell.strip() for cell in row] for row in reader)
    rows = (row for row in stripped if any(row) and not row[0].startswith("#"))
    header = [each.lower() for each in next(rows, [])]
    for column in header:
        if column not in _COLUMNS and not (is_shipped and column == _FAMOUS):
            raise ValueError(f"“{column}” is no column. They are {', '.join(_COLUMNS)}")
        if header.count(column) > 1:
            raise ValueError(f"the column “{column}” is there twice")
    if header and "headings" not in header:
        raise ValueError("the column “headings” is missing")
    for row in rows:
        if any(row[len(header) :]):
            raise ValueError("it has more cells than there are columns. Part names with ;")
        cells = dict.fromkeys((*_COLUMNS, _FAMOUS), "") | dict(zip(header, row, strict=False))
        yield _checked(_entry(cells, is_shipped))


def _entry(cells: Mapping[str, str], is_shipped: bool) -> ConventionalEntry:
    return ConventionalEntry(
        headings=_listed(cells["headings"]),
        born=_years(cells, "born"),
        died=_years(cells, "died"),
        dynasties=_listed(cells["dynasties"]),
        chinese=_single(cells, "chinese"),
        english=_single(cells, "english"),
        others=_listed(cells["names"]),
        is_famous=bool(cells[_FAMOUS]),
        is_shipped=is_shipped,
    )


def _checked(entry: ConventionalEntry) -> ConventionalEntry:
    is_placed = bool(entry.born or entry.died or entry.dynasties)
    if not entry.names:
        raise ValueError("it gives no name, under chinese, english or names")
    if blank := [each for each in (*entry.headings, *entry.names) if not clean(each)]:
        raise ValueError(f"“{blank[0]}” is no name")
    if entry.headings and not is_placed:
        raise ValueError("it needs a year or a dynasty, to tell its person from namesakes")
    if is_placed and not entry.headings:
        raise ValueError("it has no heading. To withdraw names, give nothing but the names")
    if entry.born and entry.died and entry.born.first > entry.died.last:
        raise ValueError("born is later than died")
    if entry.headings and not entry.can_fit:
        raise ValueError("a heading with no forename needs both years")
    return entry


def _listed(cell: str) -> tuple[str, ...]:
    return tuple(filter(None, map(str.strip, re.split("[;；]", cell))))


def _single(cells: Mapping[str, str], column: str) -> str:
    first, *more = _listed(cells[column]) or [""]
    if more:
        raise ValueError(f"{column} takes one name. Put the others under names")
    return first


def _years(cells: Mapping[str, str], column: str) -> Years | None:
    if not (cell := cells[column]):
        return None
    try:
        if not (years := edtf.years(cell)).is_open:
            return years
    except ValueError:
        pass
    raise ValueError(f"{column} is “{cell}”, and not a year such as 1130, -0550 or 0596/0602")
