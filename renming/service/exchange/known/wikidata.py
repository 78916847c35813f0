"""Reads Wikidata's entity JSON: an answer of its API, one entity, a dump, or JSON Lines."""

import io
import re
from collections import Counter
from collections.abc import Iterator
from contextlib import closing
from itertools import chain, islice
from typing import Any

import orjson

from renming.message import Message
from renming.service.errors import UnreadableFileError
from renming.service.exchange.encodings import (
    MARK_BAD_BYTES,
    UTF8,
    decoded,
    given_encoding,
    marked_encoding,
)
from renming.service.exchange.json_documents import on_invalid
from renming.service.exchange.known.entities import Entity
from renming.service.exchange.known.humans import HumanReader, gender_of, ties_of
from renming.service.exchange.known.roster import Listed, Roster, commonest, on_untaken
from renming.service.exchange.rows import BadRow, Layout, Notice, Read, ReadOptions, Row, Skipped
from renming.service.exchange.tables.unpacking import Content
from renming.service.records.credits import Credit
from renming.service.spool import Spool

LONGEST = 64 * 2**20  # characters a line, or a document that has no entity a line
_CREDIT = Credit("Wikidata", "Wikidata’s contributors", "CC0 1.0", "https://www.wikidata.org/")
_OPENING = re.compile(r"\s*[\[{]")
_ENTITY = re.compile(
    r'"mainsnak"\s*:\s*\{|"labels"\s*:\s*\{\s*"[\w-]+"\s*:\s*\{\s*"(?:language|value)"'
    r'|"entities"\s*:\s*\{\s*"Q\d+"\s*:\s*\{'
)


def is_wikidata(head: bytes) -> bool:
    text = decoded(head, marked_encoding(head) or UTF8, is_whole=False)
    return bool(_OPENING.match(text) and _ENTITY.search(text))


def read_wikidata(content: Content, options: ReadOptions) -> Iterator[Read]:
    """The whole file is read first, since a person's places and kin may be labelled anywhere."""
    encoding = given_encoding(options.encoding, content.head) or UTF8
    with closing(Roster()) as roster, closing(Spool[tuple[int, Entity] | BadRow]()) as humans:
        others = 0
        entities = islice(_entities(_lines(content, encoding)), options.most_rows)
        for number, entity in enumerate(entities, 1):
            if isinstance(entity, str):
                humans.append(BadRow(number, entity))
                continue
            is_person = entity.is_human and bool(entity.name)
            roster.enter(entity.id, Listed(entity.name, gender_of(entity), is_person))
            if is_person:
                humans.append((number, entity))
                for tie in ties_of(entity, number):
                    roster.state(tie)
            elif entity.is_human:
                humans.append(BadRow(number, Message("{id} has no name.", id=entity.id)))
            else:
                others += 1
        total = len(humans) + roster.settle("wikidata")
        yield Layout("Wikidata JSON", "record", encoding, total=total)
        yield _CREDIT
        yield from _people(humans, roster)
        yield from (Skipped("other entity") for _ in range(others))
        yield from roster.ties("wikidata")


def _people(humans: Spool[tuple[int, Entity] | BadRow], roster: Roster) -> Iterator[Read]:
    untaken, unlabelled = Counter[str](), Counter[str]()
    for each in humans:
        if isinstance(each, BadRow):
            yield each
            continue
        number, entity = each
        reader = HumanReader(entity, lambda id: roster.find(id).name)
        yield Row(number, roster.with_outsiders(entity.id, reader.data()))
        untaken.update(reader.parts.untaken)
        unlabelled.update(reader.unlabelled)
    if unlabelled:
        said = Message(
            "Left out, since the file has only the ids of these items and not their labels: "
            "{named}. Put those items in the file too.",
            named=commonest(unlabelled),
        )
        yield Notice(said, is_on_keeping=True)
    yield from on_untaken(untaken)


def _lines(content: Content, encoding: str) -> Iterator[str]:
    text = io.TextIOWrapper(content.stream, encoding, MARK_BAD_BYTES)
    try:
        while line := text.readline(LONGEST + 1):
            if len(line) > LONGEST:
                raise _too_long()
            yield line.lstrip("\ufeff")
    finally:
        if not text.closed:
            text.detach()  # the file is the caller's to close


def _entities(lines: Iterator[str]) -> Iterator[Entity | Message]:
    """Each entity, or why it cannot be read."""
    for value in _values(lines):
        if isinstance(value, Message):
            yield value
            continue
        wrapped = value.get("entities", [value]) if isinstance(value, dict) else [value]
        for each in wrapped.values() if isinstance(wrapped, dict) else _as_list(wrapped):
            try:
                yield Entity.of(each)
            except (AttributeError, KeyError, TypeError):
                yield Message("This does not have the form of a Wikidata entity.")


def _values(lines: Iterator[str]) -> Iterator[Any]:
    """A line at a time if the first entity is on one line; otherwise the file is one document."""
    opening: list[str] = []
    for line in lines:
        opening.append(line)
        if _bare(line):
            break
    lines = chain(opening, lines)
    if isinstance(_in_line(opening[-1], 0)[0], Message):
        yield from _in_document(lines)
        return
    for number, line in enumerate(lines, 1):
        yield from _in_line(line, number)


def _bare(line: str) -> str:
    """Less the brackets and commas of a dump's array."""
    return line.strip("[], \t\r\n")


def _in_line(line: str, number: int) -> list[Any]:
    try:
        return _as_list(orjson.loads(f"[{_bare(line)}]"))
    except orjson.JSONDecodeError as error:
        return [on_invalid(error, number)]


def _in_document(lines: Iterator[str]) -> list[Any]:
    text = io.StringIO()
    for line in lines:
        if text.write(line) and text.tell() > LONGEST:
            raise _too_long()
    try:
        return _as_list(orjson.loads(text.getvalue()))
    except orjson.JSONDecodeError as error:
        raise UnreadableFileError(on_invalid(error, error.lineno)) from None


def _as_list(value: Any) -> list[Any]:
    return value if isinstance(value, list) else [value]


def _too_long() -> UnreadableFileError:
    return UnreadableFileError(
        Message(
            "Wikidata’s JSON may have {most:,} characters, unless it has an entity a line.",
            most=LONGEST,
        )
    )
