"""Splits and rejoins what is too long for ISO 2709: 9,999 bytes a field, 99,999 a record."""

import re
from collections.abc import Iterable, Iterator
from itertools import count

from pymarc import Field, Record, Subfield

from renming.message import Message
from renming.service.errors import RenmingError
from renming.service.exchange.marc.fields import PROCESS, BrokenRecordError, field, first

LONGEST_FIELD, LONGEST_RECORD = 9_999, 99_999
MOST_PARTS = 500
_FIELD_ROOM, _RECORD_ROOM = 9_900, 90_000  # leave room for the links and the repeated fields
_DIRECTORY_ENTRY = 12
_IN_EVERY_PART = ("001", "003", "005", "008", "040", "884")
_SEQUENCE = re.compile(r"(\d+)\.(\d+)\\[ux]")
_PART = re.compile(r"Part (\d{1,3}) of (\d{1,3}) of a long record\.")


def split_fields(fields: list[Field]) -> Iterator[Field]:
    """A long field becomes several, numbered in $8: `7.1\\u`, `7.2\\u`."""
    links = count(len(fields) + 1)  # above the $8 numbers that join citations to their facts
    for each in fields:
        if _size(each) <= LONGEST_FIELD:
            yield each
            continue
        link = next(links)
        for number, piece in enumerate(_pieces(each.subfields), start=1):
            yield Field(each.tag, each.indicators, [Subfield("8", f"{link}.{number}\\u"), *piece])


def join_fields(fields: Iterable[Field]) -> list[Field]:
    joined: list[Field] = []
    begun: dict[tuple[str, str], Field] = {}
    for each in fields:
        head = each.subfields[0] if each.subfields else None
        sequence = _SEQUENCE.fullmatch(head.value) if head and head.code == "8" else None
        if not sequence or len(each.subfields) < 2:
            joined.append(each)
        elif whole := begun.get((each.tag, sequence[1])):
            rest = each.subfields[1:]
            if whole.subfields[-1].code == rest[0].code:
                code, text = whole.subfields.pop()
                rest[0] = Subfield(code, text + rest[0].value)
            whole.subfields += rest
        else:
            joined.append(Field(each.tag, each.indicators, each.subfields[1:]))
            begun[each.tag, sequence[1]] = joined[-1]
    return joined


def split_record(record: Record, id: int, name: str) -> list[Record]:
    """Each part is a valid record with the heading, and a control number of its own."""
    if sum(_size(each) + _DIRECTORY_ENTRY for each in record.fields) + 26 <= LONGEST_RECORD:
        return [record]
    heading = record["100"]
    shares: list[list[Field]] = [[]]
    size = 0
    for each in record.fields:
        size += _size(each) + _DIRECTORY_ENTRY
        if size > _RECORD_ROOM:
            shares.append([])
            size = _size(each) + _DIRECTORY_ENTRY
        if each.tag not in _IN_EVERY_PART and each is not heading:
            shares[-1].append(each)
    if len(shares) > MOST_PARTS:
        raise RenmingError(
            Message("{name} (person {id}) is too long for ISO 2709. Use MARCXML.", name=name, id=id)
        )
    parts = []
    for number, share in enumerate(shares, start=1):
        fields = [*record.get_fields(*_IN_EVERY_PART), heading, *share]
        if number > 1:
            # Under one control number, a library system would load each part over the last.
            fields[0] = Field("001", data=f"{record['001'].data}.{number}")
        fields.append(
            field("667", "  ", ("a", f"Part {number} of {len(shares)} of a long record."))
        )
        parts.append(Record(leader=str(record.leader), force_utf8=True))
        parts[-1].fields = sorted(fields, key=lambda each: each.tag)
    return parts


def join_records(
    records: Iterable[Record | BrokenRecordError],
) -> Iterator[tuple[int, Record | BrokenRecordError]]:
    """Each whole record, with the number in the file of its first part."""
    held: list[tuple[int, Record]] = []
    start = expected = 0
    for number, record in enumerate(records, start=1):
        part, parts = _take_part(record) if isinstance(record, Record) else (0, 0)
        follows = (
            isinstance(record, Record)
            and held
            and held[-1][0] < part
            and _person_id(record) == _person_id(held[0][1])
        )
        if held and not follows:
            yield start, _joined_parts(held, expected)
            held = []
        if part and isinstance(record, Record):
            if not held:
                start, expected = number, parts
            held.append((part, record))
        else:
            yield number, record
    if held:
        yield start, _joined_parts(held, expected)


def _joined_parts(held: list[tuple[int, Record]], expected: int) -> Record | BrokenRecordError:
    record = held[0][1]
    if len(held) != expected:
        return BrokenRecordError(
            Message(
                "Only {found} of the {parts} parts of a long record are here.",
                found=len(held),
                parts=expected,
            )
        )
    for _, part in held[1:]:
        heading = part.get("100")
        record.fields += [
            f for f in part.fields if f.tag not in _IN_EVERY_PART and f is not heading
        ]
    return record


def _person_id(record: Record) -> str:
    return first(record["884"], "k")


def _take_part(record: Record) -> tuple[int, int]:
    """Removes our "Part 2 of 3" note and returns its numbers, or (0, 0) if there is none."""
    if any(first(each, "a") in PROCESS.values() for each in record.get_fields("884")):
        for note in record.get_fields("667"):
            if found := _PART.fullmatch(first(note, "a")):
                record.remove_field(note)
                return int(found[1]), int(found[2])
    return 0, 0


def _size(each: Field) -> int:
    return len(each.as_marc("utf-8"))


def _pieces(subfields: list[Subfield]) -> Iterator[list[Subfield]]:
    piece: list[Subfield] = []
    room = _FIELD_ROOM
    for code, text in subfields:
        while len(text.encode()) + 2 > room:
            fitting = text.encode()[: max(room - 2, 0)].decode(errors="ignore")
            # Cut after a sentence if there is one, and never at a space that others would trim.
            fitting = fitting[: fitting.rfind("。") + 1] or fitting.rstrip()[:-1] or fitting
            yield [*piece, Subfield(code, fitting)] if fitting else piece
            piece, room, text = [], _FIELD_ROOM, text[len(fitting) :]
        piece.append(Subfield(code, text))
        room -= len(text.encode()) + 2
    yield piece
