"""The numbered indices behind an alias: making one, and putting it in another's place."""

import hashlib
import json
import re
import time
from collections.abc import Callable, Collection, Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from typing import NamedTuple

import elasticsearch

from renming.mappings import load_mapping
from renming.service.crew import Crew
from renming.service.errors import IncompatibleError, UnansweredError, UnavailableError
from renming.service.store.connection.cluster import SLOW_SECONDS, Cluster, Source, whole
from renming.service.store.documents import pausing
from renming.service.store.documents.index import Index
from renming.service.store.documents.journal import MARK, unmarked
from renming.service.store.documents.reading import refresh
from renming.service.store.documents.writing import Write, encoded, failure_of, send
from renming.service.store.lifecycle.migrations import FORMAT_VERSION, migrated, refuse_newer

Documents = list[tuple[str, Source]]  # each with its id

_SETTINGS = {
    "number_of_shards": 1,
    "auto_expand_replicas": "0-1",
    # A look-up seeks dozens of keys in every segment, and the default keeps twenty or more.
    "merge.policy.segments_per_tier": 3,
    "merge.policy.floor_segment": "128mb",
}
_STAND_IN = {"stands_in": True}
_GRACE_SECONDS = 0.5  # for a search that found the old index just before the swap


class Generation:
    """An index that is being filled, and that no alias leads to yet."""

    def __init__(self, index: Index, name: str) -> None:
        self.index, self.name = index, name

    def copy(self, pages: Iterable[Documents], format: int, crew: Crew) -> Iterator[int]:
        """Writes each page, migrated from `format` and with new keys, and yields its size."""
        derivation = self.index.derivation
        renewed = _Renewal(self.index.name, format, derivation.complete).page
        for writes in (crew.map if derivation.is_for_a_crew else map)(renewed, pages):
            yield self.write(Write("index", *each) for each in writes)

    def write(self, writes: Iterable[Write]) -> int:
        count = 0
        for outcome in send(self.index.cluster, self.name, writes, False, aliased=False):
            if "error" in outcome:
                raise failure_of(outcome)
            count += 1
        return count


class _Renewal(NamedTuple):
    """Makes today's documents of those that an index holds in some format."""

    name: str
    format: int
    complete: Callable[[Source], Source]

    def page(self, documents: Documents) -> list[tuple[str, bytes]]:
        return [(id, encoded(self._document(id, source))) for id, source in documents]

    def _document(self, id: str, source: Source) -> Source:
        if MARK in source:  # the change that holds it goes on in the new index
            content = unmarked(source)
            return (self._document(id, content) if content else {}) | {MARK: source[MARK]}
        try:
            return self.complete(migrated(self.name, id, source, self.format))
        except (LookupError, TypeError, ValueError, AttributeError) as error:
            raise IncompatibleError(
                f"Document {id} of {self.name} cannot be read ({error!r}). Nothing was "
                "changed, and `renming backup` still works."
            ) from error


# Fills those of the new generations, by index, that are made from others and not copied. Returns
# their names.
Completion = Callable[[Mapping[str, Generation]], Collection[str]]


@dataclass(frozen=True)
class Survey:
    missing: list[Index]
    stand_ins: list[Index]  # empty indices that hold a lost one's place until it is restored
    stale: list[Index]  # in an older format, or with other keys or mappings than this version's
    format: int

    @property
    def lost(self) -> list[Index]:
        return self.missing + self.stand_ins


def survey(cluster: Cluster, indices: Sequence[Index]) -> Survey:
    with cluster.client() as client:
        found = client.indices.get(
            index=[f"{index.alias}-0*" for index in indices],
            filter_path=["*.aliases", "*.mappings._meta"],
        ).body
    metas = {
        alias: each.get("mappings", {}).get("_meta", {})
        for each in found.values()
        for alias in each.get("aliases", ())
    }
    missing = [index for index in indices if index.alias not in metas]
    for index in missing:
        _refuse_if_only_hidden(index, _numbered(index, found))
    present = {index: metas[index.alias] for index in indices if index not in missing}
    real = {index: meta for index, meta in present.items() if meta != _STAND_IN}
    formats = [meta.get("format", FORMAT_VERSION) for meta in real.values()] or [FORMAT_VERSION]
    refuse_newer(max(formats))
    stale = [index for index, meta in real.items() if meta != _meta(index)]
    return Survey(missing, [index for index in present if index not in real], stale, min(formats))


def create(
    indices: Iterable[Index], *, as_stand_ins: bool = False, format: int = FORMAT_VERSION
) -> None:
    """Creates the first generation of each index. Several processes may do this at once."""
    for index in indices:
        meta = _STAND_IN if as_stand_ins else _meta(index) | {"format": format}
        _create(index, f"{index.alias}-000001", meta, aliases={index.alias: {}})


@contextmanager
def next_generation(index: Index) -> Iterator[Generation]:
    """A new index to fill. Any generation that is not behind the alias afterwards is deleted.

    The caller holds the upkeep lease.
    """
    name = f"{index.alias}-{int(_drop_unused(index)[-6:]) + 1:06}"
    _create(index, name, _meta(index))
    may_yet_swap = False
    try:
        yield Generation(index, name)
    except UnansweredError:
        may_yet_swap = True
        raise
    finally:
        if not may_yet_swap:
            with suppress(UnavailableError):  # or the next rebuild deletes it
                _drop_unused(index)


def swap(cluster: Cluster, generations: Iterable[Generation], *conditions: Source) -> None:
    """Point each alias at its new generation, all in one step."""
    actions = list(conditions)
    for new in generations:
        alias = new.index.alias
        actions.append({"remove": {"index": pausing.serving(cluster, alias), "alias": alias}})
        actions.append({"add": {"index": new.name, "alias": alias}})
    with cluster.client(SLOW_SECONDS, writing=True) as client:
        client.indices.update_aliases(actions=actions)
    time.sleep(_GRACE_SECONDS)


def tally(cluster: Cluster, name: str) -> tuple[int, int]:
    """The number of documents and the sum of their revisions, which two copies must share."""
    body = {"size": 0, "track_total_hits": True, "aggs": {"all": {"sum": {"field": "revision"}}}}
    refresh(cluster, name)
    with cluster.client(SLOW_SECONDS) as client:
        answer = whole(
            client.search(index=name, body=body, allow_partial_search_results=False).body
        )
    return answer["hits"]["total"]["value"], int(answer["aggregations"]["all"]["value"])


def drop_all(index: Index) -> None:
    with index.cluster.client(SLOW_SECONDS) as client:
        if names := _numbered(index, client.indices.get_alias(index=f"{index.alias}-0*").body):
            client.indices.delete(index=names)


def _refuse_if_only_hidden(index: Index, strays: list[str]) -> None:
    """Raises if an index that seems missing has only lost its alias, or is forbidden to us."""
    if strays:
        raise IncompatibleError(
            f"Elasticsearch has the index {strays[-1]} but no alias {index.alias}. Add that alias "
            "to the index that holds your data, or delete the index and run `renming restore`."
        )
    # A pattern skips indices that the user may not see. Asking by name raises the refusal.
    with index.cluster.client() as client:
        client.options(ignore_status=404).indices.get(index=index.alias, features="aliases")


def _drop_unused(index: Index) -> str:
    """Deletes the generations with no alias.

    Returns the highest name there was, deleted or not, so that the next generation gets a new one.
    """
    pausing.wait_out(index.cluster, index.alias)
    with index.cluster.client(SLOW_SECONDS) as client:
        found = client.indices.get_alias(index=f"{index.alias}-0*").body
        names = _numbered(index, found)
        if unused := [name for name in names if not found[name]["aliases"]]:
            client.indices.delete(index=unused, ignore_unavailable=True)
    return names[-1]


def _numbered(index: Index, names: Iterable[str]) -> list[str]:
    return sorted(
        name for name in names if re.fullmatch(rf"{re.escape(index.alias)}-\d{{6}}", name)
    )


def _create(index: Index, name: str, meta: Source, aliases: Source | None = None) -> None:
    mappings = load_mapping(index.name) | {"_meta": meta}
    with index.cluster.client(SLOW_SECONDS) as client:
        try:
            client.indices.create(
                index=name, aliases=aliases, settings=_SETTINGS, mappings=mappings
            )
        except elasticsearch.BadRequestError as error:
            if not (aliases and error.error == "resource_already_exists_exception"):
                raise


def _meta(index: Index) -> Source:
    mapping = json.dumps(load_mapping(index.name), sort_keys=True)
    return {
        "format": FORMAT_VERSION,
        "mapping": hashlib.sha256(mapping.encode()).hexdigest()[:12],
        "keys": index.derivation.version(),
    }
