"""The options of a MARC export."""

from dataclasses import dataclass
from typing import Literal

Profile = Literal["marc21", "specification"]


@dataclass(frozen=True)
class MarcOptions:
    institution: str
    profile: Profile = "marc21"
    staff_fields: bool = False
