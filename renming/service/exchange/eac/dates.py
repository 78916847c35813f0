"""Dates. The text is as the record has it, and the attributes are as much as ISO 8601 can say."""

from collections.abc import Sequence

from renming.indexer import edtf
from renming.indexer.edtf import Years
from renming.record import Date, Record
from renming.service.exchange.xml_text import Xml, element, filled
from renming.service.records.person import known

_CERTAINTY = {"~": "approximate", "?": "uncertain", "%": "approximate and uncertain"}

Attributes = dict[str, str | None]


def exist_dates(record: Record) -> Xml:
    ends = [_end("fromDate", record.get("birth", {})), _end("toDate", record.get("death", {}))]
    return filled("existDates", filled("dateRange", ends))


def period(text: str | None, readings: Sequence[Years]) -> Xml:
    """A tenure or the like. It has a standard date only if it is one closed span of years."""
    standard = None
    if len(readings) == 1 and not readings[0].is_open:
        standard = "/".join(map(edtf.of_year, dict.fromkeys(readings[0])))
    return filled("date", known(text), standardDate=standard)


def _end(tag: str, date: Date) -> Xml:
    western, chinese = date.get("western", ""), known(date.get("chinese"))
    if not western:
        return filled(tag, chinese)
    text = edtf.years_as_counted(western, "{} BCE") + (f" ({chinese})" if chinese else "")
    marks = (word for mark, word in _CERTAINTY.items() if mark in western)
    is_before_era = edtf.years(western).last <= 0
    return element(
        tag,
        text,
        **_standard(western),
        certainty=next(marks, None),
        calendar="julian" if any(map(_is_julian, western.split("/"))) else None,
        era="bce" if is_before_era else None,
    )


def _standard(western: str) -> Attributes:
    """One date is a `standardDate`. An interval or a choice of dates gives only its limits."""
    if western.startswith("["):
        first, last = edtf.years(western)
        return {
            "notBefore": edtf.of_year(first) if first > edtf.EARLIEST else None,
            "notAfter": edtf.of_year(last) if last < edtf.LATEST else None,
        }
    start, is_interval, end = western.partition("/")
    if is_interval:
        return {"notBefore": _in_iso(start), "notAfter": _in_iso(end)}
    return {"standardDate": _in_iso(western)}


def _in_iso(date: str) -> str | None:
    """Only the year of a Julian date, since ISO 8601 is Gregorian, and of one with no month."""
    if date in ("", ".."):
        return None
    bare = date.rstrip("".join(_CERTAINTY))
    year, rest = _year_and_rest(bare)
    return year + date[len(bare) :] if _is_julian(date) or rest.startswith("-XX") else date


def _is_julian(date: str) -> bool:
    """Whether it names a month from before the reform."""
    year, rest = _year_and_rest(date)
    return year[-1:].isalnum() and rest.startswith("-") and date < edtf.FIRST_GREGORIAN_DAY


def _year_and_rest(date: str) -> tuple[str, str]:
    length = 5 if date.startswith("-") else 4
    return date[:length], date[length:]
