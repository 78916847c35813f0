"""Tells a record's encoding from its bytes, since leaders say MARC-8 for Big5 and GBK too."""

import codecs
from collections import Counter
from collections.abc import Iterable, Iterator
from contextlib import suppress

from renming.message import Message
from renming.service.errors import UnreadableFileError
from renming.service.exchange.marc.marc8 import decode_marc8, looks_like_marc8

MARC8, UTF8, BIG5, GBK = "marc-8", "utf-8", "cp950", "gb18030"
DAMAGE = "\udfff"  # stands for bytes that are not in a text's encoding

_WIDER = {"big5": BIG5, "gbk": GBK, "gb2312": GBK, "utf-8-sig": UTF8}
_BOMS = {codecs.BOM_UTF8: UTF8, codecs.BOM_UTF16_LE: "utf-16", codecs.BOM_UTF16_BE: "utf-16"}
_FREQUENT = frozenset(
    "王李張张劉刘陳陈楊杨黃黄趙赵吳吴周徐孫孙朱胡林何郭高曾馬马羅罗梁鄭郑"
    "人字號号年月日生卒國国民清明省縣县中大文之的士書书傳传史，。、"
)

codecs.register_error("renming-damage", lambda error: (DAMAGE, getattr(error, "end", 0)))


def known_encoding(name: str) -> str:
    if name.lower().replace("-", "").replace("_", "") == "marc8":
        return MARC8
    try:
        b"    ".decode(name, "ignore")  # refuses codecs that do not give text
    except (LookupError, ValueError):
        raise UnreadableFileError(Message("There is no encoding “{name}”.", name=name)) from None
    canonical = codecs.lookup(name).name
    return _WIDER.get(canonical, canonical)


def marked_encoding(head: bytes) -> str:
    return next((name for mark, name in _BOMS.items() if head.startswith(mark)), "")


def as_text(blocks: Iterable[bytes], encoding: str) -> Iterator[str]:
    return codecs.iterdecode(
        blocks, "utf-8-sig" if encoding == UTF8 else encoding, "renming-damage"
    )


def decode(data: bytes, encoding: str) -> str:
    return decode_marc8(data) if encoding == MARC8 else data.decode(encoding)


class Guesser:
    """One short name can be both Big5 and GBK, so the file's other records have a say."""

    def __init__(self) -> None:
        self._scores: Counter[str] = Counter()

    def encoding_of(self, record: bytes) -> str:
        if record[9:10] == b"a":
            return UTF8
        if b"\x1b" not in record:
            with suppress(UnicodeDecodeError):
                record.decode()
                return UTF8
        if looks_like_marc8(record):
            return MARC8
        for encoding in (BIG5, GBK):
            self._scores[encoding] += sum(map(_likelihood, record.decode(encoding, "replace")))
        return max((BIG5, GBK), key=self._scores.__getitem__)


def _likelihood(character: str) -> int:
    if character.isascii():
        return 0
    if character in _FREQUENT:
        return 3
    # Both standards put their everyday characters first.
    everyday = (
        b"\xa4\x40" <= character.encode(BIG5, "ignore") <= b"\xc6\x7e"
        or b"\xb0\xa1" <= character.encode("gb2312", "ignore") <= b"\xd7\xf9"
    )
    return 1 if everyday else -1
