"""The text of a cursor: a few values, in a form that can stand in an address unescaped."""

import base64
import json
from typing import Any


def packed(*values: object) -> str:
    text = json.dumps(values, separators=(",", ":"), ensure_ascii=False)
    return base64.urlsafe_b64encode(text.encode()).decode().rstrip("=")


def unpacked(text: str) -> list[Any]:
    """The values, which may be anything that a client has made up. Raises ValueError."""
    try:
        values = json.loads(base64.urlsafe_b64decode(text + "=="))
    except RecursionError as error:
        raise ValueError("nested too deeply") from error
    if not isinstance(values, list):
        raise ValueError("not a list")
    return values
