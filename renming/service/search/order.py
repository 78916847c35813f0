"""The orders that hits can come in, and the cursor that goes on from a place in one."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from marshmallow import ValidationError

from renming.message import Message
from renming.service.cursors import packed, unpacked
from renming.service.records.schema import LARGEST_ID
from renming.service.store.documents.clauses import BEST_FIRST

RELEVANCE = "relevance"
CHANGED = "changed"
_FIELDS = {
    "name": "name_order",
    "strokes": "stroke_order",
    "birth": "birth_order",
    "death": "death_order",
    CHANGED: "changed",
}
SORTS = (RELEVANCE, *(sign + name for name in _FIELDS for sign in ("", "-")))
LONGEST_CURSOR = 1000
_UNDATED = 99_999  # past every year, so those with no date come last either way


@dataclass(frozen=True)
class Cursor:
    """Where a page ended: how many hits lie before the next, and the last one's sort values.

    When a record was changed is for staff only, so in that order it holds the revision instead.
    """

    offset: int
    after: tuple[Any, ...]

    def __str__(self) -> str:
        return packed(self.offset, *self.after)

    @classmethod
    def parse(cls, text: str, sort: str = RELEVANCE) -> "Cursor":
        try:
            offset, *values, id = unpacked(text)
            checks = zip(_CHECKS[sort.removeprefix("-")], values, strict=True)
            is_id = type(id) is int and 0 < id <= LARGEST_ID
            if is_id and _is_count(offset) and all(check(value) for check, value in checks):
                return cls(offset, (*values, id))
        except (ValueError, TypeError, OverflowError):
            pass
        raise ValidationError(Message("Not a cursor that a search in this order gave."), "cursor")


def sorting(sort: str) -> list[Any]:
    """The engine's sort for an order. The serial comes last, so that no two people tie."""
    if sort == RELEVANCE:
        return BEST_FIRST
    name, is_reversed = sort.removeprefix("-"), sort.startswith("-")
    options: dict[str, Any] = {"order": "desc" if is_reversed else "asc"}
    if name in ("birth", "death"):
        options["missing"] = -_UNDATED if is_reversed else _UNDATED
    if name == CHANGED:
        options["format"] = "strict_date_optional_time"
    return [{_FIELDS[name]: options}, {"id": options["order"]}]


def _is_count(value: Any) -> bool:
    return type(value) is int and 0 <= value < 2**31


def _is_year(value: Any) -> bool:
    return type(value) is int and abs(value) <= _UNDATED


def _is_text(value: Any) -> bool:
    return type(value) is str and bool(value.encode())  # half of a surrogate pair raises


_CHECKS: dict[str, tuple[Callable[[Any], bool], ...]] = {
    RELEVANCE: (lambda score: math.isfinite(score) and type(score) is not bool, _is_count),
    "name": (_is_text,),
    "strokes": (_is_text,),
    "birth": (_is_year,),
    "death": (_is_year,),
    CHANGED: (_is_count,),
}
