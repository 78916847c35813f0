"""What a look-up asks of the index, as plain data. The store turns it into a query."""

from collections.abc import Mapping
from dataclasses import dataclass

from renming.indexer.edtf import Years

# For each key that may stand in one position of a name, the points it earns there.
Slot = Mapping[str, int]
MOST_GUESS_POINTS = 100


@dataclass(frozen=True)
class Guess:
    """One way to read a period spelling. Every slot must be met, and the best key in each counts.

    A person's points are the sum over the slots, at most `MOST_GUESS_POINTS`.
    """

    slots: tuple[Slot, ...]
    condition: "Clause | None" = None  # to be met too, for no points


@dataclass(frozen=True)
class AnyKey:
    keys: tuple[str, ...]


@dataclass(frozen=True)
class KeyPrefix:
    prefix: str


@dataclass(frozen=True)
class KeyPattern:
    """A key in which each □ stands for any one character."""

    pattern: str


@dataclass(frozen=True)
class KeyWithTypo:
    """A key with `tag`, the rest at most `edits` insertions, deletions, changes or swaps away."""

    tag: str
    text: str
    edits: int


@dataclass(frozen=True)
class Containing:
    """Folded `text`, anywhere in one value of a text field."""

    field: str
    text: str


@dataclass(frozen=True)
class Mentioning:
    """These words, in this order, in a biography."""

    text: str


@dataclass(frozen=True)
class AnyValue:
    """One of the values, in a field that is not `keys`."""

    field: str
    values: tuple[str, ...]


@dataclass(frozen=True)
class NotContaining:
    """Folded `text` in no value of a text field. It only narrows other clauses."""

    field: str
    text: str


@dataclass(frozen=True)
class NoValue:
    """Another value than this in a field, or none. It only narrows other clauses."""

    field: str
    value: str


@dataclass(frozen=True)
class Blank:
    """No value at all in a field."""

    field: str


@dataclass(frozen=True)
class InYears:
    """A date that may fall in these years."""

    field: str
    years: Years


@dataclass(frozen=True)
class AnyOf:
    clauses: tuple["Clause", ...]


@dataclass(frozen=True)
class AtLeast:
    """This number in a field, or a greater one."""

    field: str
    least: int


@dataclass(frozen=True)
class AllOf:
    clauses: tuple["Clause", ...]


Clause = (
    AnyKey
    | KeyPrefix
    | KeyPattern
    | KeyWithTypo
    | Containing
    | Mentioning
    | AnyValue
    | NotContaining
    | NoValue
    | Blank
    | InYears
    | AnyOf
    | AtLeast
    | AllOf
)
