"""The text in the form's boxes, valid or not, and its conversion to and from a record."""

import re
import secrets
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Any, Self

from flask_babel import gettext
from werkzeug.datastructures import MultiDict
from werkzeug.exceptions import RequestEntityTooLarge

from renming.service.codes.tables import CodeTables
from renming.service.records import rules
from renming.service.records.person import Record
from renming.service.records.schema import MOST_ENTRIES, whole_name
from renming.web.pages.editing.layout import BOXES, GROUPS, SOURCES, Group, Kind
from renming.web.serials import as_number

Row = dict[str, str]  # text by the path of its box

_LINE_END = re.compile(r"\r\n?")


@dataclass
class Draft:
    boxes: Row
    sources: list[str]
    rows: dict[str, list[Row]]
    revision: int = 0  # the revision that the cataloger has seen
    request_key: str = field(default_factory=lambda: secrets.token_urlsafe(16))

    @classmethod
    def of(cls, record: Record, tables: CodeTables, revision: int = 0) -> Self:
        boxes = {path: _text_at(record, path) for path in BOXES}
        if boxes["name"] == whole_name(boxes["surname"], boxes["forename"]):
            boxes["name"] = ""
        rows = {
            name: [_row_of(group, entry, tables) for entry in record.get(name, ())]
            for name, group in GROUPS.items()
        }
        return cls(boxes, list(record.get(SOURCES.path, ())), rows, revision)

    @classmethod
    def posted(cls, form: MultiDict[str, str]) -> Self:
        """Reads a posted form.

        A group's name lists its rows' keys in order, so a script can move a row without renaming
        its boxes.
        """

        def listed(name: str) -> list[str]:
            if len(values := form.getlist(name)) > MOST_ENTRIES:
                raise RequestEntityTooLarge(
                    gettext("A list holds %(most)s entries at most.", most=MOST_ENTRIES)
                )
            return list(dict.fromkeys(values))

        def text(name: str) -> str:
            return _with_plain_line_ends(form.get(name, ""))

        rows = {
            name: [
                {box.path: text(group.path(key, box)) for box in group.boxes}
                for key in listed(name)
            ]
            for name, group in GROUPS.items()
        }
        draft = cls({path: text(path) for path in BOXES}, listed(SOURCES.path), rows)
        draft.revision = form.get("overwrite", 0, int) or form.get("revision", 0, int)
        draft.request_key = form.get("request_key") or draft.request_key
        return draft

    @property
    def heading(self) -> str:
        name, surname, forename = (self.boxes[p].strip() for p in ("name", "surname", "forename"))
        return name or whole_name(surname, forename)

    def record(self) -> Record:
        """The draft as a record for the service, with no blank box or row."""
        record = _nested(self.boxes) | {SOURCES.path: self.sources}
        for name, group in GROUPS.items():
            record[name] = [_entry_of(group, row) for row in self.rows[name] if _is_filled(row)]
        return {name: value for name, value in record.items() if value}

    def drop_blank_rows(self) -> None:
        """Drops them so that rows are numbered as the record's entries are, and so its errors."""
        self.rows = {name: list(filter(_is_filled, rows)) for name, rows in self.rows.items()}

    def restore_line_ends(self, stored: "Draft") -> None:
        """Puts back the stored line ends of unedited texts, since browsers rewrite them."""
        by_place = {place: row[path] for place, row, path in stored._texts()}
        by_text = {_with_plain_line_ends(text): text for text in by_place.values()}
        for place, row, path in self._texts():
            text, was = row[path], by_place.get(place, "")
            row[path] = was if _with_plain_line_ends(was) == text else by_text.get(text, text)

    def _texts(self) -> Iterator[tuple[tuple[str, int, str], Row, str]]:
        for name, rows in {"": [self.boxes], **self.rows}.items():
            for at, row in enumerate(rows):
                for path in row:
                    yield (name, at, path), row, path


def blank_row(group: Group) -> Row:
    return {box.path: "" for box in group.boxes}


def citation_of(group: Group, row: Row, tables: CodeTables) -> str:
    """The citation that saving would give the row, from the same rules."""
    paths = [box.path for box in group.boxes if box.kind is Kind.CITATION]
    if not paths:
        return ""
    entry = _nested({box.path: row[box.path] for box in group.reference or group.own})
    rules.settle({group.name: [entry]}, tables, required=())
    return _text_at(entry, paths[0])


def _row_of(group: Group, entry: Any, tables: CodeTables) -> Row:
    row = {box.path: _text_at(entry, box.path) for box in group.boxes}
    # Leave out a citation that can be built from its parts, or it would stay when they are removed.
    uncited = row | {box.path: "" for box in group.boxes if box.kind is Kind.CITATION}
    return uncited if citation_of(group, uncited, tables) else row


def _entry_of(group: Group, row: Row) -> Any:
    entry = _nested(row)
    for box in group.boxes:
        if box.kind is Kind.LINK and (serial := as_number(row[box.path])):
            entry[box.path] = serial
    return entry.get("", entry)


def _nested(row: Row) -> Record:
    nested: Record = {}
    for path, text in row.items():
        if text.strip():
            outer, _, key = path.rpartition(".")
            (nested.setdefault(outer, {}) if outer else nested)[key] = text.strip()
    return nested


def _text_at(value: Any, path: str) -> str:
    for key in filter(None, path.split(".")):
        value = (value or {}).get(key)
    return str(value or "")


def _is_filled(row: Row) -> bool:
    return any(text.strip() for text in row.values())


def _with_plain_line_ends(text: str) -> str:
    return _LINE_END.sub("\n", text)
