"""What an import says about a file."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import chain
from typing import Any

from renming.message import Message
from renming.service.duplicates.screening import Original


@dataclass(frozen=True)
class Remark:
    """A line of an import's report."""

    kind: str  # refused, duplicate or note
    line: int | None
    text: str


@dataclass
class Tally:
    added: int = 0
    enriched: int = 0
    refused: int = 0
    duplicates: int = 0  # held back or skipped
    skipped: Counter[str] = field(default_factory=Counter)  # entries that are no person, by kind
    filled_in: Counter[str] = field(default_factory=Counter)  # required fields made [不詳]
    new_codes: list[tuple[str, str]] = field(default_factory=list)
    unknown_codes: int = 0  # rows refused that add_codes would let in
    resumed: int = 0  # of the duplicates, rows that an import which was cut off had saved
    finishes: list[int] = field(default_factory=list)  # such imports, if it met all their rows

    @classmethod
    def from_json(cls, stored: dict[str, Any]) -> "Tally":
        counters: dict[str, Any] = {
            name: Counter(stored[name]) for name in ("skipped", "filled_in")
        }
        return cls(**stored | counters)

    def count_added(self, filled_in: list[list[str]]) -> None:
        """Takes, for each person, the fields that were filled in."""
        self.added += len(filled_in)
        # A new counter, since another thread may be reading the old one.
        self.filled_in = self.filled_in + Counter(chain.from_iterable(filled_in))

    def details(self) -> Iterator[Message]:
        """What the counts of people leave unsaid."""
        if self.resumed:
            yield Message(
                "Rows already saved by an import that was cut off: {count}.", count=self.resumed
            )
        for kind, count in self.skipped.items():
            yield Message("Skipped as no person ({kind}): {count}.", kind=kind, count=count)
        for name, count in self.filled_in.items():
            yield Message("Empty {field} filled in as [不詳]: {count}.", field=name, count=count)
        if self.new_codes:
            codes = ", ".join(f"{table} {value}" for table, value in self.new_codes)
            yield Message("New codes: {codes}.", codes=codes)


def held_back(line: int, name: str, original: Original) -> Remark:
    candidate = original.candidate
    other = candidate.person["name"]
    if original.line:
        verdict = Message(
            "{name} is held back as a likely duplicate of {other} on line {line}.",
            name=name,
            other=other,
            line=original.line,
        )
    else:
        verdict = Message(
            "{name} is held back as a likely duplicate of {other}, person {id}.",
            name=name,
            other=other,
            id=candidate.id,
        )
    against = ("Against:", *candidate.reasons_against) if candidate.reasons_against else ()
    return Remark("duplicate", line, " ".join((verdict, *candidate.reasons_for, *against)))
