"""The keys under which a person's duplicates would be filed."""

from collections.abc import Iterable, Sequence

from renming.indexer.edtf import Years
from renming.indexer.names.forms import Role, is_romanised
from renming.indexer.names.keys import LONGEST_SPELLED_OUT, Kind, key, masks
from renming.service.matching.profile import Profile
from renming.service.store.documents.clauses import Query

_MOST_COUNTED = 12


class Sought:
    def __init__(self, person: Profile, own_id: int | None, dynasties: Sequence[str]) -> None:
        """`dynasties` are those that agree with theirs."""
        self.profile, self.own_id, self.dynasties = person, own_id, dynasties
        name, texts = person.heading, [each.text for each in person.alternates]
        full = [each.full for each in person.alternates]

        (self.heading,) = _keys([name], Role.HEADING)
        self.shared_names = [
            *_keys([name, *full], Role.ALTERNATE),
            *_keys([*full, *texts, person.loose], Role.HEADING),
            key(Kind.LOOSE, Role.HEADING, person.loose),
        ]
        self.shared_names = [each for each in self.shared_names if each != self.heading]
        self.one_off: list[str] = []
        if is_romanised(name):
            self.shared_names += [
                key(k, Role.HEADING, name) for k in (Kind.PINYIN, Kind.OTHER_PINYIN)
            ]
        elif len(name) <= LONGEST_SPELLED_OUT:
            self.one_off = [key(Kind.MASKED, Role.HEADING, masked) for masked in masks(name)]
        self.alternates = _keys(
            [*texts, *(each.bare for each in person.alternates)], Role.ALTERNATE
        )
        self.identifiers = [f"{s}:{v}" for s, values in person.identifiers.items() for v in values]
        spans = {"birth_years": person.birth, "death_years": person.death}
        self.years = {field: span for field, span in spans.items() if span}
        # For each name whose bearers are counted, the keys that they have.
        self.counted = {
            each: _keys([each], Role.HEADING, Role.ALTERNATE)
            for each in [name, *texts][:_MOST_COUNTED]
        }

    @property
    def romanised(self) -> list[str]:
        """Headings that are this one in pinyin."""
        if is_romanised(self.profile.heading):
            return []
        return [key(Kind.EXACT, Role.HEADING, reading) for reading in self.profile.readings]


def during(field: str, span: Years, slack: int) -> Query:
    return {"range": {field: {"gte": span.first - slack, "lte": span.last + slack}}}


def _keys(names: Iterable[str], *roles: Role) -> list[str]:
    kinds = {name: Kind.EXACT if is_romanised(name) else Kind.FOLDED for name in names}
    return [key(kind, role, name) for name, kind in kinds.items() for role in roles]
