"""The staff's reports: workload, and proof sheets."""

import re
import unicodedata
from collections.abc import Mapping
from dataclasses import dataclass
from datetime import datetime

from renming.config.settings import Settings
from renming.message import Message
from renming.service.access import Identity, Permission
from renming.service.errors import InvalidError
from renming.service.people import Records
from renming.service.records.person import Person
from renming.service.records.schema import LARGEST_ID
from renming.service.statistics.workload import Conditions, Workload, WorkLog
from renming.service.store import Store

PRINT_RUN = 200  # the most records in one run of proof sheets

_RECORD_NUMBER = re.compile(r"(?:(?P<institution>[0-9A-Za-z]+)-)?(?P<serial>[0-9]{1,20})(-.+)?")


@dataclass(frozen=True)
class Proofs:
    """One run of proof sheets. It accounts for every serial from `first` to its last person's."""

    first: int
    last: int | None  # as asked
    people: list[Person]  # deleted and merged ones too
    next_run: int | None  # the first serial of the next run, if there is one

    def unused_before(self, person: Person) -> range:
        """Serials that were reserved, as by an import that stopped, and never given out."""
        taken = (each.id for each in self.people if each.id < person.id)
        return range(max(taken, default=self.first - 1) + 1, person.id)


class Reports:
    def __init__(self, settings: Settings, store: Store, records: Records) -> None:
        self._settings, self._records = settings, records
        self._people, self._log = store.people, WorkLog(store.people)

    def catalogers(self, identity: Identity) -> set[str]:
        identity.require(Permission.CATALOGUE)
        return self._log.logins()

    def workload(self, identity: Identity, given: Mapping[str, str]) -> Workload:
        """Takes `kind`, the days `first` and `last`, the login `by` and `period`; all optional."""
        identity.require(Permission.CATALOGUE)
        conditions, zone = Conditions.read(given), self._settings.time_zone
        workload, window = Workload(conditions), conditions.window(zone)
        self._people.index.refresh()
        if conditions.kind != "updated":
            for by, day, count in self._log.created(window, zone):
                workload.add_created(by, day, count)
        if conditions.kind != "created":
            for stamps in self._log.updated(window):
                workload.add_updated(
                    (each.by, datetime.fromisoformat(each.at).astimezone(zone).date())
                    for each in stamps
                )
        return workload

    def proofs(self, identity: Identity, given: Mapping[str, str]) -> Proofs:
        """Takes `from` and `to`, each a record number or a serial. An end left out is open."""
        identity.require(Permission.CATALOGUE)
        ends = {e: self._serial(text) for e in ("from", "to") if (text := given.get(e, "").strip())}
        if unread := [end for end in ends if not ends[end]]:
            problem = Message(
                "Give a record number such as {example}, or a serial such as 56.",
                example=f"{self._settings.institution_code}-56-1d",
            )
            raise InvalidError(dict.fromkeys(unread, problem))
        first, last = ends.get("from") or 1, ends.get("to")
        if last and last < first:
            raise InvalidError({"to": Message("The range ends before it begins.")})
        self._people.index.refresh()
        found = self._log.numbered(first, last, PRINT_RUN + 1)
        people = list(map(self._records.with_links_followed, found[:PRINT_RUN]))
        return Proofs(first, last, people, people[-1].id + 1 if found[PRINT_RUN:] else None)

    def _serial(self, text: str) -> int | None:
        number = _RECORD_NUMBER.fullmatch(unicodedata.normalize("NFKC", text))
        if not number or not 0 < (serial := int(number["serial"])) <= LARGEST_ID:
            return None
        if number["institution"] == self._settings.institution_code or number[0].isdigit():
            return serial
        # A record keeps its number when the institution's code changes.
        person = self._people.get_many([serial]).get(serial)
        own = person and person.record_number.startswith(f"{number['institution']}-")
        return serial if own else None
