"""Every way that a syllable gets typed in each system, and which marks each has lost."""

from collections import defaultdict
from functools import cache
from typing import Literal, NamedTuple

from renming.indexer.romanisation.syllables import SYLLABLES, wade_giles

System = Literal["pinyin", "wade-giles"]

# Interjections and colloquial readings, which are next to never part of a name.
_UNLIKELY = {
    "o", "lo", "yo", "ei", "eng", "me", "ne", "dei", "tei", "gei", "kei", "zhei", "shei", "den",
    "dia", "lia", "chua", "nou", "nun",
}  # fmt: skip
# What Wade, Giles and the dictionaries after them write beside the usual form.
_WADE_GILES_ALTERNATIVES = {
    "yi": "yi", "e": "e", "ge": "ke", "ke": "k'e", "he": "he", "si": "szu sze",
    "zi": "tze", "ci": "tz'e", "ya": "yai", "yue": "yo", "jue": "chio chüo", "que": "ch'io ch'üo",
    "xue": "hsio hsüo", "lve": "lio lüo", "nve": "nio nüo", "lun": "lün", "luan": "lüan",
    "shuo": "sho", "gui": "kui", "kui": "k'ui", "le": "lo", "mo": "me", "bo": "pe", "po": "p'e",
}  # fmt: skip


class Reading(NamedTuple):
    """One syllable that a run of letters may stand for."""

    syllable: str
    unusual: bool = False
    lost_apostrophe: bool = False
    lost_umlaut: bool = False


@cache
def spellings(system: System) -> dict[str, list[Reading]]:
    """The readings of each run of lower-case letters, ü and '."""
    table: dict[str, list[Reading]] = defaultdict(list)
    for syllable in sorted(SYLLABLES):
        for spelling, alternative in _forms(syllable, system).items():
            bare = spelling.replace("'", "")
            for typed in {spelling, bare, spelling.replace("ü", "u"), bare.replace("ü", "u")}:
                if all(known.syllable != syllable for known in table[typed]):
                    reading = Reading(
                        syllable,
                        unusual=alternative or syllable in _UNLIKELY,
                        lost_apostrophe="'" in spelling and "'" not in typed,
                        lost_umlaut="ü" in spelling and "ü" not in typed,
                    )
                    table[typed].append(reading)
    return dict(table)


def _forms(syllable: str, system: System) -> dict[str, bool]:
    """The syllable's full spellings, the usual first, and whether each is a lesser one."""
    if system == "wade-giles":
        alternatives = _WADE_GILES_ALTERNATIVES.get(syllable, "").split()
        usual = wade_giles(syllable)
        return {usual: False} | {form: True for form in alternatives if form != usual}
    if "v" in syllable:  # Passports write ü as yu.
        return {syllable.replace("v", vowel): False for vowel in ("ü", "yu")}
    if syllable[:2] in ("ju", "qu", "xu", "yu"):  # The umlaut that pinyin leaves off.
        return {syllable: False, syllable.replace("u", "ü"): False}
    return {syllable: False}
