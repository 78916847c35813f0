"""Finds the person that an item names, with the item's date and place as evidence."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from enum import IntEnum

from renming.indexer import places
from renming.indexer.characters import UNKNOWN, clean
from renming.indexer.edtf import Years
from renming.indexer.item_document import Gist, places_of, years_of
from renming.indexer.names.lookup import look_up, true_matches
from renming.indexer.names.ranking import Lookup
from renming.service.codes.tables import CodeTables
from renming.service.matching import rarity
from renming.service.matching.lives import span_of
from renming.service.matching.profile import Profile
from renming.service.reconciliation.clues import Clues
from renming.service.reconciliation.deciding import is_whole_name
from renming.service.reconciliation.reconciling import MOST_NAMESAKES, Pool, Wanted, pools
from renming.service.records.item import Link, Mention
from renming.service.records.person import Record, summary
from renming.service.store import Store
from renming.service.store.codes import Codes

_LONGEST_LIFE = 100
_OUTLIVING_A_DYNASTY = 60
_MOST_OFFERED = 8
_AT_ONCE = 100


class Fit(IntEnum):
    AGAINST = -1
    SILENT = 0
    FOR = 1


@dataclass(frozen=True)
class Option:
    person: Record  # a summary
    bears_name: bool
    whole_name: bool  # and not just by a 字 or 號, which many share
    date: Fit
    place: Fit


class Matcher:
    def __init__(self, store: Store, codes: Codes) -> None:
        self._index, self._codes = store.people.index, codes

    def link(self, named: Sequence[tuple[Mention, Gist]]) -> list[Mention]:
        """Each mention, linked if it was waiting and the match is sure."""
        names = list({mention.name for mention, _ in named if mention.link is Link.WAITING})
        found, tables = self._fetch(names, near_misses=False), self._codes.recent()

        def linked(mention: Mention, gist: Gist) -> Mention:
            if mention.link is Link.WAITING and found[mention.name][1].has_every_bearer:
                options = _options(*found[mention.name], gist, tables)
                if sure := _sure(mention.name, options):
                    return replace(mention, link=Link.LINKED, person_id=sure.person["id"])
            return mention

        return [linked(*each) for each in named]

    def options(self, named: Sequence[tuple[str, Gist]]) -> list[list[Option]]:
        """For a cataloger to choose from, the best first."""
        found, tables = (
            self._fetch([name for name, _ in named], near_misses=True),
            self._codes.recent(),
        )
        return [_options(*found[name], gist, tables)[:_MOST_OFFERED] for name, gist in named]

    def bearers(self, name: str) -> list[int]:
        """Everyone who goes by this name, in any spelling."""
        _, pool = self._fetch([name], near_misses=False)[name]
        return [each.id for each in pool.people if each.bears_name]

    def _fetch(self, names: list[str], *, near_misses: bool) -> dict[str, tuple[Lookup, Pool]]:
        lookups = [look_up(name) if near_misses else true_matches(name) for name in names]
        wanted = [Wanted(lookup, Clues(), MOST_NAMESAKES) for lookup in lookups]
        batches = (wanted[at : at + _AT_ONCE] for at in range(0, len(wanted), _AT_ONCE))
        found = [pool for batch in batches for pool in pools(self._index, batch)]
        return dict(zip(names, zip(lookups, found, strict=True), strict=True))


def _options(lookup: Lookup, pool: Pool, gist: Gist, tables: CodeTables) -> list[Option]:
    years, where = years_of(gist), places_of(gist)
    bearers = [each for each in pool.people if each.bears_name]
    others = [each for each in pool.people if not each.bears_name][:_MOST_OFFERED]
    options = [
        Option(
            summary(each.id, each.record),
            each.bears_name,
            each.bears_name and is_whole_name(each, lookup),
            _by_date(Profile(each.record), years, tables),
            _by_place(each.record, where),
        )
        for each in (*bearers, *others)
    ]
    return sorted(options, key=lambda each: (not each.bears_name, -each.date, -each.place))


def _sure(name: str, options: list[Option]) -> Option | None:
    """The one bearer whom the date leaves; or of several, the one whom date and place both fit."""
    bare = clean(name)
    possible = [each for each in options if each.bears_name and each.date is not Fit.AGAINST]
    if len(possible) > 1:
        possible = [each for each in possible if each.place is Fit.FOR]
        possible = possible if all(each.date is Fit.FOR for each in possible) else []
    if len(possible) != 1 or UNKNOWN in bare or rarity.is_no_name(bare):
        return None
    (only,) = possible
    # Too many bear any two characters for the name to be enough.
    supported = len(bare) > 2 or Fit.FOR in (only.date, only.place)
    return only if only.whole_name and supported else None


def _by_date(person: Profile, years: Years | None, tables: CodeTables) -> Fit:
    """Whether they were alive. A dynasty is a looser guide than their own dates."""
    born, died = person.birth, person.death
    if years is None:
        return Fit.SILENT
    if known := born or died:
        first = born.first if born else known.first - _LONGEST_LIFE
        last = died.last if died else known.last + _LONGEST_LIFE
        return Fit.FOR if first <= years.last and years.first <= last else Fit.AGAINST
    if span := span_of(person.record.get("dynasty"), tables):
        gap = max(span.first - years.last, years.first - span.last)
        return Fit.FOR if gap <= 0 else Fit.SILENT if gap <= _OUTLIVING_A_DYNASTY else Fit.AGAINST
    return Fit.SILENT


def _by_place(record: Record, where: list[places.Place]) -> Fit:
    """Their home, or a post named after the place. People travel, so it is never against."""
    home = places.resolve(record.get("native_place", {}))
    posts = [places.folded(post["title"]) for post in record.get("positions", ())]
    for place in where:
        served = any(places.folded(place.province) in title for title in posts)
        if served or (home and home.province == place.province):
            return Fit.FOR
    return Fit.SILENT
