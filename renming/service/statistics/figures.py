"""A figure is a count, with the parameters that narrow the search to exactly those people."""

from dataclasses import dataclass, replace
from typing import Any, Self

from renming.service.records.person import UNKNOWN
from renming.service.search.request import REPEATED, Chosen

Figure = dict[str, Any]


@dataclass(frozen=True)
class Narrowing:
    chosen: Chosen
    changes: Chosen

    def to(self, name: str, value: str) -> Self:
        if value == UNKNOWN:
            return self._adding("unknown", name)
        # People have several sources, so those chosen by one are counted under others too.
        if name == "source" and value not in self.chosen.get(name, (value,)):
            return self._adding("also_source", value)
        return replace(self, changes={**self.changes, name: (value,)})

    def parameters(self) -> dict[str, Any]:
        return {
            name: list(values) if name in REPEATED else values[0]
            for name, values in self.changes.items()
        }

    def figure(self, name: str, value: str, count: int, label: str = "") -> Figure:
        return {
            "value": value,
            "label": label or value,
            "count": count,
            "narrow": self.to(name, value).parameters(),
        }

    def _adding(self, name: str, value: str) -> Self:
        values = (*self.changes.get(name, self.chosen.get(name, ())), value)
        return replace(self, changes={**self.changes, name: tuple(dict.fromkeys(values))})
