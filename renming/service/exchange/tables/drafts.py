"""Makes a record of one row's cells."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from renming.indexer.characters import clean
from renming.indexer.splitting import split_name
from renming.message import Message
from renming.service.codes.tables import CodeTables
from renming.service.exchange.tables import cells
from renming.service.exchange.tables.entries import entries, name_type, repeats
from renming.service.exchange.tables.fields import KNOWN
from renming.service.exchange.tables.years import Note, Years
from renming.service.records.person import Record
from renming.service.records.schema import NAME

Filled = Sequence[tuple[str, str]]  # a row's non-empty cells, each after its field's key

PATERNAL = ("grandfather", "father", "elder_brother", "younger_brother", "son", "grandson")
_DYNASTIES = {
    "曹魏": "三國魏",
    "蜀漢": "三國蜀",
    "孫吳": "三國吳",
    "新莽": "新",
    "五代十國": "五代",
}
_JINSHI_YEARS = {"明": range(1371, 1644), "清": range(1646, 1905)}
_ORDER = {key: at for at, key in enumerate(KNOWN)}
_PARTS = {
    "birth_chinese": ("birth", "chinese"),
    "death_chinese": ("death", "chinese"),
    "modern_place": ("native_place", "modern"),
}


@dataclass(frozen=True)
class Habits:
    """What a sample of the rows shows about all of them."""

    years: Years
    without_surname: frozenset[str]  # kin columns that give the forename alone


def draft(filled: Filled, habits: Habits, note: Note) -> Record:
    record: Record = {}
    single: dict[str, str] = {}
    repeated = []
    for key, cell in filled:
        if repeats(key):
            repeated.append((key, cell))
        elif single.setdefault(key, cell) != cell and key != "birthplace":
            note(
                Message(
                    "Two columns disagree: “{kept}” is kept, and “{other}” is not.",
                    kept=single[key],
                    other=cell,
                )
            )
    _name(record, single, note)
    # The order of the columns is not the order of the entries.
    for key, cell in sorted(repeated, key=lambda each: _ORDER.get(each[0], -1)):
        group, found = entries(key, cell)
        if key in habits.without_surname:
            surname = surname_in(record)
            found = [each | {"name": _with_surname(surname, each["name"])} for each in found]
        add(record, group, _usable_entries(group, found, note))
    record |= {key: single[key] for key in ("country", "uri") if key in single}
    for end, other in (("birth", "death"), ("death", "birth")):
        if end in single and (
            date := habits.years.read(end, single[end], single.get(other, ""), note)
        ):
            record[end] = date
    if place := single.get("native_place") or single.get("birthplace"):
        record["native_place"] = {"original": cells.han_half(place)}
    for key, (group, part) in _PARTS.items():
        if key in single:
            record.setdefault(group, {})[part] = single[key]
    _dynasty(record, single.get("dynasty", ""))
    _degree(record, single)
    return record


def add(record: Record, group: str, found: Iterable[object]) -> None:
    for entry in found:
        if entry not in record.setdefault(group, []):
            record[group].append(entry)


def surname_in(record: Record) -> str:
    surname, forename = split_name(record.get("name", "")[:NAME])
    return str(record.get("surname") or (surname if forename else ""))


def _with_surname(surname: str, name: str) -> str:
    forename = re.split("[(（]", name)[0].strip()
    whole = len(forename) > 2 or (len(forename) > len(surname) and name.startswith(surname))
    return name if whole or not forename else surname + name


def _name(record: Record, single: dict[str, str], note: Note) -> None:
    name, surname, forename = (single.get(key, "") for key in ("name", "surname", "forename"))
    if len(several := cells.values(name)) > 1:
        note(Message("“{cell}” was read as one person with several names.", cell=name))
        add(record, "alternate_names", ({"type": "異名", "name": each} for each in several[1:]))
    name = several[0] if several else name
    if name and (surname or forename):
        agree = clean(name) in (clean(surname + forename), clean(forename + surname))
        if not (agree and surname) and (forename or not name.startswith(surname)):
            if surname:
                note(
                    Message(
                        "“{name}” is kept, though its parts are given as “{parts}”.",
                        name=name,
                        parts=f"{surname} {forename}",
                    )
                )
            surname = forename = ""
    parts = {"name": name, "surname": surname, "forename": forename}
    record |= {key: text for key, text in parts.items() if text}
    if kind := single.get("name_type"):
        record["name_type"] = name_type(kind)  # only for grouping.py, which removes it


def _usable_entries(group: str, found: list[Record], note: Note) -> Iterable[Record]:
    for entry in found:
        if group == "identifiers" and cells.is_rounded(entry["value"]):
            note(
                Message(
                    "The identifier “{cell}” has lost digits and is left out. "
                    "Format its column as text.",
                    cell=entry["value"],
                )
            )
        elif group == "identifiers" and not entry["scheme"]:
            note(
                Message(
                    "The identifier “{cell}” is left out. Write it like cbdb:3767.",
                    cell=entry["value"],
                )
            )
        elif group in ("alternate_names", "relations") and len(entry["name"]) > NAME:
            note(Message("“{cell}” is too long for a name and is left out.", cell=entry["name"]))
        elif entry != {"scheme": "cbdb", "value": "0"}:  # CBDB's unknown person
            yield entry


def _dynasty(record: Record, cell: str) -> None:
    """A record has one dynasty. Where a cell has several, the biography keeps them all."""
    tables = CodeTables.defaults()
    if tables.get("dynasty", cell) and cell not in _DYNASTIES:
        record["dynasty"] = cell
        return
    given = [cell] if re.search("[A-Za-z]", cell) else re.split(r"[\s、;；|,，/]+", cell)
    found = []
    for each in dict.fromkeys(filter(None, given)):
        if tables.find("country", each) and not tables.find("dynasty", each):
            record.setdefault("country", each)
        else:
            found.append(_DYNASTIES.get(each, each))
    if len(found) > 1:
        spans = ("-".join(order).replace("民國", "民") for order in (found, found[::-1]))
        if span := next((each for each in spans if tables.get("dynasty", each)), None):
            found = [span]
        else:
            add(record, "biographies", [{"content": f"朝代：{'、'.join(found)}"}])
    if found:
        record["dynasty"] = next((each for each in found if tables.find("dynasty", each)), found[0])


def _degree(record: Record, single: dict[str, str]) -> None:
    year, rank = cells.plain_number(single.get("jinshi_year", "")), single.get("jinshi_class")
    if not (year or rank):
        return
    degree = {"period": year, "degree": "進士", "remarks": rank}
    add(record, "education", [{part: text for part, text in degree.items() if text}])
    for dynasty, span in _JINSHI_YEARS.items():
        if re.fullmatch("[0-9]{4}", year) and int(year) in span:
            record.setdefault("dynasty", dynasty)
