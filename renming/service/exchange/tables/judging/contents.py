"""A sample of one column's cells, and what can be counted over them."""

import re
from collections.abc import Callable, Sequence
from functools import cached_property
from itertools import pairwise
from statistics import median

from renming.indexer.characters import has_han
from renming.indexer.identifiers import SCHEMES, in_address
from renming.indexer.romanisation import parse
from renming.service.exchange.tables import cell_kinds as kinds
from renming.service.exchange.tables import cells, years

# Shares of a column's cells. Real lists have strays in every column.
RARE, SOME, MOST, NEARLY_ALL = 0.02, 0.3, 0.6, 0.9
_SOME_CHINESE = 0.2
_FEWEST_UNUSUAL = 5  # names; a few may only have rare surnames, as 嵇康 and 秋瑾 do
_MOST_TESTED, _LONGEST_TESTED, _OPENING_OF_PROSE = 200, 80, 300


class Contents:
    def __init__(self, column: Sequence[str]) -> None:
        self.cells = [
            "" if cells.is_nothing(each) or each in cells.DITTO else cells.han_half(each)
            for each in column
        ]
        self.values = list(filter(None, self.cells))
        self.fill = len(self.values) / max(len(self.cells), 1)
        self._tested = self.values[:: 1 + len(self.values) // _MOST_TESTED]

    def share(self, test: Callable[[str], object]) -> float:
        """Of the cells that are filled. A long one fails."""
        passed = sum(len(each) <= _LONGEST_TESTED and bool(test(each)) for each in self._tested)
        return passed / max(len(self._tested), 1)

    def share_of_openings(self, test: Callable[[str], object]) -> float:
        """As `share`, but a long cell is tested by how it begins."""
        passed = sum(bool(test(each[:_OPENING_OF_PROSE])) for each in self._tested)
        return passed / max(len(self._tested), 1)

    def share_beside(self, other: "Contents", test: Callable[[str, str], object]) -> float:
        """Of the rows in which both have a cell."""
        both = [pair for pair in zip(self.cells, other.cells, strict=True) if all(pair)]
        short = [pair for pair in both if max(map(len, pair)) <= _LONGEST_TESTED]
        tested = short[:: 1 + len(short) // _MOST_TESTED]
        return sum(bool(test(*pair)) for pair in tested) / max(len(tested), 1)

    @cached_property
    def variety(self) -> float:
        """The share of the values that are different."""
        return len(set(self.values)) / max(len(self.values), 1)

    @cached_property
    def is_han(self) -> bool:
        """A list may hold a row for each language, and foreigners."""
        return self.share_of_openings(has_han) >= 1 - MOST

    @cached_property
    def han_names(self) -> float:
        """How much it looks like the list's own people: named, seldom missing, and many."""
        many = max(2 * self.variety, len(set(self.values)) / 40)
        return self.share(kinds.is_han_name) * min(1, many) * self.fill

    @cached_property
    def has_chinese_names(self) -> bool:
        """Whether a name in it is likely to begin with a surname of one character."""
        han = self.share(has_han)
        unusual = han - self.share(kinds.is_usual_name)
        return unusual <= MOST * han or round(unusual * len(self.values)) < _FEWEST_UNUSUAL

    @cached_property
    def has_mixed_names(self) -> bool:
        """Whether it is mostly names, some surely Chinese, and too few in characters to tell by."""
        han = self.share(kinds.is_han_name)
        chinese = han + self.share(lambda text: kinds.is_romanised_name(kinds.before_facts(text)))
        foreign = self.share(
            lambda e: kinds.is_foreign_name(name := kinds.before_facts(e)) and not parse(name)
        )
        return han < MOST <= chinese + foreign and chinese >= _SOME_CHINESE

    @cached_property
    def places(self) -> float:
        return self.share(kinds.is_place)

    @cached_property
    def prose(self) -> float:
        return self.share_of_openings(kinds.is_prose)

    @cached_property
    def dated(self) -> float:
        """The share of dates among the cells that do not say, as 0 does, that none is known."""
        dates, unknown = self.share(kinds.is_date), self.share(years.is_unknown)
        return dates / (1 - unknown) if dates else 0

    @cached_property
    def years(self) -> list[int | None]:
        """By row. Empty unless they could be those of births or deaths."""
        if self.dated < MOST or self.is_numbering:
            return []
        found = [years.year_in(e) if 0 < len(e) <= _LONGEST_TESTED else None for e in self.cells]
        known = [each for each in found if each is not None]
        # A list of a few examination years has far fewer than one of lives.
        is_varied = len(set(known)) >= min(len(known) / 3, 30)
        return found if is_varied and abs(median(known)) >= kinds.EARLIEST_PLAIN_YEAR else []

    @cached_property
    def is_numbering(self) -> bool:
        """Whether it counts the rows, perhaps with gaps."""
        if not (self.values[2:] and all(map(str.isdecimal, self.values))):
            return False
        numbers = [int(each[:18]) for each in self.values]
        steps = [b - a for a, b in pairwise(numbers)]
        return min(steps) > 0 and median(steps) == 1

    @cached_property
    def scheme(self) -> str | None:
        """The authority file that every cell names: as an address, or as in ctext:5029."""
        found = set(map(_scheme_of, self._tested))
        return found.pop() if len(found) == 1 else None


def _scheme_of(text: str) -> str | None:
    if "://" in text:
        return found[0] if (found := in_address(text)) else None
    scheme, colon, _ = text.partition(":")
    if colon and scheme.lower() in SCHEMES:
        return scheme.lower()
    return "wikidata" if re.fullmatch(r"Q[1-9]\d{2,}", text) else None
