"""Fills in each date of a record from its twin in the other calendar."""

from contextlib import suppress
from itertools import permutations
from typing import Literal

from renming.indexer import edtf
from renming.indexer.dates import Conversion, Dated, Hints, Outcome, convert, republic
from renming.message import Message
from renming.record import EVENTS, Date, Event, JsonObject, Record
from renming.service.codes.tables import CodeTables
from renming.service.records.person import UNKNOWN
from renming.service.records.typed_dates import one_of

_HALVES: tuple[Literal["chinese", "western"], ...] = ("chinese", "western")


def hints_for(record: Record, tables: CodeTables) -> Hints:
    """What a record says that helps to choose between the readings of a date."""
    dynasty = tables.find("dynasty", record.get("dynasty", ""))
    spans = []
    if dynasty and (ends := [year for year in (dynasty.start, dynasty.end) if year is not None]):
        spans.append(edtf.Years(ends[0], ends[-1]))
    for end in EVENTS:
        with suppress(ValueError):
            spans.append(edtf.years(record.get(end, {}).get("western", "")))
    country = tables.spelled("country", record.get("country", ""))
    return Hints(
        dynasty.value if dynasty else "", "" if country == UNKNOWN else country, tuple(spans)
    )


def fill_western(
    record: Record, tables: CodeTables, ends: tuple[Event, ...] = EVENTS
) -> dict[str, str]:
    """Fills in missing Western dates, and returns what is wrong with the dates, by field."""
    if record.keys().isdisjoint(ends):
        return {}
    problems = {}
    waiting = [end for end in ends if _awaits_conversion(record, end)]
    # A date that has one reading goes first, to help choose between the readings of the other.
    readings = {end: len(convert(record[end]["chinese"]).candidates) for end in waiting}
    for end in sorted(readings, key=readings.__getitem__):
        hints = hints_for(record, tables)
        conversion = convert(record[end]["chinese"], hints)
        if conversion.candidates:
            record[end] = record[end] | {"western": one_of(best_readings(conversion, hints))}
        elif conversion.outcome is Outcome.IMPOSSIBLE and conversion.reason:
            problems[f"{end}.chinese"] = conversion.reason
    for end in ends:
        if edtf.has_no_year((date := record.get(end, {})).get("western", "")):
            record[end] = date | {"western": _with_its_year(date, hints_for(record, tables))}
    if ends and _dies_before_birth(record):
        problems["death.western"] = Message("The death is before the birth.")
    return problems


def fill_both_ways(record: Record, before: Record, tables: CodeTables) -> dict[str, str]:
    """Fills in both halves of each date that a save changes, and returns what is wrong."""
    changed = tuple(end for end in EVENTS if _given(record.get(end)) != _given(before.get(end)))
    for end in changed:
        if end in record:
            record[end] = _without_outdated_half(record[end], before.get(end, {}))
    problems = fill_western(record, tables, changed)
    for end in changed:
        date = record.get(end, {})
        cleared = date.get("western") == before.get(end, {}).get("western")
        if date.get("western") and not date.get("chinese") and not cleared:
            (best, *_) = convert(date["western"], hints_for(record, tables)).candidates
            record[end] = date | {"chinese": best.chinese} if best.chinese else date
    return problems


def contradictions(record: Record, before: Record) -> dict[str, str]:
    """The changed dates whose halves cannot both be right. Sources do differ, so both are kept."""
    return {
        end: Message(
            "{chinese} is {converted}, but the Western date is {western}.",
            chinese=date["chinese"],
            converted=one_of(list(convert(date["chinese"]).candidates)),
            western=date["western"],
        )
        for end in EVENTS
        if (date := record.get(end)) and date != before.get(end) and _contradicts_itself(date)
    }


def day_in_year(western: str, other: str) -> str | None:
    """The whole date, where one has only the day of an event and the other only its year."""
    year, day = sorted((western, other))
    if year.isdecimal() and edtf.has_no_year(day) and convert(whole := year + day[4:]).candidates:
        return whole
    return None


def best_readings(conversion: Conversion, hints: Hints) -> list[Dated]:
    """The readings that fit the person best, and that nothing known tells apart."""
    least = min(map(hints.misfit, conversion.candidates), default=0)
    fitting = [each for each in conversion.candidates if hints.misfit(each) == least]
    return [each for each in fitting if hints.names_state(each)] or fitting


def _awaits_conversion(record: Record, end: Event) -> bool:
    """Whether it has only a Chinese half, and that is no year whose era may have been left out."""
    date = record.get(end, {})
    if date.get("western") or not (chinese := date.get("chinese")):
        return False
    is_bare = chinese.removesuffix("年").isdecimal()
    is_suggested = is_bare or republic.is_suggested_by(record.get("dynasty"), None)
    return not (is_suggested and republic.in_full(chinese))


def _with_its_year(date: Date, hints: Hints) -> str:
    """A day, in the year that the Chinese date names. That year runs on into the next January."""
    readings = best_readings(convert(date.get("chinese", ""), hints), hints)
    if len(readings) == 1:
        first = readings[0].years.closed.first
        for year in (first, first + 1):
            whole = edtf.of_year(year) + date["western"].removeprefix(edtf.NO_YEAR)
            if any(e.chinese.startswith(readings[0].chinese) for e in convert(whole).candidates):
                return whole
    return date["western"]


def _without_outdated_half(date: Date, before: Date) -> Date:
    """The date, less a half that was only the conversion of what has now been corrected."""
    for edited, other in permutations(_HALVES):
        if (
            date.get(edited)
            and date[edited] != before.get(edited)
            and date.get(other) == before.get(other)
            and _agree(before)
            and not _agree(date)
        ):
            alone = Date()
            alone[edited] = date[edited]
            return alone if convert(date[edited]).candidates else date
    return date


def _agree(date: Date) -> bool:
    chinese, in_edtf = date.get("chinese", ""), date.get("western", "")
    if not (chinese and in_edtf):
        return False
    readings = [each.western for each in convert(chinese).candidates]
    writings = [each.chinese for each in convert(in_edtf).candidates]
    return chinese in writings or any(each in in_edtf or in_edtf in each for each in readings)


def _contradicts_itself(date: Date) -> bool:
    chinese, in_edtf = date.get("chinese"), date.get("western")
    if not (chinese and in_edtf) or edtf.has_no_year(in_edtf):
        return False
    readings = convert(chinese).candidates
    return bool(readings) and not (any(_may_be(e, in_edtf) for e in readings) or _agree(date))


def _may_be(reading: Dated, in_edtf: str) -> bool:
    if reading.approximate or Dated(in_edtf).approximate:
        return True
    ours, theirs = (edtf.parts(each) or (None, None, None) for each in (reading.western, in_edtf))
    if ours[2] and theirs[2]:
        return ours == theirs
    # A lunar year runs on into the next February.
    spills = not ours[1] and (theirs[1] or 1) <= 2
    years = edtf.Years(reading.years.first, reading.years.last + spills)
    return years.gap(edtf.years(in_edtf)) <= 0


def _dies_before_birth(record: Record) -> bool:
    born, died = (record.get(end, {}).get("western") for end in EVENTS)
    if not (born and died):
        return False
    if edtf.years(died).last != edtf.years(born).first:
        return edtf.years(died).last < edtf.years(born).first
    parts = zip(edtf.parts(born) or (), edtf.parts(died) or (), strict=False)
    return next((last < first for first, last in parts if first and last and first != last), False)


def _given(date: Date | None) -> JsonObject:
    return {half: text for half, text in (date or {}).items() if text}
