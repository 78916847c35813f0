"""The numbered indices behind an alias: making one, and putting it in another's place."""

import hashlib
import json
import re
import time
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager, suppress

import elasticsearch

from renming.mappings import load_mapping
from renming.service.errors import IncompatibleError, UnavailableError
from renming.service.store import pausing
from renming.service.store.cluster import SLOW_SECONDS, Cluster, Source, refusal, whole
from renming.service.store.index import Index
from renming.service.store.writing import Write, send

# Of what is stored, as against what is derived from it. A change needs a migration.
FORMAT_VERSION = 1

_SETTINGS = {
    "number_of_shards": 1,
    "auto_expand_replicas": "0-1",
    # A look-up seeks dozens of keys in every segment, and the default keeps twenty or more.
    "merge.policy.segments_per_tier": 3,
    "merge.policy.floor_segment": "128mb",
}
_GRACE_SECONDS = 0.5  # for a search that found the old index just before the swap


class Generation:
    """An index that is being filled, and that no alias leads to yet."""

    def __init__(self, index: Index, name: str) -> None:
        self.index, self.name = index, name

    def copy(self, documents: Iterable[tuple[str, Source]]) -> None:
        complete = self.index.derivation.complete
        self.write([Write("index", id, complete(source)) for id, source in documents])

    def write(self, writes: Sequence[Write]) -> None:
        for outcome in (
            send(self.index.cluster, self.name, writes, False, aliased=False) if writes else ()
        ):
            if "error" in outcome:
                raise refusal(outcome["status"], outcome["error"]["reason"])


def ensure(cluster: Cluster, indices: Sequence[Index]) -> list[Index]:
    """Make those that are missing, and return those that are stale. Any process may do it."""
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
    for index in indices:
        refuse_newer(metas.get(index.alias, {}).get("format", FORMAT_VERSION))
        if index.alias not in metas and (strays := _numbered(index, found)):
            raise IncompatibleError(
                f"Elasticsearch has the index {strays[-1]} but no alias {index.alias}. "
                "Add that alias to the index that holds your data."
            )
    for index in indices:
        if index.alias not in metas:
            _create(index, f"{index.alias}-000001", aliases={index.alias: {}})
    return [each for each in indices if metas.get(each.alias, _meta(each)) != _meta(each)]


@contextmanager
def next_generation(index: Index) -> Iterator[Generation]:
    """Whatever is not behind the alias afterwards is deleted. The caller holds the upkeep lease."""
    name = f"{index.alias}-{int(_drop_unused(index)[-6:]) + 1:06}"
    _create(index, name)
    try:
        yield Generation(index, name)
    finally:
        with suppress(UnavailableError):  # then the next rebuild does it
            _drop_unused(index)


def swap(cluster: Cluster, generations: Iterable[Generation], *conditions: Source) -> None:
    """Point each alias at its new generation, all in one step."""
    actions = list(conditions)
    for new in generations:
        alias = new.index.alias
        actions.append({"remove": {"index": pausing.serving(cluster, alias), "alias": alias}})
        actions.append({"add": {"index": new.name, "alias": alias}})
    with cluster.client(SLOW_SECONDS) as client:
        client.indices.update_aliases(actions=actions)
    time.sleep(_GRACE_SECONDS)


def tally(cluster: Cluster, name: str) -> tuple[int, int]:
    """The number of documents and the sum of their revisions, which two copies must share."""
    body = {"size": 0, "track_total_hits": True, "aggs": {"all": {"sum": {"field": "revision"}}}}
    with cluster.client(SLOW_SECONDS) as client:
        whole(client.indices.refresh(index=name).body)
        answer = whole(
            client.search(index=name, body=body, allow_partial_search_results=False).body
        )
    return answer["hits"]["total"]["value"], int(answer["aggregations"]["all"]["value"])


def drop_all(index: Index) -> None:
    with index.cluster.client(SLOW_SECONDS) as client:
        client.indices.delete(
            index=_numbered(index, client.indices.get_alias(index=f"{index.alias}-0*").body)
        )


def refuse_newer(format: int) -> None:
    if format > FORMAT_VERSION:
        raise IncompatibleError(
            f"This data is in format {format}, from a newer renming; this one reads up to format "
            f"{FORMAT_VERSION}. Nothing was changed. Upgrade renming."
        )


def _drop_unused(index: Index) -> str:
    """Returns the name of the highest generation there was, since no name is used twice running."""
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


def _create(index: Index, name: str, aliases: Source | None = None) -> None:
    mappings = load_mapping(index.name) | {"_meta": _meta(index)}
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
