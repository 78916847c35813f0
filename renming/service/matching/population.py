"""Who is in the catalogue, and how a list's people differ from them: in fame and in period.

If a list's people are ten times as often of the Song as the catalogue's, then any one Song person
is ten times as likely to be a row of it. So with fame. Both are learnt from the rows' own matches.
"""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from math import exp2, log2
from typing import Self

from renming.service.codes.tables import CodeTables
from renming.service.store.documents.clauses import MOST_FACET_VALUES
from renming.service.store.documents.index import Index
from renming.service.store.selections import LIVE

# A list is taken for a mixture of four kinds of people: from those who are picked without regard to
# fame to those who are picked for it. For each kind, the bits that a point of standing is worth.
_LEANINGS = (0, 0.15, 0.3, 0.5)
# Dates and a native place alone give so much standing, which is no sign of fame.
ORDINARY = 10
Mixture = Sequence[float]  # the share of each kind

# What is believed before the list is read, and how many rows of it each belief is worth.
BELIEVED_MIXTURE: Mixture = (0.55, 0.2, 0.15, 0.1)
_MIXTURE_ROWS, _PERIOD_ROWS = 3, 3
# So much of the belief always stays, or a list's few obscure people would be taken for strangers.
_KEPT = 0.15


@dataclass(frozen=True)
class Population:
    """How many of the catalogue's people have each standing, and each dynasty."""

    size: int
    standings: Mapping[int, int] = field(default_factory=dict)
    dynasties: Mapping[str, int] = field(default_factory=dict)
    contemporaries: Mapping[str, Sequence[str]] = field(default_factory=dict)  # 宋 and 北宋

    @classmethod
    def of(cls, index: Index, tables: CodeTables) -> Self:
        fields = ("standing", "dynasty")
        aggs = {each: {"terms": {"field": each, "size": MOST_FACET_VALUES}} for each in fields}
        found = index.search({"query": LIVE, "size": 0, "aggs": aggs}, is_common=True)
        standings, dynasties = (
            {each["key"]: each["doc_count"] for each in found["aggregations"][name]["buckets"]}
            for name in fields
        )
        together = {each: list(dict.fromkeys(tables.contemporaries(each))) for each in dynasties}
        return cls(sum(standings.values()), standings, dynasties, together)

    def worth_of_fame(self, standing: int, mixture: Mixture) -> float:
        """In bits, how much likelier than just anyone such a person is to be in the list."""
        return log2(sum(self._by_kind(standing, mixture)))

    def mixture_of(self, matches: Mapping[int, float], before: Mixture) -> Mixture:
        """A better estimate than `before`, from how many matches have each standing."""
        counts = [share * _MIXTURE_ROWS for share in BELIEVED_MIXTURE]
        for standing, count in matches.items():
            kinds = self._by_kind(standing, before)
            counts = [n + count * each / sum(kinds) for n, each in zip(counts, kinds, strict=True)]
        learnt = zip(counts, BELIEVED_MIXTURE, strict=True)
        return [(1 - _KEPT) * n / sum(counts) + _KEPT * believed for n, believed in learnt]

    def worth_of_periods(self, matches: Mapping[str, float]) -> dict[str, float]:
        """By dynasty, what it counts against someone to be of it and not of the list's usual ones.

        `matches` has how many there are of each. One is taken off, or a row would bear itself out.
        """
        others = max(sum(matches.values()) - 1, 0)
        worth = {}
        for dynasty, together in self.contemporaries.items():
            usual = _total(self.dynasties, together) / self.size
            listed = max(_total(matches, together) - 1, 0)
            worth[dynasty] = log2((listed / usual + _PERIOD_ROWS) / (others + _PERIOD_ROWS))
        held = [(count, worth[each]) for each, count in matches.items() if each in worth]
        mean = sum(count * bits for count, bits in held) / (sum(count for count, _ in held) or 1)
        return {dynasty: min(bits - mean, 0) for dynasty, bits in worth.items()}

    def _by_kind(self, standing: int, mixture: Mixture) -> list[float]:
        kinds = zip(mixture, _LEANINGS, self._usual, strict=True)
        return [share * _pull(leaning, standing) / usual for share, leaning, usual in kinds]

    @cached_property
    def _usual(self) -> list[float]:
        """For each kind, the mean of what a person's standing multiplies their chance by."""
        counts = self.standings or {0: 1}
        return [
            sum(count * _pull(leaning, standing) for standing, count in counts.items())
            / sum(counts.values())
            for leaning in _LEANINGS
        ]


def _pull(leaning: float, standing: int) -> float:
    return exp2(leaning * max(standing - ORDINARY, 0))


def _total(counts: Mapping[str, float], keys: Iterable[str]) -> float:
    return sum(counts.get(each, 0) for each in keys)
