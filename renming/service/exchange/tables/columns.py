"""Turns the rows of a table into records, by the meaning of each header."""

import re
from collections.abc import Callable, Iterable, Iterator

from renming.indexer.characters import fold
from renming.service.errors import UnreadableFileError
from renming.service.exchange.rows import BadRow, Notice, Read, Row
from renming.service.records.person import Record

Column = Callable[[Record, str], None]

_BETWEEN_VALUES = re.compile(r"[、;；|\n]")


def _values(cell: str) -> list[str]:
    return list(dict.fromkeys(filter(None, map(str.strip, _BETWEEN_VALUES.split(cell)))))


def _field(key: str) -> Column:
    return lambda record, cell: record.update({key: cell})


def _part(key: str, part: str) -> Column:
    return lambda record, cell: record.setdefault(key, {}).update({part: cell})


def _date(key: str) -> Column:
    """Whichever calendar the cell is written in."""
    return lambda record, cell: _part(key, "western" if cell.isascii() else "chinese")(record, cell)


def _list(key: str) -> Column:
    return lambda record, cell: record.setdefault(key, []).extend(_values(cell))


def _entries(key: str, part: str, **fixed: str) -> Column:
    def add(record: Record, cell: str) -> None:
        record.setdefault(key, []).extend({**fixed, part: value} for value in _values(cell))

    return add


def _names(kind: str) -> Column:
    return _entries("alternate_names", "name", type=kind)


def _identifier(scheme: str) -> Column:
    return _entries("identifiers", "value", scheme=scheme)


def _biography(record: Record, cell: str) -> None:
    record.setdefault("biographies", []).append({"content": cell})


_OTHER_NAME_TYPES = ("別名", "別稱", "初名", "原名", "又名", "化名", "改名", "室名", "法名", "小名")
_NAME_COLUMNS = {
    "姓名|人名|name|full name|chinese name|person name": _field("name"),
    "姓|姓氏|surname|family name|last name": _field("surname"),
}
_COLUMNS = _NAME_COLUMNS | {
    "名|forename|given name|first name": _field("forename"),
    "朝代|時代|dynasty": _field("dynasty"),
    "國別|統治者國別|國家|國籍|country": _field("country"),
    "來源|資料來源|主要資料來源|source|sources": _list("sources"),
    "生年|出生|出生年|出生年份|birth|born|birth year|birth date|year of birth": _date("birth"),
    "卒年|逝世|逝世年|逝世年份|death|died|death year|death date|year of death": _date("death"),
    "籍貫|出生地|籍貫原名|native place|birthplace": _part("native_place", "original"),
    "今名|籍貫今名|今地名|modern place|modern native place": _part("native_place", "modern"),
    "字|表字|zi|courtesy name": _names("字"),
    "號|別號|hao|art name": _names("號"),
    "諡|謚|諡號|謚號|posthumous name": _names("謚"),
    **{kind: _names(kind) for kind in _OTHER_NAME_TYPES},
    "筆名|pen name": _names("筆名"),
    "異名|alternate name|alternate names|other names": _names("異名"),
    "傳略|傳記|生平|biography": _biography,
    "學歷|education|degree": _entries("education", "degree"),
    "專長|specialty|specialties": _list("specialties"),
    "經歷|職銜|官職|position|positions": _entries("positions", "title"),
    "作品|著述|著作|work|works": _entries("works", "title"),
    "cbdb|cbdb id|cbdb personid": _identifier("cbdb"),
    "wikidata|wikidata id": _identifier("wikidata"),
    "viaf|viaf id": _identifier("viaf"),
    "lccn": _identifier("lccn"),
    "uri|一致性資源識別號": _field("uri"),
}
_BY_HEADER = {fold(name): column for names, column in _COLUMNS.items() for name in names.split("|")}


def read_table(rows: Iterable[tuple[int, list[str]] | BadRow]) -> Iterator[Read]:
    columns: list[Column | None] = []
    for row in rows:
        if isinstance(row, BadRow):
            yield row
            continue
        line, cells = row[0], [cell.strip() for cell in row[1]]
        if not any(cells):
            continue
        if columns:
            yield _row(line, cells, columns)
            continue
        columns = [_BY_HEADER.get(fold(header)) for header in cells]
        if not any(column in columns for column in _NAME_COLUMNS.values()):
            raise UnreadableFileError(
                f"Line {line} has no header for the name, such as 姓名 or name. "
                "The file must be JSON Lines, or CSV in UTF-8 that starts with its headers."
            )
        if unused := [h for h, column in zip(cells, columns, strict=True) if h and not column]:
            yield Notice(f"Columns not used: {', '.join(unused)}.")


def _row(line: int, cells: list[str], columns: list[Column | None]) -> Row | BadRow:
    if any(cells[len(columns) :]):
        return BadRow(
            line, f"{len(cells)} cells under {len(columns)} headers; is a comma unquoted?"
        )
    record: Record = {}
    for column, cell in zip(columns, cells, strict=False):
        if column and cell:
            column(record, cell)
    return Row(line, record)
