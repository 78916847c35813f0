"""Builds a person's data, one statement at a time."""

from collections import defaultdict
from collections.abc import Iterable
from typing import Any

from renming.indexer import edtf
from renming.indexer.characters import clean, fold, has_han
from renming.indexer.dates import Dated
from renming.indexer.identifiers import normal_form
from renming.record import JsonObject
from renming.service.records.comparing import pruned
from renming.service.records.rules import notes_of
from renming.service.records.schema import MOST_ENTRIES, is_made_of
from renming.service.records.typed_dates import one_of

BIRTHPLACE, PLACE_OF_DEATH = "出生地", "卒地"
OTHER_NAME, FOREIGN_NAME = "別名", "外文名"
_OVERFLOW_LABELS = {"alternate_names": "異名", "works": "著作", "positions": "任職"}


class RecordParts:
    """What has been read of one person. A statement that comes twice is kept once."""

    def __init__(self, *, has_public_notes: bool) -> None:
        self.fields: JsonObject = {}
        self.untaken: set[str] = set()  # what the source says of them and nothing here holds
        self._has_public_notes = has_public_notes
        self._groups = defaultdict[str, dict[str, JsonObject]](dict)
        self._notes = defaultdict[str, dict[str, None]](dict)
        self._names: set[str] = set()

    def add(self, group: str, **entry: Any) -> None:
        if entry := pruned(entry):
            self._groups[group][repr(entry)] = entry

    def note(self, label: str, *texts: str) -> None:
        self._notes[label].update(dict.fromkeys(filter(None, texts)))

    def identify(self, scheme: str, value: str) -> None:
        if value := normal_form(scheme, value):
            self.add("identifiers", scheme=scheme, value=value)

    def head(self, name: str, surname: str = "", forename: str = "") -> None:
        """Sets the heading. Its parts are kept only if they make it up."""
        self.fields["name"] = name
        self._names.add(fold(name))
        if surname and is_made_of(name, surname, forename):
            self.fields |= {"surname": surname, "forename": forename}

    def also_named(self, name: str, type: str = "") -> None:
        """A name with no type is left out if it is another name in other forms of characters."""
        if clean(name) and (type or fold(name) not in self._names):
            self._names.add(fold(name))
            type = type or (OTHER_NAME if has_han(name) else FOREIGN_NAME)
            self.add("alternate_names", type=type, name=name)

    def date(self, event: str, dates: Iterable[str], chinese: str = "") -> None:
        """Several dates make a choice, but 1037 adds nothing to 1037-01-08."""
        given = set(filter(None, dates))
        finest = [Dated(a) for a in given if not any(b.startswith(f"{a}-") for b in given)]
        western = one_of(finest).replace("....", "..") if finest else ""
        if western and not edtf.is_date(western):
            raise ValueError(western)
        self.fields[event] = {"western": western, "chinese": chinese}

    def place(self, origins: list[str], birthplaces: list[str]) -> None:
        """The native place, for which a birthplace stands in. The others are notes."""
        self.fields["native_place"] = {"original": next(iter(origins + birthplaces), "")}
        self.note("籍貫", *origins[1:])
        self.note(BIRTHPLACE, *birthplaces)

    def data(self) -> JsonObject:
        groups = {group: list(entries.values()) for group, entries in self._groups.items()}
        for group, label in _OVERFLOW_LABELS.items():
            entries = groups.get(group, [])
            self.note(label, *(" ".join(each.values()) for each in entries[MOST_ENTRIES:]))
            del entries[MOST_ENTRIES:]
        notes = [
            note
            for label, texts in self._notes.items()
            for note in notes_of(label, "\n".join(texts), self._has_public_notes)
        ]
        data: JsonObject = pruned(self.fields | groups)
        return data | {"notes": notes} if notes else data
