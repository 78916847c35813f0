"""Names as libraries write them."""

import re
import unicodedata

from pymarc import Field

from renming.indexer.characters import clean, has_han, is_han
from renming.indexer.romanisation import readings
from renming.indexer.splitting import split_name
from renming.indexer.written import CLOSING, OPENING, read_written
from renming.record import EVENTS, JsonObject
from renming.service.codes import dynasties
from renming.service.codes.tables import CodeTables
from renming.service.exchange.marc import lives
from renming.service.records.rules import notes_of
from renming.service.records.surroundings import keep_apart, written_in

DATES = "年代"  # the label of a note that keeps years which no field takes
_FINAL_STOP = re.compile(r"(?<=\w\w\w)\.$|(?<=[\u2e80-\U0003ffff])[.。]$")


def name_parts(heading: Field) -> dict[str, str]:
    """The name in a field, and its parts if a comma shows them, as in `Zhao, Liewen,`."""
    text = " ".join(heading.get_subfields("a", "b")).strip(" ,，،;:")
    text = _FINAL_STOP.sub("", text)
    surname, *rest = (part.strip() for part in re.split("[,，]", text, maxsplit=1))
    if not (surname and rest and rest[0]) or not re.search("[,，]", read_written(text).name):
        return {"name": text}
    name = surname + rest[0] if has_han(surname) and has_han(rest[0]) else text
    return {"name": name, "surname": surname, "forename": rest[0]}


def set_heading_apart(data: JsonObject, heading: Field) -> None:
    """Moves what a library wrote around the name, or in the heading's $c, to fields of its own."""
    if "name" not in data:
        return
    whole = data["name"]
    written = written_in(whole, CodeTables.defaults())
    keep_apart(written._replace(dynasty=written.dynasty or dynasty_in(heading)), data)
    if written.name == whole:
        return
    data["name"] = written.name
    if data.get("surname"):
        after = whole[written.start + len(written.name) :]
        data["surname"] = data["surname"][written.start :]
        data["forename"] = data["forename"].removesuffix(after)
    dates = lives.life_dates(written.years) if written.years else None
    if dates and not any(map(data.get, EVENTS)):
        data |= dates
    elif written.years and not (dates and all(data.get(end) == dates[end] for end in dates)):
        data["notes"] = [*data.get("notes", ()), *notes_of(DATES, written.years, True)]


def dynasty_in(heading: Field) -> str:
    """The dynasty that a heading's $c gives, as `(清)` does, or nothing."""
    text = " ".join(heading.get_subfields("c")).strip(f" ,，.{OPENING}{CLOSING}")
    return text if has_han(text) and dynasties.all_named(text, CodeTables.defaults()) else ""


def is_pinyin_of(romanised: str, name: str) -> bool:
    """Whether some reading of the Han name spells the romanised one."""
    name = read_written(name).name
    if not name or not all(map(is_han, name)):
        return False
    rests = {re.sub("[^a-z]", "", unicodedata.normalize("NFD", romanised).lower())}
    spelled = clean(name)
    for choices in readings(spelled, len(split_name(spelled)[0])):
        syllables = [each.replace("v", "u") for each in choices]
        rests = {rest[len(s) :] for rest in rests for s in syllables if rest.startswith(s)}
    return "" in rests
