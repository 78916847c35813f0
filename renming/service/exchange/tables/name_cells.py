"""The heading of a row, and whatever else its writer put in that cell."""

import re

from renming.indexer.splitting import is_foreign
from renming.indexer.written import CLOSING
from renming.message import Message
from renming.record import JsonObject
from renming.service.codes.tables import CodeTables
from renming.service.exchange.tables import cells, name_glosses, several_people, years
from renming.service.exchange.tables.years import Note
from renming.service.records.schema import is_made_of, whole_name
from renming.service.records.surroundings import keep_apart, written_in

FOREIGN = name_glosses.FOREIGN
_LONGEST_PLAIN = 3  # most cells are such a name, which has no room for a role
_LIST_NUMBER = re.compile(r"^[(（]?\d{1,5}[.、)）．]\s*(?=\D)")


def heading(single: dict[str, str], note: Note) -> JsonObject:
    """The names of a row, and what stood around them.

    Takes from `single` the cells that it uses, and puts in any years that it finds.
    """
    name, surname, forename = (single.pop(key, "") for key in ("name", "surname", "forename"))
    others = []
    if "foreign_surname" in single or "foreign_forename" in single:
        parts = (single.pop(key, "") for key in ("foreign_surname", "foreign_forename"))
        others.append({"type": FOREIGN, "name": whole_name(*parts)})
    around: JsonObject = {}
    if name:
        name, more, around = _taken_apart(name, single, note)
        others += more
        country = around.get("country") or single.get("country", "")
        is_whole = around.pop("surname", "") or is_foreign(name, country)
        if is_whole and not (surname or forename):
            surname = name
    if name and (surname or forename) and not _agree(name, surname, forename):
        said = Message(
            "“{name}” is kept, though its parts are given as “{parts}”.",
            name=name,
            parts=f"{surname} {forename}".strip(),
        )
        note(said)
        single |= {
            key: text for key, text in (("surname", surname), ("forename", forename)) if text
        }
        surname = forename = ""
    elif name and not surname:
        forename = ""
    record = {"name": name, "surname": surname, "forename": forename, "alternate_names": others}
    return {key: value for key, value in record.items() if value} | around


def _agree(name: str, surname: str, forename: str) -> bool:
    if not (surname and forename):
        return name.startswith(surname) and name.endswith(forename)
    return is_made_of(name, surname, forename)


def _taken_apart(
    cell: str, single: dict[str, str], note: Note
) -> tuple[str, list[JsonObject], JsonObject]:
    """The heading in a cell, any other names there, and the fields for what stood around it."""
    if cell.isalpha() and len(cell) <= _LONGEST_PLAIN:
        return cell, [], {}
    if (bare := name_glosses.without_marks(cell)) != cell:
        single["marked_name"] = cell  # a † may mean something, and so is kept as a note
    typed = name_glosses.without_typed_names(_LIST_NUMBER.sub("", bare))
    if typed.rest:
        single["words_in_name"] = typed.rest
    cell = typed.name
    name, *rest = cells.values(cell) or [cell]
    if several_people.are_credited([name, *rest]):
        note(Message("“{cell}” credits several people. All but the first are a note.", cell=cell))
        single["others_in_name"], rest = "；".join(rest), []
    if rest:
        note(Message("“{cell}” was read as one person with several names.", cell=cell))
    others = [{"type": "異名", "name": each} for each in rest]
    written = written_in(name, CodeTables.defaults())
    whole, name = name, written.name
    if written.years and not years.ends_of(written.years):
        # Any other number stays, since it may be all that tells namesakes apart.
        end = whole.rindex(written.years) + len(written.years)
        name = whole[written.start : end + whole.startswith(tuple(CLOSING), end)]
    elif written.years and single.setdefault("life_years", written.years) != written.years:
        single["years_in_name"] = written.years  # what no field takes is kept as a note
    around: JsonObject = {
        field: single.pop(field) for field in ("dynasty", "country") if field in single
    }
    keep_apart(written, around)
    glossed = name_glosses.without_other_names(name)
    if glossed.dynasty:
        around.setdefault("dynasty", glossed.dynasty)
    if glossed.lacks_surname:
        around["surname"] = glossed.name
    return glossed.name, [*others, *typed.others, *glossed.others], around
