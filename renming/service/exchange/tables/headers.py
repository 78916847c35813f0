"""What a header means, in either script, in English or in both."""

import re
from collections.abc import Mapping, Sequence
from functools import cache

from renming.indexer.characters import fold
from renming.message import Message
from renming.service.errors import UnreadableFileError
from renming.service.exchange.tables.fields import EXPORTED, KNOWN

NAMING = ("name", "surname")
SCHEME = "identifier:"  # in a mapping, followed by any scheme

_LONGEST = 100
_LATIN = re.compile("[a-z0-9]+")
_NOTE = re.compile(r"[(（][^()（）]*[)）]|[*＊?？]|[._ ]?\d$")
_QUALIFIER = re.compile(r"(?:^|[\W_])(in[\W_]details?|detailed)(?:$|[\W_])", re.IGNORECASE)
_ABOUT_A_FIELD = re.compile(r"(id|code|num|ref|reference|source|link|url|type)\d*$")
_FOREIGN = re.compile("english|pinyin|roman|英文|英语|拼音|外文|^en$")


@cache
def _by_header() -> dict[str, str]:
    fields = (KNOWN | EXPORTED).items()
    return {
        fold(each): key for key, field in fields for each in (key, *field.headers.split("|"))
    } | {
        "copy": "",
        "serial": "",
        "recordnumber": "",
    }


def field_of(header: str) -> str:
    """The field's key, or "" if the header is not known."""
    if len(header) > _LONGEST:
        return ""
    known, whole = _by_header(), fold(header)
    if whole in known:
        return known[whole]
    key = _bilingual(whole) or _bilingual(fold(_QUALIFIER.sub("", _NOTE.sub("", header))))
    if key in (*NAMING, "forename") and _FOREIGN.search(whole):
        return "foreign_name" if key == "name" else ""
    # A "search by" column is a coarser copy of another.
    if not key and whole.startswith("searchby"):
        searched = _bilingual(whole.removeprefix("searchby"))
        return "birthplace" if searched in ("native_place", "birthplace") else ""
    return key


def _bilingual(folded: str) -> str:
    known = _by_header()
    han, latin = _LATIN.sub("", folded), "".join(_LATIN.findall(folded))
    by_han, by_latin = known.get(han, ""), known.get(latin, "")
    if by_han == by_latin:
        return by_han
    if by_han and _ABOUT_A_FIELD.search(latin):  # 朝代 code
        return ""
    return by_han or by_latin


class Meanings:
    """The headers that are known, and those that the file's owner has explained."""

    def __init__(self, mapping: Mapping[str, str]) -> None:
        self._mapping = {header.strip(): _field(value.strip()) for header, value in mapping.items()}

    def mapped(self, header: str) -> bool:
        return header in self._mapping

    def field(self, header: str) -> str:
        return self._mapping[header] if header in self._mapping else field_of(header)

    def count_known(self, cells: Sequence[str]) -> int:
        """How many cells are known headers, or 0 if none of them is for the name."""
        keys = [key for cell in cells if (key := self.field(cell.strip()))]
        return len(keys) if any(key in NAMING for key in keys) else 0

    def check(self, headers: Sequence[str]) -> None:
        if absent := [header for header in self._mapping if header not in headers]:
            raise UnreadableFileError(
                Message(
                    "The mapping names “{header}”, but the headers are: {headers}.",
                    header=absent[0],
                    headers=", ".join(headers),
                )
            )


def _field(value: str) -> str:
    if not value or value in KNOWN or value in EXPORTED or re.fullmatch(f"{SCHEME}.+", value):
        return value
    if key := field_of(value):
        return key
    raise UnreadableFileError(
        Message(
            "The mapping names “{field}”, which is no field. The fields are: {fields}.",
            field=value,
            fields=", ".join(KNOWN),
        )
    )
