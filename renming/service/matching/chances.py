"""From the weight of the evidence to a probability, for the rows of a list.

A row is one of its candidates, or nobody in the catalogue. The odds between those are the judge's
weights, times the odds that any row of this list is held. That, and how much a silent record counts
against, differ from list to list, so both are learnt from the list itself.
"""

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from math import log2
from typing import NamedTuple

from renming.service.matching import weights
from renming.service.matching.evidence import Finding, Topic
from renming.service.matching.fetching import Fetched
from renming.service.matching.judge import Comparison
from renming.service.matching.names import Likeness
from renming.service.matching.profile import Profile

# What is believed before the list is read, and how many rows of it that belief is worth.
_HELD, _ROWS_BELIEVED = 0.5, 4
_MATCH_IS_SILENT, _STRANGER_IS_SILENT, _RECORDS_BELIEVED = 0.4, 0.7, 20
_ROUNDS, _SETTLED = 30, 0.001
_MOST_BITS = 40  # odds past this say nothing more, and would overflow a product


class Claim(NamedTuple):
    """That a row is one person."""

    id: int
    bits: float
    standing: int
    silent: tuple[str, ...]  # the topics that the row gives and the record does not


class Claims(NamedTuple):
    """All of one row's."""

    given: tuple[str, ...]  # the topics that it gives
    each: Sequence[Claim]


@dataclass(frozen=True)
class Expectation:
    """What a list's rows are like, before one is looked at."""

    held: float = _HELD  # the share of them that the catalogue has
    silence: Mapping[str, float] = field(default_factory=dict)  # bits, by topic

    def worth_of_silence(self, topic: str) -> float:
        return self.silence.get(topic, log2(_MATCH_IS_SILENT / _STRANGER_IS_SILENT))


def claims_of(person: Profile, weighed: Sequence[tuple[Fetched, Comparison]]) -> Claims:
    given, claims = _topics(person), []
    # A name is as rare as its bearers who could be this person: those of other times do not count.
    ruled_out = Counter(
        each.link.name
        for _, each in weighed
        if each.link.likeness is Likeness.SAME and Finding.RULED_OUT in each.findings.values()
    )
    for fetched, each in weighed:
        link, theirs = each.link, _topics(fetched.person)
        left = max(link.others - ruled_out[link.name], 0)
        bits = each.bits + weights.BEARERS_RULED_OUT * log2((1 + link.others) / (1 + left))
        silent = tuple(topic for topic in given if topic not in theirs)
        claims.append(Claim(fetched.id, bits, fetched.standing, silent))
    return Claims(given, claims)


def odds_in_bits(row: Claims, expected: Expectation) -> list[float]:
    """Of each claim, against the row's being nobody in the catalogue."""
    prior = log2(expected.held / (1 - expected.held))
    bits = [prior + each.bits + _worth_of_silences(each.silent, expected) for each in row.each]
    if len(bits) < 2:
        return bits
    # The better known of two takes more of their chance. It adds none, or in a catalogue of full
    # records every namesake would be believed.
    odds = list(map(_odds, bits))
    usual = sum(each * claim.standing for each, claim in zip(odds, row.each, strict=True)) / sum(
        odds
    )
    return [
        each + weights.STANDING * (claim.standing - usual)
        for each, claim in zip(bits, row.each, strict=True)
    ]


def probabilities(bits: Sequence[float]) -> list[float]:
    scale = max(0, max(bits, default=0) - _MOST_BITS)
    odds = [_odds(each - scale) for each in bits]
    total = 1 + sum(odds)
    return [each / total for each in odds]


def learnt_from(rows: Sequence[Claims]) -> Expectation:
    """Expectation-maximisation: weigh the rows, count what the likely matches are like, repeat."""
    expected = Expectation()
    for _ in range(_ROUNDS):
        before, expected = expected, _counted(rows, expected)
        if abs(expected.held - before.held) < _SETTLED:
            break
    return expected


def pull(probability: float) -> float:
    """How hard a row holds on to a person. The pulls of several rows add up."""
    return log2(1 + 2**weights.CLAIMED * probability / (1 - probability + 2**-_MOST_BITS))


def worth_of_rivals(pulls: float) -> float:
    """A list seldom has one person twice, so other rows' claims count against this row's."""
    twice = 2**weights.CLAIMED
    return log2(twice / (1 - (1 - twice) * 2 ** -max(pulls, 0)))


def _counted(rows: Sequence[Claims], expected: Expectation) -> Expectation:
    held = 0.0
    # By topic, among matches and among strangers: the records asked, and those that were silent.
    counts: dict[str, list[float]] = {}
    for row in rows:
        chances = probabilities(odds_in_bits(row, expected))
        held += sum(chances)
        for claim, chance in zip(row.each, chances, strict=True):
            for topic in row.given:
                count, is_silent = counts.setdefault(topic, [0.0] * 4), topic in claim.silent
                for at, share in ((0, chance), (2, 1 - chance)):
                    count[at] += share
                    count[at + 1] += share * is_silent
    return Expectation(
        (held + _HELD * _ROWS_BELIEVED) / (len(rows) + _ROWS_BELIEVED),
        {topic: _silence(*count) for topic, count in counts.items()},
    )


def _silence(
    matches: float, silent_matches: float, strangers: float, silent_strangers: float
) -> float:
    def share(silent: float, asked: float, believed: float) -> float:
        return (silent + believed * _RECORDS_BELIEVED) / (asked + _RECORDS_BELIEVED)

    among_matches = share(silent_matches, matches, _MATCH_IS_SILENT)
    return min(0, log2(among_matches / share(silent_strangers, strangers, _STRANGER_IS_SILENT)))


def _worth_of_silences(topics: Sequence[str], expected: Expectation) -> float:
    if not topics:
        return 0
    worst, *rest = sorted(map(expected.worth_of_silence, topics))
    return weights.SILENCE * worst + weights.FURTHER_SILENCE * sum(rest)


def _topics(person: Profile) -> tuple[str, ...]:
    facts = person.circumstances
    said = {
        Topic.BIRTH: facts.dates.get(Topic.BIRTH),
        Topic.DEATH: facts.dates.get(Topic.DEATH),
        Topic.HOME: any(home.text for home in facts.homes),
        Topic.ALTERNATE: person.alternates,
    }
    return tuple(topic.value for topic, is_said in said.items() if is_said)


def _odds(bits: float) -> float:
    return float(2 ** max(-_MOST_BITS, min(bits, _MOST_BITS)))
