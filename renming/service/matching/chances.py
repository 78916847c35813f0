"""From the weight of the evidence to a probability, for the rows of a list.

A row is one of its candidates, or nobody in the catalogue, so every bearer of the name who could be
this person takes a share. The odds between those are the judge's weights, and what is learnt from
the list itself: how many of its rows are held, whether it calls people by their headings, how much
the records of its people tend to say, under which dynasties they are filed, and how well known they
are and of what period (`population.py`).
"""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from itertools import product
from math import copysign, exp2, log2
from operator import mul

from renming.service.matching import weights
from renming.service.matching.claims import TOPICS, Claim, Dynasties, Shape
from renming.service.matching.population import BELIEVED_MIXTURE, ORDINARY, Mixture, Population

# What is believed before the list is read, and how many rows of it each belief is worth.
_HELD, _HELD_ROWS = 0.6, 4
_BY_OTHER_NAMES, _ROWS = 0.2, 20
_STRANGER_GIVES, _MATCH_GIVES_WHAT_THE_ROW_DOES = 0.3, 0.6
# The weights are those of a large catalogue. In a small one fewer strangers share a name, up to a
# point: its people, like the list's, are then of one time and place.
_LARGE_CATALOGUE, _SMALL_CATALOGUE = 500_000, 50_000
_FEWEST_ROUNDS, _ROUNDS, _SETTLED = 4, 30, 0.001
_MOST_BITS = 40  # odds past this say nothing more, and would overflow a product


Pairs = dict[Shape, float]  # how many there are of each shape


@dataclass(frozen=True)
class Expectation:
    """What a list's rows are like, before one is looked at."""

    catalogue: Population
    held: float = _HELD  # the share of the rows that are among them
    by_other_names: float = _BY_OTHER_NAMES  # the share of those
    # By a topic and whether the row gives it: the shares of matches and of strangers that do.
    giving: Mapping[tuple[str, bool], tuple[float, float]] = field(default_factory=dict)
    filing: Mapping[Dynasties, float] = field(default_factory=dict)  # in bits
    # Of those who are listed by their headings, and of those listed by another name.
    mixtures: tuple[Mixture, Mixture] = (BELIEVED_MIXTURE, BELIEVED_MIXTURE)
    periods: Mapping[str, float] = field(default_factory=dict)  # in bits, by dynasty
    # The share of its rows that give no date, place or other name. A list that does give them was
    # copied from records, and is not of people whom everyone knows by a name alone.
    bare: float = 1
    _fame: dict[tuple[int, bool], float] = field(
        default_factory=dict, init=False, compare=False, repr=False
    )
    _worth: dict[Shape, float] = field(default_factory=dict, init=False, compare=False, repr=False)

    def worth_of(self, shape: Shape) -> float:
        """The odds of such a pair, in bits, before its evidence is added."""
        if shape not in self._worth:
            filing = weights.FILING * self.filing.get(shape.dynasties, 0) if shape.dynasties else 0
            self._worth[shape] = (
                self._prior + self._of_name(shape) + self._of_topics(shape) + filing
            )
        return self._worth[shape]

    def worth_of_person(self, claim: Claim, standing: int) -> float:
        """The weight of their period, and of so much fame."""
        if (key := (standing, claim.shape.is_other_name)) not in self._fame:
            mixture = self.mixtures[claim.shape.is_other_name]
            self._fame[key] = self.bare * self.catalogue.worth_of_fame(standing, mixture)
        period = 0 if claim.is_of_its_time else self.periods.get(claim.dynasty, 0)
        return weights.FAME * self._fame[key] + weights.PERIOD * period

    def worth_of_renown(self, claim: Claim, bearers: int) -> float:
        """What a list of well-known people adds to a name, among so many bearers.

        The judge weighs a name against its being a stranger's, and such a list has few strangers.
        """
        if not claim.bears_name:
            return 0
        bits = weights.RENOWNED_NAMESAKES * log2(bearers) + weights.RENOWNED_FACT * claim.agreements
        bits += weights.RENOWNED_HEADING * (not claim.shape.is_other_name)
        return bits * self.renown

    def worth_of_silence(self, topic: str) -> float:
        """The weight of a record's lacking what the row gives. It is never above 0."""
        return min(0, self._of_topic(topic, True, False))

    @property
    def renown(self) -> float:
        """From 0 to 1, how far the list is of the well known. Any list has a few of them."""
        return self.bare * self.mixtures[0][-1] ** 2

    @property
    def _prior(self) -> float:
        size = max(_SMALL_CATALOGUE, min(self.catalogue.size, _LARGE_CATALOGUE))
        halvings = log2(_LARGE_CATALOGUE / size)
        return log2(self.held / (1 - self.held)) + weights.SMALLER_CATALOGUE * halvings

    def _of_name(self, shape: Shape) -> float:
        if shape.is_other_name:
            return log2(self.by_other_names / _BY_OTHER_NAMES)
        return log2((1 - self.by_other_names) / (1 - _BY_OTHER_NAMES))

    def _of_topics(self, shape: Shape) -> float:
        """The weight of which topics the record gives and lacks, whatever it says on them.

        A bare record lacks everything at once, so only the first sign of that counts in full.
        """
        worst, *rest = sorted(map(self.worth_of_silence, shape.silent)) or [0]
        silence = weights.SILENCE * worst + weights.FURTHER_SILENCE * sum(rest)
        unasked = (each for each in TOPICS if each not in shape.row_gives)
        signs = [0, *(self._of_topic(each, False, each in shape.record_gives) for each in unasked)]
        first = min(signs) + max(signs)
        return silence + weights.UNASKED * first + weights.FURTHER_UNASKED * (sum(signs) - first)

    def _of_topic(self, topic: str, row_gives: bool, record_gives: bool) -> float:
        matches, strangers = self.giving.get((topic, row_gives), _believed(row_gives))
        return log2(matches / strangers if record_gives else (1 - matches) / (1 - strangers))


def odds_in_bits(row: Sequence[Claim], expected: Expectation) -> list[float]:
    """The odds of each claim, against the row's being nobody in the catalogue."""
    standings, bearers = _standings(row), sum(each.bears_name for each in row)
    bits = [
        claim.bits
        + expected.worth_of(claim.shape)
        + expected.worth_of_person(claim, standing)
        + expected.worth_of_renown(claim, bearers)
        for claim, standing in zip(row, standings, strict=True)
    ]
    if len(bits) < 2:
        return bits
    # Even in a list of obscure people, the fuller of two records takes more of their chance.
    odds = list(map(_odds, bits))
    usual = sum(map(mul, odds, standings)) / sum(odds)
    point = weights.STANDING + weights.RENOWNED_STANDING * expected.renown
    return [
        each + point * (standing - usual) for each, standing in zip(bits, standings, strict=True)
    ]


def probabilities(bits: Sequence[float]) -> list[float]:
    scale = max(0, max(bits, default=0) - _MOST_BITS)
    odds = [_odds(each - scale) for each in bits]
    total = 1 + sum(odds)
    return [each / total for each in odds]


def learnt_from(rows: Sequence[Sequence[Claim]], catalogue: Population) -> Expectation:
    """What a list is like, by expectation-maximisation: weigh the rows, count, and repeat."""
    gives = [row[0].shape.row_gives for row in rows if row]
    expected = Expectation(catalogue, bare=_share(gives.count(()), len(gives), 1, _ROWS))
    for done in range(_ROUNDS):
        before, expected = expected, _counted(rows, expected)
        if done >= _FEWEST_ROUNDS and abs(expected.held - before.held) < _SETTLED:
            break
    return expected


def pull(probability: float) -> float:
    """The strength of a row's claim to a person, on a scale on which several rows' add up."""
    return log2(1 + 2**weights.CLAIMED * probability / (1 - probability + 2**-_MOST_BITS))


def worth_of_rivals(pulls: float) -> float:
    """The weight of other rows' claims against this row's. A list seldom has someone twice."""
    twice = 2**weights.CLAIMED
    return log2(twice / (1 - (1 - twice) * 2 ** -max(pulls, 0)))


def _standings(row: Sequence[Claim]) -> list[int]:
    """Fame lifts nobody against the row's facts, nor above a namesake whom they fit better."""
    own = [min(each.standing, ORDINARY) if each.is_opposed else each.standing for each in row]
    claims = list(zip(row, own, strict=True))
    most, ceiling = max(((e.agreements, n) for e, n in claims if e.is_called_so), default=(0, 0))
    return [min(n, ceiling) if each.agreements < most else n for each, n in claims]


def _counted(rows: Sequence[Sequence[Claim]], expected: Expectation) -> Expectation:
    matches: Pairs = defaultdict(float)
    strangers: Pairs = defaultdict(float)
    standings = defaultdict[int, float](float), defaultdict[int, float](float)
    dynasties = defaultdict[str, float](float)
    for row in rows:
        for claim, chance in zip(row, probabilities(odds_in_bits(row, expected)), strict=True):
            matches[claim.shape] += chance
            standings[claim.shape.is_other_name][claim.standing] += chance
            dynasties[claim.dynasty] += chance
            # Others were fetched for having a date or an alternate name, so are no fair sample.
            strangers[claim.shape] += 0 if claim.shape.is_other_name else 1 - chance

    def giving(topic: str, row_gives: bool) -> tuple[float, float]:
        def share(pairs: Pairs, believed: float) -> float:
            asked = {each: n for each, n in pairs.items() if (topic in each.row_gives) == row_gives}
            given = sum(n for each, n in asked.items() if topic in each.record_gives)
            return _share(given, sum(asked.values()), believed, _ROWS)

        of_matches, of_strangers = _believed(row_gives)
        return share(matches, of_matches), share(strangers, of_strangers)

    held = sum(matches.values())
    by_other_names = sum(n for each, n in matches.items() if each.is_other_name)
    catalogue = expected.catalogue
    by_heading, by_other_name = map(catalogue.mixture_of, standings, expected.mixtures)
    return Expectation(
        catalogue,
        _share(held, len(rows), _HELD, _HELD_ROWS),
        _share(by_other_names, held, _BY_OTHER_NAMES, _ROWS),
        {each: giving(*each) for each in product(TOPICS, (True, False))},
        _filing(matches, strangers),
        (by_heading, by_other_name),
        catalogue.worth_of_periods(dynasties),
        expected.bare,
    )


def _filing(matches: Pairs, strangers: Pairs) -> dict[Dynasties, float]:
    """The weight of each pair of dynasties: a list's 明-清 may nearly all be filed under 清."""

    def shares(pairs: Pairs, both: Dynasties) -> tuple[float, float]:
        alike = {e: n for e, n in pairs.items() if e.dynasties and e.dynasties[0] == both[0]}
        return sum(n for e, n in alike.items() if e.dynasties == both), sum(alike.values())

    filing = {}
    for both in {each.dynasties for each in matches if each.dynasties}:
        usual = _share(*shares(strangers, both), 0.5, 2)
        filing[both] = log2(_share(*shares(matches, both), usual, _ROWS) / usual)
    return filing


def _share(part: float, whole: float, believed: float, rows_believed: int) -> float:
    return (part + believed * rows_believed) / (whole + rows_believed)


def _believed(row_gives: bool) -> tuple[float, float]:
    return (_MATCH_GIVES_WHAT_THE_ROW_DOES if row_gives else _STRANGER_GIVES), _STRANGER_GIVES


def _odds(bits: float) -> float:
    return exp2(bits if -_MOST_BITS < bits < _MOST_BITS else copysign(_MOST_BITS, bits))
