"""Puts back what saving took: in Big5, Excel writes “?” for each character that Big5 lacks."""

from difflib import SequenceMatcher
from typing import Any

LOST = "?"
_MOST_ALIGNED = 2000  # characters of an edited cell; aligning takes their square


def restored(value: Any, original: Any) -> Any:
    """A cell or a record, with the original's characters wherever “?” stands in their place."""
    if isinstance(value, dict) and isinstance(original, dict):
        return {key: restored(each, original.get(key)) for key, each in value.items()}
    if isinstance(value, list) and isinstance(original, list) and len(value) == len(original):
        return list(map(restored, value, original))
    if isinstance(value, str) and isinstance(original, str) and LOST in value:
        return _restored_text(value, original)
    return value


def _restored_text(text: str, original: str) -> str:
    for units in (1, 2):  # a character beyond the basic plane may leave two marks
        saved = [
            LOST * (units if c > "\uffff" else 1) if _is_lost(c, text) else c for c in original
        ]
        if "".join(saved) == text:
            return original
        if units == 2 or LOST * 2 not in text or max(original, default="") <= "\uffff":
            break
    return _aligned(text, original, saved) if len(text) <= _MOST_ALIGNED else text


def _is_lost(char: str, text: str) -> bool:
    """An encoding drops a character wherever it stands, and never drops ASCII."""
    return not char.isascii() and char not in text


def _aligned(text: str, original: str, saved: list[str]) -> str:
    """For a cell that was edited as well."""
    meant = [
        e for char, marks in zip(original, saved, strict=True) for e in (char, "")[: len(marks)]
    ]
    result = list(text)
    for was, now, size in SequenceMatcher(None, "".join(saved), text, False).get_matching_blocks():
        result[now : now + size] = meant[was : was + size]
    return "".join(result)
