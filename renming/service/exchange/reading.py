"""Opens a file of people, telling its format from its content."""

import gzip
import io
import zlib
from collections.abc import Iterator
from itertools import chain
from typing import IO

from renming.service.errors import UnreadableFileError
from renming.service.exchange.json_lines import read_json_lines
from renming.service.exchange.rows import Read, ReadOptions
from renming.service.exchange.tables.columns import read_table
from renming.service.exchange.tables.delimited import read_cells

LONGEST_LINE = 16_000_000
_GZIP = b"\x1f\x8b"


def read_people(file: io.BufferedReader, options: ReadOptions) -> Iterator[Read]:
    try:
        raw = gzip.GzipFile(fileobj=file) if file.peek(2).startswith(_GZIP) else file
        # Bytes that are not UTF-8 are kept as they are, to cost their own row and no other.
        with io.TextIOWrapper(raw, "utf-8-sig", errors="surrogateescape", newline="") as text:
            lines = _lines(text)
            opening = _up_to_first_text(lines)
            if not opening:
                return
            if opening[-1].lstrip().startswith(("{", "[{")):
                yield from read_json_lines(chain(opening, lines))
            else:
                yield from read_table(read_cells(chain(opening, lines)))
    except (EOFError, gzip.BadGzipFile, zlib.error) as error:
        raise UnreadableFileError(f"The gzip file is damaged or cut short: {error}.") from None


def _lines(text: IO[str]) -> Iterator[str]:
    for number, line in enumerate(iter(lambda: text.readline(LONGEST_LINE + 1), ""), start=1):
        if len(line) > LONGEST_LINE:
            raise UnreadableFileError(f"Line {number} is longer than {LONGEST_LINE:,} characters.")
        yield line


def _up_to_first_text(lines: Iterator[str]) -> list[str]:
    opening = []
    for line in lines:
        opening.append(line)
        if line.strip():
            return opening
    return []
