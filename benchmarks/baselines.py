"""What a researcher would do without renming: scan the names, with OpenCC and a pinyin column."""

import sqlite3
from collections.abc import Sequence
from functools import cache

from opencc import OpenCC
from pypinyin import lazy_pinyin
from rapidfuzz import fuzz, process

ALTERNATE_COLUMNS = ("字", "號", "諡號", "別名", "異名")

_simplified = cache(OpenCC("t2s").convert)
syllables = cache(lazy_pinyin)


def fold(text: str) -> str:
    return "".join(_simplified(char) for char in text.lower() if char.isalnum())


def pinyin(name: str) -> str:
    return fold("".join(syllables(name)))


class Names:
    """Every name of every person, folded, and the pinyin of each heading."""

    def __init__(self, people: Sequence[dict[str, str]]) -> None:
        self.han = [(fold(person["姓名"]), person["CBDB ID"]) for person in people]
        self.han += [
            (fold(name), person["CBDB ID"])
            for person in people
            for column in ALTERNATE_COLUMNS
            for name in person[column].split("、")
            if name
        ]
        self.pinyin = [(pinyin(person["姓名"]), person["CBDB ID"]) for person in people]


class SubstringScan:
    """SQL `instr` over the names, the shortest name first."""

    def __init__(self, names: Names) -> None:
        self._database = sqlite3.connect(":memory:")
        for table, rows in (("han", names.han), ("pinyin", names.pinyin)):
            self._database.execute(f"create table {table} (name, id)")
            self._database.executemany(f"insert into {table} values (?, ?)", rows)

    def top_ten(self, query: str) -> list[str]:
        table = "pinyin" if query.isascii() else "han"
        rows = self._database.execute(
            f"select id from {table} where instr(name, ?) "
            "group by id order by min(length(name)), min(rowid) limit 10",
            [fold(query)],
        )
        return [id for (id,) in rows]


class FuzzyScan:
    """rapidfuzz's ratio against every name."""

    def __init__(self, names: Names) -> None:
        self._han = tuple(zip(*names.han, strict=True))
        self._pinyin = tuple(zip(*names.pinyin, strict=True))

    def top_ten(self, query: str) -> list[str]:
        names, ids = self._pinyin if query.isascii() else self._han
        best = process.extract(fold(query), names, scorer=fuzz.ratio, limit=30)
        return list(dict.fromkeys(ids[at] for _, _, at in best))[:10]
