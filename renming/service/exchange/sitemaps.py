"""Lists every live person's page for search engines, by the protocol of sitemaps.org.

A part is a range of serials, so it is as cheap at the catalogue's end as at its start, and a
person never moves from one to another.
"""

from collections.abc import Callable
from typing import NamedTuple

from renming.service.exchange.xml_text import Xml, element, filled
from renming.service.store import Store
from renming.service.store.documents.clauses import all_of
from renming.service.store.documents.index import Source
from renming.service.store.selections import LIVE

NAMESPACE = "http://www.sitemaps.org/schemas/sitemap/0.9"
SERIALS_A_PART = 10_000
_MOST_PARTS = 50_000  # that the protocol allows in an index
_LARGEST_NUMBER = 2**63 - 1  # that the engine takes in a query


class SitemapEntry(NamedTuple):
    number: int  # a person's serial, or a part's number
    modified: str | None


class Sitemaps:
    def __init__(self, store: Store) -> None:
        self._index = store.people.index

    def parts(self) -> list[SitemapEntry]:
        """Those that hold somebody, numbered from 1. A deletion or a merge modifies one too."""
        ranges = [{"start": {"histogram": {"field": "id", "interval": SERIALS_A_PART}}}]
        within = {"live": {"filter": LIVE}, "modified": {"max": {"field": "modified"}}}
        parts = {"composite": {"sources": ranges, "size": _MOST_PARTS}, "aggs": within}
        answer = self._index.search({"size": 0, "aggs": {"parts": parts}}, is_heavy=True)
        return [
            SitemapEntry(
                int(each["key"]["start"]) // SERIALS_A_PART + 1,
                each["modified"].get("value_as_string"),
            )
            for each in answer["aggregations"]["parts"]["buckets"]
            if each["live"]["doc_count"]
        ]

    def size_of(self, part: int) -> int:
        return self._index.count(_in_part(part))

    def people_in(self, part: int) -> list[SitemapEntry]:
        found = self._index.values(_in_part(part), ["modified"])
        return [SitemapEntry(each["id"][0], each.get("modified", [None])[0]) for each in found]


def sitemap_index(parts: list[SitemapEntry], address_of: Callable[[int], str]) -> Xml:
    return element("sitemapindex", _listed("sitemap", parts, address_of), xmlns=NAMESPACE)


def url_set(pages: list[SitemapEntry], address_of: Callable[[int], str]) -> Xml:
    return element("urlset", _listed("url", pages, address_of), xmlns=NAMESPACE)


def _listed(tag: str, entries: list[SitemapEntry], address_of: Callable[[int], str]) -> list[Xml]:
    return [
        element(tag, [element("loc", address_of(number)), filled("lastmod", modified)])
        for number, modified in entries
    ]


def _in_part(part: int) -> Source:
    end = min(part * SERIALS_A_PART, _LARGEST_NUMBER)
    return all_of([LIVE, {"range": {"id": {"gte": end - SERIALS_A_PART, "lt": end}}}])
