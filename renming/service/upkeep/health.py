"""Whether the catalogue can do its job."""

from renming.service.store import Store
from renming.service.store.condition import require_sound


def check_health(store: Store) -> str:
    """`ok`, or `degraded` while a replica is missing. Anything worse raises UnavailableError."""
    store.people.count()  # a real search: a node can be up while its index is not
    return "ok" if require_sound(store.cluster, store.indices) else "degraded"
