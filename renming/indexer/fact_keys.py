"""Keys for the facts that pick one person out of many namesakes. Only matching asks for them."""

import hashlib
from collections.abc import Iterable
from typing import Any

from renming.indexer import places
from renming.indexer.characters import UNKNOWN, clean, fold, remembered
from renming.indexer.characters.folding import known, says_nothing
from renming.indexer.edtf import Years
from renming.indexer.identifiers import identifier_keys
from renming.indexer.lifespan import stated_years
from renming.indexer.names.forms import names_of
from renming.indexer.written import read_written
from renming.record import EVENTS, Education, NativePlace, Record, untyped

# These say how a record was made, not whom it describes.
_ABOUT_THE_RECORD = frozenset({"name", "surname", "forename", "sources", "uri"})
# A file that was loaded before a record had these must still meet itself. The judge weighs gender.
_IGNORED = _ABOUT_THE_RECORD | {"gender", "notes", "reading"}
_DERIVED = frozenset({"citation", "person_id"})
_FINGERPRINT = "#"
_SIGNS = {"birth": "*", "death": "+"}
WIDEST_SPAN = 30  # years; a vaguer date agrees with too many to pick anyone out
# The types of alternate name that are coined to be someone's own, as a 字 or a 號 seldom is.
COINED_TYPES = frozenset({"筆名", "化名", "外文名", "室名"})
_smallest_unit = remembered(places.smallest_unit)


def fact_keys(record: Record) -> set[str]:
    keys = {fingerprint_key(record), *degrees(record)}
    if "native_place" in record:
        keys.update(home_keys(record["native_place"]))
    for event in EVENTS:
        if event in record:
            keys.update(date_keys(event, stated_years(record, event), record[event].get("chinese")))
    if any(each.get("type") in COINED_TYPES for each in record.get("alternate_names", ())):
        coined = (each for each in names_of(record).alternates if each.type in COINED_TYPES)
        keys.update(coined_name_key(each.bare) for each in coined)
    return keys


def coined_name_key(name: str) -> str:
    return f"!{fold(name)}"


def date_keys(event: str, years: Years | None, chinese: str | None, slack: int = 0) -> list[str]:
    """A key for each year that a date may fall in, and one for its Chinese text."""
    keys = [known(chinese)] if known(chinese) else []
    if years and years.last - years.first <= WIDEST_SPAN:
        keys += map(str, range(years.first - slack, years.last + slack + 1))
    return [_SIGNS[event] + key for key in keys]


def counties(native_place: NativePlace) -> frozenset[str]:
    """The smallest unit named, in the original name and in the modern one."""
    names = (native_place.get("original", ""), native_place.get("modern", ""))
    units = (_smallest_unit(name) for name in names if known(name))
    return frozenset(unit for unit in units if unit and UNKNOWN not in unit)


def home_keys(native_place: NativePlace) -> list[str]:
    """Keys for the county's name and for where it is today, so that 儀真 meets 儀徵."""
    place = places.resolve(native_place)
    seat = [place.key] if place and place.county else []
    return county_keys((*counties(native_place), *seat))


def county_keys(units: Iterable[str]) -> list[str]:
    return [f"^{unit}" for unit in units]


def fingerprint_key(record: Record, *, folded: bool = True) -> str:
    """A key that is the same for two records that say the same: in any script, if `folded`."""
    facts = {key: value for key, value in untyped(record).items() if key not in _IGNORED}
    # The form fills in the other calendar and an import does not, which tells nobody apart.
    for event in facts.keys() & EVENTS:
        facts[event] = facts[event].get("western") or facts[event].get("chinese")
    # What stands around the name counts only where no field says it.
    written = read_written(record["name"])
    facts["dynasty"] = facts.get("dynasty") or written.dynasty
    name = written.name if facts.keys() & EVENTS else written.name + written.years
    identifiers = sorted(identifier_keys(facts.pop("identifiers", ())))
    name = fold(name) if folded else clean(name)
    said = ascii((name, identifiers, _content(facts, folded)))
    return _FINGERPRINT + hashlib.blake2b(said.encode(), digest_size=10).hexdigest()


def is_fingerprint(key: str) -> bool:
    return key.startswith(_FINGERPRINT)


def degrees(record: Record) -> dict[str, Education]:
    """Each degree that has a date, by its key."""
    return {
        f"@{period}/{degree}": entry
        for entry in record.get("education", ())
        if (period := known(entry.get("period"))) and (degree := known(entry.get("degree")))
    }


def _content(value: Any, folded: bool) -> Any:
    """The value in a fixed order, and without what says nothing."""
    if isinstance(value, str):
        if says_nothing(value):
            return ""
        # Folding would drop the signs of a Western date.
        return fold(value) if folded and not value.isascii() else value
    if isinstance(value, list):
        entries = [kept for each in value if (kept := _content(each, folded))]
        return sorted(entries, key=ascii) if len(entries) > 1 else entries
    return [
        (key, kept)
        for key in sorted(value or ())
        if key not in _DERIVED and (kept := _content(value[key], folded))
    ]
