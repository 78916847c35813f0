"""Probes as Elasticsearch queries. Nothing that a user typed reaches a query parser."""

import re
from collections.abc import Iterable
from typing import Any, assert_never

from renming.indexer.characters import UNKNOWN
from renming.indexer.document import phrase, prose
from renming.indexer.names.ranking import Probe
from renming.indexer.probes import (
    AllOf,
    AnyKey,
    AnyOf,
    AnyValue,
    AtLeast,
    Blank,
    Clause,
    Containing,
    InYears,
    KeyPattern,
    KeyPrefix,
    KeyWithTypo,
    Mentioning,
    NotContaining,
    NoValue,
)

Query = dict[str, Any]

EVERYTHING: Query = {"match_all": {}}
NOTHING: Query = {"match_none": {}}
BEST_FIRST = ["_score", {"fullness": "desc"}, {"id": "asc"}]
MOST_FACET_VALUES = 1000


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
        case Mentioning(text):
            return {"match_phrase": {"biography_text": prose(text)}}
        case AnyValue(field, values):
            return {"terms": {field: values}}
        case NotContaining(field, text):
            return none_of([matching(Containing(field, text))])
        case NoValue(field, value):
            return none_of([{"term": {field: value}}])
        case Blank(field):
            return lacking(field)
        case InYears(field, years):
            return {"range": {field: {"gte": years.first, "lte": years.last}}}
        case AnyOf(clauses):
            return any_of(map(matching, clauses))
        case AtLeast(field, least):
            return {"range": {field: {"gte": least}}}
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


def none_of(queries: Iterable[Query]) -> Query:
    return {"bool": {"must_not": list(queries)}}


def lacking(field: str) -> Query:
    return none_of([{"exists": {"field": field}}])


def any_key(keys: Iterable[str]) -> Query:
    terms = list(keys)
    return {"term": {"keys": terms[0]}} if len(terms) == 1 else {"terms": {"keys": terms}}


def worth(score: float, query: Query) -> Query:
    return {"constant_score": {"filter": query, "boost": score}}


def best_of(queries: list[Query]) -> Query:
    return {"dis_max": {"queries": queries}} if queries else NOTHING
