"""A search as a URL. Every link on the search page is the current URL with one change.

A large set of people is kilobytes long, and the dashboard has a thousand links. So such a set goes
in the path, as in /among/SET/stats?dynasty=明, and the links there are relative to it.
"""

import math
import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, Self

from flask import request, url_for
from werkzeug.datastructures import MultiDict

from renming.indexer.dates.reader import year_before_era
from renming.service.search.degree_filters import DEGREE_FACETS
from renming.service.search.order import CHANGED, RELEVANCE
from renming.service.search.request import (
    CHOICES,
    DEEPEST_PAGED_HIT,
    GROUP_LIMITS,
    OTHER_LIMITS,
    REPEATED,
    TEXT_LIMITS,
    YEAR_LIMITS,
    SearchRequest,
    SearchSchema,
)
from renming.service.search.sets import is_packed, read_set, write_set
from renming.web.pages.common.dates import year
from renming.web.pages.common.offers import is_offered

LIMITS = (*YEAR_LIMITS, *TEXT_LIMITS, *OTHER_LIMITS)
FILTERS = (*CHOICES, *LIMITS, *GROUP_LIMITS)
AMONG = "/among/<among>/"

Pair = tuple[str, str]

_NEIGHBOURS = 2
_LONGEST_REPEATED_SET = 400  # characters
_KNOWN = {*SearchSchema().fields, "lang"}
_TRACKING = re.compile(
    r"(utm|mtm|pk|mc)_\w+|_\w*|\w*clid|[gw]braid|igshid|ref|spm|from|isappinstalled|scene"
)
_SERVED_AMONG = ("search.index", "stats.index")


def as_parameters(given: MultiDict[str, str]) -> dict[str, Any]:
    """A query string as the services read it."""
    return {**given.to_dict(), **{name: given.getlist(name) for name in (*REPEATED, "id")}}


def with_set(given: MultiDict[str, str], among: str) -> MultiDict[str, str]:
    """A query string, and the set of people that its path names."""
    return MultiDict([*given.items(multi=True), ("id", among)]) if among else given


def misnamed(given: MultiDict[str, str]) -> list[str]:
    """The parameters that a search does not know, but for those that other sites add to links."""
    unknown = (name for name in given if given[name].strip() and name not in _KNOWN)
    return [name for name in unknown if not _TRACKING.fullmatch(name)]


def has_empty_boxes(given: MultiDict[str, str]) -> bool:
    """Whether the form sent empty limits, which a redirect then drops for a tidier URL."""
    return not all(given[name].strip() for name in LIMITS if name in given)


@dataclass(frozen=True)
class SearchAddress:
    """A search's parameters, with no page or cursor, so that a changed search starts anew."""

    endpoint: str
    pairs: tuple[Pair, ...]

    @classmethod
    def read(cls, endpoint: str, parameters: MultiDict[str, str], *own: str) -> Self:
        """The parameters as typed, valid or not. `own` names the page's extra parameters."""
        pairs = (
            (name, value)
            for name in ("q", *FILTERS, *own)
            for value in _values(parameters, name)
            if value.strip()
        )
        return cls(endpoint, tuple(dict.fromkeys(pairs)))

    @cached_property
    def people(self) -> tuple[int, ...]:
        """The serials of its set of people. None if it has no set, or one that cannot be read."""
        try:
            return read_set(self.get("id"))
        except ValueError:
            return ()

    @property
    def boxes(self) -> list[str]:
        """The parameters that the form has a box for. One box cannot hold several degrees."""
        names = (*LIMITS, *(name for name in DEGREE_FACETS if not self.among([name])[1:]))
        return list(filter(self.offers, names))

    def offers(self, name: str) -> bool:
        """Whether the page shows this filter. One that is in force is shown in any catalogue."""
        return bool(self.get(name)) or is_offered(name)

    def tidier(self) -> str | None:
        """Where to send the request that this was read from, if its address is not the usual."""
        if has_empty_boxes(request.args):
            return self.url()
        if self._has_large_set and "id" in request.args:
            return self.url(**{name: request.args.get(name) for name in ("page", "cursor", "lang")})
        return None

    def as_understood(self, facets: Mapping[str, Iterable[Mapping[str, Any]]]) -> Self:
        """With the facet values as the search read them: 民國 where 民国 was typed."""
        chosen = [(f, each["value"]) for f in facets for each in facets[f] if each["chosen"]]
        return replace(self, pairs=(*self.without(*facets).pairs, *chosen))

    def get(self, name: str) -> str:
        return dict(self.pairs).get(name, "")

    def shown(self, name: str) -> str:
        """A limit as a reader would write it: 551 BCE for the year -550."""
        value = self.get(name).strip()
        if name not in YEAR_LIMITS:
            return value
        number = int(value) if re.fullmatch(r"-?\d{1,4}", value) else year_before_era(value)
        return value if number is None else year(number)

    def among(self, names: Iterable[str]) -> list[Pair]:
        return [pair for name in names for pair in self.pairs if pair[0] == name]

    @property
    def filters(self) -> list[Pair]:
        return self.among(FILTERS)

    def toggling(self, name: str, value: str) -> Self:
        """Chooses or unchooses a value.

        A change of province drops the chosen counties, which would hide the province's people.
        """
        pairs = self.without("county").pairs if name == "place" else self.pairs
        others = tuple(pair for pair in pairs if pair != (name, value))
        return replace(self, pairs=(*others, (name, value)) if others == pairs else others)

    def setting(self, parameters: Mapping[str, str | list[str]]) -> Self:
        given = MultiDict(parameters).items(multi=True)
        return replace(self, pairs=(*self.without(*parameters).pairs, *given))

    def asking(self, query: str) -> Self:
        return self.setting({"q": query}) if query else self.without("q")

    def sorted_by(self, sort: str) -> Self:
        """The order in force is turned round. The latest change comes first."""
        first = f"-{sort}" if sort == CHANGED else sort
        turned = sort if first != sort else f"-{sort}"
        chosen = turned if self.get("sort") == first else first
        return self.without("sort") if sort == RELEVANCE else self.setting({"sort": chosen})

    def at(self, endpoint: str) -> Self:
        """The same search on another page, such as the dashboard."""
        return replace(self, endpoint=endpoint, pairs=tuple(self.among(("q", *FILTERS))))

    def without(self, *names: str) -> Self:
        return replace(self, pairs=tuple(pair for pair in self.pairs if pair[0] not in names))

    def unfiltered(self) -> Self:
        return self.without(*FILTERS)

    def url(self, **paging: Any) -> str:
        return self.url_of(self.endpoint, **paging)

    def url_of(self, endpoint: str, **more: Any) -> str:
        parameters: dict[str, Any] = MultiDict(self.pairs).to_dict(flat=False)
        if not (self._has_large_set and endpoint in _SERVED_AMONG):
            return url_for(endpoint, **parameters, **more)
        (among,) = parameters.pop("id")
        if among != (request.view_args or {}).get("among"):
            return url_for(endpoint, among=among, **parameters, **more)
        return "./" + url_for(endpoint, among="-", **parameters, **more).partition("/among/-/")[2]

    @property
    def _has_large_set(self) -> bool:
        text = self.get("id")
        return len(text) > _LONGEST_REPEATED_SET and is_packed(text)


def _values(parameters: MultiDict[str, str], name: str) -> list[str]:
    """Those that count. A set of people is one value, in its shortest spelling."""
    given = parameters.getlist(name)
    if name != "id" or not given:
        return given[: None if name in REPEATED else 1]
    try:
        return [write_set(read_set(" ".join(given)))]
    except ValueError:
        return [" ".join(given)]


@dataclass(frozen=True)
class Paging:
    current: int
    numbered: dict[int, str]  # addresses by page number
    previous: str | None
    next: str | None
    goes_on: bool  # past the last page that has a link


def paging(
    address: SearchAddress, asked: SearchRequest, total: int, next_cursor: str | None
) -> Paging | None:
    """Links by page number as deep as Elasticsearch allows, and by cursor beyond that."""
    if not 0 < asked.size < total or asked.offset >= total:
        return None
    current = asked.offset // asked.size + 1
    last = math.ceil(total / asked.size)
    deepest = min(last, DEEPEST_PAGED_HIT // asked.size)

    def by_number(page: int) -> str | None:
        return address.url(page=page if page > 1 else None) if 1 <= page <= deepest else None

    near = range(current - _NEIGHBOURS, current + _NEIGHBOURS + 1)
    numbered = {page: url for page in sorted({1, *near, deepest}) if (url := by_number(page))}
    return Paging(
        current=current,
        numbered=numbered,
        previous=by_number(current - 1),
        next=by_number(current + 1) or (address.url(cursor=next_cursor) if next_cursor else None),
        goes_on=last > max(deepest, current),
    )
