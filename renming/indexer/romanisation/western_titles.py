"""The Western ranks, offices and courtesies around a name, and what they say of its bearer.

The lists are model-written, in small letters and without dots.
"""

import re
from functools import lru_cache
from typing import NamedTuple

from renming.indexer.romanisation.parsing import LONGEST_TEXT, parse

_OF_WOMEN = """mrs ms miss mme madame madam mdm mlle mademoiselle frau lady dame datin empress
    dowager queen princess duchess marchioness countess viscountess baroness consort concubine
    sister mother nun abbess bhikshuni bhiksuni bhikkhuni chairwoman widow"""
_OF_MEN = """mr mister monsieur herr sir lord esq esquire emperor king prince duke marquis marquess
    earl count viscount baron father brother monk abbot bhikshu bhiksu bhikkhu eunuch"""
_OF_ANYONE = """
    generalissimo marshal general genl gen admiral adm commodore commander cmdr cdr commandant
    brigadier brig colonel col major maj captain capt lieutenant lieut lt sergeant sgt warlord
    president pres chairman chairperson premier minister chancellor viceroy governor gov
    commissioner ambassador envoy consul secretary councillor councilor counsellor counselor senator
    sen mayor magistrate prefect intendant taotai mandarin censor tutor preceptor academician
    director inspector superintendent judge justice regent leader comrade citizen kapitan towkay
    dr doctor prof professor dean principal teacher master grandmaster
    rev revd reverend pastor bishop archbishop cardinal monsignor msgr mgr canon deacon archdeacon
    fr saint st venerable ven patriarch lama rinpoche
    excellency majesty highness holiness eminence honourable honorable hon dato dato' datuk
    jr sr phd dphil lld llb llm littd dlitt bsc msc dsc scd mbbs"""
# These are part of a title only before one of the above: Field Marshal, Chan Master.
_GRADES = """the his her vice ex former late acting deputy assistant associate chief grand great
    field air rear fleet prime foreign crown imperial royal noble right rt most very old young
    senior first high paramount provincial military national state party chan ch'an zen dharma
    tripitaka vinaya buddhist taoist daoist"""
# These are syllables too, or two: King Pao-shan, Hon Sui Sen, Wang Duke.
_SYLLABLES = frozenset({"king", "gen", "sen", "ven", "hon", "dean"})
_FORENAMES = frozenset({"duke", "dame", "lama", "dato", "datin", "canon", "earl"})
# These may be initials, so they count only beside a whole name: H. H. Kung, Chen, M. A.
_LETTERS_BEFORE = "he hh hm hih him hrh"
_LETTERS_AFTER = """ba ma md dd bd bs ms mb mba jd jp mp sj op ofm obe cbe mbe kbe cmg kcmg gcmg
    gcvo frs frcs frcp"""

# What follows the name in Chinese, where a title has such a word: Emperor Wu is 武帝.
_IN_CHINESE = {
    "emperor": "帝 皇帝", "king": "王", "prince": "王 親王 太子", "duke": "公 國公",
    "marquis": "侯", "marquess": "侯", "earl": "伯", "lord": "君 公", "master": "子",
    "empress": "后 皇后 太后 皇太后", "dowager": "后 太后 皇太后", "queen": "后 王后",
    "consort": "妃 貴妃", "concubine": "妃 貴妃", "princess": "公主", "lady": "夫人 妃 貴妃",
    "madame": "夫人", "madam": "夫人", "mme": "夫人",
}  # fmt: skip
_RULERS = frozenset({"emperor", "king"})
_WHOLE_NAME = 3  # syllables. Hardly any name has more, so a word before them is no part of it


def _any_of(words: str, between: str = "") -> str:
    longest_first = sorted(words.split(), key=len, reverse=True)
    return f"(?:{'|'.join(between.join(word) for word in longest_first)})"


_END = r"(?![\w'’])"
_DOTTED = r"ph\.? ?d|d\. ?phil|ll\. ?[bdm]|litt\. ?d|d\. ?litt|[bmd]\. ?sc|sc\. ?d"
# A syllable joins other titles only by a dot or a hyphen. Otherwise it is judged alone: Mr. King.
_SYLLABLE = rf"{_any_of(' '.join(sorted(_SYLLABLES)))}{_END}"
_LISTED = _any_of(f"{_OF_WOMEN} {_OF_MEN} {_OF_ANYONE}")
_TITLE = rf"(?:(?<=-)|(?!{_SYLLABLE}(?!\..)))(?:{_DOTTED}|{_LISTED}){_END}\.?"
_GRADED = rf"(?:{_any_of(_GRADES)}\.?[ -]+){{0,3}}{_TITLE}(?:[ -]in[ -]chief{_END})?"
_RUN = re.compile(
    rf"(?<![\w'’-])(?P<titles>{_GRADED}(?:(?: (?:and|&) |[ -]*){_GRADED})*|(?:the )?{_SYLLABLE})"
    r"(?![-'’]|(?<!\.)\w)(?: +of +(?:the +)?(?P<fief>[^,;()]+))?",
    re.IGNORECASE,
)
_THE = re.compile(r"^\s*the\s+(?:late\s+)?(?=\w)", re.IGNORECASE)
_DOT = r"\. ?"
_BEFORE = re.compile(rf"\s*{_any_of(_LETTERS_BEFORE, _DOT)}[. ]\s*", re.IGNORECASE)
_DEGREE = _any_of(_LETTERS_AFTER, _DOT)
# Without dots, Ma and Ba are surnames. Without a comma of their own, they follow no other comma.
_AFTER = re.compile(
    rf"(?:(?P<name>.+),\s*(?:{_DEGREE}|(?![mb]a){_any_of(_LETTERS_AFTER)})"
    rf"|(?P<plain>[^,]+)\s{_DEGREE})[.,\s]*",
    re.IGNORECASE,
)
_OF = re.compile(r"(?P<name>.+?) +of +(?:the +)?(?P<fief>.+)", re.IGNORECASE)
_WORD = re.compile(r"[^\W\d_][\w'’-]+")


class TitledName(NamedTuple):
    """A romanised name, apart from its titles."""

    name: str
    titles: frozenset[str] = frozenset()
    fief: str = ""  # Qi, in Duke Huan of Qi and in the Duke of Qi, who has no name
    is_doubtful: bool = False  # the title may be the surname instead: King Wen

    @property
    def is_womans(self) -> bool:
        return not self.titles.isdisjoint(_OF_WOMEN.split())

    @property
    def is_mans(self) -> bool:
        # Emperor Wu Zetian was a woman.
        titles = self.titles - {"emperor"} if " " in self.name else self.titles
        return not titles.isdisjoint(_OF_MEN.split())

    @property
    def is_rulers(self) -> bool:
        return not self.titles.isdisjoint(_RULERS)

    @property
    def in_chinese(self) -> list[str]:
        return sorted({word for each in self.titles for word in _IN_CHINESE.get(each, "").split()})


@lru_cache(maxsize=256)
def read_titles(text: str) -> TitledName:
    """The name in a text and its titles, wherever they stand. A title alone is taken as a name."""
    if len(text) > LONGEST_TEXT:
        return TitledName(text)
    letters = _BEFORE.match(text)
    name = text[letters.end() :] if letters and _is_whole(text[letters.end() :]) else text
    runs: list[re.Match[str]] = []
    kept, at = "", 0
    for run in _RUN.finditer(name):
        before = kept + name[at : run.start()]
        if _is_a_title(run, before.strip(), is_first=not runs):
            runs.append(run)
            kept, at = before + " ", run.end()
    name = kept + name[at:]
    name = _without_degrees(_THE.sub("", name))
    if name == text:
        return TitledName(text)
    name = re.sub(r"\s*,[\s,]*", ", ", " ".join(name.split())).strip(" ,")
    fief = next((run["fief"].strip() for run in runs if run["fief"]), "")
    if runs and (parted := _OF.fullmatch(name)):
        name, fief = parted["name"], parted["fief"]
    if not (fief or _WORD.search(name)):
        return TitledName(text)
    fief = "" if name and fief.lower() == "china" else fief  # as libraries style every ruler
    titles = frozenset(word for run in runs for word in _words(run["titles"]))
    return TitledName(name, titles, fief, any(run[0].lower() in _SYLLABLES for run in runs))


def _is_a_title(run: re.Match[str], before: str, *, is_first: bool) -> bool:
    """Whether the words are a title, and not syllables or initials. `before` has no titles."""
    words, after = _words(run["titles"]), run.string[run.end() :]
    if before and re.fullmatch("[A-Z]{2}", run[0]) and not _is_whole(before):  # Chen, ST
        return run.string.isupper()
    if run["fief"] or not set(words) <= _SYLLABLES | _FORENAMES | {"young", "chan", "zen"}:
        return True
    if before:  # Kong, Lingyi, Duke
        return words[-1] not in _SYLLABLES and before.endswith(",") and _is_whole(before)
    if words[0] in _FORENAMES or run[0].endswith("."):
        return True
    if words[1:] or after.startswith(","):
        return False
    is_epithet = is_first and words == ["king"] and re.fullmatch(r" +[^\s.-]+(?: of .+)?", after)
    return bool(is_epithet) or _syllable_count(after) >= _WHOLE_NAME


def _without_degrees(name: str) -> str:
    while (after := _AFTER.fullmatch(name)) and _is_whole(left := after["name"] or after["plain"]):
        name = left
    return name


def _is_whole(name: str) -> bool:
    return len(_WORD.findall(name)) > 1


def _syllable_count(name: str) -> int:
    return min((len(each.syllables) for each in parse(name)), default=len(re.findall(r"\w+", name)))


def _words(titles: str) -> list[str]:
    return re.findall("[a-z']+", titles.lower())
