"""How the characters of a name are read."""

from functools import cache
from pathlib import Path

from renming.indexer.characters import fold, remembered
from renming.indexer.characters import tables_version as characters_version
from renming.indexer.characters.tables import digest, rows

READINGS = Path(__file__).with_name("readings.tsv")
SURNAME_READINGS = Path(__file__).with_name("surname_readings.tsv")
MOST_READINGS = 3
_BEYOND_HAN = "\U00034000"  # past the last block of ideographs

# Where older scholarship reads otherwise than today's dictionaries do. Folded, and model-written.
_LITERARY = {
    "白": "bo", "百": "bo", "柏": "bo", "北": "bo", "宅": "ze", "翟": "ze", "麦": "mo", "脉": "mo",
    "郝": "he", "黑": "he", "药": "yue", "钥": "yue", "角": "jue", "绿": "lu", "六": "lu",
    "阮": "yuan", "溪": "qi", "荣": "yong", "容": "yong", "融": "yong", "鹤": "hao",
    "贞": "zheng", "祯": "zheng", "桢": "zheng",
}  # fmt: skip

# Raise it when a change to this package's code gives other keys.
_RULES = 1


def readings(text: str, surname_length: int = 0) -> list[tuple[str, ...]]:
    """The pinyin readings of each character of a clean, unfolded name, likeliest first.

    The first `surname_length` characters are read as a surname. What is not an ideograph, or
    has no known reading, gets none.
    """
    table = _readings()
    found = [table[ord(char)] if char < _BEYOND_HAN else () for char in text[surname_length:]]
    return _as_surname(text[:surname_length]) + found if surname_length else found


def literary_reading(folded: str, usual: tuple[str, ...]) -> tuple[str, ...]:
    """李白 is Li Po in Giles. Empty unless it differs from the usual reading."""
    if _LITERARY.keys().isdisjoint(folded):
        return ()
    return tuple(map(_LITERARY.get, folded, usual))


@cache
def tables_version() -> str:
    """Changes whenever the same name could get other readings."""
    return digest(f"{_RULES} {characters_version()}", READINGS, SURNAME_READINGS)


@remembered
def _as_surname(surname: str) -> list[tuple[str, ...]]:
    table, usual = _surname_readings(), readings(surname)
    folded = fold(surname)
    if len(folded) != len(surname):  # Not clean, so the places would not line up.
        return usual
    special = table.get(folded) or [table.get(char, [()])[0] for char in folded]
    return [
        tuple(dict.fromkeys(first + then))[:MOST_READINGS] if first else then
        for first, then in zip(special, usual, strict=True)
    ]


@cache
def _readings() -> list[tuple[str, ...]]:
    """By code point, which takes a third of a dictionary's memory."""
    table: list[tuple[str, ...]] = [()] * ord(_BEYOND_HAN)
    for syllables, chars in rows(READINGS):
        reading = tuple(syllables.split())
        for char in chars:
            table[ord(char)] = reading
    return table


@cache
def _surname_readings() -> dict[str, list[tuple[str, ...]]]:
    return {
        fold(surname): [tuple(choices.split("/")) for choices in syllables.split()]
        for surname, syllables in rows(SURNAME_READINGS)
    }
