"""Reads ISO 2709. Records are found by their terminator, so a wrong length costs nothing."""

import re
from collections import Counter
from collections.abc import Iterable, Iterator

from pymarc import Field, Indicators, Record, Subfield

from renming.message import Message
from renming.service.exchange.encodings import BAD_BYTE, BIG5, GB, UTF8, decoded, plausibility
from renming.service.exchange.marc.fields import BrokenRecordError
from renming.service.exchange.marc.marc8 import MARC8, decode_marc8, looks_like_marc8

# A leader and its directory.
OPENING = re.compile(rb"[\d ]{5}[a-z ][a-zA-Z][ -~]{17}(?:\w{3}\d{9}){1,9000}\x1e")
_LONGEST = 2**20  # past the standard's limit, which some systems ignore
_PADDING = b"\xef\xbb\xbf\r\n\t \x00\x1a"
_LEADER, _ENTRY = 24, 12
_SURE_LEAD = 16


class Guesser:
    """Tells each record's encoding from its bytes, since leaders say MARC-8 for Big5 and GB too.

    One short name can be both Big5 and GB, so the file's other records have a say.
    """

    def __init__(self) -> None:
        self._scores: Counter[str] = Counter()

    def encoding_of(self, record: bytes) -> str:
        is_utf8 = b"\x1b" not in record and BAD_BYTE not in decoded(record, UTF8)
        if record[9:10] == b"a" or is_utf8:
            return UTF8
        if looks_like_marc8(record):
            return MARC8
        for encoding in (BIG5, GB):
            self._scores[encoding] += sum(map(plausibility, decoded(record, encoding)))
        return max((BIG5, GB), key=self._scores.__getitem__)

    @property
    def is_unsure(self) -> bool:
        """Whether it has had to choose between Big5 and GB, on too few characters."""
        return bool(self._scores) and abs(self._scores[BIG5] - self._scores[GB]) < _SURE_LEAD


def split_records(blocks: Iterable[bytes]) -> Iterator[bytes]:
    rest = b""
    for block in blocks:
        *whole, rest = (rest + block).split(b"\x1d")
        rest = rest[-_LONGEST:] if len(rest) < 2 * _LONGEST else b"?" + rest[-_LONGEST:]
        yield from filter(None, (each.lstrip(_PADDING) for each in whole))
    if rest.strip(_PADDING):
        yield rest.strip(_PADDING[3:]).lstrip(_PADDING)


def read_iso2709(
    blocks: Iterable[bytes], encoding: str, guesser: Guesser
) -> Iterator[Record | BrokenRecordError]:
    for data in split_records(blocks):
        for piece in _run_together(data):
            try:
                yield _record(piece, encoding or guesser.encoding_of(piece))
            except BrokenRecordError as error:
                yield error


def _run_together(data: bytes) -> list[bytes]:
    """A record that lost its end has the next one inside it."""
    if data[:5] == b"%05d" % (len(data) + 1):
        return [data]
    starts = sorted({0, *(found.start() for found in OPENING.finditer(data))})
    return [data[start:end] for start, end in zip(starts, [*starts[1:], None], strict=True)]


def _record(data: bytes, encoding: str) -> Record:
    head, _, body = data.partition(b"\x1e")
    entries = [head[at : at + _ENTRY] for at in range(_LEADER, len(head), _ENTRY)]
    if not (entries and head.isascii() and all(_is_entry(each) for each in entries)):
        raise BrokenRecordError(Message("The leader or the directory is damaged."))
    # Converting a file's encoding leaves its offsets wrong, but still in order.
    order = sorted(range(len(entries)), key=lambda at: entries[at][7:])
    contents = body.split(b"\x1e")[:-1]
    if len(contents) != len(entries):
        raise BrokenRecordError(
            Message(
                "The record is damaged or cut short: it lists {listed} fields and has {found}.",
                listed=len(entries),
                found=len(contents),
            )
        )
    record = Record(leader=head[:_LEADER].decode())
    for at, content in sorted(zip(order, contents, strict=True)):
        record.fields.append(_field(entries[at][:3].decode(), content, encoding))
    return record


def _is_entry(entry: bytes) -> bool:
    return len(entry) == _ENTRY and entry[3:].isdigit()


def _field(tag: str, content: bytes, encoding: str) -> Field:
    try:
        text = decode_marc8(content) if encoding == MARC8 else decoded(content, encoding)
    except UnicodeError:
        text = BAD_BYTE
    if BAD_BYTE in text:
        raise BrokenRecordError(
            Message(
                "Field {tag} is not valid {encoding}. If the file has another encoding, name it.",
                tag=tag,
                encoding=encoding,
            )
        )
    if tag < "010":
        return Field(tag, data=text)
    indicators, *subfields = text.split("\x1f")
    return Field(
        tag,
        Indicators(*indicators.ljust(2)[:2]),
        [Subfield(each[0], each[1:]) for each in subfields if each],
    )
