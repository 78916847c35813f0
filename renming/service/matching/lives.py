"""What dates, dynasties and degrees say about whether two people are one."""

import re
from collections.abc import Iterator, Sequence
from math import log2

from renming.indexer.edtf import Years
from renming.indexer.likeness import known
from renming.message import Message
from renming.service.codes.tables import CodeTables
from renming.service.matching import weights
from renming.service.matching.profile import Profile
from renming.service.matching.weights import Evidence

_DAY = re.compile(r"-?\d{4}-\d\d-\d\d")
_OPEN_START_YEARS = 400  # ?-明 reaches a lifetime before the Ming
_OPEN_END = 9999


def compare_births(ours: Profile, theirs: Profile) -> Iterator[Evidence]:
    if bits := _date_bits(ours, theirs, "birth", weights.BIRTH_YEARS_APART):
        a, b = _shown(ours, "birth"), _shown(theirs, "birth")
        if a == b:
            yield Evidence(bits, Message("Both were born in {date}.", date=a))
        elif bits > 0:
            yield Evidence(
                bits, Message("The births are close: {ours} and {theirs}.", ours=a, theirs=b)
            )
        else:
            yield Evidence(
                bits, Message("The births differ: {ours} and {theirs}.", ours=a, theirs=b)
            )


def compare_deaths(ours: Profile, theirs: Profile) -> Iterator[Evidence]:
    if bits := _date_bits(ours, theirs, "death", weights.DEATH_YEARS_APART):
        a, b = _shown(ours, "death"), _shown(theirs, "death")
        if a == b:
            yield Evidence(bits, Message("Both died in {date}.", date=a))
        elif bits > 0:
            yield Evidence(
                bits, Message("The deaths are close: {ours} and {theirs}.", ours=a, theirs=b)
            )
        else:
            yield Evidence(
                bits, Message("The deaths differ: {ours} and {theirs}.", ours=a, theirs=b)
            )


def compare_periods(ours: Profile, theirs: Profile, tables: CodeTables) -> Iterator[Evidence]:
    """One observation at most, since dynasties and dates say the same thing twice."""
    our_life, their_life = _lifetime(ours), _lifetime(theirs)
    if our_life and their_life and _gap(our_life, their_life) > 0:
        yield Evidence(weights.OTHER_LIFETIME, Message("The dates do not fit into one life."))
        return

    a, b = ours.record.get("dynasty"), theirs.record.get("dynasty")
    our_span, their_span = span_of(a, tables), span_of(b, tables)
    if known(a) and (a == b or (our_span and their_span and overlap(our_span, their_span))):
        yield Evidence(
            weights.SAME_DYNASTY, Message("Both belong to the {dynasty} period.", dynasty=b)
        )
        return
    for life, span, dynasty in ((our_life, their_span, b), (their_life, our_span, a)):
        if life and span and _gap(life, span) > 0 and not (our_life and their_life):
            reason = Message(
                "The dates of one lie outside the other's dynasty, {dynasty}.", dynasty=dynasty
            )
            yield Evidence(weights.DISTANT_DYNASTY, reason)
            return
    if our_span and their_span:
        near = _gap(our_span, their_span) <= weights.YEARS_BETWEEN_NEIGHBOURS
        reason = Message("The dynasties differ: {ours} and {theirs}.", ours=a, theirs=b)
        yield Evidence(weights.NEXT_DYNASTY if near else weights.DISTANT_DYNASTY, reason)


def compare_degrees(ours: Profile, theirs: Profile) -> Iterator[Evidence]:
    if shared := ours.degrees.keys() & theirs.degrees.keys():
        entry = theirs.degrees[min(shared)]
        reason = Message(
            "Both took the degree {degree} in {period}.",
            degree=entry["degree"],
            period=entry["period"],
        )
        yield Evidence(weights.SAME_DEGREE, reason)
        return
    their_periods = {known(each["degree"]): each["period"] for each in theirs.degrees.values()}
    for entry in ours.degrees.values():
        a, b = entry["period"], their_periods.get(known(entry["degree"]))
        # 1838, 道光十八年 and 道光戊戌 are one year, so only like notations can differ.
        if b and _notation(a) == _notation(b):
            reason = Message(
                "The degree {degree} was taken in different years: {ours} and {theirs}.",
                degree=entry["degree"],
                ours=a,
                theirs=b,
            )
            yield Evidence(weights.OTHER_DEGREE_YEAR, reason)
            return


def span_of(dynasty: str | None, tables: CodeTables) -> Years | None:
    code = tables.get("dynasty", dynasty) if dynasty else None
    if code is None or (code.start is None and code.end is None):
        return None
    end = _OPEN_END if code.end is None else code.end
    return Years(end - _OPEN_START_YEARS if code.start is None else code.start, end)


def overlap(a: Years, b: Years) -> bool:
    """By more than the year in which one dynasty follows another."""
    return _gap(a, b) < 0


def _date_bits(
    ours: Profile, theirs: Profile, event: str, scale: Sequence[tuple[int, float]]
) -> float:
    a, b = getattr(ours, event), getattr(theirs, event)
    our_date, their_date = ours.record.get(event, {}), theirs.record.get(event, {})
    if not (a and b):
        chinese = known(our_date.get("chinese"))
        return scale[0][1] if chinese and chinese == known(their_date.get("chinese")) else 0
    apart = max(_gap(a, b), 0)
    bits = next((bits for most, bits in scale if apart <= most), weights.OTHER_LIFETIME)
    if bits <= 0:
        return bits
    if our_date["western"] == their_date["western"] and _DAY.fullmatch(our_date["western"]):
        return bits + weights.SAME_DAY
    # 18XX agrees with a hundred years.
    return max(bits - log2(1 + max(a.last - a.first, b.last - b.first)), 0)


def _lifetime(person: Profile) -> Years | None:
    """The years in which they can have been alive."""
    birth, death, studied = person.birth, person.death, person.years_of_study
    known_years = [*(birth or ()), *(death or ()), *studied]
    if not known_years:
        return None
    return Years(
        birth.first if birth else min(known_years) - weights.LONGEST_LIFE,
        death.last if death else max(known_years) + weights.LONGEST_LIFE,
    )


def _gap(a: Years, b: Years) -> int:
    return max(a.first, b.first) - min(a.last, b.last)


def _shown(person: Profile, event: str) -> str:
    date = person.record[event]
    return str(date.get("western") or date["chinese"])


def _notation(period: str) -> tuple[bool, bool, bool]:
    western = bool(re.search(r"\d{4}", period))
    return western, any(map(str.isdigit, period)), any(s in period for s in "甲乙丙丁戊己庚辛壬癸")
