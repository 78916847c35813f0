"""The places in a record that hold a code."""

from collections.abc import Iterator
from typing import Any, NamedTuple

from renming.service.records.person import Record
from renming.service.records.schema import CITING_GROUPS

_CODED_IN_GROUPS = (("name_type", "alternate_names", "type"), ("relation", "relations", "relation"))


class CodedField(NamedTuple):
    table: str
    path: str
    holder: Any
    key: str | int

    @property
    def value(self) -> str:
        return str(self.holder[self.key])

    def set(self, value: str) -> None:
        self.holder[self.key] = value


def coded_fields(record: Record) -> Iterator[CodedField]:
    """Each value in the record that must be in a table. Cited titles need not be."""
    for table in ("dynasty", "country"):
        if record.get(table):
            yield CodedField(table, table, record, table)
    for at in range(len(record.get("sources", ()))):
        yield CodedField("source", f"sources.{at}", record["sources"], at)
    for table, group, key in _CODED_IN_GROUPS:
        for at, entry in enumerate(record.get(group, ())):
            if entry.get(key):
                yield CodedField(table, f"{group}.{at}.{key}", entry, key)


def cited_titles(record: Record) -> Iterator[CodedField]:
    for group in CITING_GROUPS:
        for at, entry in enumerate(record.get(group, ())):
            if entry.get("reference", {}).get("title"):
                path = f"{group}.{at}.reference.title"
                yield CodedField("bibliography", path, entry["reference"], "title")
    for at, item in enumerate(record.get("media", ())):
        if item.get("name"):
            yield CodedField("bibliography", f"media.{at}.name", item, "name")


def code_keys(record: Record) -> list[str]:
    """The codes and titles that a record uses, as index keys for finding records by code."""
    used = (*coded_fields(record), *cited_titles(record))
    return list(dict.fromkeys(code_key(each.table, each.value) for each in used))


def code_key(table: str, value: str) -> str:
    return f"{table}:{value}"
