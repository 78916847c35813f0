"""Reads MARCXML. Each record is parsed alone, so an ill-formed one does not end the file."""

import re
from collections.abc import Iterable, Iterator
from xml.etree.ElementTree import Element, TreeBuilder
from xml.parsers import expat

from pymarc import Field, Indicators, Record, Subfield

from renming.message import Message
from renming.service.errors import UnreadableFileError
from renming.service.exchange.encodings import BAD_BYTE
from renming.service.exchange.marc.fields import BrokenRecordError

LONGEST = 64_000_000  # characters a record
_PREFIX = r"(?:[\w.-]{1,40}:)?"
_MARK = re.compile(rf"<(?:!--|!\[CDATA\[|!DOCTYPE|(?P<end>/)?{_PREFIX}record(?=[\s>]))")
_CLOSERS = {"<!--": "-->", "<![CDATA[": "]]>"}
_LONGEST_MARK = 64
_MARC_CONTENT = re.compile(rf"<{_PREFIX}(?:leader|controlfield|datafield)[\s>]")


def read_marcxml(texts: Iterable[str]) -> Iterator[Record | BrokenRecordError]:
    """Records may lie in any wrapper, such as an OAI-PMH or SRU response."""
    found = is_collection = False
    for text, closing in _stretches(iter(texts)):
        is_collection = is_collection or "www.loc.gov/MARC21/slim" in text
        if not _MARC_CONTENT.search(text):
            continue
        found = True
        try:
            yield _record(_parse(text, closing))
        except BrokenRecordError as error:
            yield error
    if not (found or is_collection):
        raise UnreadableFileError(Message("This is XML, but it holds no MARCXML record."))


def _stretches(texts: Iterator[str]) -> Iterator[tuple[str, str]]:
    """The text between one record tag and the next, with the end tag if that is what ended it."""
    held, start, at, closer = "", 0, 0, ""
    for text in texts:
        held, start, at = held[start:] + text, 0, at - start
        while True:
            if closer:
                if (end := held.find(closer, at)) < 0:
                    break
                at, closer = end + len(closer), ""
            if not (mark := _MARK.search(held, at)):
                break
            at = mark.end()
            if mark[0] == "<!DOCTYPE":
                raise UnreadableFileError(Message("XML with a DOCTYPE is not read. Remove it."))
            if not (closer := _CLOSERS.get(mark[0], "")):
                yield held[start : mark.start()], f"{mark[0]}>" if mark["end"] else ""
                start = mark.start()
        at = max(at, len(held) - _LONGEST_MARK)
        if len(held) - start > LONGEST:
            raise UnreadableFileError(
                Message("A record is longer than {most:,} characters.", most=LONGEST)
            )
    if closer:
        raise UnreadableFileError(Message("An XML comment or CDATA section is never closed."))
    yield held[start:], ""


def _parse(text: str, closing: str) -> Element:
    if not closing:
        raise BrokenRecordError(Message("The record has no end tag; it may be cut short."))
    if BAD_BYTE in text:
        raise BrokenRecordError(Message("The record has bytes that are not in its encoding."))
    # Without namespaces, as their declarations lie outside the record.
    parser, builder = expat.ParserCreate(), TreeBuilder()
    parser.buffer_text = True
    parser.StartElementHandler = lambda name, values: builder.start(_local(name), values)
    parser.EndElementHandler = lambda name: builder.end(_local(name))
    parser.CharacterDataHandler = builder.data
    try:
        parser.Parse(text + closing, True)
    except expat.ExpatError as error:
        raise BrokenRecordError(
            Message(
                "Not well-formed XML at line {line} of the record: {detail}.",
                line=error.lineno,
                detail=expat.ErrorString(error.code),
            )
        ) from None
    return builder.close()


def _local(name: str) -> str:
    return name.rpartition(":")[2]


def _record(element: Element) -> Record:
    record = Record(leader=element.findtext("leader", "").ljust(24)[:24])
    for child in element:
        if child.tag not in ("controlfield", "datafield"):
            continue
        tag = child.get("tag", "")
        if len(tag) != 3 or not tag.isascii():
            raise BrokenRecordError(Message("A field has no tag of three characters."))
        indicators = Indicators(child.get("ind1", " "), child.get("ind2", " "))
        subfields = [Subfield(each.get("code", ""), "".join(each.itertext())) for each in child]
        record.fields.append(Field(tag, indicators, subfields, data=child.text or ""))
    return record
