"""Whether a mirror's place in a timeline is a place in this catalogue's.

A timeline has a random name, which a cursor carries. A catalogue that is restored from a backup
shares that backup's timeline up to its last change, and then goes its own way under a new name. A
mirror that has read further, or has read another catalogue, holds what this one never had.
"""

import secrets
from collections.abc import Mapping
from dataclasses import dataclass, field, replace

from renming.service.store.documents.index import Index, Source

LINEAGE = "lineage"  # its id, in the state index


@dataclass(frozen=True)
class Lineage:
    name: str = ""  # none until a mirror needs one
    shared: Mapping[str, str] = field(default_factory=dict)  # other timelines, each up to a time

    @classmethod
    def stored_in(cls, state: Index) -> "Lineage":
        stored = state.get(LINEAGE)
        return cls(**stored.source) if stored else cls()

    @classmethod
    def named_in(cls, state: Index) -> "Lineage":
        """The stored one, which is given its name if it has none."""

        def named(source: Source | None) -> Source:
            if source and source["name"]:
                return source
            return vars(replace(cls(**source or {}), name=secrets.token_hex(4)))

        lineage = cls.stored_in(state)
        return lineage if lineage.name else cls(**state.change(LINEAGE, named))

    def includes(self, name: str, moment: str) -> bool:
        return name == self.name or moment <= self.shared.get(name, "")

    def joined_by(self, backup: "Lineage", last_change: str) -> "Lineage":
        """This one, once it holds what a backup does."""
        shared = dict(self.shared)
        for name, until in (*backup.shared.items(), (backup.name, last_change)):
            if name:
                shared[name] = max(until, shared.get(name, ""))
        return replace(self, shared=shared)
