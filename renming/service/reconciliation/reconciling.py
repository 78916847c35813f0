"""One round trip for the candidates of a whole batch of names."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import filterfalse

from renming.indexer.names.forms import Role
from renming.indexer.names.han_lookup import WHOLE
from renming.indexer.names.keys import Kind, key
from renming.indexer.names.ranking import LEAST_TRUE_SCORE, How, Lookup, Probe, Tier
from renming.indexer.probes import Containing
from renming.service.matching.sought import during
from renming.service.reconciliation.clues import Clues
from renming.service.records.person import Record
from renming.service.store.documents.clauses import (
    BEST_FIRST,
    WITHOUT_BIOGRAPHIES,
    Query,
    any_key,
    any_of,
    matching,
    meeting_any,
    scoring,
)
from renming.service.store.documents.index import Index, Source
from renming.service.store.people import LIVE

MOST_NAMESAKES = 200
_LEAST_RERANKED = 10
_SPELLINGS = (How.EXACT, How.FOLDED, How.PINYIN, How.WADE_GILES)
# A hit's score is its name's, plus whole steps for all else, so the two can be parted again.
_STEP = 2048
_IDENTIFIER, _BEARER, _TRUE_MATCH, _STRONG_CLUE, _WEAK_CLUE = 256, 128, 64, 4, 1


@dataclass(frozen=True)
class Wanted:
    lookup: Lookup
    clues: Clues
    limit: int


@dataclass(frozen=True)
class Fetched:
    id: int
    record: Record
    name_score: float
    bears_name: bool  # all of it, as the heading or an alternate name, in some true spelling


@dataclass(frozen=True)
class Pool:
    people: list[Fetched]
    has_every_bearer: bool

    @property
    def has_true_match(self) -> bool:
        return any(each.name_score >= LEAST_TRUE_SCORE for each in self.people)


def pools(index: Index, batch: Sequence[Wanted]) -> list[Pool]:
    plans = [list(_searches(wanted)) for wanted in batch]
    answers = iter(index.search_all([body for plan in plans for body in plan]))
    return [_pool(plan, [next(answers) for _ in plan]) for plan in plans]


def _searches(wanted: Wanted) -> Iterator[Query]:
    """The last of them puts the bearers first, and so shows whether there are more."""
    lookup, clues = wanted.lookup, wanted.clues
    whole = tuple(map(_as_borne, filter(_is_whole_name, lookup.probes)))
    named = scoring(Lookup((*whole, *filterfalse(_is_whole_name, lookup.probes)), lookup.guesses))
    if not clues:
        yield _body(named, [], max(wanted.limit, 2))
        return
    steps = list(_agreeing(clues))
    if identifiers := [f"{s}:{v}" for s, values in clues.identifiers.items() for v in values]:
        holders = {"terms": {"identifiers": identifiers}}
        named = any_of([named, _steps(0, holders)])
        steps.append((_IDENTIFIER, holders))
    is_true = meeting_any(lookup.true_probes)
    yield _body(named, [*steps, (_TRUE_MATCH, is_true)], max(wanted.limit, _LEAST_RERANKED))
    yield _body(scoring(Lookup(whole)), steps, MOST_NAMESAKES + 1)


def _is_whole_name(probe: Probe) -> bool:
    return probe.role in WHOLE and probe.tier.how in _SPELLINGS


def _as_borne(probe: Probe) -> Probe:
    tier = Tier(probe.tier.how, probe.tier.floor + _BEARER * _STEP)
    return Probe(tier, probe.role, probe.clause)


def _agreeing(clues: Clues) -> Iterator[tuple[int, Query]]:
    """A rough copy of the findings, which only has to bring the right person within reach."""
    for event, spans in clues.years.items():
        yield _STRONG_CLUE, any_of(during(f"{event}_years", span, 0) for span in spans)
        yield _WEAK_CLUE, any_of(during(f"{event}_years", span, 1) for span in spans)
    if clues.dynasties:
        yield _WEAK_CLUE, {"terms": {"dynasty": sorted(clues.dynasties)}}
    if provinces := [province for place in clues.places for province in place.reach]:
        yield _WEAK_CLUE, {"terms": {"place": provinces}}
    if counties := [county for place in clues.places for county in place.counties]:
        yield _STRONG_CLUE, any_of(matching(Containing("native_place_text", c)) for c in counties)
    if names := set().union(*clues.names.values()):
        kinds = (Kind.FOLDED, Kind.PINYIN)
        yield _STRONG_CLUE, any_key(key(k, Role.ALTERNATE, name) for name in names for k in kinds)


def _body(named: Query, steps: list[tuple[int, Query]], size: int) -> Query:
    bonuses = [_steps(count, query) for count, query in steps]
    return {
        "query": {"bool": {"filter": [LIVE], "must": [named], "should": bonuses}},
        "sort": BEST_FIRST,
        "size": size,
        "_source": WITHOUT_BIOGRAPHIES,
        "track_total_hits": False,
    }


def _steps(count: int, query: Query) -> Query:
    return {"constant_score": {"filter": query, "boost": count * _STEP}}


def _pool(plan: list[Query], answers: list[Source]) -> Pool:
    found = [list(map(_fetched, answer["hits"]["hits"])) for answer in answers]
    bearers = sum(each.bears_name for each in found[-1])
    people: dict[int, Fetched] = {}
    for each in (each for hits in reversed(found) for each in hits):
        people.setdefault(each.id, each)
    return Pool(list(people.values()), has_every_bearer=bearers < plan[-1]["size"])


def _fetched(hit: Source) -> Fetched:
    steps, name_score = divmod(hit["sort"][0], _STEP)
    bears_name = bool(int(steps) & _BEARER)
    return Fetched(int(hit["_id"]), hit["_source"]["record"], name_score, bears_name)
