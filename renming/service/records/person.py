"""A catalogued person: the record, and what the system keeps around it."""

import re
import unicodedata
from dataclasses import dataclass, field, replace
from datetime import UTC, datetime
from enum import StrEnum
from typing import Any, cast

from renming.record import Record, RecordView, Summary, without_fields
from renming.service.records.moments import present

UNKNOWN = "[不詳]"
HEADING = ("name", "surname", "forename", "reading")  # the fields that stand or fall together
_IMPORT_BATCH = re.compile("import:([0-9]+)")
_RECORD_NUMBER = re.compile(r"(?:([0-9A-Za-z]+)-)?([0-9]{1,20})(?:-.+)?")
_REMOVAL = re.compile(r"import:\d+:removal")


class Status(StrEnum):
    LIVE = "live"
    DELETED = "deleted"
    MERGED = "merged"


class Action(StrEnum):
    EDITED = "edited"
    ENRICHED = "enriched"
    UPDATED = "updated"  # by an import of an edited export
    DELETED = "deleted"
    RESTORED = "restored"
    MERGED_AWAY = "merged_away"
    ABSORBED = "absorbed"
    UNMERGED = "unmerged"
    SPLIT = "split"
    UNSPLIT = "unsplit"
    RECODED = "recoded"  # a code was deleted, or brought back


@dataclass(frozen=True)
class Stamp:
    by: str  # a login
    at: str  # ISO 8601, in UTC

    @classmethod
    def now(cls, by: str) -> "Stamp":
        return cls(by, datetime.now(UTC).isoformat(timespec="milliseconds"))


@dataclass(frozen=True)
class Update:
    """Who made a revision, when and how. Those of revision 1 were made in an earlier system."""

    revision: int
    action: Action
    by: str
    at: str
    other: int | None = None  # the other person of a merge or split, the revision, or the import


@dataclass(frozen=True)
class Absorption:
    """What a merge did to the record that survived it, so that it can be undone."""

    id: int
    revision: int
    gained: Record
    replaced: Record  # the values and entries that gave way to fuller or preferred ones
    disputed: list[str] = field(default_factory=list)  # the fields in which the two disagreed


@dataclass(frozen=True)
class BatchRevision:
    """A revision made by a batch, such as an import. A purge keeps it, for undoing the batch."""

    batch: str  # such as import:3
    revision: int


@dataclass(frozen=True)
class Given:
    """A row that an authority's release gave for a person. The next release is compared with it."""

    key: str  # of the row's own identifier, such as cbdb:1762
    digest: str  # of its record
    imported: int
    revision: int = 0  # the person's that is just that record. If none is, it is kept apart
    old_keys: tuple[str, ...] = ()  # of those whom the authority has merged into it
    # The fields that its release could not give, each with the import whose value was kept.
    carried: tuple[tuple[str, int], ...] = ()


@dataclass(frozen=True)
class Person:
    """Deleting and merging change the status and keep the record: nobody ever leaves the store."""

    id: int
    record: Record
    record_number: str
    created: Stamp
    revision: int = 1
    status: Status = Status.LIVE
    updates: tuple[Update, ...] = ()
    merged_into: int | None = None  # the last merge's survivor, even once that merge is undone
    absorbed: tuple[Absorption, ...] = ()
    request_key: str | None = None  # of the request that created them, to recognise a repeat
    imported: int | None = None  # the import that added them
    batch_revisions: tuple[BatchRevision, ...] = ()
    split_from: int | None = None
    keeps_creator: bool = False  # `created` is as the imported file had it
    # How many ties they have, which adds to their standing. The store keeps it up.
    ties: int = field(default=0, compare=False)
    given: tuple[Given, ...] = ()  # oldest first
    # When the public record last changed, or came to read differently. The store keeps it up.
    modified: str = field(default_factory=present, compare=False)

    @classmethod
    def new(
        cls, id: int, record: Record, institution: str, created: Stamp, **more: Any
    ) -> "Person":
        return cls(id, record, record_number(institution, id, record), created, **more)

    @property
    def is_live(self) -> bool:
        return self.status is Status.LIVE

    @property
    def is_removed_by_undo(self) -> bool:
        """Whether they are deleted only because the import that added them was undone."""
        latest = (each.batch for each in self.batch_revisions if each.revision == self.revision)
        return any(map(_REMOVAL.fullmatch, latest))

    def last_given(self, key: str) -> Given | None:
        return next((each for each in reversed(self.given) if each.key == key), None)

    def revised(
        self, action: Action, by: str, other: int | None = None, **changes: Any
    ) -> "Person":
        update = Update(self.revision + 1, action, by, Stamp.now(by).at, other)
        return replace(self, revision=update.revision, updates=(*self.updates, update), **changes)

    def changed_at(self, revision: int) -> str:
        """When that revision was made, as far as the history still says."""
        times = [each.at for each in self.updates if each.revision <= revision]
        return times[-1] if times else self.created.at

    def as_part_of(self, batch: str) -> "Person":
        """Notes that this batch made the latest revision."""
        made = BatchRevision(batch, self.revision)
        return replace(self, batch_revisions=(*self.batch_revisions, made))

    def revisions_by(self, batch: str) -> list[int]:
        return [each.revision for each in self.batch_revisions if each.batch == batch]

    def public_view(self) -> RecordView:
        return cast(
            RecordView, {"id": self.id, **public_part(self.record), "modified": self.modified}
        )

    def staff_view(self) -> RecordView:
        history = {"created": vars(self.created), "updates": list(map(vars, self.updates))}
        kept = {"id": self.id, "record_number": self.record_number, "revision": self.revision}
        return cast(
            RecordView, {**kept, **self.record, "modified": self.modified, "history": history}
        )


def public_part(record: Record) -> Record:
    part = without_fields(record, ("uri", "notes"))
    if public := [each for each in record.get("notes", ()) if each.get("public")]:
        part["notes"] = public
    return part


def record_number(institution: str, serial: int, record: Record) -> str:
    """`0230-56-1d`, or `0230-56` with no source."""
    return "-".join(filter(None, (institution, str(serial), "".join(record.get("sources", ())))))


def serial_in(number: str) -> tuple[str, int] | None:
    """The institution's code, if any, and the serial of `0230-56-1d`, `0230-56` or `56`."""
    found = _RECORD_NUMBER.fullmatch(unicodedata.normalize("NFKC", number))
    return (found[1] or "", int(found[2])) if found else None


def import_batch(id: int) -> str:
    return f"import:{id}"


def split_batch(new_id: int) -> str:
    return f"split:{new_id}"


def imports_of(person: Person) -> set[int]:
    """The imports that added or changed this very record, and the releases that bore it out."""
    batches = (_IMPORT_BATCH.fullmatch(each.batch) for each in person.batch_revisions)
    added = {person.imported} if person.imported else set()
    given = {each.imported for each in person.given}
    return added | given | {int(found[1]) for found in batches if found}


def linked_ids(record: Record) -> list[int]:
    return [each["person_id"] for each in record.get("relations", ()) if "person_id" in each]


def summary_parts(*more: str) -> list[str]:
    """What to fetch of a stored person for their `summary`, and for more parts of the record."""
    shown = "name dynasty country birth death native_place identifiers"
    alternates = ("alternate_names.name", "alternate_names.type")
    return [f"record.{part}" for part in (*shown.split(), *alternates, *more)]


def summary(id: int, record: Record) -> Summary:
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


def known(text: str | None) -> str:
    """The text, or nothing if it is `UNKNOWN`."""
    return text if text and text != UNKNOWN else ""
