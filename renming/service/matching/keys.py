"""The keys under which someone's candidates are filed, and which of them a candidate must hold.

This is plain data about the keys that the indexer gives a record. `fetching` asks Elasticsearch for
it, and `choose` does the same with any other index of those keys.
"""

from collections import Counter
from collections.abc import Callable, Collection, Iterable
from functools import cached_property
from itertools import islice
from typing import NamedTuple

from renming.indexer import fact_keys
from renming.indexer.characters import fold
from renming.indexer.identifiers import identifier_keys
from renming.indexer.names.forms import FormRole
from renming.indexer.names.han_lookup import ANY_READING, WHOLE
from renming.indexer.names.keys import LONGEST_SPELLED_OUT, KeyKind, key, masks
from renming.indexer.names.ranking import Lookup
from renming.indexer.names.reading import is_romanised
from renming.record import EVENTS
from renming.service.matching.profile import Profile
from renming.service.matching.rarity import loosely

Keys = Collection[str]
Holders = Callable[[Keys], set[int]]  # everyone who holds any of the keys

MOST_FETCHED = 15
# These two keep a search within the engine's limit on clauses.
_MOST_ALTERNATES, _MOST_COUNTED = 30, 150
# Among more candidates than are fetched, a rough copy of the weights says who comes first.
CERTAIN = 512  # an identifier, or a record with nothing to tell it apart
_SHARED_NAME = 9
_SAME_HEADING = 3  # more
_ALTERNATE = 10
_YEAR = 7
_BACKGROUND = 6  # a county or a degree


class Way(NamedTuple):
    """One way to be a candidate: hold one of `keys`, and a key of `needed` of the `groups`."""

    keys: Keys
    groups: tuple[Keys, ...] = ()
    needed: int = 0


class Sought:
    """A request for someone's candidates: by default, all who could be likely duplicates.

    `widely` adds those who could be possible ones, and `in_a_list` as many of those as can be
    fetched in bulk, but for `Lookalikes`. A `lookup` adds whom a search for the name finds, and
    puts the name's bearers first; up to `most_bearers` of those are fetched. A list has its bearers
    already, and so gets the search's own order.
    """

    def __init__(
        self,
        person: Profile,
        own_id: int | None = None,
        *,
        widely: bool = False,
        in_a_list: bool = False,
        lookup: Lookup | None = None,
        most: int = MOST_FETCHED,
        most_bearers: int = 0,
    ) -> None:
        self.person, self.own_id, self.widely = person, own_id, widely
        self._vouched = person.vouched  # nobody is fetched, or put first, by a guess
        self.in_a_list = in_a_list
        self.lookup, self.most, self.most_bearers = lookup, most, most_bearers
        self.identifiers = identifier_keys(person.vouched.record.get("identifiers", ()))
        self._headings = person.heading_texts
        self._others = [text for each in person.vouched.alternates for text in each.forms]

    @cached_property
    def ways(self) -> list[Way]:
        ways = [Way([*self._certain, *self._shared_names])]
        alternates, dates = self._alternates, tuple(filter(None, self._dates))
        if alternates:
            facts = (self._near_names, *dates, *self._background)
            ways.append(Way(_all(alternates), (*alternates, *filter(None, facts)), 2))
        if self.widely:
            ways.append(Way([*_filed(self._with_surname, FormRole.ALTERNATE), *self._coined_names]))
            # A name of two characters has a thousand neighbours.
            is_short = len(self._vouched.heading) <= 2
            ways.append(Way(self._related_names if is_short else self._near_names))
            ways.append(Way(self._near_names, dates, 1))
        elif self.in_a_list and not self.lookup:
            ways.append(Way([*self.bearers_keys, *_filed(self._with_surname, FormRole.ALTERNATE)]))
            ways.append(Way(self._related_names))
            ways += [Way(self._near_names, dates, 1)] if dates else []
        elif len(dates) == 2:
            ways.append(Way(self._near_names, dates, 2))
        return [way for way in ways if way.keys and len(way.groups) >= way.needed]

    @cached_property
    def points(self) -> list[tuple[int, Keys]]:
        worth = [
            (CERTAIN, self._certain),
            (_SAME_HEADING, () if self.lookup else _filed(self._headings, FormRole.HEADING)),
            (_SHARED_NAME, self._shared_names),
            (_ALTERNATE, _all(self._alternates)),
            *((_YEAR, keys) for keys in self._dates),
            *((_BACKGROUND, keys) for keys in self._background),
        ]
        return [(points, keys) for points, keys in worth if keys]

    @cached_property
    def bearers_keys(self) -> Keys:
        """The keys of everyone who goes by the heading, in any true spelling or by custom."""
        return [*_filed(self._headings, *WHOLE), *self.customary_keys, *self._as_romanised]

    @cached_property
    def customary_keys(self) -> Keys:
        return _filed((each for each in self._headings if len(each) > 2), FormRole.APPELLATION)

    @cached_property
    def facts(self) -> Keys:
        """The keys of whoever has more in common with the person than a name."""
        return _all((self._certain, *self._alternates, *self._dates, *self._background))

    @property
    def asked(self) -> Keys:
        """Every key by which its candidates are chosen."""
        groups = (keys for way in self.ways for keys in (way.keys, *way.groups))
        return _all((*groups, self.facts))

    @property
    def anchors(self) -> Keys:
        """Whoever holds none of these is neither a candidate nor counted."""
        return _all((*(way.keys for way in self.ways), *self.counted.values()))

    @property
    def needs_counts(self) -> bool:
        """Whether the names' bearers must be counted. For a bare look-up they need not."""
        return bool(not self.lookup or self.most_bearers)

    @cached_property
    def counted(self) -> dict[str, Keys]:
        """For each name that a candidate may share, the keys that its bearers hold."""
        person = self._vouched
        names = dict.fromkeys(
            (*person.headings, *(a.bare for a in person.alternates), *self._others)
        )
        counted = {name: [*_filed([name], *WHOLE), _bare(name)] for name in names if name}
        return {
            loosely(person.loose): self._loose_names,
            **dict(islice(counted.items(), _MOST_COUNTED)),
        }

    def choose(self, holders: Holders, standing: Callable[[int], int] = lambda _: 0) -> list[int]:
        """The candidates among those whom `holders` knows. Of equals, the better known."""
        found: set[int] = set()
        for way in self.ways:
            met = holders(way.keys) - {self.own_id}
            if met and way.needed:
                held = Counter(id for keys in way.groups for id in holders(keys) & met)
                met = {id for id, count in held.items() if count >= way.needed}
            found |= met
        points: Counter[int] = Counter()
        for worth, keys in self.points if len(found) > self.most else ():
            points.update(dict.fromkeys(holders(keys) & found, worth))
        return sorted(found, key=lambda id: (-points[id], -standing(id), id))[: self.most]

    def count(self, holders: Holders) -> dict[str, int]:
        return {name: len(holders(keys) - {self.own_id}) for name, keys in self.counted.items()}

    @cached_property
    def _certain(self) -> Keys:
        """The identifiers, and a record's fingerprint. A query's is that of any bare record."""
        return [*self.identifiers, *([] if self.lookup else [self._vouched.fingerprint])]

    @cached_property
    def _shared_names(self) -> Keys:
        by_other_name = _filed((*self._others, *self._vouched.customary_names), FormRole.HEADING)
        if self.lookup:  # which asks for the heading itself
            return by_other_name
        by_heading = (*_filed(self._headings, *WHOLE), *self.customary_keys, *self._loose_names)
        return [*by_heading, *by_other_name]

    @property
    def _coined_names(self) -> Keys:
        """The keys of whoever shares an alternate name that is a 筆名 or the like for either."""
        alternates = self._vouched.alternates
        coined = [each.bare for each in alternates if each.type in fact_keys.COINED_TYPES]
        theirs = (fact_keys.coined_name_key(each.bare) for each in alternates)
        return [*_filed(coined, FormRole.ALTERNATE), *map(_bare, coined), *theirs]

    @cached_property
    def _loose_names(self) -> Keys:
        loose = self._vouched.loose
        return [*_filed([loose], FormRole.HEADING), key(KeyKind.LOOSE, FormRole.HEADING, loose)]

    @property
    def _with_surname(self) -> list[str]:
        """The alternate names that begin with the surname, as entered or once it is added."""
        forms = (each for name in self._vouched.alternates for each in name.forms.items())
        return [text for text, form in forms if form.surname_length]

    @cached_property
    def _near_names(self) -> Keys:
        person = self._vouched
        is_masked = not person.is_romanised and len(person.heading) <= LONGEST_SPELLED_OUT
        one_off = masks(person.heading) if is_masked else ()
        return [
            *(key(KeyKind.MASKED, FormRole.HEADING, each) for each in one_off),
            *self._related_names,
        ]

    @cached_property
    def _related_names(self) -> Keys:
        """The keys of the same name in another script, or at the end of a longer one."""
        person = self._vouched
        said = person.readings.union(*(each.readings for each in person.alternates))
        return [
            *self._as_romanised,
            *(key(KeyKind.ROMANISED, FormRole.HEADING, each) for each in said),
            *(key(KeyKind.ENDING, FormRole.HEADING, each) for each in person.headings),
            *_filed(map(fold, person.names.heading.endings), FormRole.HEADING),
        ]

    @cached_property
    def _as_romanised(self) -> Keys:
        said = self._vouched.readings if self._vouched.is_romanised else ()
        kinds = (*ANY_READING, KeyKind.LITERARY)  # Li Po
        return [key(kind, role, each) for each in said for kind in kinds for role in WHOLE]

    @cached_property
    def _alternates(self) -> tuple[Keys, ...]:
        bare = dict.fromkeys(each.bare for each in self._vouched.alternates)
        groups = [[*_filed([name], FormRole.ALTERNATE), _bare(name)] for name in bare]
        return tuple(filter(None, (*groups[:_MOST_ALTERNATES], _all(groups[_MOST_ALTERNATES:]))))

    @cached_property
    def _dates(self) -> list[Keys]:
        """The keys of the birth and of the death, a year either way for the lunar calendar."""
        dates = self._vouched.circumstances.dates
        return [
            _all(fact_keys.date_keys(event, d.years, d.chinese, 1) for d in dates.get(event, ()))
            for event in EVENTS
        ]

    @cached_property
    def _background(self) -> list[Keys]:
        homes = self._vouched.circumstances.homes
        return [_all(home.keys for home in homes), self._vouched.degrees]


class Lookalikes(Sought):
    """A request for those whose name is one character off, and of the same sound or county."""

    @cached_property
    def ways(self) -> list[Way]:
        sounds = [key(KeyKind.PINYIN, FormRole.HEADING, each) for each in self._vouched.readings]
        hints = tuple(filter(None, (sounds, self._background[0])))
        is_long = len(self._vouched.heading) > 2
        return [Way(self._near_names, hints, 1)] if hints and is_long else []

    @cached_property
    def counted(self) -> dict[str, Keys]:
        return {}


def _filed(names: Iterable[str], *roles: FormRole) -> list[str]:
    kinds = {
        name: KeyKind.EXACT if is_romanised(name) else KeyKind.FOLDED for name in names if name
    }
    return [key(kind, role, name) for name, kind in kinds.items() for role in roles]


def _bare(name: str) -> str:
    return key(KeyKind.BARE, FormRole.ALTERNATE, name)


def _all(groups: Iterable[Keys]) -> list[str]:
    return [each for keys in groups for each in keys]
