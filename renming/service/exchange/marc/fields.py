"""Building fields, and the conventions that the writers share with the readers."""

import dataclasses
import re
import sys
import unicodedata
from collections.abc import Callable, Mapping, Sequence
from datetime import UTC, tzinfo
from typing import Any, Literal

from pymarc import Field, Indicators, Subfield

from renming.service.records.credits import Credit
from renming.service.records.person import Person

# The 884 $a that marks a record as written by renming. Its text is then read exactly as it stands.
PROCESS = {
    "marc21": "renming marc21",
    "specification": "renming specification",
    "specification-2001": "renming specification",  # one reader serves both
}

DYNASTY, EDUCATION, MODERN_PLACE, URI = "朝代:", "學歷:", "今名:", "一致性資源識別號"
# The $i of a 400 that is made from the heading. An alternate name's type always ends in a colon.
PINYIN = "Pinyin"
GEO = "geo:"  # makes a URI of a point (RFC 5870)
Profile = Literal["marc21", "specification", "specification-2001"]

_UNWRITABLE = re.compile("[\x00-\x1f\x7f-\x9f\ud800-\udfff\ufffe\uffff]|&(?=#x)")
_REFERENCE = re.compile("&#x([0-9A-Fa-f]{4,6});")
# MARC-8 has no direction marks, and spells a double diacritic as two halves.
_ONE_SPELLING = {0xFE20: 0x361, 0xFE22: 0x360} | dict.fromkeys(
    (0xFE21, 0xFE23, 0x200E, 0x200F, *range(0x202A, 0x202F), 0x98, 0x9C)
)


@dataclasses.dataclass(frozen=True)
class MarcOptions:
    institution: str
    profile: Profile = "marc21"
    staff_fields: bool = False
    zone: tzinfo = UTC
    source_names: Mapping[str, str] = dataclasses.field(default_factory=dict)  # by code
    staff_names: Mapping[str, str] = dataclasses.field(default_factory=dict)  # by login
    credits_of: Callable[[Person], Sequence[Credit]] = lambda _: ()

    @property
    def follows_specification(self) -> bool:
        return self.profile != "marc21"


class BrokenRecordError(ValueError):
    """One record cannot be read. Those after it may be."""


def field(tag: str, indicators: str = "  ", /, *pairs: tuple[str, str | None]) -> Field:
    """A data field, less the subfields that have no text."""
    subfields = [Subfield(code, text) for code, text in pairs if text]
    return Field(tag, Indicators(*indicators), subfields)


def first(source: Field, code: str) -> str:
    return source.get(code) or ""


class Labels:
    """Several values in one subfield: `姓：曾；名：國藩`. A value's own `；` is doubled."""

    def __init__(self, **labels: str) -> None:
        self._labels = labels
        self._keys = {label: key for key, label in labels.items()}
        self._part = re.compile(f"({'|'.join(self._keys)})：((?:[^；]|；；)+)(?:；|\\Z)")

    @property
    def keys(self) -> tuple[str, ...]:
        return tuple(self._labels)

    def join(self, values: Mapping[str, Any]) -> str:
        return "；".join(
            f"{label}：{values[key].replace('；', '；；')}"
            for key, label in self._labels.items()
            if values.get(key)
        )

    def split(self, text: str) -> dict[str, str]:
        """Empty for text that `join` did not write."""
        values, at = {}, 0
        while part := self._part.match(text, at):
            values[self._keys[part[1]]] = part[2].replace("；；", "；")
            at = part.end()
        return values if at == len(text) else {}


NAME_PARTS = Labels(surname="姓", forename="名", reading="讀音")
CHINESE_DATES = Labels(birth="生", death="卒")
REFERENCE_PARTS = Labels(title="書目", number="檔號", volume="卷冊", pages="頁次")
SOURCE = Labels(code="主要資料來源")
CREDIT = Labels(name="資料提供", credit="製作者", terms="使用條款")
NOTE = Labels(label="附註標題", text="附註")
STAFF = Labels(created="建檔者", updated="更新者")


def escape(text: str) -> str:
    return _UNWRITABLE.sub(lambda found: f"&#x{ord(found[0]):04X};", text)


def unescape(text: str) -> str:
    return _REFERENCE.sub(_character, text)


def normalise(text: str) -> str:
    """Normalises another system's text, so that it is the same from MARC-8 as from UTF-8."""
    return unicodedata.normalize("NFC", unescape(text).translate(_ONE_SPELLING)).strip()


def _character(reference: re.Match[str]) -> str:
    point = int(reference[1], 16)
    return chr(point) if point <= sys.maxunicode else reference[0]
