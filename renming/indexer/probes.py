"""What a look-up asks of the index, as plain data. The store turns it into a query."""

from collections.abc import Mapping
from dataclasses import dataclass

# For each key that may stand in one position of a name, the points it earns there.
Slot = Mapping[str, int]


@dataclass(frozen=True)
class Guess:
    """One way to read a period spelling. Every slot must be met, and the best key in each counts.

    A person's points are the sum over the slots, at most 100.
    """

    slots: tuple[Slot, ...]
