"""Bytes into text, for tables and MARC alike: which encoding they are in, and how to read it."""

import codecs
import re
from collections.abc import Iterable, Iterator
from functools import cache

from renming.indexer.characters import fold
from renming.message import Message
from renming.service.errors import UnreadableFileError

UTF8, BIG5, GB = "utf-8", "cp950", "gb18030"
BAD_BYTE = "\udcff"  # stands for what could not be decoded, to cost its own row and no other
MARK_BAD_BYTES = "renming.bad-byte"  # the error handler that does so

_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32-le",
    codecs.BOM_UTF32_BE: "utf-32-be",
    codecs.BOM_UTF8: UTF8,
    codecs.BOM_UTF16_LE: "utf-16-le",
    codecs.BOM_UTF16_BE: "utf-16-be",
    "\ufeff".encode(GB): GB,
}
# A file that is said to be in one of these often has characters that only the wider one has.
_SUPERSETS = {"big5": BIG5, "gbk": GB, "gb2312": GB, "utf-8-sig": UTF8}
_FREQUENT = frozenset(
    "王李張张劉刘陳陈楊杨黃黄趙赵吳吴周徐孫孙朱胡林何郭高曾馬马羅罗梁鄭郑"
    "人字號号年月日生卒國国民清明省縣县中大文之的士書书傳传史，。、"
)


def marked_encoding(head: bytes) -> str:
    """By a byte-order mark; empty if there is none."""
    return next((name for mark, name in _MARKS.items() if head.startswith(mark)), "")


def given_encoding(stated: str, head: bytes) -> str:
    """By a byte-order mark, or else as `stated`, which is checked either way. Empty if neither."""
    named = named_encoding(stated, head) if stated else ""
    return marked_encoding(head) or named


def named_encoding(stated: str, head: bytes) -> str:
    try:
        b"a".decode(stated, MARK_BAD_BYTES)  # refuses codecs that do not give text
        name = codecs.lookup(stated).name
    except (LookupError, ValueError):
        raise UnreadableFileError(
            Message("“{name}” is no encoding. Try --encoding big5 or gb18030.", name=stated)
        ) from None
    if name in ("utf-16", "utf-32"):
        return unmarked_utf16(head) or f"{name}-le"
    return _SUPERSETS.get(name, name)


def unmarked_utf16(head: bytes) -> str:
    """It shows in the zero byte beside every line end and separator."""
    breaks = {
        name: len(re.findall("[\n\r,;\t]", head.decode(name, "ignore")))
        for name in ("utf-16-le", "utf-16-be")
    }
    best = max(breaks, key=breaks.__getitem__)
    text = head.decode(best, "replace")
    odd = len(re.findall("[\x00-\x08\ufffd]", text))
    return best if breaks[best] > odd and breaks[best] * 2 >= head.count(b"\n") else ""


def decoded(data: bytes, encoding: str, *, is_whole: bool = True) -> str:
    """Unless it `is_whole`, the data may end in the middle of a character."""
    decoder = codecs.getincrementaldecoder(encoding)(MARK_BAD_BYTES)
    return decoder.decode(data, is_whole).lstrip("\ufeff")


def decoded_blocks(blocks: Iterable[bytes], encoding: str) -> Iterator[str]:
    for at, text in enumerate(codecs.iterdecode(blocks, encoding, MARK_BAD_BYTES)):
        yield text if at else text.lstrip("\ufeff")


def plausibility(char: str) -> int:
    """Rightly decoded, names are mostly everyday characters. Wrongly decoded, about half are."""
    if char.isascii():
        return 0
    if char in _FREQUENT:
        return 3
    is_everyday = char in "；：（）《》　" or (char != BAD_BYTE and fold(char) in _everyday())
    return 1 if is_everyday else -1


@cache
def _everyday() -> frozenset[str]:
    """The first level of GB 2312, which folding extends to the traditional forms."""
    pairs = (bytes((row, cell)) for row in range(0xB0, 0xD8) for cell in range(0xA1, 0xFF))
    return frozenset(fold(pair.decode("gb2312", "ignore")) for pair in pairs) - {""}


def _mark(error: UnicodeError) -> tuple[str, int]:
    if not isinstance(error, UnicodeDecodeError):
        raise error
    if error.encoding == BIG5:  # Hong Kong's supplement has the 煊 of 王建煊
        pair = error.object[error.start : error.start + 2]
        if not (hong_kong := pair.decode("big5hkscs", "ignore")).isascii():
            return hong_kong, error.start + 2
    # Only the first byte goes: the next may be a comma or a line end.
    return BAD_BYTE, error.end if error.encoding.startswith("utf") else error.start + 1


codecs.register_error(MARK_BAD_BYTES, _mark)
