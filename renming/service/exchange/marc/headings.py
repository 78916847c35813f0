"""Names as libraries write them."""

import re
import unicodedata

from pymarc import Field

from renming.indexer.characters import clean, is_han
from renming.indexer.romanisation import readings
from renming.indexer.splitting import split_name

_FINAL_STOP = re.compile(r"(?<=\w\w\w)\.$|(?<=[\u2e80-\U0003ffff])[.。]$")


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
