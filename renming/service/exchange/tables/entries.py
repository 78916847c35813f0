"""The entries that a cell adds to one of a record's groups."""

import re
from functools import lru_cache
from typing import Any

from renming.service.codes.tables import CodeTables
from renming.service.exchange.tables import cells
from renming.service.exchange.tables.fields import KIN, NAME_TYPES, SCHEMES
from renming.service.exchange.tables.headers import SCHEME, field_of

_MAIN_PARTS = {"education": "degree", "positions": "title", "works": "title", "media": "path"}
_TAGGED = re.compile(r"([^:：]{1,100})[:：]\s*(.+)", re.DOTALL)


def entries(key: str, cell: str) -> tuple[str, list[Any]]:
    """The group and its new entries; no group if the field is not one that repeats."""
    if key == "alternate_names":
        tagged = (_tagged(value, "異名") for value in cells.values(cell))
        return key, [
            {"type": name_type(tag), "name": name}
            for tag, text in tagged
            for name in cells.names(text)
        ]
    if key in NAME_TYPES:
        kind = NAME_TYPES[key].code
        return "alternate_names", [{"type": kind, "name": name} for name in cells.names(cell)]
    if key in KIN:
        relation = KIN[key].code
        names = (re.sub(f"^{relation}(?=.+氏)", "", name) for name in cells.values(cell))
        return "relations", [{"name": name, "relation": relation} for name in names]
    if key == "relations":
        tagged = (_tagged(value, "") for value in cells.values(cell))
        return key, [{"name": name} | ({"relation": tag} if tag else {}) for tag, name in tagged]
    if key == "identifiers":
        return key, [_identifier(*_tagged(value, "")) for value in cells.values(cell)]
    if key in SCHEMES or key.startswith(SCHEME):
        scheme = key.removeprefix(SCHEME)
        return "identifiers", [_identifier(scheme, value) for value in cells.values(cell)]
    if key == "biographies":
        return key, [{"content": cell}]
    if key in _MAIN_PARTS:
        return key, [{_MAIN_PARTS[key]: value} for value in cells.values(cell)]
    if key in ("sources", "specialties"):
        return key, cells.values(cell)
    return "", []


@lru_cache(maxsize=256)
def repeats(key: str) -> bool:
    return bool(entries(key, "")[0])


def name_type(text: str) -> str:
    """The code for a type that is written as a header might be: zi, 諡號, pen name."""
    if CodeTables.defaults().get("name_type", text):
        return text
    return NAME_TYPES[key].code if (key := field_of(text)) in NAME_TYPES else text


def _tagged(value: str, otherwise: str) -> tuple[str, str]:
    found = _TAGGED.fullmatch(value)
    return (found[1].strip(), found[2]) if found else (otherwise, value)


def _identifier(scheme: str, value: str) -> dict[str, str]:
    return {"scheme": scheme, "value": cells.plain_number(value)}
