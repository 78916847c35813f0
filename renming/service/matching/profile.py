"""What is known of someone, in the form in which it is compared."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import NamedTuple

from renming.indexer import fact_keys, places
from renming.indexer.characters import UNKNOWN, fold, loosen
from renming.indexer.characters.folding import known
from renming.indexer.edtf import Years
from renming.indexer.identifiers import normal_form
from renming.indexer.lifespan import Lifespan, lifespan, stated_years
from renming.indexer.names.appellations import appellations
from renming.indexer.names.forms import Form, names_of
from renming.indexer.names.keys import in_pinyin, spelled, surnames_said
from renming.indexer.names.reading import is_romanised, without_qualifiers
from renming.indexer.romanisation import parse
from renming.indexer.splitting import split_name
from renming.record import EVENTS, Education, Record, as_record, untyped
from renming.service.matching.places import Home, place_of

# Conferred or inherited, and so borne by many.
_TITLES = frozenset(map(fold, ("謚", "諡", "諡號", "封號", "廟號")))
_HEADING = frozenset({"name", "surname", "forename"})
_YEAR = re.compile(r"(?<!\d)\d{4}(?!\d)")


@dataclass(frozen=True)
class OtherName:
    entered: str
    type: str
    text: str  # folded, as is the next
    bare: str  # without a surname
    forms: Mapping[str, Form]  # by folded text

    @property
    def is_title(self) -> bool:
        return fold(self.type) in _TITLES

    @cached_property
    def readings(self) -> set[str]:
        return set().union(*map(in_pinyin, self.forms.values()))


class StatedDate(NamedTuple):
    years: Years | None  # none for a Chinese date that cannot be converted
    western: str = ""
    chinese: str = ""


@dataclass(frozen=True)
class Circumstances:
    """When and where someone lived. Several dates, dynasties or homes are alternatives."""

    dates: Mapping[str, Sequence[StatedDate]] = field(
        default_factory=dict
    )  # by `birth` and `death`
    dynasties: Sequence[str] = ()
    homes: Sequence[Home] = ()
    active: Sequence[Years] = ()  # times at which they were alive
    whereabouts: Sequence[places.Place] = ()  # where they were then

    @property
    def has_home(self) -> bool:
        return any(each.text for each in self.homes)

    @property
    def is_empty(self) -> bool:
        return not (
            self.dates or self.dynasties or self.active or self.whereabouts or self.has_home
        )

    @classmethod
    def of(cls, record: Record) -> "Circumstances":
        return cls(
            dates={
                event: [StatedDate(stated_years(record, event), **date)]
                for event in EVENTS
                if (date := record.get(event))
                and (date.get("western") or known(date.get("chinese")))
            },
            dynasties=[record["dynasty"]] if known(record.get("dynasty")) else [],
            homes=[place_of(record.get("native_place", {}))],
            active=years_of_degrees(record) if "education" in record else [],
        )

    def years(self, event: str) -> Years | None:
        """Every year that a date of the birth, or of the death, allows."""
        if event not in self.dates:
            return None
        spans = [each.years for each in self.dates[event] if each.years]
        return Years.covering(spans) if spans else None

    def without(self, fields: frozenset[str]) -> "Circumstances":
        """These, less what those fields of a record would have said."""
        return replace(
            self,
            dates={event: each for event, each in self.dates.items() if event not in fields},
            dynasties=() if "dynasty" in fields else self.dynasties,
            homes=() if "native_place" in fields else self.homes,
            active=() if "education" in fields else self.active,
        )


class Profile:
    """A person's names and facts, ready to be compared.

    What few comparisons need is worked out when it is first asked for.
    A query or an item gives its `circumstances` apart, since a record has no room for alternatives.
    A record that was fetched only in part brings the `fingerprint` of the whole.
    The `guessed` fields are from a column whose meaning nobody has confirmed.
    """

    loose: str  # the heading
    qualifier: str
    is_romanised: bool
    alternates: list[OtherName]
    gender: str
    degrees: dict[str, Education]

    def __init__(
        self,
        record: Record,
        circumstances: Circumstances | None = None,
        fingerprint: str = "",
        guessed: frozenset[str] = frozenset(),
    ) -> None:
        self.guessed = guessed - _HEADING
        self.record, self._fingerprint = record, fingerprint
        self.name: str = record["name"]
        self.names = names_of(record)
        self.spelling = self.names.heading.spelling
        # These are folded.
        self.heading, self.short = fold(self.spelling), fold(self.names.heading.short)
        self.headings = (self.heading, self.short) if self.short else (self.heading,)
        self.surname = fold(self.names.surname)
        self.forename = self.heading.removeprefix(self.surname)
        self.loose, self.qualifier = loosen(self.heading), fold(self.names.heading.qualifier)
        self.is_romanised = is_romanised(self.spelling)
        self.alternates = self._other_names() if self.names.alternates else []
        self.gender = known(record.get("gender"))
        self.schemes: set[str] = {each["scheme"] for each in record.get("identifiers", ())}
        self.degrees = fact_keys.degrees(record) if "education" in record else {}
        self._circumstances = circumstances

    @cached_property
    def circumstances(self) -> Circumstances:
        return self._circumstances or Circumstances.of(self.record)

    @cached_property
    def birth(self) -> Years | None:
        return self.circumstances.years("birth")

    @cached_property
    def death(self) -> Years | None:
        return self.circumstances.years("death")

    @cached_property
    def life(self) -> Lifespan | None:
        return lifespan(self.birth, self.death, self.circumstances.active)

    @property
    def vouched(self) -> "Profile":
        """The profile without its guesses. It is still a copy only of what the whole is."""
        return self._without_guesses if self.guessed else self

    @cached_property
    def _without_guesses(self) -> "Profile":
        sure = {key: each for key, each in untyped(self.record).items() if key not in self.guessed}
        return Profile(as_record(sure), self.circumstances.without(self.guessed), self.fingerprint)

    @cached_property
    def heading_texts(self) -> list[str]:
        """The heading as it is read, shortened, and with all that was written beside it, folded."""
        return [fold(form.text) for form in self.names.heading_forms()]

    @cached_property
    def customary_forms(self) -> list[Form]:
        """What custom makes of their alternate names: 曾文正公, 白香山."""
        if not (self.names.alternates or self.qualifier):
            return []
        endings = self.names.heading.endings
        return [e for e in appellations(self.names) if len(e.text) > 2 and e.text not in endings]

    @cached_property
    def customary_names(self) -> set[str]:
        return {fold(each.text) for each in self.customary_forms}

    @cached_property
    def readings(self) -> set[str]:
        """Every reading of the heading in pinyin."""
        return set().union(*map(in_pinyin, self.names.heading_forms()))

    @cached_property
    def readings_as_written(self) -> set[str]:
        """Those of a romanised heading in which its words keep their order."""
        return {spelled(each.syllables) for each in parse(without_qualifiers(self.name))}

    @cached_property
    def surnames_said(self) -> set[tuple[str, int]]:
        return surnames_said(self.name) if self.is_romanised else set()

    # Matching needs neither of the next two, but earlier releases offer them.
    @property
    def years_of_study(self) -> list[int]:
        return [each.first for each in self.circumstances.active]

    @property
    def place(self) -> Home:
        return next(iter(self.circumstances.homes), None) or place_of({})

    @cached_property
    def fingerprint(self) -> str:
        return self._fingerprint or fact_keys.fingerprint_key(self.record)

    @cached_property
    def identifiers(self) -> dict[str, set[str]]:
        """The identifiers in their normal forms, by scheme."""
        by_scheme: dict[str, set[str]] = {}
        for each in self.record.get("identifiers", ()):
            if value := normal_form(each["scheme"], each["value"]):
                by_scheme.setdefault(each["scheme"], set()).add(value)
        return by_scheme

    def _other_names(self) -> list[OtherName]:
        """The alternate names, less those that repeat the heading or surname, or say nothing."""
        return [
            OtherName(each.entered, each.type or "", text, fold(each.bare), forms)
            for each in self.names.alternates
            if (forms := {fold(form.text): form for form in each.forms})
            and (known(text := next(iter(forms))) or text == UNKNOWN)
            and text not in (self.heading, self.surname[:1])
        ]


def years_of_degrees(record: Record) -> list[Years]:
    periods = (entry.get("period", "") for entry in record.get("education", ()))
    return [Years(int(y), int(y)) for period in periods for y in _YEAR.findall(period)]


def named(name: str, circumstances: Circumstances, **fields: object) -> Profile:
    """The profile of someone who has no record, but whom a query or an item names."""
    return Profile(
        as_record({"name": name, "surname": split_name(name)[0], **fields}), circumstances
    )
