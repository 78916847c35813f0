"""Shortlists for many people at once.

A search apiece would cost several times as much as loading them. So one search fetches everyone
who bears any of their names, and these are dealt out here. Only those who have a crowd of
namesakes get a search of their own, in a second request.
"""

from collections import defaultdict
from collections.abc import Iterable, Sequence

from renming.service.matching.namesakes import (
    MOST_FETCHED,
    Shortlist,
    read_shortlist,
    shortlist_body,
)
from renming.service.matching.sought import Sought, during
from renming.service.store.documents.clauses import Query, all_of, any_key, any_of
from renming.service.store.documents.index import Index, Source
from renming.service.store.people import LIVE

# These three keep a search within the engine's limits on clauses, terms and hits.
_GROUP, _MOST_TERMS, _MOST_HITS = 200, 60_000, 10_000


def shortlists(index: Index, batch: Sequence[Sought]) -> list[Shortlist]:
    """Without the near misses that could not be likely duplicates."""
    dealt: dict[Sought, Shortlist] = {}
    for at in range(0, len(batch), _GROUP):
        dealt |= _dealt(index, batch[at : at + _GROUP])
    crowded = [each for each in batch if each not in dealt]
    answers = _search(index, (shortlist_body(each, widely=False) for each in crowded))
    dealt |= {each: read_shortlist(it, each) for each, it in zip(crowded, answers, strict=True)}
    return [dealt[each] for each in batch]


def _dealt(index: Index, group: Sequence[Sought]) -> dict[Sought, Shortlist]:
    """A request for each group, so that only one group's hits are in memory."""
    names = {key for each in group for key in (each.heading, *each.shared_names, *each.alternates)}
    if len(names) > _MOST_TERMS:
        return {}
    (answer,) = _search(index, [_body(group, names)])
    hits = answer["hits"]["hits"]
    if len(hits) == _MOST_HITS:
        return {}
    asked = names.union(*(each.one_off + each.identifiers for each in group))
    pool = _Pool([hit["_source"] for hit in hits], asked)
    return {each: found for each in group if (found := pool.shortlist(each))}


class _Pool:
    def __init__(self, sources: list[Source], asked: set[str]) -> None:
        self._sources = {source["id"]: source for source in sources}
        self._bearers: dict[str, set[int]] = defaultdict(set)
        for source in sources:
            for key in asked.intersection(source["keys"] + source.get("identifiers", [])):
                self._bearers[key].add(source["id"])

    def shortlist(self, sought: Sought) -> Shortlist | None:
        """None if there are too many to weigh."""

        def having(keys: Iterable[str]) -> set[int]:
            return {id for key in keys for id in self._bearers.get(key, ()) if id != sought.own_id}

        alternate, one_off = having(sought.alternates), having(sought.one_off)
        wanted = having([sought.heading, *sought.shared_names, *sought.identifiers])
        wanted |= alternate & one_off
        wanted |= {id for id in alternate if self._years_agreeing(id, sought)}
        if len(sought.years) == 2:
            wanted |= {id for id in one_off if self._years_agreeing(id, sought) == 2}
        if len(wanted) > MOST_FETCHED:
            return None
        return Shortlist(
            [(id, self._sources[id]["record"]) for id in sorted(wanted)],
            {name: len(having(keys)) for name, keys in sought.counted.items()},
        )

    def _years_agreeing(self, id: int, sought: Sought) -> int:
        theirs = self._sources[id]
        return sum(
            field in theirs
            and theirs[field]["gte"] - 1 <= span.last
            and span.first <= theirs[field]["lte"] + 1
            for field, span in sought.years.items()
        )


def _body(group: Sequence[Sought], names: set[str]) -> Query:
    wanted = [
        any_key(names),
        {"terms": {"identifiers": [key for each in group for key in each.identifiers]}},
        *(
            all_of([any_key(each.one_off), *(during(*it, slack=1) for it in each.years.items())])
            for each in group
            if each.one_off and len(each.years) == 2
        ),
    ]
    return {"query": all_of([LIVE, any_of(wanted)]), "size": _MOST_HITS, "sort": "_doc"}


def _search(index: Index, bodies: Iterable[Query]) -> list[Source]:
    return index.search_all(list(bodies), in_bulk=True)
