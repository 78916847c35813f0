"""The links between the pages of a search."""

import math
from dataclasses import dataclass

from renming.service.search.request import DEEPEST_PAGED_HIT, SearchRequest
from renming.web.pages.search.address import SearchAddress

_NEIGHBOURS = 2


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
