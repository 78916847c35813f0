"""The ways in which a query can match a name, and the points of each, best first."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from enum import StrEnum
from functools import cached_property
from typing import NamedTuple

from renming.indexer.names.forms import FormRole
from renming.indexer.probes import Clause, Guess


class How(StrEnum):
    """A kind of match, as a hit reports it."""

    EXACT = "exact"
    FOLDED = "folded"
    UNKNOWN_CHARACTER = "unknown_character"
    SHORTENED = "shortened"
    CUSTOMARY = "customary"
    CONVENTIONAL = "conventional"
    TITLED = "titled"
    TWO_NAMES = "two_names"
    SURNAME_AND_PLACE = "surname_and_place"
    SURNAME_AND_POST = "surname_and_post"
    PINYIN = "pinyin"
    WADE_GILES = "wade_giles"
    EFEO = "efeo"
    TONGYONG = "tongyong"
    BEGINNING = "beginning"
    PART = "part"
    IDENTIFIER = "identifier"
    RECORD_NUMBER = "record_number"
    POSITION = "position"
    WORK = "work"
    NATIVE_PLACE = "native_place"
    BIOGRAPHY = "biography"
    AMONG_WORDS = "among_words"
    OTHER_TITLE = "other_title"
    LOOSE = "loose"
    HOMOPHONE = "homophone"
    SWAPPED = "swapped_characters"
    MISSING = "missing_character"
    WRONG = "wrong_character"
    EXTRA = "extra_character"
    TYPO = "typo"
    GUESS = "guess"


@dataclass(frozen=True)
class Tier:
    """One quality of match. Within it, the heading beats an alternate name."""

    how: How
    floor: int
    # Taken off for any name but the heading. Whoever has thirty names meets many a query by chance.
    aside: int = 0

    def score(self, role: FormRole) -> int:
        is_aside = role in (FormRole.ALTERNATE, FormRole.APPELLATION)
        return self.floor + _ROLE_BONUS[role] - is_aside * self.aside


_ROLE_BONUS = {
    FormRole.HEADING: 3,
    FormRole.ALTERNATE: 2,
    FormRole.FORENAME: 1,
    FormRole.SURNAME: 0,
    FormRole.APPELLATION: -1,
}

# A true match scores its tier, and up to 40 more for the person's standing. So tiers that lie close
# give way to a much better known person, and those that lie far apart never do. No two in a look-up
# may give one score, since the score is what says how a hit matched.
RECORD_NUMBER = Tier(How.RECORD_NUMBER, 1500)
IDENTIFIER = Tier(How.IDENTIFIER, 1400)

# True matches, in characters.
EXACT_SURNAME = Tier(How.EXACT, 1300)  # 曾, before anyone whose forename or 字 that is
FOLDED_SURNAME = Tier(How.FOLDED, 1200)
EXACT_QUALIFIED = Tier(How.EXACT, 1110)  # 李氏(王凝妻) before every other 李氏
FOLDED_QUALIFIED = Tier(How.FOLDED, 1100)
ADDRESSED = Tier(How.TITLED, 1020)  # 唐侍御希愷, asked only when nobody bears it whole
EXACT = Tier(How.EXACT, 990, aside=10)  # 于謙 before 於謙, which folds alike
EXACT_MONK = Tier(How.SHORTENED, 990)  # 知禮, before those whose 字 it is
FOLDED_ONCE = Tier(How.FOLDED, 980)  # 刘德 is 劉德 before 劉悳, where two characters differ
FOLDED = Tier(How.FOLDED, 975, aside=5)  # 郑观应
CUSTOMARY = Tier(How.CUSTOMARY, 980)  # 蘇東坡, 宋太祖
EXACT_FORENAME = Tier(How.EXACT, 975)  # 國藩
CUSTOMARY_HALF = Tier(How.CUSTOMARY, 965)  # 東坡
TITLED_MONK = Tier(How.TITLED, 970)  # 慧淨法師
TITLED_MONK_STYLE = Tier(How.TITLED, 969)  # 圭峯禪師, before a layman whose 號 that is
TITLED_EXACT = Tier(How.TITLED, 965)  # 曾國藩先生
FOLDED_FORENAME = Tier(How.FOLDED, 965)  # 国藩
TITLED = Tier(How.TITLED, 960)  # 文山先生, 瀛王馮道
TWO_NAMES = Tier(How.TWO_NAMES, 950)  # 大慧宗杲, 蘇軾字子瞻
SURNAME_AND_RANK = Tier(How.TITLED, 957)  # 高太后
SHORTENED = Tier(How.SHORTENED, 945)  # 定演 for the query 釋定演, 成明 for 葉赫納喇成明
UNKNOWN_CHARACTER = Tier(How.UNKNOWN_CHARACTER, 940)  # 曾□藩
SURNAME_AND_POST = Tier(How.SURNAME_AND_POST, 935)  # 杜工部
SURNAME_AND_PLACE = Tier(How.SURNAME_AND_PLACE, 930)  # 曾湘鄉

# True matches, romanised.
PINYIN_RANKED = Tier(How.PINYIN, 1095)  # Empress Gao, before every other woman of that surname
WADE_GILES_RANKED = Tier(How.WADE_GILES, 1090)
PINYIN_RANKED_RELAXED = Tier(How.PINYIN, 1080)
WADE_GILES_RANKED_RELAXED = Tier(How.WADE_GILES, 1075)
RANKED = (PINYIN_RANKED, WADE_GILES_RANKED, PINYIN_RANKED_RELAXED, WADE_GILES_RANKED_RELAXED)
PINYIN_SURNAME = Tier(How.PINYIN, 1050)  # Zeng
WADE_GILES_SURNAME = Tier(How.WADE_GILES, 1045)  # Tseng
WADE_GILES_HYPHENATED = Tier(How.WADE_GILES, 895)  # Wang Chi-shan is not Wang Chishan
PINYIN = Tier(How.PINYIN, 890)  # zeng guofan
WADE_GILES = Tier(How.WADE_GILES, 885)  # Tseng Kuo-fan
PINYIN_RELAXED = Tier(How.PINYIN, 870)  # Ceng Guofan, Lu for Lü, Changan for Chang'an
WADE_GILES_RELAXED = Tier(How.WADE_GILES, 865)  # Chen Tu-hsiu, for Ch'en
EFEO = Tier(How.EFEO, 860)  # Sseu-ma Kouang
PINYIN_TURNED = Tier(How.PINYIN, 855)  # Guofan Zeng; but Li Yang is 李陽 before 楊禮
WADE_GILES_TURNED = Tier(How.WADE_GILES, 850)  # Kuo-fan Tseng
PINYIN_RELAXED_TURNED = Tier(How.PINYIN, 845)
WADE_GILES_RELAXED_TURNED = Tier(How.WADE_GILES, 840)
EFEO_RELAXED = Tier(How.EFEO, 835)
TONGYONG = Tier(How.TONGYONG, 875)  # Jhang Jyujheng
TONGYONG_RELAXED = Tier(How.TONGYONG, 830)
# Far more names sound alike than look alike, and any two syllables are somebody's 字.
ROMANISED_ASIDE = {FormRole.ALTERNATE: 25, FormRole.APPELLATION: 15}
SHORT_ROMANISED_ASIDE = {FormRole.ALTERNATE: 30, FormRole.APPELLATION: 30}
LEAST_WHOLE_SCORE = 800
PINYIN_HALF = Tier(How.PINYIN, 780)  # guofan
WADE_GILES_HALF = Tier(How.WADE_GILES, 775)  # Kuo-fan
EFEO_HALF = Tier(How.EFEO, 770)
TONGYONG_HALF = Tier(How.TONGYONG, 785)

# Conventional names. One tier is for a record whose years agree, and one for a record with none.
CONVENTIONAL = Tier(How.CONVENTIONAL, 1040), Tier(How.CONVENTIONAL, 1005)  # 孔子
CONVENTIONAL_LATIN = Tier(How.CONVENTIONAL, 924), Tier(How.CONVENTIONAL, 908)  # Confucius
CONVENTIONAL_SPELLED = Tier(How.CONVENTIONAL, 902), Tier(How.CONVENTIONAL, 899)  # Bao Qingtian
CONVENTIONAL_BEGUN = Tier(How.CONVENTIONAL, 717), Tier(How.CONVENTIONAL, 714)  # Confu

# True matches of some of a name.
TITLED_SURNAME = Tier(How.TITLED, 765)  # 顏公
TITLED_RULER = Tier(How.TITLED, 745)  # 朱公, for an emperor
BEGINNING = Tier(How.BEGINNING, 710)  # 曾國, while typing
PART = Tier(How.PART, 700)  # 青蓮 in 小青蓮室

# Near misses, from here down.
LEAST_TRUE_SCORE = 500
CONVENTIONAL_NEAR = Tier(How.CONVENTIONAL, 496), Tier(How.CONVENTIONAL, 494)  # Confucious
LOOSE = Tier(How.LOOSE, 490)  # 肖乾 for 蕭乾
SURNAME_OF_AN_IDIOM = Tier(How.TITLED, 486)  # any 莊 for 莊子, where 莊周 is not held
SURNAME_AND_OTHER_TITLE = Tier(How.OTHER_TITLE, 485)  # 文丞相, where the record lists no posts
HOMOPHONE = Tier(How.HOMOPHONE, 480)  # 曾國蕃
SWAPPED = Tier(How.SWAPPED, 470)  # 曾藩國
MISSING = Tier(How.MISSING, 460)  # 曾藩: all that was typed agrees, so it beats a wrong one
LONG_NAME_AMONG_WORDS = Tier(How.AMONG_WORDS, 455)  # 湘鄉曾國藩, where it gives no native place
RHYMING = Tier(How.WRONG, 450)  # 曾國潘: characters that look alike mostly rhyme
WRONG = Tier(How.WRONG, 440)  # 曾國華
EXTRA = Tier(How.EXTRA, 430)  # 曾國之藩
AMONG_WORDS = Tier(How.AMONG_WORDS, 425)  # 四明知禮
SAME_SOUND = Tier(How.HOMOPHONE, 420)  # 增果凡

# A guess scores its own 1 to 100 points, and from 70 up every syllable is well attested.
# So Wong Ming is 黃明 before it is a slip for Song Ming.
TYPO = Tier(How.TYPO, 65)
RARE_SYSTEM = Tier(How.GUESS, 79)  # Jang Jyu-jeng, in Yale's
TYPO_IN_RECORDED = Tier(How.TYPO, 87)  # Chiang Kai-shak, where the record has Chiang Kai-shek
# A guess at a 字 or 號, by the least standing of its bearer: in usual spellings, and in others.
# Only fame lifts one above a heading that is spelled as well.
OTHER_NAME_GUESSES = {
    24: (Tier(How.GUESS, 86), Tier(How.GUESS, 74)),
    14: (Tier(How.GUESS, 76), Tier(How.GUESS, 67)),
    0: (Tier(How.GUESS, 67), Tier(How.GUESS, 60)),
}


@dataclass(slots=True)
class Probe:
    """One thing to ask the index for, and what a person who has it scores."""

    tier: Tier
    role: FormRole
    clause: Clause
    score: int = field(init=False)

    def __post_init__(self) -> None:
        self.score = self.tier.score(self.role)


class NameMatch(NamedTuple):
    """How a person met a look-up: by the best probe that they meet, or else by a guess."""

    points: float
    probes: tuple[Probe, ...] = ()  # all with these points, and so of one role; none for a guess

    @property
    def how(self) -> How:
        return self.probes[0].tier.how if self.probes else How.GUESS

    @property
    def role(self) -> FormRole:
        return self.probes[0].role if self.probes else FormRole.HEADING

    @property
    def is_true(self) -> bool:
        return self.points >= LEAST_TRUE_SCORE

    @property
    def is_close(self) -> bool:
        """Whether all of the query is one of their names, or the usual half of one."""
        return self.points >= LEAST_WHOLE_SCORE

    @property
    def is_taken_apart(self) -> bool:
        """Whether they fit the query only when it is read as several parts, or more loosely."""
        return 0 < self.points < TITLED.score(FormRole.APPELLATION)

    @property
    def is_whole_name(self) -> bool:
        """Whether they are called so, and not only by half a name or all but a character."""
        is_half = self.role in (FormRole.FORENAME, FormRole.SURNAME)
        return self.is_close and not is_half and self.how != How.UNKNOWN_CHARACTER

    @property
    def is_worth_showing(self) -> bool:
        """Whether to list it even for a query that has a true match."""
        return self.points >= TYPO.floor


UNMET = NameMatch(0)


@dataclass(frozen=True)
class Lookup:
    """All the probes and guesses of one query. A person scores by the best that they meet."""

    probes: tuple[Probe, ...] = ()
    guesses: tuple[Guess, ...] = ()

    @cached_property
    def by_score(self) -> Mapping[float, list[Probe]]:
        probes: dict[float, list[Probe]] = {}
        for probe in self.probes:
            probes.setdefault(probe.score, []).append(probe)
        return probes

    @cached_property
    def true_probes(self) -> tuple[Probe, ...]:
        return tuple(probe for probe in self.probes if probe.score >= LEAST_TRUE_SCORE)

    @property
    def near_probes(self) -> tuple[Probe, ...]:
        return tuple(probe for probe in self.probes if probe.score < LEAST_TRUE_SCORE)

    def can_give(self, match: NameMatch) -> bool:
        """Whether it has a probe of the kind that made this match."""
        return match.points in self.by_score

    def __or__(self, other: "Lookup") -> "Lookup":
        return Lookup(self.probes + other.probes, self.guesses + other.guesses)
