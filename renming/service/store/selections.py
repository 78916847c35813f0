"""Queries that select people by what the system keeps about them."""

from collections.abc import Collection, Iterable

from renming.indexer.names.forms import FormRole
from renming.indexer.names.keys import KeyKind, key
from renming.indexer.names.reading import read_name
from renming.service.records.person import (
    Status,
    import_batch,
)
from renming.service.store.documents.clauses import all_of, any_key, any_of
from renming.service.store.documents.index import Source

LIVE = {"term": {"status": Status.LIVE}}
MERGED = {"term": {"status": Status.MERGED}}


def among(ids: Iterable[int]) -> Source:
    return {"terms": {"id": list(ids)}}


def headed(name: str) -> Source:
    """A query for whoever has this very heading, brackets aside."""
    return all_of([LIVE, any_key([key(KeyKind.EXACT, FormRole.HEADING, read_name(name).spelling)])])


def numbered(record_numbers: Iterable[str]) -> Source:
    return {"terms": {"record_number": list(record_numbers)}}


def added_by_imports(ids: Iterable[int]) -> Source:
    return {"terms": {"imported": list(ids)}}


def revised_by(batch: str) -> Source:
    return {"term": {"batch_revisions.batch": batch}}


def touched_by_import(id: int) -> Source:
    given = {"term": {"given.imported": id}}
    return any_of([added_by_imports([id]), revised_by(import_batch(id)), given])


def identified_by(authority: str) -> Source:
    return {"prefix": {"identifiers": f"{authority}:"}}


def ever_identified_by(authority: str) -> Source:
    """A query for whoever has an identifier of that authority's, or got one from its release."""
    return any_of([identified_by(authority), {"prefix": {"given.key": f"{authority}:"}}])


def ever_identified(keys: Collection[str]) -> Source:
    return any_of({"terms": {field: list(keys)}} for field in ("identifiers", "given.key"))


def linking(ids: Iterable[int]) -> Source:
    return all_of([LIVE, {"terms": {"links": list(ids)}}])


def using_codes(keys: Iterable[str]) -> Source:
    return {"terms": {"codes": list(keys)}}


def updated_before(moment: str, by: str | None) -> Source:
    """A query for the people who were updated before `moment`, by that login if one is given.

    It may match too many: the time and the login can come from different updates.
    """
    filters: list[Source] = [{"range": {"updates.at": {"lt": moment}}}]
    filters += [{"term": {"updates.by": by}}] if by else []
    return {"bool": {"filter": filters}}


def having_identifier(identifier_keys: Iterable[str]) -> Source:
    return all_of([LIVE, {"terms": {"identifiers": list(identifier_keys)}}])


def in_other_schemes(schemes: Iterable[str]) -> Source:
    """The keys of a scheme sort between `scheme:` and `scheme;`. This asks for all the gaps."""
    prefixes = sorted(f"{each}:" for each in schemes)
    starts = ["", *(f"{each[:-1]};" for each in prefixes)]
    ends = [*({"lt": each} for each in prefixes), {}]
    gaps = ({"gte": start, **end} for start, end in zip(starts, ends, strict=True))
    return any_of({"range": {"identifiers": gap}} for gap in gaps)
