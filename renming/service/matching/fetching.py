"""Fetches the candidates of a batch of people, and counts how common their names are."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import chain
from typing import NamedTuple

from renming.indexer.fact_keys import is_fingerprint
from renming.indexer.names.ranking import UNMET, Lookup, NameMatch
from renming.indexer.probes import Containing
from renming.record import EVENTS, Record
from renming.service.codes.tables import CodeTables
from renming.service.matching.keys import CERTAIN, Keys, Sought, Way
from renming.service.matching.lives import are_remote
from renming.service.matching.profile import Profile
from renming.service.matching.rarity import is_no_name
from renming.service.records.person import summary_parts
from renming.service.store.documents.clauses import (
    BEST_FIRST,
    Query,
    all_of,
    any_key,
    any_of,
    matching,
    meeting_any,
)
from renming.service.store.documents.index import Index, Source
from renming.service.store.documents.scores import decoded, in_steps, scoring
from renming.service.store.selections import LIVE

MOST_NAMESAKES = 200

# All that is compared or shown of a candidate. Biographies and citations may be megabytes.
_COMPARED = """surname forename reading gender education.period education.degree relations.name
    positions.title"""
_SOURCE = ["keys", "identifiers", "standing", *summary_parts(*_COMPARED.split())]
# These three keep a search for a group within the engine's limits on clauses, terms and hits.
_GROUP, _MOST_TERMS, _MOST_HITS = 200, 60_000, 10_000
# The steps in a score. A bearer outranks any other true match, and that any near miss.
_BEARER = CERTAIN // 2
_TRUE_MATCH = CERTAIN // 4
_HINT, _NEAR_YEARS = 1, 15


class Fetched(NamedTuple):
    id: int
    person: Profile
    name_score: float = 0  # from the look-up, if any; with the person's standing, for a true match
    is_called_so: bool = False  # by a whole name, though perhaps one that only custom gives them
    standing: int = 0
    match: NameMatch = UNMET  # with the look-up

    @property
    def is_true_match(self) -> bool:
        return self.match.is_true


@dataclass(frozen=True)
class Shortlist:
    fetched: list[Fetched]
    bearers: dict[str, int]  # by name; whoever is sought is not counted
    has_every_bearer: bool = False  # of the heading; known only where there was a look-up

    @property
    def people(self) -> list[tuple[int, Record]]:
        return [(each.id, each.person.record) for each in self.fetched]


def fetch(index: Index, batch: Sequence[Sought], tables: CodeTables) -> list[Shortlist]:
    """The shortlist of each person sought.

    A search apiece would cost an import several times as much as loading its people. So one
    search fetches everyone who bears any of a group's names, and these are dealt out here.
    """
    are_many = len(batch) > 1 or all(each.in_a_list for each in batch)
    in_bulk = are_many and not any(each.lookup or each.widely for each in batch)
    found: dict[Sought, Shortlist] = {}
    # 王氏 has thousands of bearers, of whom a search of its own fetches only the best.
    dealt = [each for each in batch if in_bulk and not is_no_name(each.person.heading)]
    for at in range(0, len(dealt), _GROUP):
        found |= _dealt(index, dealt[at : at + _GROUP], tables)
    rest = [each for each in batch if each not in found]
    for at in range(0, len(rest), _GROUP):
        found |= _searched(index, rest[at : at + _GROUP], tables, in_bulk)
    return [found[each] for each in batch]


def _searched(
    index: Index, group: Sequence[Sought], tables: CodeTables, in_bulk: bool
) -> dict[Sought, Shortlist]:
    """Shortlists from a search apiece, repeated for names with more bearers than it asked for."""
    counted = [each for each in group if each.needs_counts]
    bodies = [*(_search(each, tables) for each in group), *map(_counting, counted)]
    answers = index.search_all(bodies, in_bulk=in_bulk)
    found = dict(zip(group, answers, strict=False))
    sizes, bearers = {each: each.most for each in group}, {}
    for each, answer in zip(counted, answers[len(group) :], strict=True):
        foremost, *counts = (b["doc_count"] for b in answer["aggregations"]["bearers"]["buckets"])
        bearers[each] = dict(zip(each.counted, counts, strict=True))
        # One more than the bearers is asked for, to show where they end.
        sizes[each] = max(each.most, min(foremost, each.most_bearers) + 1)

    crowded = [each for each in group if sizes[each] > each.most]
    bodies = [_search(each, tables) | {"size": sizes[each]} for each in crowded]
    found.update(zip(crowded, index.search_all(bodies), strict=True))
    return {
        each: _shortlist(each, found[each], sizes[each], bearers.get(each, {})) for each in group
    }


def _search(sought: Sought, tables: CodeTables) -> Query:
    wanted = [in_steps(0, _meeting(way, sought)) for way in sought.ways]
    steps = [(n, _holding(keys, sought)) for n, keys in sought.points]
    steps += [(_HINT, hint) for hint in _hints(sought.person.vouched, tables)]
    if lookup := sought.lookup:
        wanted += [scoring(lookup), in_steps(_BEARER, _foremost(sought))]
        # No fact may lift a near miss above a true match.
        steps += [(_TRUE_MATCH, meeting_any(lookup.true_probes))] if steps else []
    query = _others(sought, any_of(wanted))
    query["bool"]["should"] = [in_steps(*each) for each in steps]
    order = {"sort": BEST_FIRST, "size": sought.most, "track_total_hits": False}
    return {"query": query, "_source": _SOURCE, **order}


def _counting(sought: Sought) -> Query:
    counted = [_foremost(sought), *map(any_key, sought.counted.values())]
    aggs = {"bearers": {"filters": {"filters": counted}}}
    return {"query": _others(sought, any_of(counted)), "aggs": aggs, "size": 0}


def _others(sought: Sought, query: Query) -> Query:
    own = [{"term": {"id": sought.own_id}}] if sought.own_id else []
    return {"bool": {"filter": [LIVE], "must": [query], "must_not": own}}


def _foremost(sought: Sought) -> Query:
    """A query for those whom a look-up must not miss, and who sort before everyone else."""
    is_needed = sought.lookup and not sought.in_a_list
    return _holding([*sought.identifiers, *sought.bearers_keys] if is_needed else [], sought)


def _hints(person: Profile, tables: CodeTables) -> Iterator[Query]:
    """Queries for weak agreements, which only put a crowd of namesakes in order."""
    facts = person.circumstances
    for event, years in zip(EVENTS, (person.birth, person.death), strict=True):
        if years:
            near = {"gte": years.first - _NEAR_YEARS, "lte": years.last + _NEAR_YEARS}
            yield {"range": {f"{event}_years": near}}
    if dynasties := [each for name in facts.dynasties for each in tables.contemporaries(name)]:
        spans = filter(None, map(tables.span, facts.dynasties))
        during = [{"gte": each.first, "lte": each.last} for each in spans]
        lived = ({"range": {f"{event}_years": each}} for event in EVENTS for each in during)
        yield any_of([{"terms": {"dynasty": dynasties}}, *lived])
    if provinces := [province for home in facts.homes for province in home.reach]:
        yield {"terms": {"place": provinces}}
    if counties := [county for home in facts.homes for county in home.counties]:
        yield any_of(matching(Containing("native_place_text", each)) for each in counties)


def _shortlist(sought: Sought, answer: Source, size: int, bearers: dict[str, int]) -> Shortlist:
    hits, lookup = answer["hits"]["hits"], sought.lookup or Lookup()
    scores = [decoded(hit["sort"][0], lookup, hit["_source"]["standing"]) for hit in hits]
    fetched = [
        Fetched(
            int(hit["_id"]),
            _profile(hit),
            each.of_name,
            each.name.is_whole_name,
            each.standing,
            each.name,
        )
        for hit, each in zip(hits, scores, strict=True)
    ]
    return Shortlist(fetched, bearers, len(hits) < size or scores[-1].steps < _BEARER)


def _dealt(index: Index, group: Sequence[Sought], tables: CodeTables) -> dict[Sought, Shortlist]:
    """Shortlists from one search for the whole group; none if it would ask or find too much."""
    names = {key for each in group for keys in each.counted.values() for key in keys}
    names.update(key for each in group for way in each.ways if not way.needed for key in way.keys)
    if len(names) > _MOST_TERMS:
        return {}
    wanted = [
        any_key(names),
        {"terms": {"identifiers": [key for each in group for key in each.identifiers]}},
        *(_meeting(w, each) for each in group for w in each.ways if not names.issuperset(w.keys)),
    ]
    body = {"query": all_of([LIVE, any_of(wanted)]), "size": _MOST_HITS, "sort": "_doc"}
    (answer,) = index.search_all([body | {"_source": _SOURCE}], in_bulk=True)
    if len(answer["hits"]["hits"]) == _MOST_HITS:
        return {}
    pool = _Pool(answer["hits"]["hits"], names.union(*(each.asked for each in group)))
    return dict(zip(group, pool.shortlists(group, tables), strict=True))


class _Pool:
    """Hits, indexed by those of their keys that will be asked for."""

    def __init__(self, hits: list[Source], asked: set[str]) -> None:
        self._hits = {int(hit["_id"]): hit for hit in hits}
        self._by_key: dict[str, list[int]] = defaultdict(list)
        for id, hit in self._hits.items():
            source = hit["_source"]
            for key in asked.intersection(chain(source["keys"], source.get("identifiers", ()))):
                self._by_key[key].append(id)

    def shortlists(self, group: Sequence[Sought], tables: CodeTables) -> list[Shortlist]:
        chosen = [self._chosen(each, tables) for each in group]
        fetched = {
            id: Fetched(id, _profile(self._hits[id]), standing=self._standing(id))
            for id in dict.fromkeys(chain.from_iterable(chosen))
        }
        return [
            Shortlist([fetched[id] for id in ids], sought.count(self._holders))
            for sought, ids in zip(group, chosen, strict=True)
        ]

    def _chosen(self, sought: Sought, tables: CodeTables) -> list[int]:
        ids = sought.choose(self._holders, self._standing)
        if sought.in_a_list:
            return self._worth_weighing(ids, sought, tables)
        return ids and self._borne_out(ids, sought)

    def _worth_weighing(self, ids: list[int], sought: Sought, tables: CodeTables) -> list[int]:
        """The ids, less namesakes from a remote dynasty who have nothing else in common.

        If that leaves nobody, one stays, to show why the name's bearers are not this person.
        """
        ours = sought.person.circumstances.dynasties
        if not (ours and ids[1:]):
            return ids

        def is_remote(id: int) -> bool:
            theirs = self._hits[id]["_source"]["record"].get("dynasty", "")
            return all(are_remote(each, theirs, tables) for each in ours)

        agreeing = self._holders(sought.facts)
        kept = [id for id in ids if id in agreeing or not is_remote(id)]
        return kept or ids[:1]

    def _borne_out(self, ids: list[int], sought: Sought) -> list[int]:
        """Those who may share more than a name with the person, as a likely duplicate must.

        Two alternate names can agree with no key in common, as 素□ and 素彬 do.
        """
        agreeing, has_others = self._holders(sought.facts), bool(sought.person.alternates)
        return [
            id
            for id in ids
            if id in agreeing
            or (has_others and "alternate_names" in self._hits[id]["_source"]["record"])
        ]

    def _standing(self, id: int) -> int:
        return int(self._hits[id]["_source"]["standing"])

    def _holders(self, keys: Keys) -> set[int]:
        return set().union(*filter(None, map(self._by_key.get, keys)))


def _profile(hit: Source) -> Profile:
    source = hit["_source"]
    return Profile(source["record"], fingerprint=next(filter(is_fingerprint, source["keys"])))


def _meeting(way: Way, sought: Sought) -> Query:
    anchor = _holding(way.keys, sought)
    groups = {"should": list(map(any_key, way.groups)), "minimum_should_match": way.needed}
    return {"bool": {"filter": anchor, **groups}} if way.needed else anchor


def _holding(keys: Iterable[str], sought: Sought) -> Query:
    """A query for whoever holds any of the keys. Identifiers have a field of their own."""
    asked = dict.fromkeys(keys)
    identifiers = [key for key in sought.identifiers if key in asked]
    named = any_key(asked)
    return any_of([named, {"terms": {"identifiers": identifiers}}]) if identifiers else named
