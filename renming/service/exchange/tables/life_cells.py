"""A birth and a death, from one cell or from several."""

import re
from collections.abc import Mapping

from renming.indexer.dates.reader import Conventions, DateKind, read_date
from renming.record import EVENTS, Event, JsonObject
from renming.service.exchange.tables import (
    years,
)
from renming.service.exchange.tables.years import DateCells, Note

_DYNASTY_AND_LIFE = re.compile(
    r"[\[(（〔【]?([^\W\d]{1,6}?)[\])）〕】\s(（]+([约約前公元]*[\d?？未不].*?)[)）]?"
)
_DATE_PARTS = frozenset(
    {"life_years", "life_chinese"}.union(
        f"{end}_{part}" for end in EVENTS for part in ("era", "month", "day", "chinese")
    )
)


def add_dates(
    record: JsonObject, single: dict[str, str], dates: DateCells, note: Note, *, has_deaths: bool
) -> None:
    """Takes from `single` the cells that it uses. A table `has_deaths` if a column is for them."""
    has_parts = not _DATE_PARTS.isdisjoint(single)
    if not has_parts and single.keys().isdisjoint(EVENTS):
        return
    written = {end: single.pop(end, "") for end in EVENTS}
    # Beside a column of deaths, 1850-1855 is only a birth that is not known closely.
    if not has_deaths and not read_date(written["birth"]).western:
        ends = years.ends_of(written["birth"], dates.conventions["birth"])
        written = dict(zip(EVENTS, ends, strict=True)) if ends else written
    if has_parts:
        written = _with_parts(written, single, dates.conventions)
    dynasty = record.get("dynasty", "")
    for end, other in (EVENTS, EVENTS[::-1]):
        if written[end] and (date := dates.read(end, written[end], written[other], dynasty, note)):
            record[end] = date
    for end in EVENTS if has_parts else ():
        if f"{end}_chinese" in single:
            record.setdefault(end, {})["chinese"] = single.pop(f"{end}_chinese")


def dynasty_and_life(cell: str) -> tuple[str, str]:
    """唐 and 712-770, for [唐] 712-770. A cell with no such years is left whole."""
    found = _DYNASTY_AND_LIFE.fullmatch(cell[:80])
    return (found[1], found[2]) if found else (cell, "")


def _with_parts(
    written: dict[Event, str], single: dict[str, str], conventions: Mapping[str, Conventions]
) -> dict[Event, str]:
    """The birth and the death, completed from the columns of life span, era, month and day."""
    if chinese := years.ends_of(single.get("life_chinese", "")):
        del single["life_chinese"]
        for end, text in zip(EVENTS, chinese, strict=True):
            single |= {f"{end}_chinese": text} if text else {}
    life = years.ends_of(single.get("life_years", ""), conventions["life_years"])
    ends = dict(zip(EVENTS, life or (), strict=False))
    if ends and all(written[end] in ("", ends[end]) or not ends[end] for end in EVENTS):
        del single["life_years"]
    for end in EVENTS:
        text = written[end] or ends.get(end, "")
        if f"{end}_era" in single and re.fullmatch(r"(\d\d?|[元一二三四五六七八九十]+)年?", text):
            text = single.pop(f"{end}_era") + text.removesuffix("年") + "年"
        if (date := read_date(text, conventions[end])).kind is DateKind.REIGN:
            text = date.chinese
        for part in (f"{end}_month", f"{end}_day"):
            if part not in single or not (longer := years.followed_by(text, single[part])):
                break
            text = longer
            del single[part]
        written[end] = text
    return written
