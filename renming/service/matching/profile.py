"""What a record says about who someone is, in the form in which it is compared."""

import re
from collections.abc import Iterator
from functools import cached_property
from typing import NamedTuple

from renming.indexer import edtf, likeness
from renming.indexer.characters import UNKNOWN, clean, fold, loosen
from renming.indexer.edtf import Years
from renming.indexer.names.forms import is_romanised, without_qualifiers
from renming.indexer.names.keys import LONGEST_SPELLED_OUT, sounds
from renming.service.matching.places import Place, place_of
from renming.service.records.person import Record

# Conferred or inherited, and so borne by many.
_TITLES = frozenset(map(fold, ("謚", "諡", "諡號", "封號", "廟號")))
_YEAR = re.compile(r"(?<!\d)\d{4}(?!\d)")


class Alternate(NamedTuple):
    entered: str
    type: str
    text: str  # folded, as are the next two
    bare: str  # without the surname
    full: str  # with it

    @property
    def is_title(self) -> bool:
        return fold(self.type) in _TITLES


class Profile:
    """Most candidates are ruled out early, so each part is worked out when first asked for."""

    def __init__(self, record: Record) -> None:
        self.record = record
        self.name: str = record["name"]
        self.spelling = clean(without_qualifiers(self.name))
        self.heading = fold(self.spelling)
        surname = fold(without_qualifiers(record["surname"]))
        self.surname = surname if surname != self.heading else ""
        self.forename = self.heading.removeprefix(self.surname)

    @cached_property
    def loose(self) -> str:
        return loosen(self.heading)

    @cached_property
    def qualifier(self) -> str:
        return fold(self.name).replace(self.heading, "", 1)

    @cached_property
    def readings(self) -> set[str]:
        """The heading in pinyin, run together."""
        if is_romanised(self.spelling):
            return {self.spelling}
        if len(self.spelling) > LONGEST_SPELLED_OUT:
            return set()
        return {"".join(sound) for sound in sounds(self.spelling, len(self.surname))}

    @cached_property
    def alternates(self) -> list[Alternate]:
        return list(self._alternates())

    @cached_property
    def birth(self) -> Years | None:
        return self._years("birth")

    @cached_property
    def death(self) -> Years | None:
        return self._years("death")

    @cached_property
    def years_of_study(self) -> list[int]:
        periods = (entry.get("period", "") for entry in self.record.get("education", ()))
        return [int(year) for period in periods for year in _YEAR.findall(period)]

    @cached_property
    def place(self) -> Place:
        return place_of(self.record.get("native_place", {}))

    @cached_property
    def degrees(self) -> Record:
        return likeness.degrees(self.record)

    @cached_property
    def fingerprint(self) -> str:
        return likeness.fingerprint_key(self.record)

    @cached_property
    def identifiers(self) -> dict[str, set[str]]:
        by_scheme: dict[str, set[str]] = {}
        for each in self.record.get("identifiers", ()):
            if likeness.known(each["value"]):
                by_scheme.setdefault(each["scheme"], set()).add(each["value"])
        return by_scheme

    def _alternates(self) -> Iterator[Alternate]:
        for each in self.record.get("alternate_names", ()):
            name = without_qualifiers(each["name"])
            text = UNKNOWN if name == UNKNOWN else likeness.known(name)
            if not text or text in (self.heading, self.surname):
                continue
            whole = is_romanised(text) or (len(text) > 2 and text.startswith(self.surname))
            bare, full = (
                (text.removeprefix(self.surname), text) if whole else (text, self.surname + text)
            )
            yield Alternate(each["name"], each.get("type", ""), text, bare, full)

    def _years(self, event: str) -> Years | None:
        western = self.record.get(event, {}).get("western")
        return edtf.years(western) if western else None
