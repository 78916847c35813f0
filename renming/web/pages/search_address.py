"""A search as an address. Every link on the search page is this one with something changed."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from typing import Any, Self

from flask import url_for
from werkzeug.datastructures import MultiDict

from renming.service.search.request import FACETS, TEXT_LIMITS, YEAR_LIMITS

LIMITS = (*YEAR_LIMITS, *TEXT_LIMITS)
FILTERS = (*FACETS, *LIMITS)

Pair = tuple[str, str]


@dataclass(frozen=True)
class SearchAddress:
    """It holds no page or cursor, so a changed search starts at its beginning."""

    endpoint: str
    pairs: tuple[Pair, ...]

    @classmethod
    def read(cls, endpoint: str, parameters: MultiDict[str, str]) -> Self:
        """As typed, valid or not."""
        pairs = (
            (name, value)
            for name in ("q", *FILTERS, "size")
            for value in parameters.getlist(name)[: None if name in FACETS else 1]
            if value.strip()
        )
        return cls(endpoint, tuple(dict.fromkeys(pairs)))

    def as_understood(self, facets: Mapping[str, Iterable[Mapping[str, Any]]]) -> Self:
        """With the facet values as the search read them: 民國 where 民国 was typed."""
        chosen = [(f, each["value"]) for f in facets for each in facets[f] if each["chosen"]]
        return replace(self, pairs=(*self.without(*facets).pairs, *chosen))

    def get(self, name: str) -> str:
        return dict(self.pairs).get(name, "")

    def among(self, names: Iterable[str]) -> list[Pair]:
        return [pair for name in names for pair in self.pairs if pair[0] == name]

    @property
    def filters(self) -> list[Pair]:
        return self.among(FILTERS)

    def toggling(self, name: str, value: str) -> Self:
        others = tuple(pair for pair in self.pairs if pair != (name, value))
        return replace(self, pairs=(*others, (name, value)) if others == self.pairs else others)

    def without(self, *names: str) -> Self:
        return replace(self, pairs=tuple(pair for pair in self.pairs if pair[0] not in names))

    def unfiltered(self) -> Self:
        return self.without(*FILTERS)

    def url(self, **paging: Any) -> str:
        parameters: dict[str, Any] = MultiDict(self.pairs).to_dict(flat=False)
        return url_for(self.endpoint, **parameters, **paging)
