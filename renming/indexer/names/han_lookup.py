"""Probes for a query in Han characters."""

from collections.abc import Iterable, Iterator

from renming.indexer.characters import UNKNOWN, fold, loosen, variants
from renming.indexer.names import ranking
from renming.indexer.names.forms import FormRole
from renming.indexer.names.keys import (
    LONGEST_SPELLED_OUT,
    MASK,
    KeyKind,
    key,
    masks,
    sounds,
    spelled,
)
from renming.indexer.names.ranking import Probe, Tier
from renming.indexer.names.reading import Name
from renming.indexer.probes import AllOf, AnyKey, Containing, KeyPattern
from renming.indexer.romanisation import rhymes
from renming.indexer.splitting import surname_lengths

WHOLE = (FormRole.HEADING, FormRole.ALTERNATE)
CALLED = (*WHOLE, FormRole.APPELLATION)
TEXT_FIELDS = {FormRole.HEADING: "heading_text", FormRole.ALTERNATE: "alternate_text"}
ANY_READING = (KeyKind.PINYIN, KeyKind.OTHER_PINYIN)
_OTHER_FORMS = (
    (ranking.EXACT_SURNAME, KeyKind.EXACT, FormRole.SURNAME),
    (ranking.FOLDED_SURNAME, KeyKind.FOLDED, FormRole.SURNAME),
    (ranking.EXACT_MONK, KeyKind.EXACT, FormRole.APPELLATION),
    (ranking.EXACT_FORENAME, KeyKind.EXACT, FormRole.FORENAME),
    (ranking.FOLDED_FORENAME, KeyKind.FOLDED, FormRole.FORENAME),
)


def any_key(kinds: Iterable[KeyKind], role: FormRole, texts: Iterable[str]) -> AnyKey:
    tags = [key(kind, role, "") for kind in kinds]
    return AnyKey(tuple({tag + text: None for text in texts for tag in tags}))


def _the_key(kind: KeyKind, role: FormRole, text: str) -> AnyKey:
    return AnyKey((key(kind, role, text),))


def whole_name(text: str, exact: Tier, folded: Tier) -> Iterator[Probe]:
    for role in WHOLE:
        yield Probe(exact, role, _the_key(KeyKind.EXACT, role, text))
        yield Probe(folded, role, _the_key(KeyKind.FOLDED, role, fold(text)))


def true_matches(text: str, *, is_titled_surname: bool = False) -> Iterator[Probe]:
    folded = fold(text)
    yield from whole_name(text, ranking.EXACT, ranking.FOLDED)
    if not text.strip(UNKNOWN):
        return
    if UNKNOWN in text:
        for role in (*WHOLE, FormRole.FORENAME):
            pattern = KeyPattern(key(KeyKind.FOLDED, role, folded))
            yield Probe(ranking.UNKNOWN_CHARACTER, role, pattern)
    if len(text) <= LONGEST_SPELLED_OUT:
        respelled = any_key([KeyKind.EXACT], FormRole.HEADING, _with_one_variant(text))
        yield Probe(ranking.FOLDED_ONCE, FormRole.HEADING, respelled)
    for tier, kind, role in _OTHER_FORMS:
        clause = _the_key(kind, role, text if kind is KeyKind.EXACT else folded)
        is_by_chance = is_titled_surname and role is FormRole.FORENAME  # 陳周子, for 周子
        yield Probe(ranking.PART if is_by_chance else tier, role, clause)
    customary = ranking.CUSTOMARY if len(text) > 2 else ranking.CUSTOMARY_HALF
    called = _the_key(KeyKind.FOLDED, FormRole.APPELLATION, folded)
    yield Probe(customary, FormRole.APPELLATION, called)
    if len(text) == 2:  # 端方 is all that 托活洛端方 goes by, and only half of 李端方
        under_a_clan = AllOf((called, Containing(TEXT_FIELDS[FormRole.HEADING], folded)))
        yield Probe(ranking.CUSTOMARY, FormRole.APPELLATION, under_a_clan)
    if is_titled_surname:
        return
    for role, field in TEXT_FIELDS.items():
        yield Probe(ranking.PART, role, Containing(field, folded))


def shortened(name: Name) -> Iterator[Probe]:
    """Probes for a name without its clan or 釋.

    釋德清 may be anyone's religious name, but 耶律楚材 is not everyone whose 字 is 楚材.
    """
    for role in CALLED if name.is_religious else (FormRole.HEADING, FormRole.APPELLATION):
        yield Probe(ranking.SHORTENED, role, _the_key(KeyKind.FOLDED, role, fold(name.short)))


def near_misses(text: str) -> Iterator[Probe]:
    """Probes for names close enough to be listed after the true matches."""
    folded = fold(text)
    loose = loosen(text)
    for role in (*WHOLE, FormRole.SURNAME) if len(text) == 1 else WHOLE:
        yield Probe(ranking.LOOSE, role, any_key([KeyKind.LOOSE, KeyKind.FOLDED], role, [loose]))
    if not 1 < len(text) <= LONGEST_SPELLED_OUT:
        return

    positions = range(len(folded))
    swapped = [folded[:i] + folded[i + 1] + folded[i] + folded[i + 2 :] for i in positions[:-1]]
    padded = [folded[:i] + MASK + folded[i:] for i in positions[1:]]
    spoken = list(map(spelled, _sounds(text)))
    for role in WHOLE:
        one_apart = any_key([KeyKind.MASKED], role, masks(folded))
        if spoken:
            same_sound = any_key(ANY_READING, role, spoken)
            yield Probe(ranking.HOMOPHONE, role, AllOf((one_apart, same_sound)))
        yield Probe(ranking.SWAPPED, role, any_key([KeyKind.FOLDED], role, swapped))
        # A character missing at either end is a part of the name, and so a true match.
        yield Probe(ranking.MISSING, role, any_key([KeyKind.MASKED], role, padded))
        if len(text) > 2:
            yield Probe(ranking.WRONG, role, one_apart)
        # Any name of three holds a pair that is somebody's 字.
        if len(text) > (2 if role is FormRole.HEADING else 3):
            less_one = [folded[:i] + folded[i + 1 :] for i in positions]
            yield Probe(ranking.EXTRA, role, any_key([KeyKind.FOLDED], role, less_one))


def last_resorts(text: str) -> Iterator[Probe]:
    """Probes for names so far off that they are offered only when there is no true match."""
    if not 1 < len(text) <= LONGEST_SPELLED_OUT:
        return
    read = _sounds(text)
    rhyming = [
        spelled((*sound[:at], rhyme, *sound[at + 1 :]))
        for sound in read[:1]
        for at, syllable in enumerate(sound)
        for rhyme in sorted(rhymes(syllable))
    ]
    for role in WHOLE:
        one_apart = any_key([KeyKind.MASKED], role, masks(fold(text)))
        yield Probe(ranking.WRONG, role, one_apart)
        if read:
            yield Probe(ranking.SAME_SOUND, role, any_key(ANY_READING, role, map(spelled, read)))
        if read and role is FormRole.HEADING:
            rhymed = any_key([KeyKind.PINYIN], role, rhyming)
            yield Probe(ranking.RHYMING, role, AllOf((one_apart, rhymed)))


def _with_one_variant(text: str) -> Iterator[str]:
    for at, char in enumerate(text):
        yield from (text[:at] + variant + text[at + 1 :] for variant in variants(char))


def _sounds(text: str) -> list[tuple[str, ...]]:
    return sounds(text, surname_lengths(text)[0])
