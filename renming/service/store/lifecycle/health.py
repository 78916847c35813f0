"""What Elasticsearch says about the store's indices."""

from collections.abc import Sequence

from renming.service.store.connection.cluster import Cluster
from renming.service.store.connection.failures import refusal
from renming.service.store.documents import pausing
from renming.service.store.documents.index import Index


def require_sound(cluster: Cluster, indices: Sequence[Index]) -> bool:
    """Raises UnavailableError unless all can be read and written. False if a replica is missing."""
    aliases = [index.alias for index in indices]
    with cluster.client() as client:
        blocks = client.indices.get_settings(
            index=aliases, name="index.blocks.*", flat_settings=True
        )
        colour = client.options(ignore_status=408).cluster.health(index=aliases, timeout="1s")[
            "status"
        ]
        if colour == "red":
            raise refusal(503, "no shard available")
    for name, index in blocks.body.items():
        for block in (key for key, value in index["settings"].items() if value == "true"):
            if block.endswith("read_only_allow_delete"):
                raise refusal(429, "disk usage")
            if not _was_only_paused(cluster, name):
                raise refusal(403, f"{name} is blocked by {block}")
    return bool(colour == "green")


def _was_only_paused(cluster: Cluster, name: str) -> bool:
    alias = name.rpartition("-")[0]
    return pausing.wait_out(cluster, alias) or pausing.serving(cluster, alias) != name
