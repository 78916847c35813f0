"""How a record can agree with a fact that stands beside a name, and how it can differ."""

from collections.abc import Iterable, Iterator
from functools import lru_cache
from typing import NamedTuple

from renming.indexer import places
from renming.indexer.edtf import Years
from renming.indexer.fact_keys import county_keys
from renming.indexer.lifespan import LONGEST_LIFE
from renming.indexer.names import ranking, titles
from renming.indexer.names.lookup import true_matches
from renming.indexer.probes import Containing, Mentioning
from renming.record import EVENTS
from renming.service.codes import dynasties
from renming.service.codes.tables import CodeTables
from renming.service.records.person import UNKNOWN
from renming.service.search.code_names import codes_named
from renming.service.search.degree_filters import holding, taken
from renming.service.search.parts import Kind, Part
from renming.service.search.years import When
from renming.service.store.documents.clauses import (
    Query,
    all_of,
    any_key,
    any_of,
    lacking,
    matching,
    meeting_any,
    none_of,
)

FORGIVEN_YEARS = 2
# Points, which are added to the name's score. From `LEAST_AGREEING` up they outweigh any standing,
# and the record is said to agree. Below that they only order those that say nothing either way.
_EXACTLY, _CLOSELY, _AGREES, _PROBABLY, LEAST_AGREEING, _HINT = 260, 200, 140, 120, 60, 20


class Test(NamedTuple):
    kind: Kind  # what the fact is, if this is how a record agrees with it
    points: int
    query: Query


class Fact(NamedTuple):
    part: Part
    tests: list[Test]  # the best that a record passes counts
    differing: Query | None  # a record that is silent does not differ

    @property
    def agreeing(self) -> Query:
        return any_of(each.query for each in self.tests if each.points >= LEAST_AGREEING)


@lru_cache(maxsize=64)  # the readings of a query share most of their facts
def fact_of(part: Part, tables: CodeTables) -> Fact:
    """The tests of a fact. Where a country or a source has the same name, either may agree."""
    fact = _of_its_kind(part, tables)
    coded = [
        Test(kind, _AGREES, {"terms": {kind.value: list(values)}})
        for kind, values in codes_named(part.text, tables).items()
    ]
    if not coded:
        return fact
    differing = fact.differing and all_of([fact.differing, none_of(each.query for each in coded)])
    return Fact(part, [*coded, *fact.tests], differing)


def _of_its_kind(part: Part, tables: CodeTables) -> Fact:
    """The tests of its own kind. No record differs in posts or works, as no list is whole."""
    if part.kind is Kind.DYNASTY:
        return _dynasty(part, tables)
    if part.kind is Kind.YEARS and part.when:
        return _years(part, part.when, tables)
    if part.kind is Kind.DEGREE:
        return Fact(
            part, [Test(Kind.DEGREE, _CLOSELY, holding(part.values)), *_words(part, tables)], None
        )
    if part.kind is Kind.DEGREE_YEAR and part.when:
        return _degree_year(part, part.when, tables)
    tests = list(_words(part, tables))
    areas = places.areas(part.text) if part.kind is Kind.PLACE else ()
    tests += (test for area in areas for test in _place(area))
    tests += [Test(Kind.YEARS, LEAST_AGREEING, _alive(part.when.spans))] if part.when else []
    if part.kind is Kind.COUNTRY:
        excused = [{"term": {"country": UNKNOWN}}, *(test.query for test in tests)]
        return Fact(part, tests, all_of([{"exists": {"field": "country"}}, none_of(excused)]))
    # A banner says nothing of where its people lived.
    excused = [{"term": {"place": places.EIGHT_BANNERS}}, *(test.query for test in tests)]
    elsewhere = all_of([{"exists": {"field": "place"}}, none_of(excused)])
    return Fact(part, tests, elsewhere if areas else None)


def _words(part: Part, tables: CodeTables) -> Iterator[Test]:
    text = part.text
    yield Test(Kind.WORK, _AGREES, matching(Containing("work_text", text)))
    yield Test(Kind.BIOGRAPHY, LEAST_AGREEING, matching(Mentioning(text)))
    if part.kind is Kind.WORK:
        return
    yield Test(Kind.POSITION, _AGREES, matching(Containing("position_text", text)))
    yield Test(Kind.PLACE, _AGREES, matching(Containing("native_place_text", text)))
    if banner := places.banner_in(text):
        yield Test(Kind.PLACE, _AGREES, {"term": {"county" if "/" in banner else "place": banner}})
    if unit := places.smallest_unit(text):
        yield Test(Kind.PLACE, _CLOSELY, any_key(county_keys([unit])))
    names = {text, titles.without_linking_word(text)}
    probes = (
        probe for name in names for probe in true_matches(name, table=tables.conventional).probes
    )
    whole = [probe for probe in probes if probe.score >= ranking.LEAST_WHOLE_SCORE]
    yield Test(Kind.NAME, _AGREES, meeting_any(whole))


def _place(area: places.Area) -> Iterator[Test]:
    in_province = {"terms": {"place": sorted(area.provinces)}}
    named = any_key(county_keys(sorted(area.inner_names)))
    if area.counties:
        yield Test(
            Kind.PLACE, _AGREES, any_of([named, {"terms": {"county": sorted(area.counties)}}])
        )
        yield Test(Kind.PLACE, _HINT, in_province)
    else:
        outlying = {"terms": {"county": sorted(area.outlying)}}
        yield Test(Kind.PLACE, _AGREES, any_of([in_province, outlying]))
        # A bare county with namesakes is filed under no province, and may be in this one.
        yield Test(Kind.PLACE, _PROBABLY, all_of([named, lacking("place")]))


def _dynasty(part: Part, tables: CodeTables) -> Fact:
    """The tests of a dynasty. People outlive the one they are filed under, so years count too."""
    own = dynasties.with_parts(part.values, tables)
    tests = [Test(Kind.DYNASTY, _AGREES, _filed_under(own))]
    if not (spans := [span for each in part.values if (span := tables.span(each))]):
        return Fact(part, tests, None)
    dated = [code.value for code in tables["dynasty"] if code.years]
    wider = [each for each in dated if set(part.values) & {*dynasties.with_parts([each], tables)}]
    other = [each for each in dated if each not in (*own, *wider)]
    alive = _alive(spans)
    tests.append(
        Test(Kind.DYNASTY, LEAST_AGREEING, all_of([alive, none_of([_filed_under(other)])]))
    )
    tests.append(Test(Kind.DYNASTY, _HINT, any_of([alive, _filed_under(wider)])))
    near = {each for value in part.values for each in tables.contemporaries(value)}
    says_when = any_of([_is_dated(), _filed_under(each for each in other if each not in near)])
    return Fact(part, tests, all_of([says_when, none_of([alive, _filed_under(own)])]))


def _years(part: Part, when: When, tables: CodeTables) -> Fact:
    spans = [Years(each.first - FORGIVEN_YEARS, each.last + FORGIVEN_YEARS) for each in when.spans]
    alive = _alive(spans)
    tests = [*_ends(when), Test(Kind.YEARS, LEAST_AGREEING if when.during else 2 * _HINT, alive)]
    gaps = {
        code.value: min(code.years.gap(span) for span in spans)
        for code in tables["dynasty"]
        if code.years
    }
    undated = none_of([_is_dated()])
    then = _filed_under(value for value, gap in gaps.items() if gap <= 0)
    long_apart = _filed_under(value for value, gap in gaps.items() if gap > LONGEST_LIFE)
    tests.append(Test(Kind.YEARS, _HINT, all_of([undated, then])))
    differing = all_of([any_of([_is_dated(), long_apart]), none_of(test.query for test in tests)])
    return Fact(part, tests, differing)


def _degree_year(part: Part, when: When, tables: CodeTables) -> Fact:
    """No year is forgiven. Whoever took that degree in another, or was not alive, differs."""
    then = taken(part.values, when.during)
    perhaps = taken(part.values, when.during, relation="intersects")
    whole = Years.covering(when.during)
    life = _years(part, When(during=(whole,)), tables)
    against = [taken(part.values), *filter(None, [life.differing])]
    tests = [
        Test(Kind.DEGREE_YEAR, _CLOSELY, then),
        Test(Kind.DEGREE_YEAR, _HINT, any_of([perhaps, _alive([whole])])),
    ]
    return Fact(part, tests, all_of([any_of(against), none_of([perhaps])]))


def _ends(when: When) -> Iterator[Test]:
    """The tests of the years of birth and death. A year alone may be either."""
    given = zip(EVENTS, (when.birth, when.death), strict=True)
    stated = {event: year for event, year in given if year is not None}
    for slack, points in ((0, _EXACTLY), (FORGIVEN_YEARS, _CLOSELY)):
        if stated:
            yield Test(Kind.YEARS, points, all_of(_in(*each, slack) for each in stated.items()))
        elif years := [span.first for span in when.during if span.first == span.last]:
            either = any_of(_in(event, year, slack) for event in EVENTS for year in years)
            yield Test(Kind.YEARS, points, either)
    if len(stated) == len(EVENTS):
        for event, other in (EVENTS, EVENTS[::-1]):
            one = _in(event, stated[event], FORGIVEN_YEARS)
            yield Test(Kind.YEARS, _AGREES, all_of([one, lacking(f"{other}_years")]))
            yield Test(Kind.YEARS, LEAST_AGREEING, one)


def _in(event: str, year: int, slack: int) -> Query:
    within = {"gte": year - slack, "lte": year + slack, "relation": "within"}
    return {"range": {f"{event}_years": within}}


def _alive(spans: Iterable[Years]) -> Query:
    """The people whose dates allow that they were alive in one of the spans."""

    def during(span: Years) -> Query:
        born = {"range": {"birth_years": {"gte": span.first - LONGEST_LIFE, "lte": span.last}}}
        died = {"range": {"death_years": {"gte": span.first, "lte": span.last + LONGEST_LIFE}}}
        return all_of(
            [
                _is_dated(),
                any_of([born, lacking("birth_years")]),
                any_of([died, lacking("death_years")]),
            ]
        )

    return any_of(map(during, spans))


def _is_dated() -> Query:
    return any_of({"exists": {"field": f"{event}_years"}} for event in EVENTS)


def _filed_under(values: Iterable[str]) -> Query:
    return {"terms": {"dynasty": list(values)}}
