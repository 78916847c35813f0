"""Every revision of a record: viewing, comparing, restoring and purging."""

import re
from dataclasses import dataclass, field, replace
from datetime import UTC, date, datetime, time

from renming.config.settings import Settings
from renming.record import Record
from renming.service.access import Identity, Permission
from renming.service.comparisons import Difference
from renming.service.errors import StaleError
from renming.service.people import Records
from renming.service.records import rules
from renming.service.records.comparing import differences
from renming.service.records.person import Action, Person, Status, Update, import_batch
from renming.service.store import Store
from renming.service.store.codes import Codes
from renming.service.store.selections import updated_before

_REVERTED = "reverted"  # by undoing an import. It is stored as an edit
_BY_AN_IMPORT = (Action.ENRICHED, Action.UPDATED, Action.DELETED, _REVERTED)
_UNDOING = re.compile("import:([0-9]+):(?:removal|reversal)")  # the batches of an import's undo


@dataclass(frozen=True)
class Revision:
    """A line of a record's history. If its entry was purged, only the number is known."""

    revision: int
    action: str | None = None
    by: str | None = None
    at: str | None = None
    other: int | None = None
    file: str | None = field(default=None, kw_only=True)  # of the import that made it


def updates_of(person: Person) -> list[Revision]:
    """Their history's entries, oldest first. One that undid an import says so, and which."""
    batches = ((each.revision, _UNDOING.fullmatch(each.batch)) for each in person.batch_revisions)
    undone = {revision: int(found[1]) for revision, found in batches if found}

    def described(update: Update) -> Revision:
        revision = Revision(**vars(update))
        if update.revision not in undone:
            return revision
        action = _REVERTED if update.action is Action.EDITED else update.action
        return replace(revision, action=action, other=undone[update.revision])

    return list(map(described, person.updates))


class History:
    def __init__(self, settings: Settings, store: Store, codes: Codes, records: Records) -> None:
        self._settings, self._people = settings, store.people
        self._state = store.state
        self._codes, self._records = codes, records

    def person(self, identity: Identity, id: int) -> Person:
        """The person, even if deleted or merged away."""
        identity.require(Permission.CATALOGUE)
        return self._people.get(id)

    def revisions(self, identity: Identity, id: int) -> list[Revision]:
        """The newest first."""
        person = self.person(identity, id)
        known = {each.revision: each for each in updates_of(person)}
        imports = {
            number: import_batch(each.other)
            for number, each in known.items()
            if each.other and each.action in _BY_AN_IMPORT
        }
        stored = self._state.get_many(imports.values())
        for number, key in imports.items():
            known[number] = replace(
                known[number], file=stored[key].source["file"] if key in stored else None
            )
        known[1] = Revision(1, "created", **vars(person.created), other=person.split_from)
        return [known.get(number, Revision(number)) for number in range(person.revision, 0, -1)]

    def record_at(self, identity: Identity, id: int, revision: int) -> Record:
        return self._people.record_at(self.person(identity, id), revision)

    def compare(self, identity: Identity, id: int, before: int, after: int) -> list[Difference]:
        person = self.person(identity, id)
        return differences(
            self._people.record_at(person, before), self._people.record_at(person, after)
        )

    def restore(
        self, identity: Identity, id: int, wanted: int | None = None, revision: int | None = None
    ) -> Person:
        """Make an earlier record the newest, or with none `wanted` bring back a deleted one."""
        identity.require(Permission.CATALOGUE)

        def restore(person: Person) -> Person:
            if person.status is not Status.DELETED:
                self._records.require_live(person)
            if revision not in (None, person.revision):
                raise StaleError(id, person.revision)
            record = self._people.record_at(person, person.revision if wanted is None else wanted)
            if person.is_live and not differences(person.record, record):
                return person
            # Its codes may have been renamed since. Today's required fields are not demanded.
            record = rules.checked(record, self._codes.current(), required=())
            return person.revised(
                Action.RESTORED, identity.login, wanted, record=record, status=Status.LIVE
            )

        return self._records.with_links_followed(self._people.change(id, restore))

    def deleted(self, identity: Identity, offset: int = 0, size: int = 100) -> list[Person]:
        identity.require(Permission.CATALOGUE)
        return self._people.deleted(offset, size)

    def purge(self, identity: Identity, before: date, by: str | None = None) -> int:
        """Forget who made the updates before a day, and when. Returns how many entries went.

        The creator and the content of every revision stay.
        """
        identity.require(Permission.ADMINISTER)
        midnight = datetime.combine(before, time(), self._settings.time_zone)
        moment = midnight.astimezone(UTC).isoformat(timespec="milliseconds")
        purged = 0

        def purge(person: Person) -> Person:
            nonlocal purged
            kept = tuple(u for u in person.updates if u.at >= moment or by not in (None, u.by))
            purged += len(person.updates) - len(kept)
            return person if kept == person.updates else replace(person, updates=kept)

        self._people.amend(updated_before(moment, by), purge, is_public=False)
        return purged
