"""From a query to the probes that answer it."""

from collections.abc import Iterator
from functools import lru_cache

from renming.indexer.characters import clean, fold
from renming.indexer.names import allusions, han_lookup, ranking, romanised_lookup, western_titles
from renming.indexer.names.conventional import ConventionalNames, shipped_table
from renming.indexer.names.forms import FormRole
from renming.indexer.names.keys import KeyKind, key, words_of
from renming.indexer.names.ranking import How, Lookup, Probe
from renming.indexer.names.reading import Name, is_romanised, read_name, without_qualifiers
from renming.indexer.period import guesses
from renming.indexer.probes import Guess, KeyPrefix
from renming.indexer.romanisation import parse
from renming.indexer.written import read_written

_LONGEST_SYLLABLE = 7
_MOST_BEGINNINGS = 6
# Good pinyin, and also how another surname is said in the south: Tan is 譚, and 陳.
_ALSO_DIALECT_SURNAMES = frozenset(
    {"ang", "chan", "chong", "eng", "hui", "lei", "ling", "man", "pang", "tan", "tang", "tong"}
)


def true_matches(
    query: str, *, widely: bool = False, table: ConventionalNames | None = None
) -> Lookup:
    """A look-up without near misses. `widely` adds what is tried once nobody bears the name.

    `table` is a site's `CodeTables.conventional`, and by default the shipped one.
    """
    table = table or shipped_table()
    probes = _true_probes(query, read_name(query), widely)
    if table.is_idiom(query):
        probes = _as_an_idiom(probes, widely)
    return Lookup((*table.probes(query), *probes))


def _as_an_idiom(probes: Iterator[Probe], widely: bool) -> Iterator[Probe]:
    """孔子 and Empress Wu mean everyone of the surname only where that one person is not held."""
    for probe in probes:
        if probe.role is FormRole.SURNAME:
            yield from [Probe(ranking.TITLED_SURNAME, probe.role, probe.clause)] if widely else ()
        elif widely or probe.score >= ranking.LEAST_WHOLE_SCORE:
            yield probe


def _true_probes(query: str, name: Name, widely: bool) -> Iterator[Probe]:
    if (whole := clean(query)) != name.spelling:
        yield from han_lookup.whole_name(whole, ranking.EXACT_QUALIFIED, ranking.FOLDED_QUALIFIED)
    if is_romanised(name.spelling):
        for each in _with_and_without_titles(without_qualifiers(query)):
            yield from romanised_lookup.true_matches(each)
            yield from romanised_lookup.in_efeo(each) if widely else ()
    elif read_written(query).role:
        yield from allusions.credited(name.spelling)
        yield from allusions.honoured(name.spelling)
    elif name.spelling:
        yield from han_lookup.true_matches(name.spelling)
        yield from han_lookup.shortened(name) if name.short else ()
        yield from allusions.honoured(name.spelling)
        yield from allusions.composed(name.spelling) if widely else ()


def _with_and_without_titles(name: str) -> list[str]:
    """The names that a titled one may mean. Emperor Wu is Wudi, and not the surname Wu."""
    untitled = western_titles.without_latin_titles(name)
    if not western_titles.is_latin_emperor(name) or " " in untitled:
        return list(dict.fromkeys((name, untitled)))
    parses = parse(untitled)
    posthumous = untitled + ("di" if any(each.system == "pinyin" for each in parses) else "-ti")
    is_epithet = any(len(each.syllables) == 1 for each in parses)
    return [name, posthumous] if is_epithet else [name, posthumous, untitled]


def look_up(query: str, *, widely: bool = False, table: ConventionalNames | None = None) -> Lookup:
    """The true matches and near misses of a query; `widely` adds the last resorts of both."""
    name = read_name(query)
    probes = list(true_matches(query, widely=widely, table=table).probes)
    if is_romanised(name.spelling):
        bare = western_titles.without_latin_titles(without_qualifiers(query))
        # Typos and guesses are the costliest probes, and plain pinyin seldom needs them.
        is_pinyin = any(each.tier.how is How.PINYIN for each in probes)
        if is_pinyin and not widely and _ALSO_DIALECT_SURNAMES.isdisjoint(words_of(bare)):
            return Lookup(tuple(probes))
        probes += romanised_lookup.near_misses(bare)
        return Lookup(tuple(probes), _guesses(query))
    if name.spelling:
        probes += han_lookup.near_misses(name.spelling)
    if name.spelling and widely:
        probes += han_lookup.last_resorts(name.spelling)
        probes += allusions.partly_borne_out(name.spelling)
    return Lookup(tuple(probes))


@lru_cache(maxsize=16)  # a query that finds nobody is looked up again, widely
def _guesses(query: str) -> tuple[Guess, ...]:
    return tuple(guesses(query))


def look_ahead(typed: str, table: ConventionalNames | None = None) -> Lookup:
    """The true matches of a query that is still being typed, and the names that begin with it."""
    name = read_name(typed).spelling
    kinds: tuple[KeyKind, ...]
    if is_romanised(name):
        kinds, beginnings = han_lookup.ANY_READING, [name, *_pinyin_so_far(typed)]
        beginnings = [text for text in dict.fromkeys(beginnings) if len(text) > 1]
    else:
        kinds, beginnings = (KeyKind.FOLDED,), [fold(name)] if name else []
    ahead = [
        Probe(ranking.BEGINNING, role, KeyPrefix(key(kind, role, text)))
        for text in beginnings[:_MOST_BEGINNINGS]
        for kind in kinds
        for role in han_lookup.CALLED
    ]
    ahead += (table or shipped_table()).probes_ahead(typed)
    return Lookup((*true_matches(typed, table=table).probes, *ahead))


def _pinyin_so_far(typed: str) -> list[str]:
    """The whole syllables of `Tseng Kuo-f`, as pinyin. Pinyin itself needs no such help."""
    for unfinished in range(min(_LONGEST_SYLLABLE, len(typed))):
        if parses := parse(typed[: len(typed) - unfinished]):
            is_pinyin = any(reading.system == "pinyin" for reading in parses)
            return [] if is_pinyin else ["".join(reading.syllables) for reading in parses]
    return []
