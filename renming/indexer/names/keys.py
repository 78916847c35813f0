"""The keys of a name form. A key is a kind, a role and a text: `~H曾国藩`."""

import re
from collections.abc import Callable, Sequence, Set
from enum import StrEnum
from functools import lru_cache
from itertools import accumulate, islice, product

from renming.indexer.characters import clean, fold, loosen
from renming.indexer.names.appellations import appellations, religious_names
from renming.indexer.names.forms import Form, FormRole, Names
from renming.indexer.names.reading import is_romanised, without_qualifiers
from renming.indexer.period import southern_pairs
from renming.indexer.romanisation import Parse, parse, readings
from renming.indexer.romanisation.corrections import Syllables
from renming.indexer.romanisation.parsing import parse_fully
from renming.indexer.romanisation.pronunciation import literary_reading

MASK = "*"
# Longer names are temple names and titles, which nobody romanises or mistypes whole.
LONGEST_SPELLED_OUT = 8
_MOST_READINGS, _MOST_PARSES = 8, 32


class KeyKind(StrEnum):
    EXACT = "="
    FOLDED = "~"
    LOOSE = "%"  # only where it differs from the folded text
    MASKED = "_"  # folded, with one character masked
    PINYIN = "p"  # the likeliest reading
    OTHER_PINYIN = "q"
    LITERARY = "l"  # where the literary reading differs from the likeliest
    SOUTHERN = "s"  # a 字 or the like, in Cantonese or Hokkien
    WORD = "w"  # one word of a romanised name
    ENDING = "e"  # of a long heading, or of a monk's name
    # Only matching asks for the rest.
    ROMANISED = "r"  # what a romanised name spells in pinyin
    BARE = "b"  # an alternate name that was entered with the surname, without it


def key(kind: KeyKind, role: FormRole, text: str) -> str:
    return kind + role + text


_TAGS = {role: [key(kind, role, "") for kind in KeyKind] for role in FormRole}  # in order
_WRITTEN = KeyKind.EXACT + KeyKind.FOLDED + KeyKind.LOOSE + KeyKind.MASKED


def name_keys(names: Names, forms: Sequence[Form]) -> set[str]:
    """All the keys of a person's names. `forms` are those of `names`, made already."""
    keys = {key(KeyKind.ENDING, FormRole.HEADING, fold(ending)) for ending in names.heading.endings}
    for alternate in names.alternates:
        if alternate.forms and alternate.bare != alternate.forms[0].text:
            keys.add(key(KeyKind.BARE, FormRole.ALTERNATE, fold(alternate.bare)))
    for name in religious_names(names):
        keys.add(key(KeyKind.EXACT, FormRole.APPELLATION, name))
        keys.add(key(KeyKind.ENDING, FormRole.APPELLATION, fold(name[-1])))
    keys.update(*map(keys_of, (*forms, *appellations(names))))
    return keys


def keys_of(form: Form) -> Set[str]:
    if is_romanised(form.text):
        return _romanised_keys(form)
    return _han_keys(form.role, form.text, form.surname_length, form.is_short, form.said)


def has_any_key(form: Form, keys: Sequence[str]) -> bool:
    # Most keys hold a name's own characters, and then there is no need to read it aloud.
    if is_romanised(form.text) or any(each[0] not in _WRITTEN for each in keys):
        return not keys_of(form).isdisjoint(keys)
    return not _written_keys(form.role, form.text, form.is_short).isdisjoint(keys)


@lru_cache(maxsize=1024)  # surnames, and the usual 字
def _han_keys(
    role: FormRole, text: str, surname_length: int, is_short: bool, said: Syllables
) -> Set[str]:
    """The keys of a Han form. A shortened one lacks the best, so a whole name comes first."""
    keys = _written_keys(role, text, is_short)
    if len(text) > LONGEST_SPELLED_OUT:
        return keys
    pinyin, other_pinyin, literary, southern = _TAGS[role][4:8]
    if role in (FormRole.ALTERNATE, FormRole.APPELLATION) and not surname_length:
        keys.update(map(southern.__add__, southern_pairs(text)))
    for rank, sound in enumerate(sounds(text, surname_length, said)):
        spelling = spelled(sound)
        keys.add((other_pinyin if rank or is_short else pinyin) + spelling)
        if "'" in spelling:
            keys.add(other_pinyin + "".join(sound))
        if not rank and (older := literary_reading(fold(text), sound)):
            keys.add(literary + spelled(older))
    return keys


def _written_keys(role: FormRole, text: str, is_short: bool) -> set[str]:
    exact, folded, loose, masked = _TAGS[role][:4]
    folded_text, loose_text = fold(text), loosen(text)
    keys = {folded + folded_text}
    if not is_short and role is not FormRole.APPELLATION:
        keys.add(exact + text)
    if loose_text != folded_text and role is not FormRole.APPELLATION:
        keys.add(loose + loose_text)
    # Half of a two-character 字 is no evidence of anything.
    is_masked = role is FormRole.HEADING or (len(text) > 2 and role is FormRole.ALTERNATE)
    if is_masked and len(text) <= LONGEST_SPELLED_OUT:
        keys.update(map(masked.__add__, masks(folded_text)))
    return keys


def masks(text: str) -> list[str]:
    """The text with each character masked in turn: two names one character apart share one."""
    return [text[:at] + MASK + text[at + 1 :] for at in range(len(text))] if len(text) > 1 else []


def sounds(text: str, surname_length: int, said: Syllables = ()) -> list[Syllables]:
    """The ways to read a Han name aloud: as a cataloger has `said`, and then the likeliest."""
    ways = list(islice(product(*readings(text, surname_length)), _MOST_READINGS))
    return [said, *(each for each in ways if each != said)] if said else ways


def spelled(syllables: Sequence[str]) -> str:
    """The syllables as one word, with pinyin's apostrophe to keep Yang An from Yan Gan."""
    text = ""
    for each in syllables:
        text += f"'{each}" if text and each[0] in "aeo" else each
    return text


def words_of(text: str) -> list[str]:
    return [word for word in map(clean, re.split(r"[\s,，.;()（）]+", text)) if word]


def word_orders(words: list[str]) -> list[str]:
    """The words joined in three orders: as written, last word first, and first word last."""
    orders = (words, words[-1:] + words[:-1], words[1:] + words[:1])
    return list(dict.fromkeys("".join(order) for order in orders))


def surname_moved_first(reading: Parse) -> list[str]:
    """The name with its last word put first, or if it has no spaces its last syllables."""
    syllables, words = reading.syllables, reading.words
    lengths = {words[-1], sum(words[-2:])} if len(words) > 1 else {1, 2}
    return [
        spelled(syllables[-length:] + syllables[:-length])
        for length in sorted(lengths)
        if length <= 2 and length < len(syllables)
    ]


def in_pinyin(form: Form) -> set[str]:
    """Every pinyin spelling of a form, by which forms in different scripts are compared."""
    if not is_romanised(form.text):
        is_spelled_out = len(form.text) <= LONGEST_SPELLED_OUT
        said = sounds(form.text, form.surname_length, form.said) if is_spelled_out else []
        older = literary_reading(fold(form.text), said[0]) if said else None  # Li Po
        return set(map(spelled, (*said, older) if older else said))
    return _romanised_in_pinyin(form, parse)


def _romanised_in_pinyin(form: Form, read: Callable[[str], list[Parse]]) -> set[str]:
    bare = without_qualifiers(form.entered)
    spellings = set(word_orders(words_of(bare)))
    for reading in read(bare)[:_MOST_PARSES]:
        spellings.update((spelled(reading.syllables), *surname_moved_first(reading)))
    return spellings


def surnames_said(name: str) -> set[tuple[str, int]]:
    """Each reading of a romanised name, surname first, with the syllables in that surname.

    Empty if it is one word, which does not show where the surname ends.
    """
    bare, said = without_qualifiers(name), set[tuple[str, int]]()
    for reading in parse(bare)[:_MOST_PARSES]:
        syllables = reading.syllables
        for cut in accumulate(reading.words[:-1]):
            said.add((spelled(syllables), cut))
            if "," not in bare:
                said.add((spelled(syllables[cut:] + syllables[:cut]), len(syllables) - cut))
    return said


def _romanised_keys(form: Form) -> set[str]:
    # Filed with the readings too, so that other systems and typos reach it the same way.
    keys = {key(kind, form.role, form.text) for kind in (KeyKind.EXACT, KeyKind.PINYIN)}
    if form.role in (FormRole.HEADING, FormRole.ALTERNATE):
        keys.update(key(KeyKind.WORD, form.role, word) for word in words_of(form.entered))
        kinds = (KeyKind.OTHER_PINYIN, KeyKind.ROMANISED)
        spellings = _romanised_in_pinyin(form, parse_fully)
        keys.update(key(kind, form.role, said) for said in spellings for kind in kinds)
    return keys
