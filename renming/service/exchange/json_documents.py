"""A JSON file that is one array or object, as numbered entries. It is read whole."""

import json
from collections.abc import Iterable
from typing import Any

from renming.message import Message
from renming.service.errors import UnreadableFileError
from renming.service.exchange.encodings import BAD_BYTE
from renming.service.exchange.tables.text import bad_bytes

LARGEST = 64 * 2**20  # characters
_DEEPEST = 3


def read_entries(lines: Iterable[str], encoding: str, *, may_be_wrapped: bool) -> list[Any]:
    pieces, size = [], 0
    for line in lines:
        pieces.append(line)
        if (size := size + len(line)) > LARGEST:
            raise UnreadableFileError(
                Message(
                    "A JSON file may have {most} characters. Save it as JSON Lines or CSV.",
                    most=f"{LARGEST:,}",
                )
            )
    if BAD_BYTE in (text := "".join(pieces)):
        raise UnreadableFileError(bad_bytes(encoding))
    try:
        document = json.loads(text)
    except json.JSONDecodeError as error:
        raise UnreadableFileError(
            Message(
                "Not valid JSON: {detail} at line {line}, column {at}.",
                detail=error.msg,
                line=error.lineno,
                at=error.colno,
            )
        ) from None
    except (RecursionError, ValueError):
        raise UnreadableFileError(
            Message("Nested too deeply, or holds a number too long, to be a record.")
        ) from None
    if isinstance(document, dict) and not may_be_wrapped:
        return [document]
    return _entries(document, 0) or ([document] if document else [])


def _entries(value: Any, depth: int) -> list[Any]:
    """The array, the longest one that is wrapped as in {"people": […]}, or objects by their ids."""
    if isinstance(value, list):
        return value if not depth or any(isinstance(each, dict) for each in value) else []
    if not isinstance(value, dict) or depth == _DEEPEST or _is_one_entry(value, depth):
        return []
    inner = list(value.values())
    if inner[1:] and all(isinstance(e, dict) and _is_one_entry(e, 0) for e in inner):
        return [{"id": id} | each if "id" not in each else each for id, each in value.items()]
    return max((_entries(each, depth + 1) for each in inner), key=len, default=[])


def _is_one_entry(value: dict[str, Any], depth: int) -> bool:
    """A wrapper may have a title and a count, but has no name."""
    has_no_list = not any(isinstance(each, list | dict) for each in value.values())
    return has_no_list or (not depth and not value.keys().isdisjoint(("name", "surname", "姓名")))
