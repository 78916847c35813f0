"""The ways a query can meet a name, best first."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from enum import StrEnum
from functools import cached_property

from renming.indexer.names.forms import Role
from renming.indexer.probes import Clause, Guess


class How(StrEnum):
    EXACT = "exact"
    FOLDED = "folded"
    UNKNOWN_CHARACTER = "unknown_character"
    SHORTENED = "shortened"
    PINYIN = "pinyin"
    WADE_GILES = "wade_giles"
    BEGINNING = "beginning"
    PART = "part"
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

    def score(self, role: Role) -> int:
        return self.floor + _ROLE_BONUS[role]


_ROLE_BONUS = {Role.HEADING: 3, Role.ALTERNATE: 2, Role.FORENAME: 1, Role.SURNAME: 0}

# True matches, in characters. A half is a forename or a surname alone.
EXACT_QUALIFIED = Tier(How.EXACT, 1010)  # 李氏(王凝妻) before every other 李氏
FOLDED_QUALIFIED = Tier(How.FOLDED, 1000)
EXACT = Tier(How.EXACT, 990)  # 于謙 before 於謙, which folds alike
EXACT_HALF = Tier(How.EXACT, 980)  # 國藩, 曾
FOLDED_ONCE = Tier(How.FOLDED, 970)  # 刘德 is 劉德 before 劉悳, where two characters differ
FOLDED = Tier(How.FOLDED, 960)  # 郑观应
FOLDED_HALF = Tier(How.FOLDED, 950)  # 国藩
UNKNOWN_CHARACTER = Tier(How.UNKNOWN_CHARACTER, 940)  # 曾□藩
SHORTENED = Tier(How.SHORTENED, 930)  # 定演 for the query 釋定演, 成明 for 葉赫納喇成明

# True matches, romanised.
PINYIN = Tier(How.PINYIN, 890)  # zeng guofan
WADE_GILES = Tier(How.WADE_GILES, 880)  # Tseng Kuo-fan
PINYIN_TURNED = Tier(How.PINYIN, 870)  # Guofan Zeng; but Li Yang is 李陽 before 楊禮
WADE_GILES_TURNED = Tier(How.WADE_GILES, 860)  # Kuo-fan Tseng
PINYIN_RELAXED = Tier(How.PINYIN, 850)  # Ceng Guofan, Lu for Lü, Changan for Chang'an
WADE_GILES_RELAXED = Tier(How.WADE_GILES, 840)  # Chen Tu-hsiu, for Ch'en
PINYIN_HALF = Tier(How.PINYIN, 770)  # guofan
WADE_GILES_HALF = Tier(How.WADE_GILES, 760)  # Kuo-fan

# True matches of some of a name.
BEGINNING = Tier(How.BEGINNING, 750)  # 曾國, while typing
PART = Tier(How.PART, 740)  # 東坡 in 東坡居士

# Near misses, from here down.
LEAST_TRUE_SCORE = 500
LOOSE = Tier(How.LOOSE, 490)  # 肖乾 for 蕭乾
HOMOPHONE = Tier(How.HOMOPHONE, 480)  # 曾國蕃
SWAPPED = Tier(How.SWAPPED, 470)  # 曾藩國
MISSING = Tier(How.MISSING, 460)  # 曾藩: all that was typed agrees, so it beats a wrong one
RHYMING = Tier(How.WRONG, 450)  # 曾國潘: characters that look alike mostly rhyme
WRONG = Tier(How.WRONG, 440)  # 曾國華
EXTRA = Tier(How.EXTRA, 430)  # 曾國藩公
SAME_SOUND = Tier(How.HOMOPHONE, 420)  # 增果凡

# A guess scores its own 1 to 100 points, and from 70 up every syllable is well attested.
# So Wong Ming is 黃明 before it is a slip for Song Ming.
TYPO = Tier(How.TYPO, 65)
# Weaker guesses are not worth showing to someone who has a true match.
LEAST_SCORE_BESIDE_TRUE = TYPO.floor
# Keeps a guess's score apart from every tier's, since the score is what says how a hit matched.
GUESS_OFFSET = 0.5


@dataclass(slots=True)
class Probe:
    tier: Tier
    role: Role
    clause: Clause
    score: int = field(init=False)

    def __post_init__(self) -> None:
        self.score = self.tier.score(self.role)


@dataclass(frozen=True)
class Lookup:
    """Everything to ask for one query. A person scores by the best thing they meet."""

    probes: tuple[Probe, ...] = ()
    guesses: tuple[Guess, ...] = ()

    @cached_property
    def by_score(self) -> Mapping[float, list[Probe]]:
        probes: dict[float, list[Probe]] = {}
        for probe in self.probes:
            probes.setdefault(probe.score, []).append(probe)
        return probes

    @property
    def true_probes(self) -> tuple[Probe, ...]:
        return tuple(probe for probe in self.probes if probe.score >= LEAST_TRUE_SCORE)
