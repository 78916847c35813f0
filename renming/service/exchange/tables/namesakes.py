"""Tells apart the people among rows that share only a name."""

from collections.abc import Iterator
from dataclasses import dataclass, field

from renming.indexer.characters import fold
from renming.indexer.dates.tenures import tenure_years
from renming.record import JsonObject
from renming.service.exchange.rows import Row
from renming.service.exchange.tables.fields import NAME_TYPES, TELL_NAMESAKES_APART

_LONGEST_CAREER = 70  # years
_MOST_NAMESAKES = 200  # with whom a row is compared


@dataclass
class _Bearer:
    rows: list[Row]
    facts: dict[str, str]  # each of which a person has only one
    years: set[int] = field(default_factory=set)  # of their posts

    def fits(self, other: "_Bearer") -> bool:
        years = self.years | other.years
        is_one_career = (
            not (self.years and other.years) or max(years) - min(years) <= _LONGEST_CAREER
        )
        return is_one_career and all(self.facts.get(k, v) == v for k, v in other.facts.items())


def apart(rows: list[Row]) -> list[list[Row]]:
    """The rows of each person. Rows that could be either of two people's make a third."""
    bearers: list[_Bearer] = []
    alone = (_Bearer([row], dict(_facts(row.data)), _years(row.data)) for row in rows)
    for one in sorted(alone, key=lambda each: -len(each.facts)):
        fitting = [each for each in bearers[-_MOST_NAMESAKES:] if each.fits(one)]
        if fitting[1:]:
            fitting = [each for each in fitting if each.facts == one.facts]
        if fitting:
            fitting[0].rows += one.rows
            fitting[0].facts |= one.facts
            fitting[0].years |= one.years
        else:
            bearers.append(one)
    people = [sorted(each.rows, key=lambda row: row.line) for each in bearers]
    return sorted(people, key=lambda each: each[0].line)


def _facts(data: JsonObject) -> Iterator[tuple[str, str]]:
    """By now a span of years is a birth and a death, and a birthplace is the native place."""
    for key in TELL_NAMESAKES_APART:
        if value := _first_name(data, key) if key in NAME_TYPES else data.get(key):
            yield key, fold(value if isinstance(value, str) else next(iter(value.values())))


def _first_name(data: JsonObject, key: str) -> str:
    names, code = data.get("alternate_names", ()), NAME_TYPES[key].code
    return next((each["name"] for each in names if each.get("type") == code), "")


def _years(data: JsonObject) -> set[int]:
    terms = (each.get("tenure", "") for each in data.get("positions", ()))
    return {span.first for each in terms for span in tenure_years(each)}
