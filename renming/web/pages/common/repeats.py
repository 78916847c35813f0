"""What many rows would say alike, so that a page says it once, above them."""

from collections import Counter
from collections.abc import Iterable, Sequence
from itertools import groupby
from typing import NamedTuple

from renming.service.comparisons import Match

_FEWEST_ROWS = 3  # fewer are read more easily with their own words


class Grounds(NamedTuple):
    """Reasons, apart from any candidate."""

    reasons_for: tuple[str, ...] = ()
    reasons_against: tuple[str, ...] = ()


def usual(said: Sequence[str]) -> str:
    """The commonest of what each row says, if it is worth saying once. Otherwise empty.

    A row that says nothing would seem to say that too, so there must be none.
    """
    if not (said and all(said)):
        return ""
    [(commonest, rows)] = Counter(said).most_common(1)
    return commonest if rows >= _FEWEST_ROWS else ""


def runs(said: Sequence[object]) -> list[int]:
    """How many rows each speaks for. The first of a run speaks for all of it, the rest for none."""
    counts: list[int] = []
    for _, alike in groupby(said):
        rows = len(list(alike))
        counts += [rows, *[0] * (rows - 1)] if rows >= _FEWEST_ROWS else [1] * rows
    return counts


def shared_grounds(matches: Sequence[Match], fewest: int = _FEWEST_ROWS) -> Grounds:
    """The reasons that all of them have. Someone who was looked up has none, and does not count."""
    weighed = _weighed(matches)
    if len(weighed) < fewest:
        return Grounds()
    return Grounds(
        _in_all([each.reasons_for for each in weighed]),
        _in_all([each.reasons_against for each in weighed]),
    )


def usual_ground(matches: Sequence[Match], leading: Sequence[Match] = ()) -> str:
    """How most of them bear the name, which is what a first reason says.

    It must hold of most who are `leading` their rows too, or one row's namesakes speak for all.
    """
    way = usual([next(iter(each.reasons_for), "") for each in _weighed(matches)])
    others = sum(way not in each.reasons_for for each in leading)
    return "" if leading and 2 * others >= len(leading) else way


def other_grounds(match: Match | Grounds, said: Iterable[str]) -> Grounds:
    """Its reasons, less those that were said above it."""
    above = set(said)
    sides = (match.reasons_for, match.reasons_against)
    return Grounds(*(tuple(each for each in side if each not in above) for side in sides))


def _weighed(matches: Sequence[Match]) -> list[Match]:
    return [each for each in matches if each.reasons_for or each.reasons_against]


def _in_all(sides: Sequence[Sequence[str]]) -> tuple[str, ...]:
    return tuple(each for each in sides[0] if all(each in side for side in sides))
