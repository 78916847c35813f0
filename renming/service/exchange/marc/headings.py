"""Names and dates as libraries write them."""

import re
import unicodedata

from pymarc import Field

from renming.indexer import edtf
from renming.indexer.characters import clean, is_han
from renming.indexer.romanisation import readings
from renming.indexer.splitting import split_name

_FINAL_STOP = re.compile(r"(?<=\w\w\w)\.$|(?<=[\u2e80-\U0003ffff])[.。]$")
_YEAR = r"(?P<about>approximately |ca\. ?|約|约)?(?P<year>\d{1,4})(?P<doubt>\?)?"
_LIFE_YEAR = re.compile(rf"{_YEAR}(?: or (?P<other>\d{{1,4}}))?(?: [A-Z][a-z]+\.?(?: \d\d?)?)?年?")
_BASIC_DATE = re.compile(r"(\d{4})(\d\d)(\d\d)?")


def has_han(text: str) -> bool:
    return any(map(is_han, text))


def name_parts(heading: Field) -> dict[str, str]:
    """`Zhao, Liewen,` and `歐陽,峰` say where the surname ends; `曾國藩` does not."""
    text = " ".join(heading.get_subfields("a", "b")).strip(" ,，،;:")
    text = _FINAL_STOP.sub("", text)
    surname, *rest = (part.strip() for part in re.split("[,，]", text, maxsplit=1))
    if not (surname and rest and rest[0]):
        return {"name": text}
    name = surname + rest[0] if has_han(surname) and has_han(rest[0]) else text
    return {"name": name, "surname": surname, "forename": rest[0]}


def is_pinyin_of(romanised: str, name: str) -> bool:
    """Whether some reading of the Han name spells the romanised one."""
    if not name or not all(map(is_han, name)):
        return False
    rests = {re.sub("[^a-z]", "", unicodedata.normalize("NFD", romanised).lower())}
    spelled = clean(name)
    for choices in readings(spelled, len(split_name(spelled)[0])):
        syllables = [each.replace("v", "u") for each in choices]
        rests = {rest[len(s) :] for rest in rests for s in syllables if rest.startswith(s)}
    return "" in rests


def coded_date(text: str) -> str:
    """An 046 date as EDTF, or nothing. Without $2 it is written `19160226`."""
    if basic := _BASIC_DATE.fullmatch(text):
        text = "-".join(filter(None, basic.groups()))
    try:
        return edtf.normalise(text)
    except ValueError:
        return ""


def life_years(dates: str) -> tuple[str, str]:
    """Birth and death from a $d. Years of activity and centuries are neither."""
    dates = dates.strip(" ,.()（）")
    dates = re.sub(r"^(?:b\.|born) ?(.*)", r"\1-", re.sub(r"^(?:d\.|died) ?", "-", dates))
    ends = re.split("[-–－]", dates)
    if len(ends) != 2 or re.match(r"active|fl\.", dates):
        return "", ""
    died_before_christ = "B.C" in ends[1]
    return _year(ends[0], died_before_christ or "B.C" in ends[0]), _year(
        ends[1], died_before_christ
    )


def _year(text: str, before_christ: bool) -> str:
    found = _LIFE_YEAR.fullmatch(re.sub(r"B\.C\.?|A\.D\.?", "", text).strip())
    if not found:
        return ""
    year = found["year"]
    years = [year, *([year[: -len(found["other"])] + found["other"]] if found["other"] else [])]
    numbers = [1 - int(each) if before_christ else int(each) for each in years]
    written = [f"{number:05d}" if number < 0 else f"{number:04d}" for number in numbers]
    if len(written) > 1:
        return coded_date(f"[{','.join(written)}]")
    return coded_date(written[0] + ("~" if found["about"] else found["doubt"] or ""))
