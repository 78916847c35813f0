"""One round trip for the hits, the total and the facets of a search for items."""

from collections.abc import Mapping, Sequence, Set
from dataclasses import dataclass, field

from renming.indexer.probes import Containing
from renming.service.records.item import Item
from renming.service.store.documents.clauses import (
    MOST_FACET_VALUES,
    Query,
    all_of,
    any_of,
    matching,
)
from renming.service.store.items import ItemStore, naming

FACETS = ("type", "collection", "period", "place")


@dataclass(frozen=True)
class ItemQuery:
    words: Sequence[str] = ()
    or_naming: Set[int] = frozenset()  # items linked to these people match whatever the words
    naming: Set[int] | None = None
    public_fields: Sequence[str] = ()  # in which the words may be
    chosen: Mapping[str, Sequence[str]] = field(default_factory=dict)


def find(
    stored: ItemStore, asked: ItemQuery, offset: int, size: int
) -> tuple[int, list[Item], dict[str, dict[str, int]]]:
    """Matches in the title rank first. A facet is narrowed by every choice but its own."""
    in_title = [matching(Containing("title_text", word)) for word in asked.words]
    anywhere = [
        any_of(
            [title, matching(Containing("other_text", word)), _in_any(asked.public_fields, word)]
        )
        for title, word in zip(in_title, asked.words, strict=True)
    ]
    filters = [stored.shown(), any_of([all_of(anywhere), naming(asked.or_naming)])]
    filters += [] if asked.naming is None else [naming(asked.naming)]
    query = {
        "bool": {"filter": filters, "should": {"constant_score": {"filter": all_of(in_title)}}}
    }

    def chosen(but: str = "") -> Query:
        return all_of({"terms": {f: values}} for f, values in asked.chosen.items() if f != but)

    counting = {
        f: {
            "filter": chosen(f),
            "aggs": {"values": {"terms": {"field": f, "size": MOST_FACET_VALUES}}},
        }
        for f in FACETS
    }
    total, items, answer = stored.page(query, offset, size, post_filter=chosen(), aggs=counting)
    buckets = {f: answer["aggregations"][f]["values"]["buckets"] for f in FACETS}
    return total, items, {f: {b["key"]: b["doc_count"] for b in buckets[f]} for f in FACETS}


def _in_any(fields: Sequence[str], word: str) -> Query:
    within = all_of([{"terms": {"texts.field": fields}}, matching(Containing("texts.text", word))])
    return {"nested": {"path": "texts", "query": within}}
