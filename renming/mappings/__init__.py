"""Elasticsearch mappings, one JSON file an index."""

import json
from importlib.resources import files
from typing import Any


def load_mapping(name: str) -> dict[str, Any]:
    mapping: dict[str, Any] = json.loads(files(__name__).joinpath(f"{name}.json").read_bytes())
    return mapping
