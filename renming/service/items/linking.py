"""Links the names in an item to people, with the item's date and place as evidence."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from enum import IntEnum

from renming.indexer.item_document import Gist, places_of, years_of
from renming.indexer.names.lookup import look_up, true_matches
from renming.record import Summary
from renming.service.codes.tables import CodeTables
from renming.service.exchange.tables import cells
from renming.service.matching import unseen
from renming.service.matching.candidates import Compared, compared
from renming.service.matching.evidence import Finding, Topic
from renming.service.matching.fetching import MOST_NAMESAKES, Shortlist, fetch
from renming.service.matching.keys import Sought
from renming.service.matching.names import Bearing
from renming.service.matching.profile import Circumstances, Profile, named
from renming.service.records.item import Link, Mention
from renming.service.records.person import summary
from renming.service.records.surroundings import dynasties_beside
from renming.service.store import Store
from renming.service.store.codes import Codes

_MOST_OFFERED = 8


class Fit(IntEnum):
    AGAINST = -1
    SILENT = 0
    FOR = 1

    @classmethod
    def of(cls, finding: Finding) -> "Fit":
        return cls(max(cls.AGAINST, min(finding, cls.FOR)))


@dataclass(frozen=True)
class Option:
    person: Summary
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
            if mention.link is Link.WAITING:
                sure = _sure(_profile(mention.name, gist, tables), found[mention.name], tables)
                if sure:
                    return replace(mention, link=Link.LINKED, person_id=sure.fetched.id)
            return mention

        return [linked(*each) for each in named]

    def options(self, named: Sequence[tuple[str, Gist]]) -> list[list[Option]]:
        """The people whom a cataloger may choose for each name, the best first."""
        found = self._fetch_widening([name for name, _ in named], near_misses=True)
        tables = self._codes.recent()
        return [_options(name, gist, found[name], tables)[:_MOST_OFFERED] for name, gist in named]

    def bearers(self, name: str) -> list[int]:
        """Everyone who goes by this name, in any spelling."""
        found = self._fetch_widening([name], near_misses=False)[name]
        options = _options(name, {}, found, self._codes.recent())
        return [each.person["id"] for each in options if each.bears_name]

    def _fetch_widening(self, names: list[str], *, near_misses: bool) -> dict[str, Shortlist]:
        """Each name's shortlist. One that nobody bears is taken apart: 瀛王馮道, 曾湘鄉."""
        found = self._fetch(names, near_misses=near_misses)
        unborne = [name for name in found if not any(e.is_true_match for e in found[name].fetched)]
        return found | self._fetch(unborne, near_misses=near_misses, widely=True)

    def _fetch(
        self, names: list[str], *, near_misses: bool, widely: bool = False
    ) -> dict[str, Shortlist]:
        """Each name's shortlist, by the name alone, so that a thousand items share one search."""
        tables, ask = self._codes.recent(), look_up if near_misses else true_matches
        batch = [
            Sought(
                named(name, Circumstances()),
                lookup=ask(name, widely=widely, table=tables.conventional),
                most=_MOST_OFFERED,
                most_bearers=MOST_NAMESAKES,
            )
            for name in names
        ]
        return dict(zip(names, fetch(self._index, batch, tables), strict=True))


def _profile(name: str, gist: Gist, tables: CodeTables) -> Profile:
    years = years_of(gist)
    facts = Circumstances(
        dynasties=dynasties_beside(name, tables),
        active=[years] if years else [],
        whereabouts=places_of(gist),
    )
    return named(name, facts)


def _options(name: str, gist: Gist, found: Shortlist, tables: CodeTables) -> list[Option]:
    options = []
    for each, comparison in compared(_profile(name, gist, tables), found, tables):
        date, place = (Fit.of(comparison.finding(t)) for t in (Topic.ACTIVE, Topic.WHEREABOUTS))
        date = date or Fit.of(comparison.finding(Topic.DYNASTY))
        bearing = comparison.link.bearing
        is_called_so = bearing > Bearing.NONE or each.is_called_so
        bears_name = is_called_so and comparison.finding(Topic.QUALIFIER) is not Finding.DIFFERS
        person = summary(each.id, each.person.record)
        options.append(Option(person, bears_name, bearing >= Bearing.SHORTENED, date, place))
    return sorted(options, key=lambda each: (not each.bears_name, -each.date, -each.place))


def _sure(person: Profile, found: Shortlist, tables: CodeTables) -> Compared | None:
    """The person to whom a name is linked, if any. Most names in items are of strangers."""
    pairs = compared(person, found, tables)
    sure = unseen.sure_match(person, pairs, has_every_bearer=found.has_every_bearer, is_wary=True)
    is_shortened = sure and sure.comparison.link.bearing is Bearing.SHORTENED
    is_several = len(cells.names(person.name)) > 1  # in 林則徐，左宗棠 the first is no clan
    return None if is_shortened and is_several else sure
