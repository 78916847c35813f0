"""Merging, in two writes that can be cut apart and repeated.

The survivor absorbs the other's record first. Only then does the other become a redirect, and only
if it is still at the revision absorbed. Cut off in between, both are live and nothing is hidden.
That condition also rules out a cycle without a lock: around one, each record would have had to
absorb the next one's last revision before reaching its own.
"""

import random
import time
from collections.abc import Collection
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import partial

from renming.message import Message
from renming.service.access import Identity, Permission
from renming.service.errors import ConflictError, InvalidError, StaleError
from renming.service.merging import combining
from renming.service.people import Records
from renming.service.records import rules
from renming.service.records.person import Absorption, Action, Person, Record, Status
from renming.service.store import Store
from renming.service.store.codes import Codes

_TRIES = 10


@dataclass(frozen=True)
class Preview:
    person: Person
    survivor: Person
    gained: Record
    disagreements: list[str]


class Merging:
    def __init__(self, store: Store, codes: Codes, records: Records) -> None:
        self._people, self._codes, self._records = store.people, codes, records

    def preview(self, identity: Identity, id: int, into: int) -> Preview:
        identity.require(Permission.CATALOGUE)
        person = self._records.require_live(self._people.get(id))
        survivor = self._survivor(id, into)
        records = survivor.record, person.record
        return Preview(
            person, survivor, combining.gains(*records), combining.disagreements(*records)
        )

    def merge(
        self,
        identity: Identity,
        id: int,
        into: int,
        *,
        prefer: Collection[str] = (),
        revision: int | None = None,
        into_revision: int | None = None,
    ) -> Person:
        """Merge `id` into `into`, and return the survivor. `prefer` names fields that `id` wins.

        With the revisions that the cataloger saw, it is refused if either record has moved on.
        """
        identity.require(Permission.CATALOGUE)
        for _ in range(_TRIES):
            person, survivor = self._people.get(id), self._survivor(id, into)
            if person.status is Status.MERGED:
                if id in self._records.ids_meaning(survivor):
                    return self._records.with_links_followed(survivor)
                raise ConflictError(
                    Message(
                        "Person {id} is already merged into {into}.", id=id, into=person.merged_into
                    )
                )
            if revision not in (None, self._records.require_live(person).revision):
                raise StaleError(id, person.revision)
            as_seen = into_revision is None or (survivor.id, survivor.revision) == (
                into,
                into_revision,
            )
            if not (as_seen or has_absorbed(survivor, person)):
                raise StaleError(survivor.id, survivor.revision)
            with suppress(StaleError):
                absorb = partial(self._absorb, identity, person, prefer, survivor.revision)
                self._people.change(survivor.id, absorb)
                self._people.change(id, partial(redirect, identity, person.revision, survivor.id))
                return self._as_it_stands(survivor.id)
            time.sleep(random.uniform(0, 0.1))
        raise ConflictError(Message("These records keep changing. Look at them and try again."))

    def undo(self, identity: Identity, id: int) -> Person:
        """Bring back a person who was merged away, and take their part out of the survivor."""
        identity.require(Permission.CATALOGUE)
        person = self._people.get(id)
        survivor = self._people.get(person.merged_into) if person.merged_into else None
        if survivor is None or all(each.id != id for each in survivor.absorbed):
            raise ConflictError(Message("Person {id} is not merged into anyone.", id=id))
        if survivor.status is Status.MERGED:
            raise ConflictError(
                Message("Undo the later merge of person {id} first.", id=survivor.id)
            )
        # The reverse order of a merge, so that here too the half-way state hides nothing.
        self._people.change(id, partial(_revive, identity, survivor.id))
        self._people.change(survivor.id, partial(self._give_back, identity, id))
        return self._as_it_stands(id)

    def _as_it_stands(self, id: int) -> Person:
        """The work is done, so it is no error if someone has merged the person on meanwhile."""
        return self._records.with_links_followed(self._records.survivors([id])[id])

    def _survivor(self, id: int, into: int) -> Person:
        if into == id:
            raise InvalidError({"into": Message("A record cannot be merged into itself.")})
        survivor = self._records.survivors([into]).get(into)
        if survivor is None or not survivor.is_live:
            raise InvalidError({"into": Message("There is no person {id}.", id=into)})
        if survivor.id == id:
            raise ConflictError(
                Message(
                    "Person {into} is merged into {id}; this would make a cycle.", into=into, id=id
                )
            )
        return survivor

    def _absorb(
        self,
        identity: Identity,
        person: Person,
        prefer: Collection[str],
        revision: int,
        survivor: Person,
    ) -> Person:
        if survivor.revision != revision:
            raise StaleError(survivor.id, survivor.revision)
        if has_absorbed(survivor, person):
            return survivor
        tables = self._codes.current()
        gained = combining.gains(survivor.record, rules.checked(person.record, tables, ()), prefer)
        replaced = combining.replaced_by(gained, survivor.record)
        return survivor.revised(
            Action.ABSORBED,
            identity.login,
            person.id,
            record=rules.checked(combining.adding(survivor.record, gained), tables, ()),
            absorbed=(*survivor.absorbed, Absorption(person.id, person.revision, gained, replaced)),
        )

    def _give_back(self, identity: Identity, id: int, survivor: Person) -> Person:
        staying = [each for each in survivor.absorbed if each.id != id]
        leaving = [each for each in survivor.absorbed if each.id == id]
        if not leaving:
            return survivor
        others = self._people.get_many(each.id for each in staying)
        record = survivor.record
        for absorption in reversed(leaving):
            gained, replaced = absorption.gained, absorption.replaced
            # What another merged record also said was not added twice, and must not go now.
            for at, other in enumerate(staying):
                shared, gained = combining.vouched_for(gained, others[other.id].record)
                staying[at] = replace(
                    other,
                    gained=combining.adding(other.gained, shared),
                    replaced=other.replaced | {f: replaced[f] for f in shared if f in replaced},
                )
            record = combining.taking_back(record, gained, replaced)
        return survivor.revised(
            Action.UNMERGED, identity.login, id, record=record, absorbed=tuple(staying)
        )


def has_absorbed(survivor: Person, person: Person) -> bool:
    return any(
        (each.id, each.revision) == (person.id, person.revision) for each in survivor.absorbed
    )


def redirect(identity: Identity, absorbed_revision: int, into: int, person: Person) -> Person:
    if person.revision != absorbed_revision:
        raise StaleError(person.id, person.revision)
    return person.revised(
        Action.MERGED_AWAY, identity.login, into, status=Status.MERGED, merged_into=into
    )


def _revive(identity: Identity, survivor_id: int, person: Person) -> Person:
    if (person.status, person.merged_into) != (Status.MERGED, survivor_id):
        return person
    return person.revised(Action.UNMERGED, identity.login, survivor_id, status=Status.LIVE)
