"""The words by which other files give a gender."""

from renming.indexer.characters import fold
from renming.indexer.names.genders import Gender

MALE, FEMALE = Gender.MAN.value, Gender.WOMAN.value
ISO_5218 = {"1": MALE, "2": FEMALE}
_WORDS = {
    MALE: "男 男性 男子 m male males man men masculine q6581097",
    FEMALE: "女 女性 女子 f w female females woman women feminine q6581072",
}
_CODES = {word: code for code, words in _WORDS.items() for word in words.split()}


def named(text: str) -> str | None:
    """The gender that a word means, or a pair such as 男/Male, or Wikidata's address for one."""
    found = {_CODES.get(fold(part)) for part in text.split("/")} - {None}
    return found.pop() if len(found) == 1 else None
