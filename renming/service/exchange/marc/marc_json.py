"""Reads MARC-in-JSON: an array of records, or records one after another."""

import json
import re
from collections.abc import Iterable, Iterator
from typing import Any

from pymarc import Field, Indicators, Record, Subfield

from renming.message import Message
from renming.service.errors import UnreadableFileError
from renming.service.exchange.encodings import BAD_BYTE
from renming.service.exchange.marc.fields import BrokenRecordError

LONGEST = 16_000_000  # characters a record
# Quotes inside a string are escaped, so this cannot match in a record's text.
_NEXT_RECORD = re.compile(r'\{\s*"(?:leader|fields)"\s*:')
_BETWEEN = re.compile(r"[\s,\[\]]*")
_DECODER = json.JSONDecoder()


def read_marc_json(texts: Iterable[str]) -> Iterator[Record | BrokenRecordError]:
    source, held, at, ended = iter(texts), "", 0, False
    while True:
        at = between.end() if (between := _BETWEEN.match(held, at)) else at
        if ended and at == len(held):
            return
        try:
            value, end = _DECODER.raw_decode(held, at)
        except (ValueError, RecursionError) as error:
            following = _NEXT_RECORD.search(held, at + 1)
            if following or ended:
                cause = getattr(error, "msg", "nested too deeply or too long")
                yield BrokenRecordError(Message("Not valid JSON: {detail}.", detail=cause))
                at = following.start() if following else len(held)
            elif len(held) - at > LONGEST:
                raise UnreadableFileError(
                    Message("A record is longer than {most:,} characters.", most=LONGEST)
                ) from None
            else:
                more = next(source, "")
                held, at, ended = held[at:] + more, 0, not more
            continue
        if held.find(BAD_BYTE, at, end) >= 0:
            yield BrokenRecordError(Message("The record has bytes that are not in its encoding."))
        else:
            yield _record(value)
        at = end


def _record(value: Any) -> Record | BrokenRecordError:
    try:
        record = Record(leader=_text(value["leader"]).ljust(24)[:24])
        record.fields = [_field(*item) for each in value["fields"] for item in each.items()]
    except (AttributeError, KeyError, TypeError, ValueError):
        return BrokenRecordError(Message("Not a MARC-in-JSON record with a leader and fields."))
    return record


def _field(tag: str, content: Any) -> Field:
    if isinstance(content, str):
        return Field(tag, data=content)
    pairs = (pair for each in content["subfields"] for pair in each.items())
    indicators = Indicators(_text(content.get("ind1", " ")), _text(content.get("ind2", " ")))
    return Field(tag, indicators, [Subfield(code, _text(text)) for code, text in pairs])


def _text(value: Any) -> str:
    if not isinstance(value, str):
        raise TypeError
    return value
