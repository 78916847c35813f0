"""A catalogued person: the record, and what the system keeps around it."""

from dataclasses import dataclass
from datetime import UTC, datetime
from typing import Any

Record = dict[str, Any]

UNKNOWN = "[不詳]"


@dataclass(frozen=True)
class Stamp:
    by: str
    at: str

    @classmethod
    def now(cls, by: str) -> "Stamp":
        return cls(by, datetime.now(UTC).isoformat(timespec="milliseconds"))


@dataclass(frozen=True)
class Person:
    id: int
    record: Record
    record_number: str
    created: Stamp
    revision: int = 1
    status: str = "live"

    def public_view(self) -> Record:
        return {"id": self.id} | {key: value for key, value in self.record.items() if key != "uri"}

    def staff_view(self) -> Record:
        return {"id": self.id, "record_number": self.record_number} | self.record


def record_number(institution: str, serial: int, record: Record) -> str:
    """`0230-56-1d`, or `0230-56` with no source."""
    return "-".join(filter(None, (institution, str(serial), "".join(record.get("sources", ())))))


def summary(id: int, record: Record) -> Record:
    """Enough to tell a person from their namesakes."""
    alternates = record.get("alternate_names", ())
    return {
        "id": id,
        "name": record["name"],
        "dynasty": record.get("dynasty"),
        "country": record.get("country"),
        "birth": record.get("birth", {}),
        "death": record.get("death", {}),
        "native_place": record.get("native_place", {}),
        "alternate_names": [
            {"type": each.get("type"), "name": each["name"]} for each in alternates
        ],
        "identifiers": record.get("identifiers", []),
    }
