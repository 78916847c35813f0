"""Fetches the people who bear the names that a text may hold."""

from bisect import bisect_left
from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator, Sequence
from functools import cached_property
from itertools import islice, takewhile
from typing import NamedTuple

from renming.indexer.characters import fold
from renming.indexer.edtf import Years
from renming.indexer.lifespan import LONGEST_LIFE
from renming.indexer.names.titles import is_for_a_woman, is_religious_title
from renming.indexer.probes import Containing
from renming.indexer.standing import earned_standing
from renming.record import Record
from renming.service.annotation.background import life_of
from renming.service.codes.tables import CodeTables
from renming.service.records.person import summary_parts
from renming.service.store.documents.clauses import (
    Query,
    all_of,
    any_key,
    any_of,
    lacking,
    matching,
)
from renming.service.store.documents.index import Index, Source
from renming.service.store.selections import LIVE, among

# All that is weighed or shown of a person. Biographies and citations may be megabytes.
_WEIGHED = ("surname", "gender", "education.period")
_SOURCE = ["id", "keys", "fullness", "ties", *summary_parts(*_WEIGHED)]
_MOST_TERMS, _MOST_HITS = 60_000, 5000
_BEST_KNOWN = 8


class Bearer:
    """A person, as fetched."""

    def __init__(self, source: Source, tables: CodeTables) -> None:
        self.id: int = source["id"]
        self.record: Record = source["record"]
        self.keys: list[str] = source["keys"]  # sorted
        self._fullness, self._ties = source["fullness"], source.get("ties", 0)
        self.has_ties = bool(self._ties)
        self.life = life_of(self.record, tables)

    @cached_property
    def standing(self) -> int:
        """A name in a text may be linked unseen, so only what the catalogue says of them counts."""
        return earned_standing(self.record, self._fullness, self._ties)

    @property
    def heading(self) -> str:
        """Folded, and in its shortest form."""
        return min(self.names("~H"), key=len, default="")

    @cached_property
    def surname(self) -> str:
        return next(iter(self.names("~S")), "")

    @cached_property
    def home(self) -> str:
        """The last two characters of their native place, folded, without 縣."""
        place = self.record.get("native_place", {}).get("original", "")
        return fold(place).removesuffix("县")[-2:]

    @property
    def is_cleric(self) -> bool:
        names = (*self.names("~H"), *self.names("~A"))
        return any(each.startswith("释") or is_religious_title(each) for each in names)

    @property
    def is_ruler(self) -> bool:
        names = (*self.names("~H"), *self.names("~A"), *self.names("~C"))
        return any(each.endswith(("帝", "祖", "宗")) for each in names)

    def answers_to(self, title: str) -> bool:
        """Whether their surname with it may mean them. 蔣夫人 is most often a 蔣's wife."""
        return not is_for_a_woman(title) or self.record.get("gender") == "女"

    def names(self, tag: str) -> list[str]:
        """The texts of their keys of one kind and role."""
        following = islice(self.keys, bisect_left(self.keys, tag), None)
        return [key[2:] for key in takewhile(lambda key: key.startswith(tag), following)]


class Crowd(NamedTuple):
    """All who have one of the keys, such as a surname. Only the best known are fetched."""

    keys: tuple[str, ...]
    years: Years | None  # when they must have lived
    post: str = ""  # that they must have held


class Directory:
    """The catalogue, as it is asked about the names in a text."""

    def __init__(self, index: Index, tables: CodeTables) -> None:
        self._index, self._tables = index, tables

    def of_keys(self, keys: Collection[str]) -> dict[str, list[Bearer]]:
        """Everyone who has each of the keys, by serial."""
        asked, listed = set(keys), list(keys)
        found = dict[int, Bearer]()
        for at in range(0, len(listed), _MOST_TERMS):
            found |= {each.id: each for each in self._all(any_key(listed[at : at + _MOST_TERMS]))}
        by_key = defaultdict[str, list[Bearer]](list)
        for _, bearer in sorted(found.items()):
            for key in asked.intersection(bearer.keys):
                by_key[key].append(bearer)
        return dict(by_key)

    def of_serials(self, ids: Collection[int]) -> list[Bearer]:
        return list(self._all(among(ids))) if ids else []

    def of_crowds(self, crowds: Iterable[Crowd]) -> dict[Crowd, list[Bearer]]:
        asked: Sequence[Crowd] = list(dict.fromkeys(crowds))
        order = {"sort": [{"standing": "desc"}, "id"], "track_total_hits": False}
        bodies = [
            {"query": _within(each, self._tables), "size": _BEST_KNOWN, "_source": _SOURCE, **order}
            for each in asked
        ]
        answers = self._index.search_all(bodies)
        return {
            crowd: [Bearer(hit["_source"], self._tables) for hit in answer["hits"]["hits"]]
            for crowd, answer in zip(asked, answers, strict=True)
        }

    def _all(self, query: Query) -> Iterator[Bearer]:
        body = {"query": all_of([LIVE, query]), "size": _MOST_HITS, "sort": "id"}
        body |= {"_source": _SOURCE, "track_total_hits": False}
        while True:
            (answer,) = self._index.search_all([body])
            hits = answer["hits"]["hits"]
            yield from (Bearer(hit["_source"], self._tables) for hit in hits)
            if len(hits) < _MOST_HITS:
                return
            body["search_after"] = hits[-1]["sort"]


def _within(crowd: Crowd, tables: CodeTables) -> Query:
    limits = [LIVE, any_key(crowd.keys)]
    if crowd.post:
        limits.append(matching(Containing("position_text", crowd.post)))
    if years := crowd.years:
        born = {"range": {"birth_years": {"gte": years.first - LONGEST_LIFE, "lte": years.last}}}
        died = {"range": {"death_years": {"gte": years.first, "lte": years.last + LONGEST_LIFE}}}
        other_times = [e.value for e in tables["dynasty"] if e.years and e.years.gap(years) > 0]
        undated = {"bool": {"must_not": {"terms": {"dynasty": other_times}}}}
        limits.append(any_of([born, died, all_of([lacking("birth_years"), undated])]))
        limits.append(any_of([died, lacking("death_years")]))
    return all_of(limits)
