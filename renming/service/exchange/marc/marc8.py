"""Decodes MARC-8 with pymarc's tables. Its own decoder puts a space for what it cannot read."""

import re

from pymarc.marc8_mapping import CODESETS, ODD_MAP

MARC8 = "marc-8"

_ASCII, _ANSEL, _EACC = 0x42, 0x45, 0x31
_ESCAPE = re.compile(rb"\x1b(?:\$?(?P<g1>[)-])|\$?[(,]|\$|)!?(?P<set>[0-~])")
_HIGH = re.compile(rb"[\x80-\xff]+")


def decode_marc8(data: bytes) -> str:
    """One field. A character set stays in force across its subfields."""
    sets = [_ASCII, _ANSEL]
    text: list[str] = []
    marks: list[str] = []  # they come before their letter, where Unicode has them after
    at = 0
    while at < len(data):
        if escape := _ESCAPE.match(data, at):
            sets[bool(escape["g1"])] = _ASCII if escape["set"] == b"s" else ord(escape["set"])
            at = escape.end()
            continue
        if data[at] == 0x1F:
            text += [*marks, data[at : at + 2].decode("latin-1")]
            marks, at = [], at + 2
            continue
        character, combines, width = _character(data, at, sets[data[at] >= 0x80])
        if combines:
            marks.append(character)
        else:
            text += [character, *marks]
            marks = []
        at += width
    return "".join(text + marks)


def looks_like_marc8(data: bytes) -> bool:
    """It changes character sets, or its high bytes are diacritics among Latin letters."""
    if b"\x1b" in data:
        return True
    runs = _HIGH.findall(data)
    if any(len(run) > 3 or not set(run) <= CODESETS[_ANSEL].keys() for run in runs):
        return False
    marked = [text for text in re.split(rb"\x1f.|\x1e", data) if not text.isascii()]
    return any(re.search(rb"[A-Za-z]{2}", text) for text in marked)


def _character(data: bytes, at: int, charset: int) -> tuple[str, bool, int]:
    if data[at] in b" \t\r\n":
        return chr(data[at]), False, 1
    width = 3 if charset == _EACC else 1
    code = int.from_bytes(data[at : at + width])
    table = CODESETS.get(charset, {})
    # Any set may be called into either half of the code table.
    if found := table.get(code) or table.get(code ^ int.from_bytes(b"\x80" * width)):
        return chr(found[0]), bool(found[1]), width
    if code in ODD_MAP:
        return chr(ODD_MAP[code]), False, width
    raise UnicodeDecodeError("MARC-8", data, at, at + width, "no such character")
