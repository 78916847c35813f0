"""The names by which a person is better known than by their heading."""

from typing import NamedTuple

from renming.indexer.characters import fold
from renming.indexer.names.appellations import best_known
from renming.indexer.names.conventional import ConventionalNames, EntryFit
from renming.record import Record


class FamiliarNames(NamedTuple):
    """Each is None if the heading is the familiar name, or none is known."""

    chinese: str | None  # 蘇東坡, 康熙帝
    english: str | None  # Su Dongpo, Kangxi Emperor


def familiar_names(record: Record, table: ConventionalNames) -> FamiliarNames:
    """From the table, which is `CodeTables.conventional`; or by rule, for someone not in it."""
    entries = table.entries_of(record, EntryFit.DYNASTY)
    if not entries:
        return FamiliarNames(best_known(record), None)

    def first(offered: list[str]) -> str | None:
        name = next(filter(None, offered), "")
        return name if fold(name) not in fold(record["name"]) else None

    return FamiliarNames(first([e.chinese for e in entries]), first([e.english for e in entries]))
