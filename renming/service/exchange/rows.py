"""What every reader yields."""

from dataclasses import dataclass
from typing import Any


@dataclass(frozen=True)
class Row:
    """One person's data, not yet validated."""

    line: int
    data: Any


@dataclass(frozen=True)
class BadRow:
    line: int
    cause: str


@dataclass(frozen=True)
class Notice:
    """Something about the file that its owner should know."""

    text: str


Read = Row | BadRow | Notice
