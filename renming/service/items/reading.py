"""Reads the files of a batch, with the readers that people's files use."""

from collections.abc import Iterator
from pathlib import Path
from typing import Any, NamedTuple

from renming.message import Message
from renming.service.errors import InvalidError, UnreadableFileError
from renming.service.exchange.rows import BadRow, ReadOptions, Row
from renming.service.exchange.tables import cells
from renming.service.exchange.tables.header_row import Clues
from renming.service.exchange.tables.sources import ACCESS, Objects, Table, open_source
from renming.service.exchange.tables.unpacking import unpack
from renming.service.records.item_fields import Fields, no_such_field, read_fields
from renming.service.records.item_types import ItemType

SUFFIXES = (".csv", ".tsv", ".xlsx", ".xls", ".ods", ".jsonl", ".ndjson", ".json")
_ACCESS = (".mdb", ".accdb")
LINKS = "links"  # in a dump, the decisions about an item's names


class Entry(NamedTuple):
    place: str  # the file and row
    fields: Fields
    links: Any = None


class Remark(NamedTuple):
    place: str
    text: str
    is_fault: bool = True


def read_batch(folder: Path, kind: ItemType, options: ReadOptions) -> Iterator[Entry | Remark]:
    """A folder's files in order of name, or one file."""
    paths = sorted(folder.iterdir()) if folder.is_dir() else [folder]
    # Skip hidden files, and the lock files that Excel leaves beside an open workbook.
    for path in (each for each in paths if not each.name.startswith((".", "~$"))):
        if path.suffix.lower() in _ACCESS:
            yield Remark(path.name, ACCESS, is_fault=path == folder)
            continue
        if path != folder and not (
            path.is_file() and path.name.lower().removesuffix(".gz").endswith(SUFFIXES)
        ):
            yield Remark(path.name, "Not read: it is no table or JSON file.", False)
            continue
        try:
            with path.open("rb") as file:
                content = unpack(file, options.largest_unpacked)
                clues = Clues(lambda row: sum(bool(kind.slot(cell)) for cell in row))
                with open_source(content, options, clues) as source:
                    yield from _entries(path.name, source, kind)
        except (UnreadableFileError, OSError) as error:
            yield Remark(path.name, str(error))


def _entries(name: str, source: Table | Objects, kind: ItemType) -> Iterator[Entry | Remark]:
    headers = source.headers if isinstance(source, Table) else []
    if isinstance(source, Table):
        yield from (Remark(name, each.text, False) for each in source.notices)
        if unknown := [header for header in headers if header and not kind.slot(header)]:
            place = f"{name}, row {source.line}"
            yield from (Remark(place, f"{each}: {no_such_field(kind)}") for each in unknown)
            return
    for read in source.rows:
        row = Row(*read) if isinstance(read, tuple) else read
        place = f"{name}, row {row.line}"
        try:
            yield Entry(place, *_item_in(row, headers, kind))
        except InvalidError as error:
            for field, messages in error.fields.items():
                yield Remark(place, ": ".join(filter(None, (field, " ".join(messages)))))


def _item_in(row: Row | BadRow, headers: list[str], kind: ItemType) -> tuple[Fields, Any]:
    if isinstance(row, BadRow):
        raise InvalidError({"": row.cause})
    if headers:
        return read_fields(kind, _cells(headers, row.data)), None
    if not isinstance(row.data, dict):
        raise InvalidError({"": Message("This must be a JSON object.")})
    links = row.data.pop(LINKS, None)
    return read_fields(kind, row.data.items()), links


def _cells(headers: list[str], row: list[str]) -> Iterator[tuple[str, str]]:
    """Each header with its cell. Empty cells too, to keep repeated columns in step."""
    for at, cell in enumerate(row):
        if at < len(headers) and headers[at]:
            yield headers[at], cells.with_rare_characters(cell)
        elif cell:
            raise InvalidError({"": Message("Cell {at} has no header above it.", at=at + 1)})
