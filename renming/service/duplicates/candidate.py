"""What the duplicate check answers."""

from dataclasses import dataclass
from enum import StrEnum

from renming.message import Message
from renming.service.records.person import Record


class Verdict(StrEnum):
    LIKELY = "likely"
    POSSIBLE = "possible"
    NAMESAKE = "namesake"


@dataclass(frozen=True)
class Candidate:
    person: Record  # their summary
    verdict: Verdict
    reasons_for: tuple[Message, ...]
    reasons_against: tuple[Message, ...]
    bits: float = 0  # the weight of the evidence; see weights.py

    @property
    def id(self) -> int:
        return int(self.person["id"])

    @property
    def is_likely(self) -> bool:
        return self.verdict is Verdict.LIKELY

    def as_json(self) -> Record:
        return self.person | {
            "verdict": self.verdict,
            "reasons": [*self.reasons_for, *self.reasons_against],
            "reasons_for": self.reasons_for,
            "reasons_against": self.reasons_against,
        }
