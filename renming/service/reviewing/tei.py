"""A reviewed text as TEI: each name a `persName`, and its people in a `listPerson`."""

import re
from collections.abc import Callable, Iterator, Sequence
from xml.sax.saxutils import escape, quoteattr

from renming.indexer import edtf
from renming.record import Date, Summary
from renming.service.annotation.results import FoundName
from renming.service.comparisons import Outcome
from renming.service.records.credits import Credit
from renming.service.records.person import UNKNOWN
from renming.service.records.schema import UNWRITABLE
from renming.service.reviewing.names import MarkedName, Ruling
from renming.service.reviewing.review import ReviewedText

_RESPONSIBLE = {"renming": "found by", "reader": "marked or chosen by"}
_PLAIN_DATE = re.compile("(?!0000)[0-9]{4}")


def as_tei(
    review: ReviewedText,
    publisher: str,
    address_of: Callable[[int], str],
    sources: Sequence[Credit] = (),
) -> str:
    """The text is unchanged, but that a character which XML cannot hold is an empty `g`."""
    people = review.identified()
    lines = [
        '<?xml version="1.0" encoding="UTF-8"?>',
        '<TEI xmlns="http://www.tei-c.org/ns/1.0">',
        "<teiHeader>",
        *_file_description(review, publisher, sources),
    ]
    if people:  # TEI has no empty list
        lines += ["<profileDesc>", "<particDesc>", "<listPerson>"]
        lines += [_person(each, address_of(id)) for id, each in people.items()]
        lines += ["</listPerson>", "</particDesc>", "</profileDesc>"]
    body = "".join(_piece(*each) for each in review.pieces())
    lines += ["</teiHeader>", f'<text><body><ab xml:space="preserve">{body}</ab></body></text>']
    return "\n".join([*lines, "</TEI>", ""])


def _file_description(
    review: ReviewedText, publisher: str, sources: Sequence[Credit]
) -> Iterator[str]:
    passage = review.passage
    yield "<fileDesc>"
    yield "<titleStmt>"
    yield _element("title", "A text with its names marked")
    for id, deed in _RESPONSIBLE.items():
        yield f'<respStmt xml:id="{id}"><resp>{deed}</resp><name>{id}</name></respStmt>'
    yield "</titleStmt>"
    yield "<publicationStmt>"
    yield _element("publisher", publisher)
    if sources:
        terms = "".join(_element("licence", each.as_text()) for each in sources)
        yield f"<availability>{terms}</availability>"
    yield "</publicationStmt>"
    known = _element("author", passage.author) + _element("date", passage.date)
    yield f"<sourceDesc>{f'<bibl>{known}</bibl>' if known else '<p>Pasted.</p>'}</sourceDesc>"
    yield "</fileDesc>"


def _piece(written: str, name: MarkedName | None, place: FoundName | None) -> str:
    """A doubtful name refers to nobody, so that no program takes a guess for a fact."""
    if name is None or place is None or name.choice is Ruling.NO_NAME:
        return _text(written)
    place = name.settled(place)
    attributes = {}
    if place.verdict is Outcome.LIKELY:
        attributes["ref"] = f"#{_xml_id(place.candidates[0].id)}"
    elif place.verdict is Outcome.POSSIBLE:
        attributes["cert"] = "low"
    is_the_readers = name.is_added or name.choice is not Ruling.AS_FOUND
    resp = "#reader" if is_the_readers else "#renming"
    return _element("persName", written, **attributes, resp=resp)


def _person(person: Summary, address: str) -> str:
    place = person["native_place"].get("original") or person["native_place"].get("modern", "")
    parts = [
        _element("persName", person["name"]),
        *(
            _element("persName", each["name"], type=_token(each["type"] or "alternative"))
            for each in person["alternate_names"]
        ),
        _event("birth", person["birth"]),
        _event("death", person["death"]),
        _element("note", person["dynasty"] or "", type="dynasty"),
        _element("note", "" if place == UNKNOWN else place, type="placeOfOrigin"),
        *(_element("idno", e["value"], type=_token(e["scheme"])) for e in person["identifiers"]),
        _element("idno", address, type="URI"),
    ]
    inner = "".join(f"  {each}\n" for each in parts if each)
    return f'<person xml:id="{_xml_id(person["id"])}">\n{inner}</person>'


def _event(tag: str, date: Date) -> str:
    """`when` is Gregorian and has no year 0, so it takes only a plain year. `when-iso` is EDTF."""
    western, reign = date.get("western", ""), _text(date.get("chinese", ""))
    if not edtf.is_date(western):
        return f"<{tag}>{reign}</{tag}>" if reign else ""
    attribute = "when" if _PLAIN_DATE.fullmatch(western) else "when-iso"
    return f"<{tag} {attribute}={quoteattr(western)}>{reign}</{tag}>"


def _element(tag: str, text: str, **attributes: str) -> str:
    """Nothing if there is no text."""
    written = "".join(f" {name}={quoteattr(value)}" for name, value in attributes.items())
    return f"<{tag}{written}>{_text(text)}</{tag}>" if text else ""


def _text(text: str) -> str:
    escaped = escape(text, {"\r": "&#13;"})  # or a parser would make it a line feed
    return UNWRITABLE.sub(lambda found: f'<g n="U+{ord(found[0]):04X}"/>', escaped)


def _token(word: str) -> str:
    """TEI allows no space in a `type`."""
    return "_".join(word.split())


def _xml_id(id: int) -> str:
    return f"person-{id}"
