"""A JSON file that is one array or object. It is read whole."""

import json
from collections.abc import Iterable
from typing import Any

from renming.message import Message
from renming.service.errors import UnreadableFileError
from renming.service.exchange.encodings import BAD_BYTE
from renming.service.exchange.tables.text import bad_bytes

LARGEST = 64 * 2**20  # characters


def read_document(lines: Iterable[str], encoding: str) -> Any:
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
        return json.loads(text)
    except json.JSONDecodeError as error:
        raise UnreadableFileError(on_invalid(error, error.lineno)) from None
    except (RecursionError, ValueError):
        raise UnreadableFileError(
            Message("Nested too deeply, or holds a number too long, to be a record.")
        ) from None


def on_invalid(error: json.JSONDecodeError, line: int) -> Message:
    return Message(
        "Not valid JSON: {detail} at line {line}, column {at}.",
        detail=error.msg,
        line=line,
        at=error.colno,
    )
