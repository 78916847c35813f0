"""The code tables as an immutable value. Reading and saving them is the store's job."""

import tomllib
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import asdict, dataclass
from functools import cache, cached_property
from importlib.resources import files
from typing import Any

from renming.indexer.characters import fold
from renming.indexer.edtf import LATEST, Years
from renming.indexer.names.conventional import ConventionalNames, shipped_table

TABLES = ("source", "name_type", "dynasty", "country", "gender", "relation", "bibliography")
_OPEN_START_YEARS = 400  # ?-明 reaches a lifetime before the Ming


@dataclass(frozen=True)
class Code:
    value: str
    label: str = ""
    english: str = ""
    # The code's former names, which old revisions, files and open forms may still use.
    formerly: Sequence[str] = ()
    # Dynasties: the Western years they span.
    start: int | None = None
    end: int | None = None
    # Relations: what the heading's person is to the related one.
    inverse: str = ""
    inverse_english: str = ""
    # The bibliography: the citation's template, and the groups that offer the title.
    template: str = ""
    fields: Sequence[str] = ()
    # Dynasties: what else they are called, as 三國魏 is 曹魏.
    other_names: Sequence[str] = ()
    # Relations: how many generations older the related person is.
    generation: int | None = None
    # Relations: one of `relations.KINDS`, under which a person's ties are listed.
    kind: str = ""

    @property
    def years(self) -> Years | None:
        """A dynasty's span, if either of its ends is known."""
        if self.start is None and self.end is None:
            return None
        end = LATEST if self.end is None else self.end
        return Years(end - _OPEN_START_YEARS if self.start is None else self.start, end)

    def to_json(self) -> dict[str, Any]:
        return {
            key: value for key, value in asdict(self).items() if value not in ("", None, (), [])
        }


@dataclass(frozen=True)
class Deletion:
    """A deleted code, with what it takes to bring it back. For staff only."""

    table: str
    code: Code
    position: int
    replacement: str
    by: str
    at: str

    @classmethod
    def from_json(cls, stored: Mapping[str, Any]) -> "Deletion":
        return cls(**{**stored, "code": Code(**stored["code"])})

    @property
    def names(self) -> tuple[str, ...]:
        return (*self.code.formerly, self.code.value)

    @property
    def batch(self) -> str:
        """The batch name on the revisions that this deletion made."""
        return deletions_batch(self.table) + self.at


class CodeTables:
    def __init__(
        self,
        tables: Mapping[str, Iterable[Code]],
        deletions: Iterable[Deletion] = (),
        conventional: ConventionalNames | None = None,
    ) -> None:
        # It comes from files and is not stored, but goes wherever a name is looked up.
        self.conventional = conventional or shipped_table()
        self.deletions = tuple(deletions)
        self._tables = {table: tuple(tables.get(table, ())) for table in TABLES}
        self._by_value = {(table, code.value): code for table in TABLES for code in self[table]}
        self._by_spelling = {
            (table, _spelling(text)): code
            for table in TABLES
            for code in reversed(self[table])
            for text in (*code.formerly, code.label, code.value)
            if text
        }

    def __reduce__(self) -> tuple[Any, ...]:
        return CodeTables, (self._tables, self.deletions, self.conventional)

    @classmethod
    @cache
    def defaults(cls) -> "CodeTables":
        config = files("renming.config")
        texts = (config.joinpath(name).read_text("utf-8") for name in _DEFAULT_FILES)
        return cls.from_json({k: v for text in texts for k, v in tomllib.loads(text).items()})

    @classmethod
    def from_json(cls, tables: Mapping[str, Iterable[Mapping[str, Any]]]) -> "CodeTables":
        return cls({table: [Code(**code) for code in codes] for table, codes in tables.items()})

    def to_json(self) -> dict[str, list[dict[str, Any]]]:
        return {table: [code.to_json() for code in self[table]] for table in TABLES}

    def __getitem__(self, table: str) -> tuple[Code, ...]:
        return self._tables[table]

    def get(self, table: str, value: str) -> Code | None:
        return self._by_value.get((table, value))

    def find(self, table: str, text: str) -> Code | None:
        """The code that `text` means: by value or label, in either script."""
        return self.get(table, text) or self._by_spelling.get((table, _spelling(text)))

    def span(self, dynasty: str) -> Years | None:
        return self._spans.get(dynasty)

    @cached_property
    def _spans(self) -> dict[str, Years]:
        return {code.value: years for code in self["dynasty"] if (years := code.years)}

    def are_contemporary(self, dynasty: str, other: str) -> bool:
        """Whether they are one, or share more than the year in which one follows the other."""
        a, b = self.span(dynasty), self.span(other)
        return dynasty == other or bool(a and b and a.gap(b) < 0)

    def contemporaries(self, dynasty: str) -> list[str]:
        return [dynasty, *(each for each in self._spans if self.are_contemporary(dynasty, each))]

    def spelled(self, table: str, text: str) -> str:
        """The value of the code that `text` means, or `text` itself if there is none."""
        code = self.find(table, text)
        return code.value if code else text

    def label(self, table: str, value: str) -> str:
        code = self.get(table, value)
        return (code and code.label) or value

    def template(self, title: str) -> str | None:
        code = self.find("bibliography", title) if title else None
        return code.template if code else None

    def in_order(self, table: str, values: Iterable[str]) -> list[str]:
        chosen = set(values)
        return [code.value for code in self[table] if code.value in chosen]

    def with_table(self, table: str, codes: Iterable[Code]) -> "CodeTables":
        return CodeTables({**self._tables, table: codes}, self.deletions, self.conventional)

    def with_deletions(self, deletions: Iterable[Deletion]) -> "CodeTables":
        return CodeTables(self._tables, deletions, self.conventional)

    def with_conventional(self, conventional: ConventionalNames) -> "CodeTables":
        return CodeTables(self._tables, self.deletions, conventional)

    def adding(self, table: str, value: str) -> "CodeTables":
        return self.with_missing(table, [Code(value)])

    def with_missing(self, table: str, codes: Iterable[Code]) -> "CodeTables":
        """The tables with those of the codes that they lack, in any spelling."""
        missing: dict[str, Code] = {}
        for code in codes:
            if not self.find(table, code.value):
                missing.setdefault(_spelling(code.value), code)
        return self.with_table(table, (*self[table], *missing.values())) if missing else self


def deletions_batch(table: str) -> str:
    """The prefix of the batch names of all deletions from this table."""
    return f"code:{table}:"


_DEFAULT_FILES = ("codes.toml", "bibliography.toml")


def _spelling(text: str) -> str:
    return fold(text) or text
