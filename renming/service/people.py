"""Reading one person's record, and following its links."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace

from renming.message import Message
from renming.record import Record, Relation, Summary
from renming.service.errors import DeletedError, InvalidError, MergedError
from renming.service.records.person import Person, Status, linked_ids, summary
from renming.service.store import Store
from renming.service.store.selections import among

MOST_BYTES_AT_ONCE = 32 * 2**20  # of several records as they are stored


@dataclass(frozen=True)
class Relative:
    """A link between two people, seen from one of them."""

    person: Summary  # the other person
    relation: Relation  # the entry, as it stands in the record that holds it
    reversed: bool  # the entry is in the other's record, and says what this person is to them


@dataclass(frozen=True)
class Absence:
    """A serial that has no record to read."""

    id: int
    status: Status | None  # None if nobody has the serial
    merged_into: int | None = None  # the end of its chain of merges


class Records:
    def __init__(self, store: Store) -> None:
        self._people = store.people

    def get(self, id: int) -> Person:
        return self.with_links_followed(self.require_live(self._people.get(id)))

    def survivor(self, id: int) -> Person:
        """Like `get`, but for someone who was merged away it is whom they were merged into."""
        try:
            return self.get(id)
        except MergedError as error:
            return self.get(error.into)

    def get_many(self, ids: Sequence[int]) -> tuple[list[Person], list[Absence]]:
        """Those whom `get` would return, and what became of the rest. Both keep the order asked."""
        if len(ids) > 1 and self._people.stored_bytes(among(ids)) > MOST_BYTES_AT_ONCE:
            said = Message(
                "These records come to more than {most} MB. Ask for fewer at a time.",
                most=MOST_BYTES_AT_ONCE // 2**20,
            )
            raise InvalidError({"": said})
        meant = self.survivors(ids)
        live, absent = [], []
        for id in ids:
            if (person := meant.get(id)) is None:
                absent.append(Absence(id, None))
            elif person.id != id:
                absent.append(Absence(id, Status.MERGED, person.id))
            elif not person.is_live:
                absent.append(Absence(id, person.status))
            else:
                live.append(person)
        return self.all_with_links_followed(live), absent

    def count(self) -> int:
        return self._people.count()

    def require_live(self, person: Person) -> Person:
        if person.status is Status.MERGED:
            raise MergedError(person.id, self.survivors([person.id])[person.id].id)
        if person.status is Status.DELETED:
            raise DeletedError(person.id)
        return person

    def survivors(self, ids: Iterable[int]) -> dict[int, Person]:
        """For each id that exists, the person it now means: the end of its chain of merges."""
        found = self._people.get_many(ids)
        while onward := {
            id: person.merged_into
            for id, person in found.items()
            if person.status is Status.MERGED and person.merged_into
        }:
            reached = self._people.get_many(onward.values())
            found |= {id: reached[into] for id, into in onward.items()}
        return found

    def ids_now(self, ids: Sequence[int]) -> list[int]:
        """The ids, with each merged one replaced by its survivor's. No record is read."""
        leads_to = self._people.redirects(ids).leads_to
        return sorted({leads_to(id) or id for id in ids})

    def with_links_followed(self, person: Person) -> Person:
        """The person, with each relation's link leading to the survivor of any merge.

        A link is stored as it was made and followed when read, so a merge rewrites nobody.
        """
        return self.all_with_links_followed([person])[0]

    def all_with_links_followed(self, people: Sequence[Person]) -> list[Person]:
        """Like `with_links_followed`, with one look-up for them all."""
        survivors = self.survivors(id for each in people for id in _pointed_to(each))
        return [_following(each, survivors) for each in people]

    def with_links_as_in(self, person: Person, record: Record) -> Record:
        """Another record of the person, whose links are written as theirs are where both lead to
        the same people. A link that would lead to the person themselves keeps only its name."""
        if not linked_ids(record):
            return record
        own = linked_ids(person.record)
        targets = self.survivors([*linked_ids(record), *own])
        written = {targets[id].id: id for id in own if id in targets}  # by whom each leads to

        def aligned(relation: Relation) -> Relation:
            if (target := targets.get(relation.get("person_id", 0))) is None:
                return relation
            if target.id == person.id:
                return _unlinked(relation)
            if relation["person_id"] in own or target.id not in written:
                return relation
            return relation | {"person_id": written[target.id]}

        return record | {"relations": list(map(aligned, record["relations"]))}

    def relatives(self, person: Person) -> list[Relative]:
        """Everyone this person links to, then everyone else who links to them."""
        targets = self.survivors(linked_ids(person.record))
        outward = [
            Relative(summary(target.id, target.record), relation, reversed=False)
            for relation in person.record.get("relations", ())
            if (target := targets.get(relation.get("person_id", 0))) and target.is_live
        ]
        own_ids = self.ids_meaning(person)
        named = own_ids | {relative.person["id"] for relative in outward}
        return outward + [
            Relative(summary(other.id, other.record), relation, reversed=True)
            for other in self._people.linking_to(own_ids)
            if other.id not in named
            for relation in other.record["relations"]
            if relation.get("person_id") in own_ids
        ]

    def linking_to(self, person: Person) -> list[Person]:
        """Everyone else whose relations lead to this person."""
        found = self._people.linking_to(self.ids_meaning(person))
        return [each for each in found if each.id != person.id]

    def ids_meaning(self, person: Person) -> set[int]:
        """The person's own id, and every merged id that redirects to it."""
        ids, generation = {person.id}, [person]
        while claimed := {each.id: into.id for into in generation for each in into.absorbed}:
            generation = [
                other
                for other in self._people.get_many(claimed.keys() - ids).values()
                if other.status is Status.MERGED and other.merged_into == claimed[other.id]
            ]
            ids |= {other.id for other in generation}
        return ids


def _pointed_to(person: Person) -> list[int]:
    onward = [person.merged_into] if person.status is Status.MERGED and person.merged_into else []
    return [*onward, *linked_ids(person.record)]


def _following(person: Person, survivors: Mapping[int, Person]) -> Person:
    if person.status is Status.MERGED and (survivor := survivors.get(person.merged_into or 0)):
        person = replace(person, merged_into=survivor.id)
    if not linked_ids(person.record):
        return person

    def followed(relation: Relation) -> Relation:
        target = survivors.get(relation.get("person_id", 0))
        if target and target.id != person.id:
            return relation | {"person_id": target.id}
        return _unlinked(relation)

    relations = list(map(followed, person.record["relations"]))
    return replace(person, record=person.record | {"relations": relations})


def _unlinked(relation: Relation) -> Relation:
    unlinked = relation.copy()
    unlinked.pop("person_id", None)
    return unlinked
