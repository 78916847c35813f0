"""A table of conventional names: whom a text means, and which entry a record is of."""

import re
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from functools import cached_property
from typing import Any, NamedTuple

from rapidfuzz import process
from rapidfuzz.distance import OSA

from renming.indexer.characters import fold, is_plain_han, remembered
from renming.indexer.names import ranking, titles, western_lookup
from renming.indexer.names.conventional.entries import ConventionalEntry, EntryFit
from renming.indexer.names.forms import FormRole
from renming.indexer.names.genders import of_gender
from renming.indexer.names.keys import sounds, word_orders, words_of
from renming.indexer.names.ranking import Probe, Tier
from renming.indexer.names.reading import is_romanised, read_name, without_qualifiers
from renming.indexer.period.words import words
from renming.indexer.romanisation import parse
from renming.record import Record

# Madame Sun Yat-sen is not Sun Yat-sen.
_OF_A_WIFE = frozenset({"madame", "madam", "mme", "mdm", "mrs", "lady", "miss", "ms"})
# Any two syllables are somebody's real name: Shi Xian is 石顯 before it is 詩仙.
_FEWEST_SYLLABLES = 3
_SHORTEST_MISSPELT = 7  # letters; a shorter name is one slip from too many others
_SURNAME_AND_TWO_SYLLABLES = re.compile(r"([\w']+) (\w)[\w']*-(\w)[\w']*")
_MOST_BEGUN = 3  # with more people than this, too little has been typed to offer any


class Named(NamedTuple):
    """A conventional name, as its table writes it, and whose it is."""

    name: str
    entry: ConventionalEntry


_Index = Mapping[str, Sequence[Named]]


class ConventionalNames:
    def __init__(self, entries: Iterable[ConventionalEntry] = ()) -> None:
        self.entries = tuple(entries)

    def __reduce__(self) -> tuple[Any, ...]:
        return ConventionalNames, (self.entries,)

    def overruled_by(self, own: Sequence[ConventionalEntry]) -> "ConventionalNames":
        """This table after `own` entries, which take each of their names from whoever had it."""
        taken = {fold(name) for entry in own for name in entry.names}

        def kept(name: str) -> str:
            return "" if fold(name) in taken else name

        rest = (
            replace(
                each,
                chinese=kept(each.chinese),
                english=kept(each.english),
                others=tuple(filter(kept, each.others)),
            )
            for each in self.entries
        )
        return ConventionalNames((*(each for each in own if each.headings), *rest))

    def __contains__(self, text: str) -> bool:
        """Whether the text is a conventional name. The catalogue may not hold its person."""
        return bool(self.written(text) or self.spelled(text))

    def written(self, text: str) -> Sequence[Named]:
        """Whom the text names, in any script, case or hyphenation, with or without a title."""
        return next(filter(None, map(self._written.get, map(fold, _wordings(text)))), ())

    def spelled(self, text: str) -> Sequence[Named]:
        """Whom the text names in another romanisation or order: Pao Ch'ing-t'ien; Ricci, Matteo."""
        if not is_romanised(fold(text)):
            return ()
        for wording in _wordings(text):
            said = ["".join(each.syllables) for each in parse(wording)]
            found = [named for e in (fold(wording), *said) for named in self._spelled.get(e, ())]
            if found:
                return list({each.entry: each for each in found}.values())
        return ()

    def begun(self, typed: str) -> Sequence[Named]:
        """The few people, if they are few, with a name that begins so."""
        start = fold(read_name(typed).spelling)
        names = (each for each in self._written if each.startswith(start))
        found = {named.entry: named for each in names for named in self._written[each]}
        return list(found.values()) if len(start) > 1 and len(found) <= _MOST_BEGUN else ()

    def misspelt(self, text: str) -> Sequence[Named]:
        """Whom a long name in letters would name but for one slip: Confucious, Kublai Kahn."""
        typed = read_name(text).spelling
        if len(typed) < _SHORTEST_MISSPELT or not is_romanised(typed) or text in self:
            return ()
        near = process.extract(typed, self._written.keys(), scorer=OSA.distance, score_cutoff=1)
        return [named for name, *_ in near for named in self._written[name]]

    def initialled(self, text: str) -> Sequence[Named]:
        """Whose name in letters has this surname and these initials: Sun, Y. S."""
        found = words(text)
        if not found or not _OF_A_WIFE.isdisjoint(western_lookup.titled_name(text).titles):
            return ()
        return self._initialled.get(" ".join(found.initialled or ()), ())

    def probes(self, text: str) -> list[Probe]:
        """The probes for whom the text names, if their gender is that of any title in it."""
        return _as_titled(text, self._probes_of_anyone(text))

    def _probes_of_anyone(self, text: str) -> list[Probe]:
        if not (found := self.written(text)):
            return _probes(self.spelled(text), *ranking.CONVENTIONAL_SPELLED)
        is_latin = is_romanised(fold(found[0].name))
        return _probes(found, *(ranking.CONVENTIONAL_LATIN if is_latin else ranking.CONVENTIONAL))

    def is_idiom(self, text: str) -> bool:
        """Whether it is a conventional name that is nobody's heading, as 孔子 is."""
        found = self.written(text)
        return bool(found) and all(name not in entry.headings for name, entry in found)

    def probes_ahead(self, typed: str) -> list[Probe]:
        """The probes for whom a text that is still being typed may come to name."""
        return _probes(self.begun(typed), *ranking.CONVENTIONAL_BEGUN)

    def near_probes(self, text: str) -> list[Probe]:
        found = self.initialled(text) or self.misspelt(text)
        return _as_titled(text, _probes(found, *ranking.CONVENTIONAL_NEAR))

    def entries_of(self, record: Record, least: EntryFit) -> list[ConventionalEntry]:
        """The entries that a record fits at least so well, an institution's own first."""
        heading = read_name(record["name"], record["surname"])
        spellings = {fold(each) for each in (*heading.spellings, record["name"])}
        if self._headed.keys().isdisjoint(spellings):
            return []
        headed = {named.entry for each in spellings for named in self._headed.get(each, ())}
        fitting = [each for each in headed if each.fit(record, spellings) >= least]
        return sorted(fitting, key=self.entries.index) if fitting[1:] else fitting

    @cached_property
    def _written(self) -> _Index:
        return self._by(lambda name: [fold(name)])

    @cached_property
    def _spelled(self) -> _Index:
        return self._by(_other_spellings)

    @cached_property
    def _initialled(self) -> _Index:
        return self._by(_with_initials)

    @cached_property
    def _headed(self) -> _Index:
        index = defaultdict(list)
        for entry in self.entries:
            for spelling in entry.spellings:
                index[spelling].append(Named(spelling, entry))
        return dict(index)

    def _by(self, texts_of: Callable[[str], Iterable[str]]) -> _Index:
        index: dict[str, dict[ConventionalEntry, Named]] = defaultdict(dict)
        for entry in self.entries:
            for name in entry.names:
                for text in texts_of(name):
                    index[text].setdefault(entry, Named(name, entry))
        return {text: list(named.values()) for text, named in index.items()}


@remembered
def _wordings(text: str) -> tuple[str, ...]:
    """The name in the text, and then that name with less and less of its titles."""
    return tuple(_less_and_less(text))


def _less_and_less(text: str) -> Iterator[str]:
    if not is_romanised(spelling := read_name(text).spelling):
        yield spelling
        yield from titles.without_honorifics(spelling)
        return
    yield (name := without_qualifiers(text))
    if words_of(name)[:1] == ["the"]:
        yield name.strip()[len("the") :]
    titled = western_lookup.titled_name(text)
    if _OF_A_WIFE.isdisjoint(titled.titles):
        yield titled.name


def _other_spellings(name: str) -> list[str]:
    if is_romanised(fold(name)):
        # Plain syllables in another order are somebody else: Wang Chung is not the Chung Wang.
        return [fold(name)] if parse(name) else word_orders(words_of(name))
    if len(name) < _FEWEST_SYLLABLES or not is_plain_han(name):
        return []
    return ["".join(each) for each in sounds(name, surname_length=1)]


def _as_titled(text: str, probes: list[Probe]) -> list[Probe]:
    gender = western_lookup.gender_of(western_lookup.titled_name(text)) if probes else None
    return list(of_gender(gender, probes))


def _with_initials(name: str) -> list[str]:
    found = _SURNAME_AND_TWO_SYLLABLES.fullmatch(name.lower())
    return [found.expand(r"\1 \2\3")] if found else []


def _probes(found: Sequence[Named], dated: Tier, undated: Tier) -> list[Probe]:
    return [
        Probe(tier, FormRole.HEADING, clause)
        for _, entry in found
        for tier, clause in ((dated, entry.dated), (undated, entry.undated))
    ]
