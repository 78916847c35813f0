"""Makes a record of one row's cells. A cell that no field takes becomes a note."""

import re
from collections import defaultdict
from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass

from renming.message import Key, Message
from renming.record import EVENTS, JsonObject
from renming.service.codes.genders import FEMALE, MALE
from renming.service.exchange.tables import (
    cells,
    life_cells,
    misfits,
    name_cells,
    place_cells,
    surnames,
    years,
)
from renming.service.exchange.tables.entries import (
    entries,
    owners,
    repeats,
    stands_alone,
    with_part,
)
from renming.service.exchange.tables.fields import HOMES, KNOWN, NOTES, PARTS, UNITS
from renming.service.exchange.tables.years import DateCells, Note
from renming.service.records.rules import notes_of
from renming.service.records.schema import MOST_ENTRIES, NAME

Filled = Mapping[int, str]  # a row's non-empty cells, by column

REFERS = "id_in"  # marks a relation whose name is a row's id, until kin_links.py has linked it
PATERNAL = ("grandfather", "father", "elder_brother", "younger_brother", "son", "grandson")
_JINSHI_YEARS = {"明": range(1371, 1644), "清": range(1646, 1905)}
_ORDER = {key: at for at, key in enumerate(KNOWN)}
_CBDB_UNKNOWN = {"scheme": "cbdb", "value": "0"}
_IS_OF_A_GENDER = {"female": (FEMALE, MALE), "male": (MALE, FEMALE)}
_YES_OR_NO = cells.YES | cells.NO
_AS_WRITTEN = ("dynasty", "country", "gender", "uri", "reading")


@dataclass(frozen=True)
class Habits:
    """What a sample of the rows shows about all of them."""

    dates: DateCells
    without_surname: frozenset[str]  # kin columns that give the forename alone
    gender_numbers: Mapping[str, str]
    tests: Mapping[int, misfits.CellTest]  # by column
    by_id: frozenset[int]  # kin columns that give the ids of rows
    fractions: frozenset[int]  # columns in which 1850.5 is the middle of 1850
    has_chinese_names: bool  # and not mostly those of monks, Manchus or Japanese
    lacks_surnames: bool  # the heading is a forename, or a name in religion
    has_lives_in_dynasty: bool  # as in [唐] 712-770
    untitled_post: str  # the title of a term that no column gives one


class Drafts:
    def __init__(self, keys: Sequence[str], headers: Sequence[str], habits: Habits) -> None:
        self._keys, self._headers, self._habits = keys, headers, habits
        self._column_of = {key: at for at, key in reversed(list(enumerate(keys)))}
        self._is_single = [not (repeats(key) or key in PARTS or key in NOTES) for key in keys]
        # The order of the columns is not the order of the entries.
        repeating = (at for at, key in enumerate(keys) if repeats(key))
        self._repeating = sorted(repeating, key=lambda at: _ORDER.get(keys[at], -1))
        self._parts: dict[int, list[int]] = defaultdict(list)
        for part, owner in owners(keys).items():
            self._parts[owner].append(part)
        self._lone_parts = defaultdict(list)  # by group
        for at, key in enumerate(keys):
            if stands_alone(key) and (group := key.partition(".")[0]) not in keys:
                self._lone_parts[group].append(at)

    def of(self, filled: Filled, note: Note, noted: Collection[int] = ()) -> JsonObject:
        """The cells of the `noted` columns are kept as notes, whatever their fields."""
        single: dict[str, str] = {}
        left, aside, lives = {}, {}, []
        for at, cell in filled.items():
            instead = "note" if at in noted else self._field_instead(at, cell, note)
            if instead == "biographies":
                lives.append({"content": cell})
            elif instead:
                aside[at] = cell
            elif not self._is_single[at] or single.setdefault(self._keys[at], cell) != cell:
                left[at] = cell
        record = name_cells.heading(single, note)
        if self._habits.lacks_surnames and "name" in record:
            record.setdefault("surname", record["name"])
        elif not self._habits.has_chinese_names:
            surnames.keep_whole_unless_known(record)
        for at in self._repeating:
            if at in left:
                self._add_entries(record, at, left, note)
        add(record, "biographies", lives)
        for group, parts in self._lone_parts.items():
            bare = {"title": self._habits.untitled_post} if group == "positions" else {}
            add(record, group, (e for e in self._completed([bare], parts, left) if e != bare))
        self._add_facts(record, single, note)
        _head_if_nameless(record)
        if single or left or aside:
            self._add_notes(record, left | aside, single)
        return record

    def _field_instead(self, at: int, cell: str, note: Note) -> str | None:
        test = self._habits.tests.get(at)
        instead = test.field_instead(cell) if test else None
        if instead:
            note(
                Message(
                    "“{cell}” does not fit {field}, and goes to {other}.",
                    cell=cell[:40],
                    field=Key(self._keys[at]),
                    other=Key(instead),
                )
            )
        return instead

    def _add_entries(self, record: JsonObject, at: int, left: dict[int, str], note: Note) -> None:
        key = self._keys[at]
        group, found = entries(key, left[at])
        if at in self._habits.by_id:
            ids = (each | {"name": cells.plain_number(each["name"])} for each in found)
            found = [each | {REFERS: self._headers[at]} for each in ids if each["name"] != "0"]
        elif key in self._habits.without_surname:
            surname = surnames.surname_in(record)
            found = [
                each | {"name": surnames.with_surname(surname, each["name"])} for each in found
            ]
        if fault := _fault_in(group, found):
            note(fault)
            return
        del left[at]
        found = self._completed(found, self._parts.get(at, ()), left)
        add(record, group, (each for each in found if each != _CBDB_UNKNOWN))

    def _completed(
        self, found: list[JsonObject], parts: Iterable[int], left: dict[int, str]
    ) -> list[JsonObject]:
        """The entries with their parts, which it takes from the cells that are `left`."""
        for part in parts:
            cell = left.get(part, "")
            cell = years.without_fraction(cell) if part in self._habits.fractions else cell
            if cell and (completed := with_part(found, self._keys[part], cell)):
                found = completed
                del left[part]
        return found

    def _add_facts(self, record: JsonObject, single: dict[str, str], note: Note) -> None:
        for key, (if_yes, if_no) in _IS_OF_A_GENDER.items():
            if key in single and (said := cells.plain_number(single[key]).lower()) in _YES_OR_NO:
                record["gender"] = if_yes if said in cells.YES else if_no
                del single[key]
        if self._habits.has_lives_in_dynasty and "dynasty" in single:
            dynasty, life = life_cells.dynasty_and_life(single["dynasty"])
            is_dated = any(map(str.isdecimal, life))  # and not 未知年～未知年
            if not is_dated or single.setdefault("life_years", life) == life:
                single["dynasty"] = dynasty
        for key in _AS_WRITTEN:
            if key in single:
                record[key] = single.pop(key)
        if record.get("gender") in self._habits.gender_numbers:
            record["gender"] = self._habits.gender_numbers[record["gender"]]
        if "name_type" in single:
            record["name_type"] = single.pop("name_type")  # only for grouping.py, which removes it
        if not single:
            return
        if place := place_cells.native_place(single):
            record["native_place"] = place
        has_deaths = "death" in self._column_of
        life_cells.add_dates(record, single, self._habits.dates, note, has_deaths=has_deaths)
        _add_degree(record, single)

    def _add_notes(self, record: JsonObject, left: dict[int, str], single: dict[str, str]) -> None:
        # What was found in the cell of the name has no column of its own.
        unused = [
            (self._column_of.get(key, self._column_of.get("name", 0)), cell)
            for key, cell in single.items()
        ]
        for at, cell in sorted((*left.items(), *unused)):
            is_public = self._keys[at] == "public_note"
            record.setdefault("notes", []).extend(notes_of(self._headers[at], cell, is_public))


def add(record: JsonObject, group: str, found: Iterable[object]) -> None:
    for entry in found:
        held = record.setdefault(group, [])
        # Past the limit the record will be refused, and looking for copies would take ever longer.
        if len(held) > MOST_ENTRIES or entry not in held:
            held.append(entry)


def fields_from(key: str) -> tuple[str, ...]:
    """The fields of a record, but for its name, that a column can fill."""
    if key in (*HOMES, *UNITS, "banner", "modern_place", "birthplace_province"):
        return ("native_place",)
    if key.startswith(("life_", *EVENTS)):
        return tuple(end for end in EVENTS if key.startswith(("life_", end)))
    if key in _IS_OF_A_GENDER:
        return ("gender",)
    return (key,) if key in _AS_WRITTEN else tuple(filter(None, entries(key, "")[:1]))


def _head_if_nameless(record: JsonObject) -> None:
    """A row with no name in characters goes by its romanised one."""
    if "name" in record or "surname" in record or "forename" in record:
        return
    names = record.get("alternate_names", [])
    if foreign := next((each for each in names if each["type"] == name_cells.FOREIGN), None):
        names.remove(foreign)
        record["name"] = foreign["name"]


def _fault_in(group: str, found: list[JsonObject]) -> Message | None:
    for entry in found:
        if group == "identifiers" and cells.is_rounded(entry["value"]):
            return Message(
                "The identifier “{cell}” has lost digits, and is kept only as a note. "
                "Format its column as text.",
                cell=entry["value"],
            )
        if group == "identifiers" and not entry["scheme"]:
            return Message(
                "The identifier “{cell}” is kept only as a note. Write it like cbdb:3767.",
                cell=entry["value"],
            )
        if group in ("alternate_names", "relations") and len(entry["name"]) > NAME:
            return Message(
                "“{cell}” is too long for a name, and is kept as a note.",
                cell=entry["name"][:40] + "…",
            )
    return None


def _add_degree(record: JsonObject, single: dict[str, str]) -> None:
    year, rank = cells.plain_number(single.pop("jinshi_year", "")), single.pop("jinshi_class", "")
    if not (year or rank):
        return
    degree = {"period": year, "degree": "進士", "remarks": rank}
    add(record, "education", [{part: text for part, text in degree.items() if text}])
    for dynasty, span in _JINSHI_YEARS.items():
        if re.fullmatch("[0-9]{4}", year) and int(year) in span:
            record.setdefault("dynasty", dynasty)
