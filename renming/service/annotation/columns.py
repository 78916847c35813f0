"""Which columns of a table have the text, its date and its author."""

from collections.abc import Sequence
from typing import NamedTuple

from renming.indexer.characters import fold
from renming.message import Message
from renming.service.annotation.entries import PassageKeys
from renming.service.errors import UnreadableFileError
from renming.service.exchange.tables.column_letters import column_letters
from renming.service.exchange.tables.header_row import HeaderClues

_TEXT, DATE_HEADERS, _AUTHOR = _USUAL = tuple(
    frozenset(map(fold, headers.split()))
    for headers in (
        "text title content body passage summary abstract description 文本 正文 原文 全文 內文 "
        "內容 題名 標題 篇名 篇題 題目 案由 事由 摘要 內容摘要 內容描述",
        "date year 日期 時間 年代 年份 年 西元年 公元年 寫作年代",
        "author writer creator sender 作者 著者 撰者 撰人 責任者 發文者 寄件人 寫信人",
    )
)


class NamedColumns(NamedTuple):
    """The headers or keys that the user has named. The others are looked for."""

    text: str = ""
    date: str = ""
    author: str = ""

    def clues(self) -> HeaderClues:
        """How the row of headers is known."""
        known = frozenset(map(fold, filter(None, self))).union(*_USUAL)

        def is_known(header: str) -> bool:
            return fold(header) in known

        return HeaderClues(lambda row: sum(map(is_known, row)), is_known, keeps_fillers=True)

    def among_headers(self, headers: Sequence[str]) -> PassageKeys:
        """Raises UnreadableFileError unless it is clear which column has the text."""
        texts = [_named(self.text, headers)] if self.text else _usual(_TEXT, headers)
        if len(texts) != 1:
            raise _no_text(headers)
        return PassageKeys(
            texts[0],
            _optional(self.date, DATE_HEADERS, headers),
            _optional(self.author, _AUTHOR, headers),
        )

    def among_keys(self, keys: Sequence[str]) -> PassageKeys:
        """As `among_headers`, but JSON's keys are `text`, `date` and `author` unless named."""
        if keys and not self.text and "text" not in keys:
            raise _no_text(keys)
        pairs = zip(self, PassageKeys._fields, strict=True)
        return PassageKeys(*(_named(own, keys) if own and keys else own or e for own, e in pairs))


def distinct(headers: Sequence[str]) -> list[str]:
    """The headers, with its column's letter for one that is empty or has come before."""
    names: dict[str, None] = {}
    for at, header in enumerate(headers, start=1):
        name = header
        while not name or name in names:
            name = f"{name} {column_letters(at)}".strip()
        names[name] = None
    return list(names)


def _usual(known: frozenset[str], headers: Sequence[str]) -> list[str]:
    """A header that is the very key of JSON Lines leaves no doubt."""
    found = [each for each in headers if fold(each) in known]
    return [each for each in found if fold(each) in PassageKeys._fields] or found


def _optional(named: str, known: frozenset[str], headers: Sequence[str]) -> str | None:
    found = [_named(named, headers)] if named else _usual(known, headers)
    return found[0] if len(found) == 1 else None


def _named(name: str, headers: Sequence[str]) -> str:
    if name in headers:
        return name
    if len(alike := [each for each in headers if fold(each) == fold(name)]) == 1:
        return alike[0]
    raise UnreadableFileError(
        Message(
            "There is no column “{name}”. The columns are: {headers}.",
            name=name,
            headers=", ".join(headers),
        )
    )


def _no_text(headers: Sequence[str]) -> UnreadableFileError:
    return UnreadableFileError(
        Message(
            "Say which column has the text, with --column. The columns are: {headers}. For a text "
            "a line, with no headers, use --read-as lines.",
            headers=", ".join(headers),
        )
    )
