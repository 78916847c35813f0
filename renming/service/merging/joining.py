"""Adds what a row or a form says to someone's record, which keeps all that it said."""

from collections.abc import Sequence

from renming.service.codes.tables import CodeTables
from renming.service.merging import combining
from renming.service.records import rules
from renming.service.records.person import Record


def enriched(record: Record, others: Sequence[Record], tables: CodeTables) -> Record:
    """The same object, if they say nothing new. Raises InvalidError past a limit."""
    result = record
    for other in others:
        if gained := combining.gains(result, other):
            result = combining.adding(result, gained)
    return result if result is record else rules.checked(result, tables, required=())


def with_disagreements_noted(other: Record, record: Record, source: str) -> Record:
    """The record's own date or place stands, so the other's becomes a note naming its source."""
    notes = []
    for field in combining.disagreements(record, other):
        said = " ".join(other[field].values()) if isinstance(other[field], dict) else other[field]
        notes += rules.notes_of(f"{rules.NOTE_LABELS[field]}（{source}）", said, False)
    return other | {"notes": [*other.get("notes", ()), *notes]} if notes else other
