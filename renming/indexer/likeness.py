"""Keys that only the duplicate check asks for. They pick one person out of many namesakes."""

import hashlib
from collections.abc import Mapping
from typing import Any

from renming.indexer.characters import clean, fold

_NOT_KNOWN = frozenset(map(fold, ("", "不詳", "未詳", "不明", "待考", "unknown", "□")))
# These say how a record was made, not whom it describes.
_ABOUT_THE_RECORD = frozenset({"name", "surname", "forename", "sources", "uri"})
_DERIVED = frozenset({"citation", "person_id"})


def known(text: str | None) -> str:
    """The folded text, or nothing if it only says that nobody knows."""
    folded = fold(text) if text else ""
    return "" if folded in _NOT_KNOWN else folded


def fingerprint_key(record: Mapping[str, Any]) -> str:
    """The same for two records with nothing to tell them apart."""
    content = _content({k: v for k, v in record.items() if k not in _ABOUT_THE_RECORD})
    said = ascii((clean(record["name"]), content))
    return "#" + hashlib.blake2b(said.encode(), digest_size=10).hexdigest()


def degrees(record: Mapping[str, Any]) -> dict[str, Mapping[str, str]]:
    """Each degree that has a date, by its key."""
    return {
        f"@{period}/{degree}": entry
        for entry in record.get("education", ())
        if (period := known(entry.get("period"))) and (degree := known(entry.get("degree")))
    }


def _content(value: Any) -> Any:
    """In a fixed order, and without what says nothing."""
    if isinstance(value, str):
        return value if value.isdecimal() or fold(value) not in _NOT_KNOWN else ""
    if isinstance(value, list):
        entries = list(filter(None, map(_content, value)))
        return sorted(entries, key=ascii) if len(entries) > 1 else entries
    return [
        (key, kept)
        for key in sorted(value or ())
        if key not in _DERIVED and (kept := _content(value[key]))
    ]
