"""From a query to the probes that answer it."""

from collections.abc import Iterator

from renming.indexer.characters import clean, fold
from renming.indexer.names import allusions, han_lookup, ranking, surname_titles, western_lookup
from renming.indexer.names.conventional import ConventionalNames, shipped_table
from renming.indexer.names.forms import FormRole
from renming.indexer.names.keys import KeyKind, key
from renming.indexer.names.ranking import How, Lookup, Probe
from renming.indexer.names.reading import Name, is_romanised, read_name
from renming.indexer.probes import KeyPrefix
from renming.indexer.romanisation import parse
from renming.indexer.written import read_written

_LONGEST_SYLLABLE = 7
_MOST_BEGINNINGS = 6
_SURNAME_AND_MORE = (
    *ranking.RANKED,
    ranking.SURNAME_AND_RANK,
    ranking.SURNAME_AND_POST,
    ranking.SURNAME_AND_PLACE,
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
    """Empress Wu means every empress of the surname only where that one person is not held."""
    for probe in probes:
        if _is_surname_alone(probe):
            continue
        if probe.tier in ranking.RANKED:
            yield from [probe] if widely else ()
        elif probe.role is FormRole.SURNAME:
            tier = probe.tier if probe.tier.how is How.TITLED else ranking.TITLED_SURNAME
            yield from [Probe(tier, probe.role, probe.clause)] if widely else ()
        elif widely or probe.score >= ranking.LEAST_WHOLE_SCORE:
            yield probe


def _is_surname_alone(probe: Probe) -> bool:
    """Whether it takes the surname with no rank, post or place to bear it out."""
    return probe.role is FormRole.SURNAME and probe.tier not in _SURNAME_AND_MORE


def _true_probes(query: str, name: Name, widely: bool) -> Iterator[Probe]:
    if (whole := clean(query)) != name.spelling:
        yield from han_lookup.whole_name(whole, ranking.EXACT_QUALIFIED, ranking.FOLDED_QUALIFIED)
    if is_romanised(name.spelling):
        yield from western_lookup.true_matches(query, widely=widely)
    elif read_written(query).role:
        yield from allusions.credited(name.spelling)
        yield from allusions.honoured(name.spelling)
    elif name.spelling:
        is_titled = surname_titles.is_titled_surname(name.spelling)
        yield from han_lookup.true_matches(name.spelling, is_titled_surname=is_titled)
        yield from () if name.qualifier else surname_titles.family(name.spelling)
        yield from han_lookup.shortened(name) if name.short else ()
        yield from allusions.honoured(name.spelling)
        yield from allusions.composed(name.spelling) if widely else ()


def look_up(query: str, *, widely: bool = False, table: ConventionalNames | None = None) -> Lookup:
    """The true matches and near misses of a query; `widely` adds the last resorts of both."""
    name, table = read_name(query), table or shipped_table()
    probes = list(true_matches(query, widely=widely, table=table).probes)
    if widely and table.is_idiom(query):
        surnames = filter(_is_surname_alone, _true_probes(query, name, widely))
        probes += (Probe(ranking.SURNAME_OF_AN_IDIOM, e.role, e.clause) for e in surnames)
    if is_romanised(name.spelling):
        # Typos and guesses are the costliest probes, and plain pinyin seldom needs them.
        is_pinyin = any(each.tier.how is How.PINYIN for each in probes)
        if is_pinyin and not widely and not western_lookup.has_dialect_surname(query):
            return Lookup(tuple(probes))
        probes += table.near_probes(query)
        return Lookup(tuple(probes)) | western_lookup.near_misses(query)
    if name.spelling:
        probes += han_lookup.near_misses(name.spelling)
    if name.spelling and widely:
        probes += han_lookup.last_resorts(name.spelling)
        probes += allusions.partly_borne_out(name.spelling)
    return Lookup(tuple(probes))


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
