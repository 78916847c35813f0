"""Probes as Elasticsearch queries. Nothing that a user typed reaches a query parser."""

import re
from collections import defaultdict
from collections.abc import Iterable
from operator import attrgetter
from typing import Any, assert_never

from renming.indexer.characters import UNKNOWN
from renming.indexer.document import phrase
from renming.indexer.names.ranking import GUESS_OFFSET, Lookup, Probe
from renming.indexer.probes import (
    AllOf,
    AnyKey,
    Clause,
    Containing,
    Guess,
    KeyPattern,
    KeyPrefix,
    KeyWithTypo,
    Slot,
)

Query = dict[str, Any]

EVERYTHING: Query = {"match_all": {}}
NOTHING: Query = {"match_none": {}}
BEST_FIRST = ["_score", {"fullness": "desc"}, {"id": "asc"}]
MOST_FACET_VALUES = 1000
# A list of hits shows no biography, and a thousand of them can be a hundred megabytes.
WITHOUT_BIOGRAPHIES = {"includes": ["record"], "excludes": ["record.biographies"]}


def scoring(lookup: Lookup) -> Query:
    """Finds everyone who meets the look-up, scored by the best probe or guess they meet."""
    queries, asked = [], set[str]()
    for probe in sorted(lookup.probes, key=attrgetter("score"), reverse=True):
        if not isinstance(probe.clause, AnyKey):
            queries.append(worth(probe.score, matching(probe.clause)))
        # A key that a better probe asks for can win nothing here.
        elif keys := [key for key in probe.clause.keys if key not in asked]:
            queries.append(worth(probe.score, any_key(keys)))
            asked.update(keys)
    return _best_of([*queries, *map(_guessing, lookup.guesses)])


def matching(clause: Clause) -> Query:
    match clause:
        case AnyKey(keys):
            return any_key(keys)
        case KeyPrefix(prefix):
            return {"prefix": {"keys": prefix}}
        case KeyPattern(pattern):
            literal = re.sub(r"[*?\\]", r"\\\g<0>", pattern)
            return {"wildcard": {"keys": literal.replace(UNKNOWN, "?")}}
        case KeyWithTypo(tag, text, edits):
            options = {"value": tag + text, "fuzziness": edits, "prefix_length": len(tag)}
            return {"fuzzy": {"keys": options | {"rewrite": "constant_score"}}}
        case Containing(field, text):
            words = phrase(text)
            return {"match_phrase" if " " in words else "term": {field: words}}
        case AllOf(clauses):
            return all_of(map(matching, clauses))
        case _:
            assert_never(clause)


def meeting_any(probes: Iterable[Probe]) -> Query:
    """Unscored, so all the plain keys can be one clause."""
    clauses = [probe.clause for probe in probes]
    keys = [key for each in clauses if isinstance(each, AnyKey) for key in each.keys]
    others = [matching(each) for each in clauses if not isinstance(each, AnyKey)]
    return any_of([any_key(dict.fromkeys(keys)), *others])


def all_of(queries: Iterable[Query]) -> Query:
    filters = list(queries)
    return {"bool": {"filter": filters}} if filters else EVERYTHING


def any_of(queries: Iterable[Query]) -> Query:
    options = list(queries)
    return {"bool": {"should": options}} if options else NOTHING


def _guessing(guess: Guess) -> Query:
    return {"bool": {"must": [*map(_slot, guess.slots), worth(GUESS_OFFSET, EVERYTHING)]}}


def _slot(slot: Slot) -> Query:
    by_points = defaultdict(list)
    for key, points in slot.items():
        by_points[points].append(key)
    return _best_of([worth(points, any_key(keys)) for points, keys in by_points.items()])


def any_key(keys: Iterable[str]) -> Query:
    terms = list(keys)
    return {"term": {"keys": terms[0]}} if len(terms) == 1 else {"terms": {"keys": terms}}


def worth(score: float, query: Query) -> Query:
    return {"constant_score": {"filter": query, "boost": score}}


def _best_of(queries: list[Query]) -> Query:
    return {"dis_max": {"queries": queries}} if queries else NOTHING
