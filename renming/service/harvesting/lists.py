"""The lists that OAI-PMH gives, a page at a time. A token holds all that the next page needs."""

import time
from collections.abc import Callable
from contextlib import AbstractContextManager, nullcontext
from dataclasses import dataclass, replace
from datetime import datetime, timedelta

from renming.message import Message
from renming.service.cursors import packed, unpacked
from renming.service.errors import UnavailableError
from renming.service.harvesting.positions import position_from
from renming.service.harvesting.sets import codes_in
from renming.service.people import Records
from renming.service.records.moments import is_moment, present, whole_second
from renming.service.store import Store
from renming.service.store.codes import Codes
from renming.service.store.documents.clock import NOTICE_SECONDS
from renming.service.store.timeline import LastChange, Stretch

PAGE_SIZE = 500
PATIENCE = timedelta(seconds=NOTICE_SECONDS + 5)  # so that it outlasts a writer that was killed


@dataclass(frozen=True)
class Harvest:
    """What a harvester has asked for, and how far it has come."""

    prefix: str  # of the metadata's format
    set_spec: str = ""
    before: str | None = None
    after: tuple[str, int] | None = None
    given: int = 0  # records, on earlier pages

    @property
    def token(self) -> str:
        return packed(self.prefix, self.set_spec, self.before, self.given, *self.after or ())

    @classmethod
    def from_token(cls, token: str) -> "Harvest":
        """Raises ValueError if no page gave it."""
        prefix, spec, before, given, *position = unpacked(token)
        is_whole = isinstance(prefix, str) and isinstance(spec, str) and type(given) is int
        if not (is_whole and 0 < given < 2**40 and (before is None or is_moment(before))):
            raise ValueError("not a token")
        return cls(prefix, spec, before, position_from(position), given)


@dataclass(frozen=True)
class HarvestPage:
    changes: list[LastChange]
    as_of: str  # a whole second. A harvest from it on will miss nothing
    total: int  # of the whole list, as far as is known now
    rest: Harvest | None


class Harvesting:
    def __init__(self, store: Store, codes: Codes, records: Records) -> None:
        self._timeline, self._codes, self._records = store.timeline, codes, records

    def page(
        self, harvest: Harvest, turn: Callable[[], AbstractContextManager[None]] = nullcontext
    ) -> HarvestPage:
        """The next page. The last has every change that was made before it was asked for.

        People are read inside `turn`, and writers are waited for outside it.
        """
        asked, horizon = present(), whole_second(self._timeline.horizon())
        with turn():
            page = self._page_before(horizon, harvest)
        if page.rest or not self._has_changes(horizon, min(asked, harvest.before or asked)):
            return page
        # Read whole again, since someone on it may have changed and so have moved to its end.
        horizon = self._horizon_past(asked)
        with turn():
            return self._page_before(horizon, harvest)

    def record(self, id: int) -> LastChange | None:
        change = self._timeline.last_change_of(id)
        return self._followed([change])[0] if change else None

    def extent(self) -> tuple[str, str]:
        """A time before which nobody has changed, and one up to which all changes can be read."""
        horizon = whole_second(self._timeline.horizon())
        first, _ = self._timeline.changes(Stretch(None, horizon), 1, opened=False)
        return first[0].modified if first else horizon, horizon

    def _page_before(self, horizon: str, harvest: Harvest) -> HarvestPage:
        stretch = self._stretch(harvest, horizon)
        changes, has_more = self._timeline.changes(stretch, PAGE_SIZE, opened=True)
        given = harvest.given + len(changes)
        rest = replace(harvest, after=changes[-1].position, given=given) if has_more else None
        left = self._timeline.count(replace(stretch, after=rest.after)) if rest else 0
        return HarvestPage(self._followed(changes), horizon, given + left, rest)

    def _has_changes(self, since: str, before: str) -> bool:
        return bool(self._timeline.changes(Stretch((since, 0), before), 1, opened=False)[0])

    def _horizon_past(self, moment: str) -> str:
        """Waits for the end of the moment's second, and for the writes that began before that.

        Datestamps are in seconds, and a harvester may take a record only if its datestamp is later
        than the one it has. It would miss a second change in a second that was not over.
        """
        time.sleep(
            max(0, datetime.fromisoformat(whole_second(moment)).timestamp() + 1 - time.time())
        )
        if (horizon := whole_second(self._timeline.horizon(PATIENCE))) < moment:
            raise UnavailableError(Message("A long write is under way. Ask again in a moment."))
        return horizon

    def _stretch(self, harvest: Harvest, horizon: str) -> Stretch:
        codes = codes_in(harvest.set_spec, self._codes.current()) if harvest.set_spec else None
        return Stretch(harvest.after, min(horizon, harvest.before or horizon), codes)

    def _followed(self, changes: list[LastChange]) -> list[LastChange]:
        people = [each.person for each in changes if each.person]
        followed = {each.id: each for each in self._records.all_with_links_followed(people)}
        return [each._replace(person=followed.get(each.id)) for each in changes]
