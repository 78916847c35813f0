"""The columns that linking adds to a table."""

import re
from collections.abc import Sequence

from renming.service.comparisons import Match, Matches, Outcome
from renming.service.exchange.tables.writing import Value

_PREFIX = "match "
_FIXED = ("id", "name", "verdict", "probability", "reasons")
_OTHERS = "others"
_WORTH_LISTING = 0.005  # beside a match
_WHOLE_NUMBER = re.compile(r"0|-?[1-9][0-9]{0,9}")


def headers(schemes: Sequence[str]) -> list[str]:
    # A scheme may be called anything, `id` too.
    named = (f"{each} identifier" if each in (*_FIXED, _OTHERS) else each for each in schemes)
    return [_PREFIX + each for each in (*_FIXED, *named, _OTHERS)]


def earlier_results(written: Sequence[str]) -> set[int]:
    """Where a table that was linked before has these columns."""
    if _PREFIX + "verdict" not in written:
        return set()
    return {at for at, header in enumerate(written) if header.startswith(_PREFIX)}


def cells(found: Matches, said: Sequence[str], schemes: Sequence[str]) -> list[Value]:
    """`said` are the reasons, in the reader's language."""
    best = found.best
    others = found.candidates
    if best:
        others = tuple(each for each in others[1:] if each.probability >= _WORTH_LISTING)
    listed = "; ".join(f"{e.id} {e.person['name']} ({e.probability:.2f})" for e in others)
    if best is None:
        return ["", "", Outcome.NONE.value, "", " ".join(said), *[""] * len(schemes), listed]
    return [
        best.id,
        best.person["name"],
        found.outcome.value,
        round(best.probability, 4),
        " ".join(said),
        *(_identifiers(best, scheme) for scheme in schemes),
        listed,
    ]


def as_written(cell: str) -> Value:
    """A year stays a number, so that it sorts as one and -551 is not taken for a formula."""
    return int(cell) if _WHOLE_NUMBER.fullmatch(cell) else cell


def _identifiers(match: Match, scheme: str) -> str:
    held = match.person["identifiers"]
    return "; ".join(each["value"] for each in held if each["scheme"] == scheme)
