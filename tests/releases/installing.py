"""Puts a recorded catalogue into Elasticsearch, exactly as its release left it there."""

import gzip
import json
from pathlib import Path

from elasticsearch import Elasticsearch

from renming.engine import Node
from tests.releases.samples import PREFIX

RELEASES = sorted(Path(__file__).parent.glob("format-*"))
FIRST = RELEASES[0]


def recorded(release, what):
    return json.loads(gzip.decompress((release / f"{what}.json.gz").read_bytes()))


def engine_of(settings):
    endpoint = Node(settings).start()
    login = (endpoint.username, endpoint.password)
    return Elasticsearch(endpoint.url, basic_auth=login, request_timeout=120)


def install(release, settings, more=lambda index, documents: {}):
    """Under the settings' prefix. `more` may add documents to each index."""
    with engine_of(settings) as client:
        for name, index in recorded(release, "indices").items():
            name, alias = (
                each.replace(PREFIX, settings.index_prefix) for each in (name, *index["aliases"])
            )
            client.indices.create(
                index=name,
                aliases={alias: {}},
                mappings=index["mappings"],
                settings={"number_of_replicas": 0},
            )
            documents = index["documents"] | more(alias.rpartition("-")[2], index["documents"])
            lines = [
                line for id, each in documents.items() for line in ({"index": {"_id": id}}, each)
            ]
            for at in range(0, len(lines), 200):
                assert not client.bulk(index=name, operations=lines[at : at + 200])["errors"]
            client.indices.refresh(index=name)


def formats(settings):
    """Of the indices that are in use."""
    with engine_of(settings) as client:
        found = client.indices.get(index=f"{settings.index_prefix}-*")
    return {
        each["mappings"]["_meta"]["format"]
        for name, each in found.items()
        if name.rpartition("-")[0] in each["aliases"]
    }


def remove(settings, pattern="*"):
    """Behind renming's back."""
    with engine_of(settings) as client:
        if names := list(client.indices.get(index=f"{settings.index_prefix}-{pattern}")):
            client.indices.delete(index=names)
