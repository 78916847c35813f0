"""Probes for a name as Western writers give it: with titles, and in the spellings of their day."""

from collections.abc import Iterator
from dataclasses import replace
from functools import lru_cache

from renming.indexer import period
from renming.indexer.characters import fold
from renming.indexer.names import ranking, romanised_lookup
from renming.indexer.names.court_ranks import CourtRank
from renming.indexer.names.forms import FormRole
from renming.indexer.names.genders import Gender, of_gender, open_to
from renming.indexer.names.han_lookup import ANY_READING, CALLED, TEXT_FIELDS, any_key
from renming.indexer.names.keys import KeyKind, sounds, spelled, words_of
from renming.indexer.names.ranking import Lookup, Probe, Tier
from renming.indexer.names.reading import without_qualifiers
from renming.indexer.probes import AllOf, AnyKey, AtLeast, Clause, Containing
from renming.indexer.romanisation import Parse, parse
from renming.indexer.romanisation.look_alikes import in_latin_letters
from renming.indexer.romanisation.western_titles import TitledName, read_titles

# Good pinyin, and also how another surname is said in the south: Tan is 譚, and 陳.
_ALSO_DIALECT_SURNAMES = frozenset(
    {"ang", "chan", "chong", "eng", "hui", "lei", "ling", "man", "pang", "tan", "tang", "tong"}
)
_COURT_RANKS = {
    "empress": CourtRank.EMPRESS,
    "dowager": CourtRank.EMPRESS,
    "queen": CourtRank.EMPRESS,
    "consort": CourtRank.CONSORT,
    "concubine": CourtRank.CONSORT,
    "princess": CourtRank.PRINCESS,
}
_MOST_READINGS = 8


def true_matches(query: str, *, widely: bool) -> Iterator[Probe]:
    typed = without_qualifiers(query)
    titled = titled_name(query)
    if titled.is_doubtful:
        yield from romanised_lookup.true_matches(typed, widely=widely)
    elif titled.name != typed:  # a record may have the title too
        yield from romanised_lookup.as_written(typed)
    yield from of_gender(gender_of(titled), _with_a_rank(titled))
    # Duke Huan of Qi is not any Huan.
    is_of_a_fief = titled.in_chinese and titled.fief
    if titled.name and (" " in titled.name or not is_of_a_fief):
        probes = romanised_lookup.true_matches(titled.name, widely=widely)
        yield from of_gender(gender_of(titled), (each for each in probes if _may_be(titled, each)))


def has_dialect_surname(query: str) -> bool:
    return not _ALSO_DIALECT_SURNAMES.isdisjoint(words_of(titled_name(query).name))


@lru_cache(maxsize=16)  # a query that finds nobody is looked up again, widely
def near_misses(query: str) -> Lookup:
    titled = titled_name(query)
    if titled.is_doubtful and " " not in titled.name:
        titled = TitledName(without_qualifiers(query))
    text, gender = in_latin_letters(query), gender_of(titled)
    probes = (*romanised_lookup.near_misses(titled.name), *_other_names(text))
    condition = open_to(gender) if gender else None
    guesses = (replace(each, condition=condition) for each in period.guesses(text))
    return Lookup(tuple(of_gender(gender, probes)), tuple(guesses))


@lru_cache(maxsize=64)  # each reading of a query asks several times
def titled_name(query: str) -> TitledName:
    return read_titles(in_latin_letters(without_qualifiers(query)))


def gender_of(titled: TitledName) -> Gender | None:
    if titled.is_womans == titled.is_mans:  # neither, or Mr. and Mrs.
        return None
    return Gender.WOMAN if titled.is_womans else Gender.MAN


def _may_be(titled: TitledName, probe: Probe) -> bool:
    """Whether a title leaves the probe possible. Emperor Wu is not everyone surnamed Wu."""
    if not titled.titles or all(len(each.syllables) > 1 for each in parse(titled.name)):
        return True
    return not titled.is_rulers and (probe.role is FormRole.SURNAME or probe.tier == ranking.EXACT)


def _with_a_rank(titled: TitledName) -> Iterator[Probe]:
    """Probes for the name with its title as Chinese has it: 武帝, 齊桓公, 衛夫人."""
    if not titled.in_chinese:
        return
    readings = parse(f"{titled.fief} {titled.name}")[:_MOST_READINGS]
    ranks = tuple(
        sorted({_COURT_RANKS[each].value for each in titled.titles & _COURT_RANKS.keys()})
    )
    for at, reading in enumerate(readings):
        tier = _tier_with_a_rank(reading, is_likeliest=not at)
        for role in CALLED:
            yield from (Probe(tier, role, each) for each in _ending_in(titled, reading, role))
        if ranks:
            surname = any_key(ANY_READING, FormRole.SURNAME, [spelled(reading.syllables)])
            yield Probe(tier, FormRole.SURNAME, AllOf((surname, AnyKey(ranks))))


def _tier_with_a_rank(reading: Parse, is_likeliest: bool) -> Tier:
    if reading.system == "pinyin":
        return ranking.PINYIN_RANKED if is_likeliest else ranking.PINYIN_RANKED_RELAXED
    return ranking.WADE_GILES_RANKED if is_likeliest else ranking.WADE_GILES_RANKED_RELAXED


def _ending_in(titled: TitledName, reading: Parse, role: FormRole) -> Iterator[Clause]:
    by_character: dict[str, list[str]] = {}
    for word in titled.in_chinese:
        said = (spelled((*reading.syllables, *each)) for each in sounds(word, 0)[:1])
        by_character.setdefault(word[-1], []).extend(said)
    for character, texts in by_character.items():
        keys = any_key(ANY_READING, role, texts)
        # King Wen is 文王, and not 溫旺. What custom makes has no text to ask.
        field = TEXT_FIELDS.get(role)
        yield AllOf((keys, Containing(field, fold(character)))) if field else keys


def _other_names(query: str) -> Iterator[Probe]:
    """Probes for a period spelling of a 字, a 號 or a pen name."""
    for guess in period.pair_guesses(query):
        surname = (AnyKey(guess.surname),) if guess.surname else ()
        for role in (FormRole.ALTERNATE, FormRole.APPELLATION):
            keys = any_key(ANY_READING, role, map(spelled, guess.mandarin)).keys
            keys += any_key([KeyKind.SOUTHERN], role, guess.southern).keys
            for least, tiers in ranking.OTHER_NAME_GUESSES.items():
                if surname or least:  # any two syllables are somebody's 字
                    clause = AllOf((AnyKey(keys), *surname, AtLeast("standing", least)))
                    yield Probe(tiers[guess.grade], role, clause)
