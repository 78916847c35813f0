"""One person of a table of conventional names, and which records are theirs.

A look-up asks the index for those records, and a page has one at hand, so the rule is here both
as clauses and as a test.
"""

from dataclasses import dataclass
from enum import IntEnum
from functools import cached_property

from renming.indexer.characters import fold
from renming.indexer.edtf import Years
from renming.indexer.lifespan import stated_ends
from renming.indexer.names.forms import FormRole
from renming.indexer.names.keys import KeyKind, key
from renming.indexer.names.reading import is_romanised, read_name
from renming.indexer.probes import AllOf, AnyKey, AnyOf, AnyValue, Blank, Clause, InYears
from renming.record import EVENTS, Record

# One year must be near, and the other not far. Sources count ages and years BCE in two ways, and
# often dispute one end of a life.
_NEAR, _FAR = 3, 25
# Hundreds share a heading with no forename, so both of its years must agree.
_NO_FORENAME, _VERY_NEAR = ("氏", "某"), 1
_SHORT = 2
_UNKNOWN = "[不詳]"
_FIELDS = [f"{event}_years" for event in EVENTS]


class EntryFit(IntEnum):
    """What shows that a record with an entry's heading is of that person."""

    NO = 0
    HEADING = 1  # it gives no years and no dynasty
    DYNASTY = 2  # it gives no years
    YEARS = 3


@dataclass(frozen=True, eq=False)
class ConventionalEntry:
    headings: tuple[str, ...]
    born: Years | None = None
    died: Years | None = None
    # Where a record with no years may be filed. With none, only years will do.
    dynasties: tuple[str, ...] = ()
    chinese: str = ""  # the familiar names, which are shown beside the heading
    english: str = ""
    others: tuple[str, ...] = ()
    is_famous: bool = False  # known to people who have read no history
    is_shipped: bool = False

    @property
    def names(self) -> tuple[str, ...]:
        return tuple(filter(None, (self.chinese, self.english, *self.others)))

    @cached_property
    def spellings(self) -> frozenset[str]:
        """The folded headings that the person may be entered under, with or without a clan."""
        return _spellings(*self.headings, self.chinese, self.english)

    @property
    def can_fit(self) -> bool:
        """Whether it says enough for a record with one of its headings to fit."""
        return all(self._ends) or not self._named.isdisjoint(_spellings(*self.headings))

    @cached_property
    def dated(self) -> Clause:
        """The records that fit by their years."""
        named, nameless = self._named, self.spellings - self._named
        ends = [(field, years) for field, years in zip(_FIELDS, self._ends, strict=True) if years]
        near = AnyOf(tuple(InYears(field, _around(years, _NEAR)) for field, years in ends))
        not_far = (AnyOf((InYears(f, _around(years, _FAR)), Blank(f))) for f, years in ends)
        ways = [AllOf((_headed(named), near, *not_far))] if named and ends else []
        if nameless and all(self._ends):
            both = (InYears(field, _around(years, _VERY_NEAR)) for field, years in ends)
            ways.append(AllOf((_headed(nameless), *both)))
        return AnyOf(tuple(ways))

    @cached_property
    def undated(self) -> Clause:
        """The records with no years that fit by their dynasty, or that give none."""
        if not self._telling:
            return AnyOf(())
        ways = [AllOf((_headed(self._telling), AnyValue("dynasty", tuple(self._dynasties))))]
        if self._personal:
            unfiled = AnyOf((AnyValue("dynasty", (_UNKNOWN,)), Blank("dynasty")))
            ways.append(AllOf((_headed(self._personal), unfiled)))
        return AllOf((AnyOf(tuple(ways)), *map(Blank, _FIELDS)))

    def fit(self, record: Record, spellings: set[str]) -> EntryFit:
        """`spellings` are the folded forms of the record's heading."""
        stated, is_named = stated_ends(record), bool(spellings & self._named)
        if any(stated):
            gaps = [a.gap(b) for a, b in zip(stated, self._ends, strict=True) if a and b]
            if is_named:
                agrees = bool(gaps) and min(gaps) <= _NEAR and max(gaps) <= _FAR
            else:
                agrees = len(gaps) == len(EVENTS) and max(gaps) <= _VERY_NEAR
            return EntryFit.YEARS if agrees and spellings & self.spellings else EntryFit.NO
        if spellings.isdisjoint(self._telling):
            return EntryFit.NO
        dynasty = record.get("dynasty") or _UNKNOWN
        if dynasty in self._dynasties:
            return EntryFit.DYNASTY
        return (
            EntryFit.HEADING if dynasty == _UNKNOWN and spellings & self._personal else EntryFit.NO
        )

    @property
    def _ends(self) -> tuple[Years | None, Years | None]:
        return self.born, self.died

    @cached_property
    def _named(self) -> frozenset[str]:
        return frozenset(each for each in self.spellings if not each.endswith(_NO_FORENAME))

    @cached_property
    def _telling(self) -> frozenset[str]:
        """The headings that need no years. A short one that is seldom used is mostly another's."""
        usual = _spellings(*self.headings[:1], self.chinese)
        telling = (each for each in self._named if each in usual or len(each) > _SHORT)
        return frozenset(telling if self.dynasties else ())

    @cached_property
    def _personal(self) -> frozenset[str]:
        """The headings that need no dynasty either. A bare 孫子 may be anyone's grandson."""
        return self._telling & _spellings(*self.headings)

    @cached_property
    def _dynasties(self) -> list[str]:
        """In both scripts, as a code table may be in either."""
        return sorted({*self.dynasties, *map(fold, self.dynasties)})


def _spellings(*headings: str) -> frozenset[str]:
    found = set[str]()
    for heading in filter(None, headings):
        name = read_name(heading)
        found.update(map(fold, [heading] if name.qualifier else name.spellings))
    return frozenset(found)


def _headed(spellings: frozenset[str]) -> AnyKey:
    def kind(text: str) -> KeyKind:
        return KeyKind.EXACT if is_romanised(text) else KeyKind.FOLDED

    return AnyKey(tuple(key(kind(each), FormRole.HEADING, each) for each in sorted(spellings)))


def _around(years: Years, slack: int) -> Years:
    return Years(years.first - slack, years.last + slack)
