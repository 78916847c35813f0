"""A resolved native place."""

from dataclasses import dataclass
from math import cos, hypot, radians
from typing import Literal

Precision = Literal["county", "prefecture", "province"]
Field = Literal["modern", "original"]
_KM_A_DEGREE = 111


@dataclass(frozen=True, slots=True)
class Place:
    province: str
    county: str | None  # the prefecture's name when that is all that is known
    latitude: float
    longitude: float
    precision: Precision
    from_field: Field = "modern"

    @property
    def key(self) -> str:
        return f"{self.province}/{self.county}" if self.county else self.province

    @property
    def name(self) -> str:
        """A modern name that resolves to this place."""
        return self.province + (self.county or "")

    def kilometres_to(self, other: "Place") -> float:
        east = (self.longitude - other.longitude) * cos(radians(self.latitude))
        return _KM_A_DEGREE * hypot(east, self.latitude - other.latitude)
