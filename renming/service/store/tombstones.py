"""What the state index keeps of a person whose document has left the store, for mirrors to read."""

from renming.service.store.documents.index import Source

TOMBSTONES = {"term": {"kind": "vanished"}}


def tombstone_id(serial: int) -> str:
    return f"vanished:{serial}"


def tombstone(serial: int, modified: str) -> Source:
    return {"kind": "vanished", "vanished": {"id": serial, "modified": modified}}
