"""MARC has no tabs or line ends. They travel as its character references, like `&#x000A;`."""

import re
import sys
import unicodedata

_UNWRITABLE = re.compile("[\x00-\x1f\x7f-\x9f\ud800-\udfff\ufffe\uffff]|&(?=#x)")
_REFERENCE = re.compile("&#x([0-9A-Fa-f]{4,6});")
# MARC-8 has no direction marks, and spells a double diacritic as two halves.
_ONE_SPELLING = {0xFE20: 0x361, 0xFE22: 0x360} | dict.fromkeys(
    (0xFE21, 0xFE23, 0x200E, 0x200F, *range(0x202A, 0x202F), 0x98, 0x9C)
)


def escape(text: str) -> str:
    return _UNWRITABLE.sub(lambda found: f"&#x{ord(found[0]):04X};", text)


def unescape(text: str) -> str:
    return _REFERENCE.sub(_character, text)


def normalise(text: str) -> str:
    """Normalises another system's text, so that it is the same from MARC-8 as from UTF-8."""
    return unicodedata.normalize("NFC", unescape(text).translate(_ONE_SPELLING)).strip()


def _character(reference: re.Match[str]) -> str:
    point = int(reference[1], 16)
    return chr(point) if point <= sys.maxunicode else reference[0]
