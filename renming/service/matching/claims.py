"""What a list keeps of each pair of a row and a candidate, to weigh it again as it learns."""

from collections.abc import Sequence
from itertools import compress
from math import log2
from typing import NamedTuple

from renming.service.matching import weights
from renming.service.matching.evidence import Finding, Topic
from renming.service.matching.fetching import Fetched
from renming.service.matching.judge import Comparison, is_opposed
from renming.service.matching.names import Bearing, Custom
from renming.service.matching.profile import Profile

Dynasties = tuple[str, str]  # the row's and the record's
Topics = tuple[str, ...]
TOPICS = tuple(each.value for each in (Topic.BIRTH, Topic.DEATH, Topic.HOME, Topic.ALTERNATE))
_FARTHEST = 60  # points behind the search's best hit, past which it says nothing more


class Shape(NamedTuple):
    """What kind of pair a row and a record make, whether or not they agree."""

    row_gives: Topics
    record_gives: Topics
    is_other_name: bool  # the row's name is not the record's heading
    dynasties: Dynasties | None  # if they agree, as 明-清 does with 明 and with 清

    @property
    def silent(self) -> list[str]:
        return [each for each in self.row_gives if each not in self.record_gives]


class Claim(NamedTuple):
    """The claim that a row is one particular person, with the weight of its evidence."""

    id: int
    bits: float
    standing: int
    shape: Shape
    bears_name: bool
    is_called_so: bool = False  # they bear it, or a search for it would count them
    dynasty: str = ""  # the record's
    is_of_its_time: bool = False  # the row's own dynasty or dates bear them out
    is_opposed: bool = False  # by any fact
    agreements: int = 0  # of the row's facts with the record's


def claims_of(person: Profile, weighed: Sequence[tuple[Fetched, Comparison]]) -> list[Claim]:
    row_gives, claims = _topics(person), []
    best = max((fetched.match.points for fetched, _ in weighed), default=0)
    for fetched, found in weighed:
        is_other_name = not found.link.is_of_headings
        when = [found.finding(each) for each in (Topic.DYNASTY, Topic.BIRTH, Topic.DEATH)]
        is_undated = bool(person.circumstances.dynasties) and not any(when)
        claim = Claim(
            fetched.id,
            found.bits + _worth_of_naming(fetched, found, best) + weights.NO_PERIOD * is_undated,
            fetched.standing,
            Shape(row_gives, _topics(fetched.person), is_other_name, _dynasties(person, found)),
            bears_name=found.link.is_borne,
            is_called_so=found.link.is_borne or fetched.is_true_match,
            dynasty=fetched.person.record.get("dynasty", ""),
            is_of_its_time=max(when) > Finding.SILENT,
            is_opposed=is_opposed(found.evidence),
            agreements=_agreements(found),
        )
        claims.append(claim)
    return claims


def _agreements(found: Comparison) -> int:
    """A life that reaches into the row's dynasty agrees with it, wherever it is filed."""
    agreeing = sum(each is Finding.AGREES for each in found.findings.values())
    return agreeing + (found.finding(Topic.DYNASTY) is Finding.CLOSE)


def _worth_of_naming(fetched: Fetched, found: Comparison, best_points: float) -> float:
    """How likely a list is to call them just so. Any one of many other names is less likely."""
    bits = weights.BEHIND * min(best_points - fetched.match.points, _FARTHEST)
    link = found.link
    if link.is_of_headings or not link.is_borne or link.custom is Custom.BY_CONVENTION:
        return bits
    bits += weights.BY_CUSTOM * (link.custom is Custom.SURELY)
    bits += weights.OTHER_NAMES * log2(1 + len(fetched.person.names.alternates))
    return bits + weights.NO_SURNAME * (link.bearing is Bearing.PARTIAL)


def _topics(person: Profile) -> Topics:
    dates, has_home = person.circumstances.dates, person.circumstances.has_home
    said = (dates.get(Topic.BIRTH), dates.get(Topic.DEATH), has_home, person.names.alternates)
    return tuple(compress(TOPICS, said))


def _dynasties(person: Profile, found: Comparison) -> Dynasties | None:
    ours, theirs = person.circumstances.dynasties, found.theirs.circumstances.dynasties
    is_moot = len(ours) != 1 or ours == theirs or found.finding(Topic.DYNASTY) is not Finding.AGREES
    return None if is_moot else (ours[0], theirs[0])
