"""What dates, dynasties and degrees say about whether two people are one."""

import re
from collections.abc import Iterator, Sequence
from functools import lru_cache
from itertools import product
from math import log2

from renming.indexer.characters import remembered
from renming.indexer.characters.folding import known
from renming.indexer.edtf import Years, years_as_counted
from renming.indexer.fact_keys import WIDEST_SPAN
from renming.indexer.lifespan import LONGEST_LIFE
from renming.message import Message
from renming.service.codes.tables import CodeTables
from renming.service.matching import weights
from renming.service.matching.evidence import Evidence, Finding, Topic, strongest
from renming.service.matching.profile import Profile, StatedDate

_DAY = re.compile(r"-?\d{4}-\d\d-\d\d")
_PADDING = re.compile(r"(?<![\d-])0+(?=\d)")  # of a year
_LUNAR_SLIP = 1  # the end of a lunar year lies in the next Western one
_DISPUTED_YEARS = 15  # examination candidates took as many off their age
_ROUGH_BIRTH, _MISDATED_BIRTH = 4, 40
_YEARS_BETWEEN_NEIGHBOURS = 60  # at most, between two dynasties that one life may touch
_USUAL_LIFE = 70
_EVENTS = (Topic.BIRTH, Topic.DEATH)


def compare_dates(ours: Profile, theirs: Profile) -> list[Evidence]:
    a, b = ours.circumstances.dates, theirs.circumstances.dates
    if not (a and b):
        return []
    found = []
    for event in _EVENTS:
        if event in a and event in b:
            weighed = (_dates(event, *pair) for pair in product(a[event], b[event]))
            found += strongest(list(filter(None, weighed)))
    if any(each.is_telling and each.finding is Finding.AGREES for each in found):
        return [each._replace(bits=max(each.bits, weights.MISCOPIED_DATE)) for each in found]
    return found


def differ(ours: Profile, theirs: Profile, dates: list[Evidence]) -> bool:
    """Whether the dates differ, by more than the few years by which sources miss a birth."""
    is_rough = bool(ours.birth and theirs.birth and ours.birth.gap(theirs.birth) <= _ROUGH_BIRTH)
    differing = (each.topic for each in dates if each.finding < Finding.SILENT)
    return any(not (is_rough and topic == Topic.BIRTH) for topic in differing)


def compare_periods(ours: Profile, theirs: Profile, tables: CodeTables) -> list[Evidence]:
    """The evidence of lifespans and dynasties. These overlap, so only the first piece counts."""
    pairs = product(ours.circumstances.dynasties, theirs.circumstances.dynasties)
    dynasties = strongest([e for a, b in pairs if (e := _dynasties(a, b, ours, theirs, tables))])
    if not (ours.life or theirs.life):
        return [each if each.reason else each.uncounted() for each in dynasties]
    agree = [each for each in dynasties if each.finding is Finding.AGREES]
    found = [
        *_lifespans(ours, theirs),
        *agree,
        *_life_in_dynasty(ours, theirs, _dated_by(ours), tables),
        *(() if agree else _life_in_dynasty(theirs, ours, Topic.DYNASTY, tables)),
        *dynasties,
    ]
    first = next((at for at, each in enumerate(found) if each.reason), None)
    return [each if at == first else each.uncounted() for at, each in enumerate(found)]


def compare_degrees(ours: Profile, theirs: Profile) -> Iterator[Evidence]:
    if not (ours.degrees and theirs.degrees):
        return
    if shared := ours.degrees.keys() & theirs.degrees.keys():
        entry = theirs.degrees[min(shared)]
        reason = Message(
            "Both took the degree {degree} in {period}.",
            degree=entry["degree"],
            period=entry["period"],
        )
        yield Evidence(Topic.DEGREE, Finding.AGREES, weights.SAME_DEGREE, reason, True)
        return
    for a, b in product(ours.degrees.values(), theirs.degrees.values()):
        # 1838, 道光十八年 and 道光戊戌 are one year, so only like notations can differ.
        same_notation = _notation(a["period"]) == _notation(b["period"])
        if same_notation and known(a["degree"]) == known(b["degree"]):
            reason = Message(
                "The degree {degree} was taken in different years: {ours} and {theirs}.",
                degree=a["degree"],
                ours=a["period"],
                theirs=b["period"],
            )
            yield Evidence(Topic.DEGREE, Finding.DIFFERS, weights.OTHER_DEGREE_YEAR, reason)
            return


def _dates(event: Topic, a: StatedDate, b: StatedDate) -> Evidence | None:
    if not (a.years and b.years):
        if known(a.chinese) and known(a.chinese) == known(b.chinese):
            bits = _worth_of_years(event, 0)
            return Evidence(event, Finding.AGREES, bits, _reason(event, a, b, bits), True)
        return None
    apart = max(a.years.gap(b.years), 0)
    vagueness = max(each.last - each.first for each in (a.years, b.years))
    bits = _worth_of_years(event, apart)
    if a.western == b.western and _DAY.fullmatch(a.western):
        bits += weights.SAME_DAY
    elif bits > 0:  # 18XX agrees with a hundred years
        bits = max(bits - log2(1 + vagueness), 0)
    if apart > _LUNAR_SLIP:
        finding = Finding.DIFFERS if apart <= _DISPUTED_YEARS else Finding.RULED_OUT
    elif vagueness > LONGEST_LIFE:
        finding = Finding.SILENT
    else:
        finding = Finding.CLOSE if apart or vagueness > _DISPUTED_YEARS else Finding.AGREES
    is_telling = apart <= _LUNAR_SLIP and vagueness <= WIDEST_SPAN and bits > weights.SHARED_TITLE
    return Evidence(event, finding, bits, _reason(event, a, b, bits) if bits else None, is_telling)


def _worth_of_years(event: Topic, apart: int) -> float:
    is_birth = event is Topic.BIRTH
    if not apart:
        return weights.SAME_BIRTH if is_birth else weights.SAME_DEATH
    if apart <= _LUNAR_SLIP:
        return weights.NEXT_BIRTH if is_birth else weights.NEXT_DEATH
    if apart <= _DISPUTED_YEARS:
        return weights.DISPUTED_BIRTH if is_birth else weights.DISPUTED_DEATH
    return weights.OTHER_BIRTH if is_birth and apart <= _MISDATED_BIRTH else weights.OTHER_LIFETIME


def _reason(event: Topic, ours: StatedDate, theirs: StatedDate, bits: float) -> Message:
    a, b = (_as_shown(each.western) or each.chinese for each in (ours, theirs))
    if a.startswith(f"{b}-") or b.startswith(f"{a}-"):  # 1811-11-26 agrees with 1811
        a = b = min(a, b)
    if event is Topic.BIRTH:
        if a == b:
            return Message("Both were born in {date}.", date=a)
        if bits > 0:
            return Message("The births are close: {ours} and {theirs}.", ours=a, theirs=b)
        return Message("The births differ: {ours} and {theirs}.", ours=a, theirs=b)
    if a == b:
        return Message("Both died in {date}.", date=a)
    if bits > 0:
        return Message("The deaths are close: {ours} and {theirs}.", ours=a, theirs=b)
    return Message("The deaths differ: {ours} and {theirs}.", ours=a, theirs=b)


@remembered
def _as_shown(western: str) -> str:
    return _PADDING.sub("", years_as_counted(western))


def fit_one_life(ours: Profile, theirs: Profile) -> bool:
    """Whether all the dates fit one life. Two births or two deaths are for `compare_dates`."""
    a, b = ours.life, theirs.life
    if not (a and b):
        return True
    births_fit = bool(ours.birth and theirs.birth) or a.birth.gap(b.birth) <= 0
    deaths_fit = bool(ours.death and theirs.death) or a.death.gap(b.death) <= 0
    return births_fit and deaths_fit and a.alive.gap(b.alive) <= 0


def likely_years(
    birth: Years | None, death: Years | None, active: Sequence[Years] = ()
) -> Years | None:
    """When someone was probably alive. `lifespan` gives every year in which they can have been."""
    if birth and death and birth.closed.first <= death.closed.last:
        return Years(birth.closed.first, death.closed.last)
    if birth:  # a death before it is a slip
        return Years(birth.closed.first, birth.closed.last + _USUAL_LIFE)
    if death:
        return Years(death.closed.first - _USUAL_LIFE, death.closed.last)
    if not active:
        return None
    first, last = Years.covering(active)
    return Years(first - _USUAL_LIFE // 2, last + _USUAL_LIFE // 2)


def _lifespans(ours: Profile, theirs: Profile) -> Iterator[Evidence]:
    a, b = ours.life, theirs.life
    if not fit_one_life(ours, theirs):
        topic = Topic.DEATH if ours.death and theirs.birth else _dated_by(ours)
        reason = Message("The dates do not fit into one life.")
        yield Evidence(topic, Finding.RULED_OUT, weights.OTHER_LIFETIME, reason)
    elif a and b and ours.circumstances.active and not (a.alive.is_open or b.alive.is_open):
        yield Evidence(Topic.ACTIVE, Finding.CLOSE)


def _dynasties(
    a: str, b: str, ours: Profile, theirs: Profile, tables: CodeTables
) -> Evidence | None:
    if tables.are_contemporary(a, b):
        return Evidence(Topic.DYNASTY, Finding.AGREES, weights.SAME_DYNASTY, _overlap(a, b))
    our_span, their_span = tables.span(a), tables.span(b)
    if not (our_span and their_span):
        return Evidence(Topic.DYNASTY, Finding.DIFFERS) if their_span else None
    reason = Message("The dynasties differ: {ours} and {theirs}.", ours=a, theirs=b)
    if are_remote(a, b, tables):
        return Evidence(Topic.DYNASTY, Finding.RULED_OUT, weights.DISTANT_DYNASTY, reason)
    # A life that spans the change is filed under either.
    in_both = _surely_lived_in(ours, their_span) or _surely_lived_in(theirs, our_span)
    if in_both and not (_has_dates(ours) and _has_dates(theirs)):
        reason = Message("The life reaches into both {ours} and {theirs}.", ours=a, theirs=b)
        return Evidence(Topic.DYNASTY, Finding.CLOSE, weights.SAME_DYNASTY, reason)
    finding = Finding.CLOSE if in_both else Finding.DIFFERS
    is_moot = in_both or (ours.birth and theirs.birth) or (ours.death and theirs.death)
    bits = weights.EITHER_DYNASTY if is_moot else weights.NEXT_DYNASTY
    return Evidence(Topic.DYNASTY, finding, bits, reason)


@lru_cache(maxsize=1024)
def _overlap(a: str, b: str) -> Message:
    if a == b:
        return Message("Both belong to the {dynasty} period.", dynasty=b)
    return Message("{ours} and {theirs} overlap in time.", ours=a, theirs=b)


def are_remote(dynasty: str, other: str, tables: CodeTables) -> bool:
    """Whether two dynasties are so far apart that nobody lived in both."""
    a, b = tables.span(dynasty), tables.span(other)
    return bool(a and b and a.gap(b) > _YEARS_BETWEEN_NEIGHBOURS)


def _life_in_dynasty(
    dated: Profile, undated: Profile, topic: Topic, tables: CodeTables
) -> Iterator[Evidence]:
    """The evidence of one's dates against the dynasty of the other, who has no dates."""
    if not dated.life or _has_dates(undated):
        return
    spans = [
        (span, name) for name in undated.circumstances.dynasties if (span := tables.span(name))
    ]
    if not spans:
        return
    life, active = dated.life.alive, dated.circumstances.active
    if not _has_dates(dated):  # known only from a moment, at which they were grown
        first, last = Years.covering(active)
        slack = _YEARS_BETWEEN_NEIGHBOURS
        life = Years(first - slack, last + slack)
    gap, dynasty = min((life.gap(span), name) for span, name in spans)
    if gap > 0:
        # A dynasty may be that of someone's parents, or of their old age.
        finding = Finding.DIFFERS if gap <= _YEARS_BETWEEN_NEIGHBOURS else Finding.RULED_OUT
        reason = Message(
            "The dates of one lie outside the other's dynasty, {dynasty}.", dynasty=dynasty
        )
        yield Evidence(topic, finding, weights.OUTSIDE_DYNASTY, reason)
    elif any(_surely_lived_in(dated, span) for span, _ in spans) and topic not in _EVENTS:
        yield Evidence(topic, Finding.CLOSE)


def _surely_lived_in(person: Profile, span: Years) -> bool:
    whole = [person.life.alive] if person.life and person.birth and person.death else []
    whole += filter(None, (person.birth, person.death))
    return any(
        not each.is_open and each.gap(span) <= 0 for each in (*whole, *person.circumstances.active)
    )


def _has_dates(person: Profile) -> bool:
    return bool(person.birth or person.death)


def _dated_by(person: Profile) -> Topic:
    return Topic.BIRTH if person.birth else Topic.DEATH if person.death else Topic.ACTIVE


def _notation(period: str) -> tuple[bool, bool, bool]:
    western = bool(re.search(r"\d{4}", period))
    return western, any(map(str.isdigit, period)), any(s in period for s in "甲乙丙丁戊己庚辛壬癸")
