"""Reads the people of a TEI file, wherever its lists of them stand."""

import hashlib
import re
from collections import Counter
from collections.abc import Iterable, Iterator
from contextlib import closing, suppress
from itertools import islice
from typing import NamedTuple
from xml.etree.ElementTree import Element

from renming.indexer.identifiers import AUTHORITIES
from renming.message import Message
from renming.record import JsonObject
from renming.service.errors import UnreadableFileError
from renming.service.exchange.encodings import (
    UTF8,
    decoded,
    decoded_blocks,
    given_encoding,
    marked_encoding,
)
from renming.service.exchange.known.roster import Listed, Roster, on_untaken
from renming.service.exchange.known.tei_people import PersonReader
from renming.service.exchange.known.tei_values import text_of, ties_in
from renming.service.exchange.rows import BadRow, Layout, Notice, Read, ReadOptions, Row, Skipped
from renming.service.exchange.tables.unpacking import Content
from renming.service.exchange.xml_records import (
    PREFIX,
    IllFormedError,
    declared_encoding,
    parse,
    stretches,
)
from renming.service.records.credits import Credit
from renming.service.records.schema import SHORT, WEB_ADDRESS
from renming.service.spool import Spool

_BLOCK = 2**16
_FINGERPRINTED = 20  # people
_ROOT = re.compile(
    rf"\s*(?:<\?.*?\?>\s*|<!--.*?-->\s*|<!DOCTYPE[^>]*>\s*)*+<({PREFIX}[\w.-]+)", re.S
)
_ROOTS = ("TEI", "TEI.2", "teiCorpus", "person")
_LIST = re.compile(rf"<{PREFIX}listPerson[\s>]")
# Any list may number its people A000001, so the file must also name DILA or be written its way.
_DILAS_WAY = re.compile(r"""(?i:\b(?:dila|ddbc)\b|dharma drum)|法鼓|zho-Hant|type=["']dynasty""")
_WITHDRAWN = {"deprecated", "deleted", "redirect", "redirected"}


class _Gathered(NamedTuple):
    line: int
    id: str
    data: JsonObject


def is_tei(head: bytes) -> bool:
    text = decoded(head, marked_encoding(head) or UTF8, is_whole=False)
    root = _root(text).rpartition(":")[2]
    return root in _ROOTS or bool((root or text.startswith("<?xml")) and _LIST.search(text))


def read_tei(content: Content, options: ReadOptions) -> Iterator[Read]:
    """The whole file is read first, since a relation may come before or after its people."""
    head = content.head
    encoding = given_encoding(options.encoding, head) or declared_encoding(head)
    opening = decoded(head, encoding, is_whole=False)
    texts = decoded_blocks(iter(lambda: content.stream.read(_BLOCK), b""), encoding)
    with closing(Roster()) as roster, closing(Spool[_Gathered | BadRow | Skipped]()) as entries:
        gathering = _Gathering(roster, opening, options)
        for entry in islice(gathering.entries(texts), options.most_rows):
            entries.append(entry)
        if not entries:
            raise UnreadableFileError(Message("This is TEI, but it lists no person."))
        scheme = gathering.scheme()
        yield Layout("TEI", "record", encoding, total=gathering.people + roster.settle(scheme))
        if credit := gathering.credit():
            yield credit
        for entry in entries:
            if not isinstance(entry, _Gathered):
                yield entry
                continue
            data = roster.with_outsiders(entry.id, entry.data)
            if _is_given(entry.id):
                own = {"scheme": scheme, "value": entry.id}
                others = [each for each in data.get("identifiers", ()) if each != own]
                data["identifiers"] = [own, *others]
            yield Row(entry.line, data)
        yield from on_untaken(gathering.untaken)
        if gathering.is_cut_short:
            yield Notice(Message("The XML has no last end tag, so the file may be cut short."))
        yield from roster.ties(scheme)


class _Gathering:
    """The first pass. Records are numbered in the file's order: people, and relations outside."""

    def __init__(self, roster: Roster, opening: str, options: ReadOptions) -> None:
        self.people, self.is_cut_short = 0, False
        self.untaken = Counter[str]()
        self._roster, self._root, self._number = roster, _root(opening), 0
        self._may_be_dilas = bool(_DILAS_WAY.search(opening))
        self._public_notes = options.public_notes
        self._dilas = self._others = 0  # how many ids are DILA's, and how many not
        self._fingerprint = hashlib.sha256()
        self._header: dict[str, Element] = {}

    def entries(self, texts: Iterable[str]) -> Iterator[_Gathered | BadRow | Skipped]:
        text = ""
        for text, closing_tag in stretches(texts, "person|personGrp"):
            if not _begins(text, "person|personGrp"):
                yield from self._between(text)
                continue
            self._number += 1
            try:
                yield self._entry(parse(text, closing_tag))
            except IllFormedError as error:
                yield BadRow(self._number, error.args[0])
                continue
            if not closing_tag:  # an empty element, and what follows it
                yield from self._between(text)
        self.is_cut_short = f"</{self._root}" not in text

    def scheme(self) -> str:
        """Another file's p1 is someone else, so a file's own scheme is made of its first people."""
        is_dilas = self._dilas > self._others
        return "dila" if is_dilas else f"tei-{self._fingerprint.hexdigest()[:8]}"

    def credit(self) -> Credit | None:
        """What the header says, if it names a publisher or terms."""
        titles, publication = (
            self._header.get(tag, Element(tag)) for tag in ("titleStmt", "publicationStmt")
        )
        makers = [
            *(e for e in titles if e.tag in ("author", "editor", "principal")),
            *(e for e in publication if e.tag in ("publisher", "authority", "distributor")),
        ]
        by = ", ".join(dict.fromkeys(filter(None, (text_of(e, ["idno"]) for e in makers))))
        licences = (text_of(e) or e.get("target", "") for e in publication.iter("licence"))
        terms = "; ".join(filter(None, licences)) or text_of(publication.find("availability"))
        addresses = filter(WEB_ADDRESS.fullmatch, map(text_of, publication.iter("idno")))
        name = text_of(titles.find("title")) or by
        if not (name and (by or terms)):
            return None
        address = next((each for each in addresses if len(each) <= SHORT), "")
        return Credit(_shortened(name), _shortened(by), _shortened(terms), address)

    def _entry(self, element: Element) -> _Gathered | BadRow | Skipped:
        if element.tag == "personGrp":
            return Skipped("group of people")
        if _WITHDRAWN & {element.get(key, "").lstrip("#") for key in ("status", "type", "ana")}:
            return Skipped("deleted record")
        id = (element.get("xml:id") or element.get("id", "")).strip() or f"#{self._number}"
        is_dilas = self._may_be_dilas and bool(re.fullmatch(AUTHORITIES["dila"].pattern, id))
        reader = PersonReader(element, has_public_notes=is_dilas or self._public_notes)
        data = reader.data()
        if "name" not in data:
            said = Message("{id} has no name.", id=id[:100] if _is_given(id) else "<person>")
            return BadRow(self._number, said)
        if not self._roster.enter(id, Listed(data["name"], data.get("gender", ""), _is_given(id))):
            return BadRow(self._number, Message("An earlier person has the id {id}.", id=id[:100]))
        self.people += 1
        self._dilas, self._others = self._dilas + is_dilas, self._others + (not is_dilas)
        if self.people <= _FINGERPRINTED:
            self._fingerprint.update(ascii((id, data["name"])).encode())
        self.untaken.update(reader.parts.untaken)
        for relation in element.iter("relation"):
            for tie in ties_in(relation, self._number, id, is_dilas=is_dilas):
                self._roster.state(tie)
        return _Gathered(self._number, id, data)

    def _between(self, text: str) -> Iterator[BadRow]:
        """Takes the header and the relations from what lies outside the people."""
        for part, closing_tag in stretches([text], "relation|titleStmt|publicationStmt"):
            if _begins(part, "titleStmt|publicationStmt"):
                with suppress(IllFormedError):  # the people do not depend on it
                    element = parse(part, closing_tag)
                    self._header.setdefault(element.tag, element)
            elif _begins(part, "relation"):
                self._number += 1
                try:
                    for tie in ties_in(parse(part, closing_tag), self._number):
                        self._roster.state(tie)
                except IllFormedError as error:
                    yield BadRow(self._number, error.args[0])


def _root(text: str) -> str:
    return found[1] if (found := _ROOT.match(text)) else ""


def _begins(text: str, names: str) -> bool:
    return bool(re.match(rf"<{PREFIX}(?:{names})[\s>]", text))


def _is_given(id: str) -> bool:
    """Someone without an id goes by their number, after a sign that no xml:id can have."""
    return not id.startswith("#")


def _shortened(text: str) -> str:
    return text if len(text) <= SHORT else f"{text[: SHORT - 1]}…"
