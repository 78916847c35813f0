"""Text from a record: shown as entered, and marked with its language so that it is set rightly."""

import re

from markupsafe import Markup

from renming.indexer.characters import is_han

# Kana, but not that block's middle dot, which Chinese puts between the parts of a foreign name.
_KANA = re.compile("[\u3041-\u3096\u30a1-\u30fa]")


def recorded(text: str) -> Markup:
    """The text in a <bdi> with its language, so right-to-left text cannot reorder the rest."""
    return Markup('<bdi lang="{}">{}</bdi>').format(language_of(text), text) if text else Markup()


def language_of(text: str) -> str:
    """The text's language, guessed from its script. Characters common to both are zh-Hant."""
    if _KANA.search(text):
        return "ja"
    han = "".join(filter(is_han, text))
    if not han:
        return "und"
    return "zh-Hans" if _fits(han, "gb2312") and not _fits(han, "big5") else "zh-Hant"


def _fits(text: str, character_set: str) -> bool:
    return b"?" not in text.encode(character_set, errors="replace")
