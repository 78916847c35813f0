"""A person's lists of objects, as entries of their record. The words are model-written."""

from collections.abc import Iterator
from functools import lru_cache
from typing import Any, NamedTuple

from renming.indexer.characters import fold, has_han
from renming.record import JsonObject
from renming.service.codes.tables import CodeTables
from renming.service.exchange.tables import cells
from renming.service.exchange.tables.entries import name_type
from renming.service.exchange.tables.fields import KIN, NAME_TYPES
from renming.service.exchange.tables.headers import field_of
from renming.service.exchange.tables.nested.values import as_text, literal
from renming.service.exchange.tables.ties.words import code_for
from renming.service.records.schema import NAME, PROSE, SHORT

_TEXT = "value text label"
_WHEN = "years year date dates period time 年 年份 時間 年代"
_TYPE = "type kind category 類型 類別"
_SPAN = {
    "start": "start from begin startyear startdate 起 始 開始 起始",
    "end": "end to until endyear enddate 迄 止 結束",
}


class _Group(NamedTuple):
    keys: str  # of a list, besides the headers that name the field
    parts: dict[str, str]  # each with the keys that give it. An entry needs the first
    longest: int = SHORT  # of that first part


_GROUPS = {
    "alternate_names": _Group(
        "names altnames alternatename othernames namevariants variants 名號",
        {"name": f"name {_TEXT} alias 名稱 名 姓名", "type": f"{_TYPE} nametype"},
        NAME,
    ),
    "positions": _Group(
        "posts offices postings appointments career careers 任職 仕歷 職官",
        {
            "title": f"title office position post name {_TEXT} 官職 職銜 職務 官名 職位",
            "tenure": f"tenure term 任期 {_WHEN}",
            **_SPAN,
        },
    ),
    "education": _Group(
        "degrees exams examinations 科舉",
        {"degree": f"degree name title {_TEXT} 功名 學位 學歷", "period": _WHEN, **_SPAN},
    ),
    "works": _Group(
        "writings publications books notableworks majorworks 代表作",
        {"title": f"title name {_TEXT} 書名 題名 名稱 標題", "version": "version edition 版本"},
    ),
    "relations": _Group(
        "relationships relatives kin kinship family associates 關係 親屬 人物關係 社會關係",
        {
            "name": "name personname targetname person target 姓名 人物 關係人 名字",
            "relation": f"relation relationship relationtype rel role 關係 稱謂 {_TYPE}",
        },
        NAME,
    ),
    "sources": _Group(
        "references citations 出處 參考文獻",
        {"title": f"title name citation source book {_TEXT} 書名 名稱 url"},
    ),
    "biographies": _Group(
        "bios descriptions", {"content": f"content biography bio {_TEXT} 內容 正文"}, PROSE
    ),
}
LIST_FIELDS = frozenset({*_GROUPS, *NAME_TYPES, *KIN})
_BY_KEY = {fold(key): name for name, group in _GROUPS.items() for key in group.keys.split()}
_PARTS = {
    name: {part: [fold(key) for key in keys.split()] for part, keys in group.parts.items()}
    for name, group in _GROUPS.items()
}
_HEADING_TYPES = ("primary", "main", "preferred", "正名", "姓名", "name")


class ReadList(NamedTuple):
    group: str
    entries: list[Any]
    left: list[str]  # whatever no part of an entry takes, as text


@lru_cache(maxsize=1024)
def field_of_list(key: str) -> str:
    """The field that a list of objects under this key fills, or "" if there is none."""
    field = _BY_KEY.get(fold(key)) or field_of(key)
    return field if field in LIST_FIELDS else ""


def read_list(field: str, values: list[Any]) -> ReadList:
    group = "alternate_names" if field in NAME_TYPES else "relations" if field in KIN else field
    read, main = ReadList(group, [], []), next(iter(_PARTS[group]))
    for value in values:
        rest = dict(value) if isinstance(value, dict) else {main: value}
        entry = dict(_taken_from(rest, group))
        if not _is_fit(entry.get(main, ""), group):
            read.left.append(as_text(value))
            continue
        read.entries.append(_finished(entry, field, group, rest))
        if said := as_text(rest):
            read.left.append(f"{entry[main][:NAME]} ({said})")
    return read


def heading_among(names: list[Any]) -> Any:
    """Of a person's only names: the one that is marked as the main one, or else the first."""

    def is_marked(name: Any) -> bool:
        return isinstance(name, dict) and any(
            value in _HEADING_TYPES or (value is True and key in _HEADING_TYPES)
            for key, value in name.items()
        )

    return next(filter(is_marked, names), names[0])


def _taken_from(rest: JsonObject, group: str) -> Iterator[tuple[str, str]]:
    """Each part with its text, which is taken out of `rest`."""
    keys = {fold(key): key for key, each in rest.items() if not _is_nested(each)}
    for part, words in _PARTS[group].items():
        for key in (keys[word] for word in words if word in keys):
            text = as_text(rest.get(key))
            is_an_id = key == "target" and text.isascii()
            if text and not (is_an_id or cells.is_nothing(text)):
                del rest[key]
                yield part, text
                break


def _is_nested(value: Any) -> bool:
    return isinstance(literal(value), list | dict)


def _is_fit(text: str, group: str) -> bool:
    return 0 < len(text) <= _GROUPS[group].longest and not text.isdecimal()


def _finished(entry: dict[str, str], field: str, group: str, rest: JsonObject) -> Any:
    """The entry in a record's form. What it turns out to have no room for goes back to `rest`."""
    tables = CodeTables.defaults()
    ends = {end: entry.pop(end) for end in _SPAN if end in entry}
    when = "tenure" if group == "positions" else "period"
    if ends and when not in entry:
        span = [ends.get(end, "") for end in _SPAN]
        entry[when] = ("/" if "-" in "".join(span) else "-").join(span)
    else:
        rest |= ends
    if group == "alternate_names":
        written = entry.pop("type", "")
        if tables.get("name_type", kind := name_type(written)):
            return entry | {"type": kind}
        rest["type"] = written
        is_foreign = field == group and not has_han(entry["name"])
        return entry | {"type": NAME_TYPES["foreign_name" if is_foreign else field].code}
    if field in KIN:
        rest["relation"] = entry.pop("relation", "")
        return entry | {"relation": KIN[field].code}
    if "relation" in entry:
        return entry | {"relation": code_for(entry["relation"], tables)}
    return entry["title"] if group == "sources" else entry
