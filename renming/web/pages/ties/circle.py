"""A person's ties and typed relations, as their page and the page of each kind list them."""

from collections.abc import Container, Iterable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from itertools import groupby

from renming.record import Record, Reference, Summary
from renming.service.codes.relations import KIN, KINDS
from renming.service.records.person import Person, linked_ids, summary
from renming.service.records.tie import Tie
from renming.service.ties.circles import Connection
from renming.service.ties.contacts import Contact, TieRole, role_of
from renming.web.context import catalogue
from renming.web.pages.common.lists import ListPage

# How many a person's own page shows, which keeps its cost the same however many ties they have.
_FIRST_RELATIVES = 24
_FIRST_ASSOCIATES = 24  # shared among the kinds that they have
_FEWEST_OF_A_KIND = 3


@dataclass(frozen=True)
class TieLine:
    """One line of a list: what somebody is to the person."""

    name: str
    role: TieRole
    references: list[Reference]
    person: Summary | None = None  # None for a name that leads to nobody
    ties: Sequence[Tie] = ()

    @classmethod
    def of(cls, connection: Connection) -> "TieLine":
        cited = (tie.facts.get("reference") for tie in connection.ties)
        references = list({each.get("citation"): each for each in cited if each}.values())
        person = connection.person
        return cls(person["name"], connection.role, references, person, connection.ties)

    @property
    def only_reference(self) -> Reference | None:
        return self.references[0] if len(self.references) == 1 else None


@dataclass(frozen=True)
class KindList:
    """Some or all of the lines of one kind."""

    kind: str
    total: int
    lines: list[TieLine]

    @property
    def by_generation(self) -> list[tuple[int | None, list[TieLine]]]:
        """The eldest first, and last those of whom it is not known."""

        def steps(line: TieLine) -> int | None:
            return line.role.generation

        lines = sorted(self.lines, key=lambda each: (steps(each) is None, -(steps(each) or 0)))
        return [(generation, list(group)) for generation, group in groupby(lines, steps)]


@dataclass(frozen=True)
class Circle:
    """The relations that lead to nobody come first in their kind, and are never cut off."""

    typed: list[TieLine]
    contacts: list[Contact] = field(default_factory=list)

    @classmethod
    def of(cls, person: Person) -> "Circle":
        contacts = catalogue.circles.of(person)
        return cls(list(_typed(person.record, {each.other for each in contacts})), contacts)

    @classmethod
    def in_record(cls, record: Record) -> "Circle":
        """Only what one revision says. Ties, and other people's links, are no part of it."""
        found = catalogue.records.survivors(linked_ids(record))
        live = {id: summary(each.id, each.record) for id, each in found.items() if each.is_live}
        pairs = zip(_typed(record, ()), record.get("relations", ()), strict=True)
        return cls([replace(line, person=live.get(e.get("person_id", 0))) for line, e in pairs])

    def totals(self) -> dict[str, int]:
        kinds = [each.role.kind for each in self.typed] + [e.role.kind for e in self.contacts]
        return {kind: count for kind in KINDS if (count := kinds.count(kind))}

    def openings(self) -> list[KindList]:
        """The first few of each kind, and the nearest generations of the family."""
        totals = self.totals()
        kinds = [kind for kind in totals if kind != KIN]
        share = max(_FEWEST_OF_A_KIND, _FIRST_ASSOCIATES // (len(kinds) or 1))
        family = sorted(self._of_kind(KIN), key=_remoteness)[:_FIRST_RELATIVES]
        others = (each for kind in kinds for each in _varied(self._of_kind(kind), share))
        lines = [*self.typed, *_lines([*family, *others])]
        return [
            KindList(kind, total, [each for each in lines if each.role.kind == kind])
            for kind, total in totals.items()
        ]

    def page(self, kind: str, listing: ListPage) -> KindList:
        typed = [each for each in self.typed if each.role.kind == kind]
        contacts, start, end = self._of_kind(kind), listing.offset, listing.offset + listing.size
        shown = contacts[max(start - len(typed), 0) : max(end - len(typed), 0)]
        return KindList(kind, len(typed) + len(contacts), typed[start:end] + _lines(shown))

    def _of_kind(self, kind: str) -> list[Contact]:
        return [each for each in self.contacts if each.role.kind == kind]


def _typed(record: Record, tied: Container[int]) -> Iterator[TieLine]:
    """The record's relations, but for those that lead to someone in `tied`."""
    tables = catalogue.codes.recent()
    for each in record.get("relations", ()):
        if each.get("person_id", 0) not in tied:
            role = role_of(each.get("relation", ""), "", False, tables)
            yield TieLine(each["name"], role, [each["reference"]] if "reference" in each else [])


def _lines(contacts: Iterable[Contact]) -> list[TieLine]:
    return list(map(TieLine.of, catalogue.circles.described(list(contacts))))


def _varied(contacts: list[Contact], most: int) -> list[Contact]:
    """The first few, in order. Nobody comes twice until everyone has come once."""
    firsts = {each.other: at for at, each in reversed(list(enumerate(contacts)))}
    places = list(dict.fromkeys([*sorted(firsts.values()), *range(len(contacts))]))
    return [contacts[at] for at in sorted(places[:most])]


def _remoteness(contact: Contact) -> tuple[bool, int]:
    return contact.role.generation is None, abs(contact.role.generation or 0)
