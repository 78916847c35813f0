"""Turns input into a record fit to store: the schema, required fields, codes and citations."""

from collections.abc import Iterator, Mapping
from typing import Any

from marshmallow import ValidationError

from renming.service.citations import cite
from renming.service.codes.tables import CodeTables, coded_fields
from renming.service.errors import InvalidError
from renming.service.records.person import UNKNOWN, Record
from renming.service.records.schema import CITING_GROUPS, RecordSchema

# The system's own keys. A record that was read can be sent back as it is.
_SYSTEM_KEYS = frozenset({"id", "record_number", "revision", "history"})

# For each field that a setting may require: where [不詳] goes, and what else satisfies it.
_REQUIRED_PARTS = {
    "native_place": ("original",),
    "birth": ("chinese", "western"),
    "death": ("chinese", "western"),
}

_SCHEMA = RecordSchema()


def load(data: Any) -> Record:
    """Check the shape alone."""
    if not isinstance(data, Mapping):
        raise InvalidError({"": "A record is a JSON object."})
    try:
        record: Record = _SCHEMA.load({k: v for k, v in data.items() if k not in _SYSTEM_KEYS})
    except ValidationError as error:
        raise InvalidError(error.messages_dict) from None
    return record


def missing_fields(record: Record, required: tuple[str, ...]) -> Iterator[str]:
    for field in required:
        value = record.get(field)
        if field in _REQUIRED_PARTS:
            value = value and any(value.get(part) for part in _REQUIRED_PARTS[field])
        if not value:
            yield field


def fill_unknown(record: Record, field: str) -> None:
    if field in _REQUIRED_PARTS:
        record[field] = record.get(field, {}) | {_REQUIRED_PARTS[field][0]: UNKNOWN}
    else:
        record[field] = [{"degree": UNKNOWN}] if field == "education" else UNKNOWN


def settle(record: Record, tables: CodeTables, required: tuple[str, ...]) -> None:
    """Write each code as its table does and build the citations, or say all that is wrong."""
    problems = {
        ".".join((field, *_REQUIRED_PARTS.get(field, ())[:1])): f"Required; {UNKNOWN} will do."
        for field in missing_fields(record, required)
    }
    for field in coded_fields(record):
        if code := tables.find(field.table, field.value):
            field.set(code.value)
        else:
            problems[field.path] = f"“{field.value}” is not in the {field.table} table."
    if problems:
        raise InvalidError(problems)
    if record.get("sources"):
        record["sources"] = tables.in_order("source", record["sources"])
    _cite(record, tables)


def _cite(record: Record, tables: CodeTables) -> None:
    for group in CITING_GROUPS:
        for entry in record.get(group, ()):
            reference = entry.get("reference", {})
            parts = {part: text for part, text in reference.items() if text and part != "citation"}
            if parts:
                reference["citation"] = cite(parts, tables.template(parts.get("title", "")))
    for item in record.get("media", ()):
        if template := tables.template(item.get("name", "")):
            item["citation"] = cite({"title": item["name"], "type": item.get("type", "")}, template)
