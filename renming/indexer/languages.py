"""The language and script of a text, and the language in which a heading is said."""

import re

from renming.indexer.characters import fold, is_han, remembered
from renming.indexer.splitting import is_japanese_surname
from renming.indexer.written import read_written
from renming.record import Record

CHINESE, JAPANESE, KOREAN, VIETNAMESE, UNDETERMINED = "zh", "ja", "ko", "vi", "und"

# Kana, but not that block's middle dot, which Chinese puts between the parts of a foreign name.
_KANA = re.compile("[\u3041-\u3096\u30a1-\u30fa]")
_HANGUL = re.compile("[\uac00-\ud7a3]")
_LATIN = re.compile("[A-Za-z]")
# The states and periods whose people write their names in characters, and do not say them in
# Chinese. Model-written, and folded.
_ABROAD = {
    JAPANESE: re.compile("日本|琉球|日$|japan"),
    KOREAN: re.compile("大?韩[民帝]?国|[南北]韩|北?朝鲜|高句?丽|新罗|百济|(south|north)?korea"),
    VIETNAMESE: re.compile("越南|安南|大越|vietnam"),
}
_JAPANESE_PERIOD = re.compile("飞鸟|奈良|平安|镰仓|室町|安土桃山|江户|明治|大正|昭和|平成|令和")
_CHINESE_NAMESAKE = re.compile("(?:安南|新罗)[县区卫]")
_CHINA = ("中国", "台湾")


def language_of(text: str) -> str:
    """The text's language, guessed from its script. Characters common to both are zh-Hant."""
    script = script_of(text)
    if script in ("Hans", "Hant"):
        return f"{CHINESE}-{script}"
    return JAPANESE if script == "Jpan" else UNDETERMINED


def script_of(text: str) -> str:
    """Its ISO 15924 code, or nothing for a script that is not East Asian or Latin."""
    if _KANA.search(text):
        return "Jpan"
    if han := "".join(filter(is_han, text)):
        return "Hans" if _fits(han, "gb2312") and not _fits(han, "big5") else "Hant"
    if _HANGUL.search(text):
        return "Hang"
    return "Latn" if _LATIN.search(text) else ""


def heading_language(record: Record) -> str:
    """The language in which the characters of the heading are said: 伊藤博文 is not Chinese.

    It is Chinese unless the country, the dynasty, the native place or the surname says otherwise.
    A cataloger's reading is pinyin, and so settles it.
    """
    if record.get("reading"):
        return CHINESE
    country = record.get("country") or read_written(record["name"]).country
    dynasty = record.get("dynasty", "")
    if language := _language_in(country) or _language_in(dynasty):
        return language
    has_japanese_surname = record.get("forename") and is_japanese_surname(record["surname"])
    if has_japanese_surname or record["name"].endswith("天皇") or _KANA.search(record["name"]):
        return JAPANESE
    if fold(country) in _CHINA:  # whose people have been born abroad, and lived under Japan
        return CHINESE
    if _JAPANESE_PERIOD.match(fold(dynasty)):
        return JAPANESE
    home = record.get("native_place", {}).get("original", "")
    return (not _CHINESE_NAMESAKE.match(fold(home)) and _language_in(home)) or CHINESE


@remembered
def _language_in(place: str) -> str:
    folded = fold(place)
    return next((language for language, names in _ABROAD.items() if names.match(folded)), "")


def _fits(text: str, character_set: str) -> bool:
    return b"?" not in text.encode(character_set, errors="replace")
