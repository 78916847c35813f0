"""A TEI `person`, as a person's data. The lists of words are model-written."""

import re
from collections.abc import Iterator
from typing import NamedTuple
from xml.etree.ElementTree import Element

from renming.indexer.characters import has_han
from renming.indexer.characters.folding import fold, says_nothing
from renming.indexer.dates.reader import DateKind, read_date
from renming.indexer.degrees import IMPERIAL, MODERN
from renming.indexer.identifiers import SCHEMES, in_address
from renming.record import EVENTS, JsonObject
from renming.service.codes import genders
from renming.service.codes.tables import CodeTables
from renming.service.exchange.known.parts import OTHER_NAME, PLACE_OF_DEATH, RecordParts
from renming.service.exchange.known.tei_values import (
    dilas_date,
    lines_of,
    stated_date,
    stated_years,
    text_of,
)
from renming.service.records.rules import NOTE_LABELS
from renming.service.records.schema import SHORT, TITLE

_NAMES = ("persName", "name")
_BESIDE_A_NAME = ("addName", "roleName", "note", "term", "idno", "bibl")
_PLACES = ("placeName", "settlement", "district", "region", "country", "geogName")
_READ_APART = (*_NAMES, *EVENTS, "relation", "listRelation")
_MAIN_TYPES = frozenset({
    "main", "primary", "preferred", "standard", "reg", "regular", "full", "display", "sort",
    "index", "canonical", "zh",
})  # fmt: skip
_UNTYPED = frozenset(["alternative", "alternate", "alt", "variant", "other", "pinyin", "romanized"])
_NAME_TYPES = {
    "zi": "字", "courtesy": "字", "style": "字", "hao": "號", "art": "號", "shi": "謚",
    "posthumous": "謚", "temple": "廟號", "pen": "筆名", "pseudonym": "別名", "nick": "別稱",
    "birth": "原名", "original": "原名", "religious": "法名", "dharma": "法名", "studio": "室名",
    "childhood": "小名", "alias": "別名",
}  # fmt: skip
_NO_SEX = ("0", "9", "u", "n")
_ORIGINS = ("placeoforigin", "nativeplace", "native", "origin", "jiguan", "籍貫")
_BIOGRAPHIES = ("concise", "extensive", "bio", "biography", "biographical")
_WORKS = ("worksintripitaka", "worksby", "works")
_POSTS = ("office", "post", "position", "appointment")
_SENTENCE_END = re.compile(r"[。.]")
# By an element's name, or by a note's type.
_LABELS = {
    "occupation": "職業", "affiliation": "所屬", "residence": "居住地", "faith": "宗教",
    "floruit": "年代", "event": "事蹟", "bibl": "參考資料", "rolename": "稱號", "note": "備註",
    "socecstatus": "身分", "monk": "出家", "sect": "宗派", "mentionedin": "見於",
    "activeat": "活動地", "disambiguation": "辨異",
}  # fmt: skip


class _Name(NamedTuple):
    text: str
    type: str  # a code, the file's own word, or nothing
    is_alternate: bool
    surname: str = ""
    forename: str = ""


class PersonReader:
    def __init__(self, person: Element, *, has_public_notes: bool) -> None:
        self.parts = RecordParts(has_public_notes=has_public_notes)
        self._person = person
        self._origins: list[str] = []
        self._dynasties: list[str] = []

    def data(self) -> JsonObject:
        """It has no `name` if the element has none."""
        person, parts = self._person, self.parts
        self._names()
        self._attributes()
        births, deaths = (self._life(event) for event in EVENTS)
        for child in person:
            if child.tag in ("listBibl", "listEvent"):
                for each in child:
                    self._fact(each)
            elif child.tag not in _READ_APART:
                self._fact(child)
        parts.fields["dynasty"] = "、".join(self._dynasties)
        parts.place(self._origins, births)
        parts.note(PLACE_OF_DEATH, *deaths)
        parts.note(_LABELS["note"], text_of(person, without={child.tag for child in person}))
        return parts.data()

    def _names(self) -> None:
        """The heading is the first main name, in characters if there is one."""
        elements = [each for each in self._person if each.tag in _NAMES]
        names = [name for each in elements for name in _names_in(each) if name.text]
        # Some people are known only by a title.
        titles = (text_of(role) for each in elements for role in each.iter("roleName"))
        if names := names or [_Name(title, "", False) for title in titles if title]:
            heading = min(names, key=lambda n: (n.is_alternate, not has_han(n.text), bool(n.type)))
            self.parts.head(heading.text, heading.surname, heading.forename)
            names.remove(heading)
        for name in sorted(names, key=lambda name: not name.type):
            self.parts.also_named(name.text, name.type)
        for element in elements:
            self._identify_by(element.get("ref", ""))
            for each in element.iter():
                if each.tag in ("roleName", "note", "idno", "bibl"):
                    self._fact(each)

    def _attributes(self) -> None:
        for key, value in self._person.items():
            if key in ("sex", "gender"):
                self._sex(value)
            elif key in ("sameAs", "ref"):
                self._identify_by(value)
            elif key in ("role", "age", "ana") and value != "historical":
                self.parts.note(key, value)
            elif key not in ("xml:id", "id", "xml:lang", "ana") and not key.startswith("xmlns"):
                self.parts.untaken.add(f"@{key[:40]}")

    def _identify_by(self, addresses: str) -> None:
        for address in addresses.split():
            if found := in_address(address):
                self.parts.identify(*found)
            else:
                self.parts.note("URI", address)

    def _sex(self, given: str) -> None:
        if given and given.lower() not in _NO_SEX and not says_nothing(given):
            gender = genders.ISO_5218.get(given) or genders.named(given) or given
            if self.parts.fields.setdefault("gender", gender) != gender:
                self.parts.note(NOTE_LABELS["gender"], gender)

    def _life(self, event: str) -> list[str]:
        """Takes the dates of a birth or a death, and returns its places."""
        parts, label = self.parts, NOTE_LABELS[event]
        dates, reigns, places = list[str](), list[str](), list[str]()
        for element in self._person.findall(event):
            inner = element.findall("date")
            for each in (element, *inner):
                western, reign, rest = _date_in(each)
                dates.append(western)
                reigns += filter(None, [reign])
                parts.note(label, rest)
            parts.note(label, *(text_of(e) for e in element if e.tag in ("note", "bibl")))
            if place := _joined([_place(each) for each in element if each.tag in _PLACES]):
                places.append(place)
        parts.note(label, *reigns[1:])
        try:
            parts.date(event, dates, reigns[0] if reigns else "")
        except ValueError:
            parts.note(label, *dates, *reigns)
        return places

    def _fact(self, element: Element) -> None:
        parts, tag, text = self.parts, element.tag, text_of(element)
        kind, years = element.get("type", "").lower(), stated_years(element)
        if tag in ("sex", "gender"):
            self._sex(element.get("value") or text)
        elif not text:
            self._empty(element)
        elif tag == "idno":
            self._idno(kind, text)
        elif kind == "dynasty":
            self._dynasties += lines_of(element)
        elif kind in _ORIGINS:
            self._origin(element)
        elif kind in _WORKS:
            for title in lines_of(element):
                parts.add("works", title=title)
        elif tag in ("note", "p") and (
            kind in _BIOGRAPHIES or (not kind and _SENTENCE_END.search(text) and len(text) > 8)
        ):
            parts.add("biographies", content=text)
        elif (kind in _POSTS or (tag == "occupation" and years)) and len(text) <= TITLE:
            parts.add("positions", title=text, tenure=years)
        elif tag == "education" and len(text) <= SHORT:
            is_degree = any(fold(degree) in fold(text) for degree in IMPERIAL | MODERN)
            parts.add("education", period=years, **{"degree" if is_degree else "remarks": text})
        elif tag == "nationality" and "country" not in parts.fields:
            parts.fields["country"] = text
        else:
            word = element.get("type", tag) if tag in ("note", "state", "trait") else tag
            text = "\n".join(lines_of(element)) if kind in _LABELS else text
            parts.note(_LABELS.get(word.lower(), word), f"{text}（{years}）" if years else text)

    def _empty(self, element: Element) -> None:
        if years := stated_years(element) if element.tag == "floruit" else "":
            self.parts.note(_LABELS["floruit"], years)
        elif any(each.attrib.keys() - {"type", "xml:lang"} for each in element.iter()):
            self.parts.untaken.add(f"<{element.tag[:40]}>")

    def _idno(self, kind: str, text: str) -> None:
        """An id of no known authority is a note: another file's may be someone else's."""
        if found := in_address(text):
            self.parts.identify(*found)
        elif kind in SCHEMES:
            self.parts.identify(kind, text)
        else:
            self.parts.note(kind.upper() or "idno", text)

    def _origin(self, element: Element) -> None:
        """DILA puts the place's id in a `ref` within its name."""
        places = element.findall("placeName")
        self._origins += filter(None, map(_place, places or [element]))
        self.parts.note("籍貫地名編號", *map(text_of, element.findall("placeName/ref")))
        if places:
            self.parts.note(NOTE_LABELS["native_place"], text_of(element, without=["placeName"]))


def _names_in(element: Element) -> Iterator[_Name]:
    """A name and those within it: its forms in other scripts, and its added names."""
    kind, term = element.get("type", ""), element.findtext("term", "")
    for each in element.findall("persName") or [element]:
        own = term or each.get("type", kind)
        surname, forename = (
            _joined([text_of(e) for e in each if tag in (e.tag, e.get("type"))])
            for tag in ("surname", "forename")
        )
        is_only_parts = not text_of(each, without={child.tag for child in each})
        text = _joined(
            [text_of(e) for e in each if e.tag not in _BESIDE_A_NAME]
            if is_only_parts
            else [text_of(each, _BESIDE_A_NAME)]
        )
        if has_han(surname) and text == forename + surname:
            text = surname + forename
        type = _name_type(own)
        is_alternate = own.lower() in _UNTYPED or bool(CodeTables.defaults().get("name_type", type))
        yield _Name(text, type, is_alternate, surname, forename)
        for added in each.findall("addName"):
            type = _name_type(added.get("type", own))
            yield _Name(text_of(added), type if type != OTHER_NAME else "", is_alternate=True)


def _name_type(word: str) -> str:
    """The code that the word means, or the word if there is none."""
    plain = re.sub(r"[\W_]*name$", "", word.lower())
    if not plain or plain in _MAIN_TYPES | _UNTYPED:
        return ""
    code = CodeTables.defaults().find("name_type", word)
    return code.value if code else _NAME_TYPES.get(plain, word)


def _date_in(element: Element) -> tuple[str, str, str]:
    """The element's EDTF, its reign date, and whatever else it says."""
    text = text_of(element, without=("date", "note", "bibl", *_PLACES)).strip(" ,，;")
    try:
        stated, ranged = stated_date(element), dilas_date(text)
    except ValueError:
        return "", "", " ".join([*element.attrib.values(), text]).strip()
    if custom := [value for key, value in element.items() if key.endswith("-custom")]:
        return stated, "", " ".join([text, *custom, element.get("datingMethod", "")]).strip()
    if ranged or not text:
        return stated or ranged, "", ""
    written = read_date(text)
    if written.kind is DateKind.REIGN:
        return stated, written.chinese, ""
    if written.kind is DateKind.WESTERN and written.western == (stated or written.western):
        return written.western, written.chinese, ""
    return stated, "", text


def _place(element: Element) -> str:
    return text_of(element, without=("ref", "note", "location", "geo")) or (
        text if not re.fullmatch(r"PL\w+", text := text_of(element.find("ref"))) else ""
    )


def _joined(parts: list[str]) -> str:
    """With spaces between them, unless all are in characters."""
    parts = list(filter(None, parts))
    return ("" if all(map(has_han, parts)) else " ").join(parts)
