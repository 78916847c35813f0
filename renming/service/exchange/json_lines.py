"""JSON Lines: one record a line."""

import json
from collections.abc import Iterable, Iterator
from typing import IO

import orjson

from renming.service.exchange.rows import BadRow, Read, Row
from renming.service.records.person import Record


def read_json_lines(lines: Iterable[str]) -> Iterator[Read]:
    for number, line in enumerate(lines, start=1):
        if not line.strip():
            continue
        try:
            yield Row(number, json.loads(line))
        except json.JSONDecodeError as error:
            yield BadRow(number, f"Not valid JSON: {error.msg} at column {error.pos + 1}.")
        except (RecursionError, ValueError):
            yield BadRow(number, "Nested too deeply, or holds a number too long, to be a record.")


def write_json_lines(records: Iterable[Record], file: IO[bytes]) -> None:
    for record in records:
        file.write(orjson.dumps(record, option=orjson.OPT_APPEND_NEWLINE))
