"""What each clue says of one candidate."""

from collections.abc import Iterable
from enum import IntEnum

from renming.indexer.edtf import Years
from renming.indexer.names.forms import is_romanised
from renming.indexer.names.keys import LONGEST_SPELLED_OUT, sounds
from renming.service.codes.tables import CodeTables
from renming.service.matching import weights
from renming.service.matching.lives import span_of
from renming.service.matching.places import Place, compare_places
from renming.service.matching.profile import Profile
from renming.service.reconciliation.clues import Clues

_LUNAR_SLIP = 1  # the end of a lunar year lies in the next Western one
_DISPUTED_YEARS = 15  # examination candidates took as many off their age
_NAME_TYPES = {"zi": "字", "hao": "號"}


class Finding(IntEnum):
    RULED_OUT = -2
    DIFFERS = -1  # as two sources on one person sometimes do
    SILENT = 0
    CLOSE = 1
    AGREES = 2


def findings_on(person: Profile, clues: Clues, tables: CodeTables) -> dict[str, Finding]:
    """By property. The best of a property's values stands."""
    dynasty = span_of(person.record.get("dynasty"), tables)
    found = {
        f"{event}_year": max(_year(person, event, years, dynasty) for years in spans)
        for event, spans in clues.years.items()
    }
    if clues.dynasties:
        found["dynasty"] = _dynasty(person, clues, dynasty)
    if clues.places:
        found["place"] = max(_place(place, person.place) for place in clues.places)
    for property, names in clues.names.items():
        found[property] = _alternate(person, names, _NAME_TYPES.get(property))
    for scheme, values in clues.identifiers.items():
        if held := {each.replace(" ", "") for each in person.identifiers.get(scheme, ())}:
            found[scheme] = Finding.AGREES if held & values else Finding.RULED_OUT
    return found


def _year(person: Profile, event: str, said: Years, dynasty: Years | None) -> Finding:
    if recorded := getattr(person, event):
        apart = _gap(said, recorded)
        if apart <= _LUNAR_SLIP:
            is_vague = recorded.last - recorded.first > _DISPUTED_YEARS  # 18XX
            return Finding.CLOSE if apart > 0 or is_vague else Finding.AGREES
        return Finding.DIFFERS if apart <= _DISPUTED_YEARS else Finding.RULED_OUT
    life = _life_around(event, said)
    other_end = person.death if event == "birth" else person.birth
    if any(span and _gap(life, span) > 0 for span in (other_end, dynasty)):
        # A dynasty may be that of a person's parents, or of their old age.
        near = not other_end and dynasty and _gap(life, dynasty) <= weights.YEARS_BETWEEN_NEIGHBOURS
        return Finding.DIFFERS if near else Finding.RULED_OUT
    return Finding.SILENT


def _dynasty(person: Profile, clues: Clues, recorded: Years | None) -> Finding:
    if person.record.get("dynasty") in clues.dynasties:
        return Finding.AGREES
    if not clues.periods:
        return Finding.DIFFERS if recorded else Finding.SILENT
    if life := _life_of(person):
        if min(_gap(life, period) for period in clues.periods) > 0:
            return Finding.RULED_OUT
        if person.birth and person.death:
            return Finding.CLOSE  # filed under one dynasty, but alive in the other too
    if not recorded:
        return Finding.SILENT
    apart = min(_gap(recorded, period) for period in clues.periods)
    return Finding.DIFFERS if apart <= weights.YEARS_BETWEEN_NEIGHBOURS else Finding.RULED_OUT


def _place(said: Place, recorded: Place) -> Finding:
    """A place rules nobody out by itself: families moved, and registered away from home."""
    if is_romanised(said.text):
        units = recorded.provinces | recorded.counties
        if any(reading in said.text for reading in _readings(units)):
            return Finding.AGREES
        return Finding.DIFFERS if units else Finding.SILENT
    for evidence in compare_places(said, recorded):
        if evidence.bits < 0:
            return Finding.DIFFERS
        all_that_was_said = evidence.bits == weights.SAME_COUNTY or not said.counties
        return Finding.AGREES if all_that_was_said else Finding.CLOSE
    return Finding.SILENT


def _alternate(person: Profile, names: set[str], type: str | None) -> Finding:
    """Sources mix up 字 and 號, so any type may agree; only the same type can differ."""
    held = {text for each in person.alternates for text in (each.text, each.bare, each.full)}
    if any(map(is_romanised, names)):
        held |= _readings(held)
    if names & held:
        return Finding.AGREES
    has_another = any(each.type == type for each in person.alternates)
    return Finding.DIFFERS if has_another else Finding.SILENT


def _readings(texts: Iterable[str]) -> set[str]:
    short = (text for text in texts if 0 < len(text) <= LONGEST_SPELLED_OUT)
    return {
        text if is_romanised(text) else "".join(sound)
        for text in short
        for sound in sounds(text, 0) or [()]
    } - {""}


def _life_of(person: Profile) -> Years | None:
    if person.birth and person.death:
        return Years(person.birth.first, person.death.last)
    if person.birth:
        return _life_around("birth", person.birth)
    return _life_around("death", person.death) if person.death else None


def _life_around(event: str, years: Years) -> Years:
    if event == "birth":
        return Years(years.first, years.last + weights.LONGEST_LIFE)
    return Years(years.first - weights.LONGEST_LIFE, years.last)


def _gap(a: Years, b: Years) -> int:
    return max(a.first, b.first) - min(a.last, b.last)
