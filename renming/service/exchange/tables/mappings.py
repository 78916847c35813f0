"""A mapping as a file, to be used again: a JSON object that gives each header its field."""

import json

from renming.message import Message
from renming.service.errors import UnreadableFileError
from renming.service.exchange.rows import Layout

LARGEST = 2**20  # bytes


def written(layout: Layout) -> bytes:
    """A column that is in doubt is left out, so that it is asked about again."""
    mapping = {each.name: each.field for each in layout.explained if not each.is_doubted}
    return json.dumps(mapping, ensure_ascii=False, indent=2).encode(errors="replace") + b"\n"


def read(content: bytes) -> dict[str, str]:
    try:
        mapping = json.loads(content) if len(content) <= LARGEST else None
    except (ValueError, RecursionError):
        mapping = None
    if not (isinstance(mapping, dict) and all(isinstance(v, str) for v in mapping.values())):
        raise UnreadableFileError(
            Message("This is not a saved mapping: a JSON object that gives each header a field.")
        )
    return mapping
