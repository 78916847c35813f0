"""Reads a text file: its encoding, its lines and its cells. A broken row costs only itself."""

import csv
import io
import re
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from typing import IO

from renming.message import Message
from renming.service.errors import UnreadableFileError
from renming.service.exchange.encodings import (
    BAD_BYTE,
    BIG5,
    GB,
    MARK_BAD_BYTES,
    UTF8,
    decoded,
    given_encoding,
    plausibility,
    unmarked_utf16,
)
from renming.service.exchange.rows import BadRow

LONGEST_LINE = 16_000_000

_LEGACY = (BIG5, GB)
_ASCII = re.compile("[\x00-\x7f]+")
_CONTROL = re.compile(b"[\x00-\x08\x0e-\x19\x1c-\x1f]")
# To go by everyday characters: their share, its lead over the other encoding's, and a sample.
_EVERYDAY_SHARE, _LEAD, _FEWEST_CHARACTERS = 0.7, 0.2, 8


def tell_encoding(head: bytes, stated: str, has_headers: Callable[[str], bool]) -> str:
    if known := given_encoding(stated, head) or unmarked_utf16(head):
        return known
    if len(_CONTROL.findall(head)) > 2 + len(head) // 50:
        raise UnreadableFileError(Message("This is not text, a spreadsheet or MARC."))
    text = _ASCII.sub("", decoded(head, UTF8, is_whole=False))
    bad = text.count(BAD_BYTE)
    if bad * 10 <= len(text):
        return UTF8
    texts = {name: decoded(head, name, is_whole=False) for name in (UTF8, *_LEGACY)}
    if len(headed := [name for name, each in texts.items() if has_headers(each)]) == 1:
        return headed[0]
    # Big5 and GB text holds some valid UTF-8 by chance, but hardly ever an everyday character.
    if sum(char >= "\u2e80" and plausibility(char) > 0 for char in text) * 2 >= bad:
        return UTF8
    (second, _), (share, best) = sorted((_everyday_share(texts[name]), name) for name in _LEGACY)
    enough = len(_ASCII.sub("", texts[best])) >= _FEWEST_CHARACTERS
    if enough and share >= _EVERYDAY_SHARE and share - second >= _LEAD:
        return best
    raise UnreadableFileError(
        Message(
            "The file is not UTF-8, and its text does not show whether it is Big5, GB18030 or "
            "another encoding. Name it with --encoding, or save the file as UTF-8."
        )
    )


def _everyday_share(text: str) -> float:
    sample = _ASCII.sub("", text)[:5000]
    return sum(plausibility(char) > 0 for char in sample) / max(len(sample), 1)


def read_lines(stream: IO[bytes], encoding: str) -> Iterator[str]:
    text = io.TextIOWrapper(stream, encoding, errors=MARK_BAD_BYTES, newline="")
    try:
        for number, line in enumerate(iter(lambda: text.readline(LONGEST_LINE + 1), ""), start=1):
            if len(line) > LONGEST_LINE:
                raise UnreadableFileError(
                    Message(
                        "Line {line} is longer than {most} characters.",
                        line=number,
                        most=f"{LONGEST_LINE:,}",
                    )
                )
            # Files that were joined have a mark at each seam, and old ones end in Ctrl-Z.
            if line := line.lstrip("\ufeff").rstrip("\x1a"):
                yield line
    finally:
        if not stream.closed:
            text.detach()  # the stream is the caller's to close


def bad_bytes(encoding: str) -> Message:
    return Message(
        "Holds bytes that are not {encoding}. If many rows do, name the right one with --encoding.",
        encoding=encoding,
    )


def read_cells(
    lines: Iterable[str], delimiter: str, spaced: bool = False
) -> Iterator[tuple[int, list[str]] | BadRow]:
    """Each row's first line number and its cells. If `spaced`, spaces follow a delimiter."""
    source = iter(lines)
    given_back: deque[str] = deque()
    taken: list[str] = []

    def feed() -> Iterator[str]:
        # A row that runs on into lines given back would break where the one before it did.
        while not (taken and given_back):
            line = given_back.popleft() if given_back else next(source, None)
            if not line:
                return
            taken.append(line)
            yield line

    number, reader = (
        1,
        csv.reader(feed(), delimiter=delimiter, strict=True, skipinitialspace=spaced),
    )
    while True:
        taken.clear()
        try:
            cells = next(reader)
        except StopIteration:
            return
        except csv.Error as error:
            # An unclosed quotation mark swallows the rows after it. They get another turn.
            yield BadRow(number, _cause_of(error, lines=len(taken)))
            given_back.extendleft(reversed(taken[1:]))
            number, reader = (
                number + 1,
                csv.reader(feed(), delimiter=delimiter, strict=True, skipinitialspace=spaced),
            )
        else:
            yield number, cells
            number += len(taken)


def _cause_of(error: csv.Error, lines: int) -> Message:
    if lines == 1 and "field limit" in str(error):
        return Message(
            "A cell is longer than {most} characters.", most=f"{csv.field_size_limit():,}"
        )
    return Message(
        "A quotation mark is out of place or never closed ({detail}).", detail=str(error)
    )
