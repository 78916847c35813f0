"""Tells a text file's encoding from its bytes, and reads it line by line."""

import codecs
import io
import re
from collections.abc import Callable, Iterator
from functools import cache
from typing import IO

from renming.indexer.characters import fold
from renming.message import Message
from renming.service.errors import UnreadableFileError

LONGEST_LINE = 16_000_000
BAD_BYTE = "\udcff"  # stands for what could not be decoded, to cost its own row and no other

_HANDLER = "renming.bad-byte"
_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32-le",
    codecs.BOM_UTF32_BE: "utf-32-be",
    codecs.BOM_UTF8: "utf-8",
    codecs.BOM_UTF16_LE: "utf-16-le",
    codecs.BOM_UTF16_BE: "utf-16-be",
    "\ufeff".encode("gb18030"): "gb18030",
}
_SUPERSETS = {"big5": "cp950", "gbk": "gb18030", "gb2312": "gb18030", "utf-8-sig": "utf-8"}
_LEGACY = ("cp950", "gb18030")
_ASCII = re.compile("[\x00-\x7f]+")
_CONTROL = re.compile(b"[\x00-\x08\x0e-\x19\x1c-\x1f]")
# Rightly decoded, names are mostly everyday characters; wrongly, about half are.
_EVERYDAY_SHARE, _LEAD, _FEWEST_CHARACTERS = 0.7, 0.2, 8


def _mark(error: UnicodeError) -> tuple[str, int]:
    if not isinstance(error, UnicodeDecodeError):
        raise error
    if error.encoding == "cp950":
        pair = error.object[error.start : error.start + 2]
        if not (hong_kong := pair.decode("big5hkscs", "ignore")).isascii():
            return hong_kong, error.start + 2
    # Only the first byte goes: the next may be a comma or a line end.
    return BAD_BYTE, error.end if error.encoding.startswith("utf") else error.start + 1


codecs.register_error(_HANDLER, _mark)


def decoded(head: bytes, encoding: str) -> str:
    return codecs.getincrementaldecoder(encoding)(_HANDLER).decode(head).lstrip("\ufeff")


def tell_encoding(head: bytes, stated: str, has_headers: Callable[[str], bool]) -> str:
    marked = next((name for mark, name in _MARKS.items() if head.startswith(mark)), "")
    named = _named(stated, head) if stated else ""
    if known := marked or named or _utf16(head):
        return known
    if len(_CONTROL.findall(head)) > 2 + len(head) // 50:
        raise UnreadableFileError(Message("This is not text, a spreadsheet or MARC."))
    text = _ASCII.sub("", decoded(head, "utf-8"))
    bad = text.count(BAD_BYTE)
    if bad * 10 <= len(text):
        return "utf-8"
    texts = {name: decoded(head, name) for name in ("utf-8", *_LEGACY)}
    if len(headed := [name for name, each in texts.items() if has_headers(each)]) == 1:
        return headed[0]
    # Big5 and GB text holds some valid UTF-8 by chance, but hardly ever an everyday character.
    if sum(char >= "\u2e80" and _is_everyday(char) for char in text) * 2 >= bad:
        return "utf-8"
    (second, _), (share, best) = sorted((_everyday_share(texts[name]), name) for name in _LEGACY)
    enough = len(_ASCII.sub("", texts[best])) >= _FEWEST_CHARACTERS
    if enough and share >= _EVERYDAY_SHARE and share - second >= _LEAD:
        return best
    raise UnreadableFileError(
        Message(
            "The file is not UTF-8, and its text does not show whether it is Big5, GB18030 or "
            "another encoding. Name it with --encoding, or save the file as UTF-8."
        )
    )


def _named(stated: str, head: bytes) -> str:
    try:
        b"a".decode(stated, _HANDLER)
        name = codecs.lookup(stated).name
    except (LookupError, ValueError):
        raise UnreadableFileError(
            Message("“{name}” is no encoding. Try --encoding big5 or gb18030.", name=stated)
        ) from None
    if name in ("utf-16", "utf-32"):
        return _utf16(head) or f"{name}-le"
    return _SUPERSETS.get(name, name)


def _utf16(head: bytes) -> str:
    """With no mark, it shows in the zero byte beside every line end and separator."""
    breaks = {
        name: len(re.findall("[\n\r,;\t]", head.decode(name, "ignore")))
        for name in ("utf-16-le", "utf-16-be")
    }
    best = max(breaks, key=breaks.__getitem__)
    text = head.decode(best, "replace")
    odd = len(re.findall("[\x00-\x08\ufffd]", text))
    return best if breaks[best] > odd and breaks[best] * 2 >= head.count(b"\n") else ""


def _everyday_share(text: str) -> float:
    sample = _ASCII.sub("", text)[:5000]
    return sum(map(_is_everyday, sample)) / max(len(sample), 1)


def _is_everyday(char: str) -> bool:
    return char in "、，。；：（）《》　" or (char != BAD_BYTE and fold(char) in _everyday())


@cache
def _everyday() -> frozenset[str]:
    """The first level of GB 2312."""
    pairs = (bytes((row, cell)) for row in range(0xB0, 0xD8) for cell in range(0xA1, 0xFF))
    return frozenset(fold(pair.decode("gb2312", "ignore")) for pair in pairs) - {""}


def read_lines(stream: IO[bytes], encoding: str) -> Iterator[str]:
    text = io.TextIOWrapper(stream, encoding, errors=_HANDLER, newline="")
    try:
        for number, line in enumerate(iter(lambda: text.readline(LONGEST_LINE + 1), ""), start=1):
            if len(line) > LONGEST_LINE:
                raise UnreadableFileError(
                    Message(
                        "Line {line} is longer than {most} characters.",
                        line=number,
                        most=f"{LONGEST_LINE:,}",
                    )
                )
            # Files that were joined have a mark at each seam, and old ones end in Ctrl-Z.
            if line := line.lstrip("\ufeff").rstrip("\x1a"):
                yield line
    finally:
        if not stream.closed:
            text.detach()  # the stream is the caller's to close


def bad_bytes(encoding: str) -> Message:
    return Message(
        "Holds bytes that are not {encoding}. If many rows do, name the right one with --encoding.",
        encoding=encoding,
    )
