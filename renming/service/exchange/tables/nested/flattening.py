"""Parts an object into cells, and the entries that no cell could hold."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from marshmallow import fields

from renming.record import JsonObject
from renming.service.exchange.tables.headers import NAMING, field_of
from renming.service.exchange.tables.limits import MOST_COLUMNS
from renming.service.exchange.tables.nested.lists import (
    LIST_FIELDS,
    field_of_list,
    heading_among,
    read_list,
)
from renming.service.exchange.tables.nested.values import as_text, in_languages, literal, opened
from renming.service.records.credits import CREDITS_KEY
from renming.service.records.rules import is_system_key, notes_of
from renming.service.records.schema import RecordSchema

RECORD_FIELDS = RecordSchema().fields
_DEEPEST = 4
_LONGEST_PREFIX = 200  # it is copied into the header of every key under it


class Flattener:
    """One file's objects. A key that the mapping names is a column, whatever it holds."""

    def __init__(
        self, mapping: Mapping[str, str] | None = None, public_notes: bool = False
    ) -> None:
        self.lists: dict[str, str] = {}  # the keys that have been read as entries, with the group
        self._mapped = mapping or {}
        self._public_notes = public_notes

    def split(self, data: JsonObject) -> tuple[dict[str, str], JsonObject]:
        """Its cells by header, and what it adds to the record besides."""
        cells: dict[str, str] = {}
        parts: JsonObject = {}
        own = self._with_heading(opened(data, self._mapped))
        for key, value in own.items():
            if isinstance(value, list | dict) and is_ours(key, value):
                parts[key] = [*parts.get(key, ()), *value] if isinstance(value, list) else value
            elif self.take_list(key, value, parts):
                cells |= {key: ""} if key in self._mapped else {}
            elif key == "id" or not is_system_key(key, value):
                cells |= _flattened(key, value, 0)
        if type(data.get("id")) is int:
            parts["id"] = data["id"]  # relations may lead to it
        parts |= {k: data[k] for k in ("record_number", "history", CREDITS_KEY) if k in data}
        return cells, parts

    def take_list(self, key: str, value: Any, parts: JsonObject) -> bool:
        """Adds the value to `parts`, if it is a list of objects that a field is for."""
        if not isinstance(value, list) or (value and not any(isinstance(e, dict) for e in value)):
            return False
        if (field := self._mapped.get(key, field_of_list(key))) not in LIST_FIELDS:
            return False
        read = read_list(field, value)
        if read.entries:
            self.lists[key] = read.group
            parts.setdefault(read.group, []).extend(read.entries)
        self.note(parts, {key: "\n".join(filter(None, read.left))})
        return True

    def note(self, parts: JsonObject, cells: dict[str, str]) -> None:
        if notes := [n for k, cell in cells.items() for n in notes_of(k, cell, self._public_notes)]:
            parts["notes"] = [*parts.get("notes", ()), *notes]

    def tabled(self, objects: Sequence[JsonObject]) -> tuple[list[str], list[list[str]]]:
        """The headers and the rows of some objects."""
        found = [self.split(each)[0] for each in objects]
        headers = list({key: None for each in found for key in each})[:MOST_COLUMNS]
        return headers, [[each.get(header, "") for header in headers] for each in found]

    def _with_heading(self, data: JsonObject) -> JsonObject:
        """Someone who has only a list of `names` goes by one of them."""
        names = data.get("names")
        if not (names and isinstance(names, list)) or "names" in self._mapped:
            return data
        if any(field_of(key) in NAMING for key in data):
            return data
        heading = heading_among(names)
        if not (found := read_list("alternate_names", [heading]).entries):
            return data
        others = [e if isinstance(e, dict) else {"name": e} for e in names if e is not heading]
        rest = {key: value for key, value in data.items() if key != "names"}
        return {"name": found[0]["name"]} | rest | ({"names": others} if others else {})


def is_record(data: JsonObject) -> bool:
    return all(is_system_key(key, value) or is_ours(key, value) for key, value in data.items())


def is_ours(key: str, value: Any) -> bool:
    """Whether a record has such a field, in that form."""
    return key in RECORD_FIELDS and (value is None or _has_the_form(RECORD_FIELDS[key], value))


def _has_the_form(field: fields.Field[Any], value: Any) -> bool:
    if isinstance(field, fields.List):
        return isinstance(value, list) and all(_has_the_form(field.inner, each) for each in value)
    if isinstance(field, fields.Nested):
        return isinstance(value, dict) and value.keys() <= field.schema.fields.keys()
    return isinstance(value, str)


def _flattened(key: str, value: Any, depth: int) -> Iterator[tuple[str, str]]:
    value = literal(value)
    if isinstance(value, list) and value:
        is_one_fact = not value[1:] and isinstance(value[0], dict) and field_of(key)
        value = in_languages(value) or (literal(value[0]) if is_one_fact else value)
    if isinstance(value, dict) and depth < _DEEPEST and len(key) <= _LONGEST_PREFIX:
        for inner, each in opened(value).items():
            yield from _flattened(f"{key}.{inner}", each, depth + 1)
    else:
        yield key, as_text(value)
