"""The rule for linking a name to a person without showing it to anyone.

The pair must be eligible, and no doubt may remain that someone else is meant. Lists, and so merging
imports, measure that doubt, since their other rows show how often a stranger turns up. A query or
an item stands alone, so there every namesake has to be ruled out.
"""

import re
from collections.abc import Sequence

from renming.indexer.characters import UNKNOWN
from renming.indexer.names.reading import without_qualifiers
from renming.service.matching.candidates import Compared
from renming.service.matching.evidence import Finding, Topic
from renming.service.matching.judge import Comparison
from renming.service.matching.names import Bearing, Custom, Likeness
from renming.service.matching.profile import Profile
from renming.service.matching.rarity import is_no_name

SURE = 0.92  # the least probability of a list's row

_SHORT_NAME = 2
_SEVERAL_NAMES = re.compile(r"\w\s*[;；、]\s*\w")
_CLOSE, _FAR_AHEAD = 2, 8  # bits
# A year in a life, or a place in a career, can do no more than fit.
_AT_BEST_CLOSE = (Topic.ACTIVE, Topic.WHEREABOUTS)


def is_eligible(person: Profile, pair: Comparison) -> bool:
    """Whether a pair could be linked, were there nobody else to choose."""
    link = pair.link
    if pair.is_contradicted or _SEVERAL_NAMES.search(without_qualifiers(person.name)):
        return False
    if pair.is_identified:
        return True
    if is_no_name(person.heading) and not person.is_romanised:  # 璉, 王氏
        is_singled_out = pair.is_told or _agrees(pair, Topic.QUALIFIER)
        if not is_singled_out:
            return False
    # A name slipped or shortened needs one telling fact, and any other name two.
    is_close = link.likeness is Likeness.SLIP or link.is_ending
    is_named = link.is_borne or link.custom is Custom.PROBABLY
    return is_named or pair.is_corroborated or (is_close and pair.is_told)


def sure_match(
    person: Profile, candidates: Sequence[Compared], *, has_every_bearer: bool, is_wary: bool
) -> Compared | None:
    """The candidate to whom a name that stands alone is linked, if any.

    `is_wary` says that it may well be a stranger's, so that two characters alone are not enough.
    """
    holders = [each for each in candidates if each.comparison.is_identified]
    if UNKNOWN in person.spelling or not (holders or has_every_bearer):
        return None
    sure = [
        each
        for each in holders or candidates
        if is_eligible(person, each.comparison)
        and not differs(each.comparison)
        and _is_named_well_enough(person, each.comparison, is_wary)
        and not any(_is_rival(other, each) for other in holders or candidates if other is not each)
    ]
    return sure[0] if len(sure) == 1 else None


def differs(pair: Comparison) -> bool:
    """Whether anything that is known of both differs, however little that weighs."""
    return any(finding < Finding.SILENT for finding in pair.findings.values())


def _is_named_well_enough(person: Profile, pair: Comparison, is_wary: bool) -> bool:
    """Whether the name is theirs: whole, or without a clan or 釋 where a fact bears that out."""
    bearing = pair.link.bearing
    if _agreements(pair):
        return bearing >= (Bearing.WHOLE if is_no_name(person.heading) else Bearing.SHORTENED)
    # Too many bear any two characters. And whoever has both dates is seldom a bare record.
    is_short = len(pair.link.name or pair.theirs.heading) <= _SHORT_NAME
    is_in_doubt = (is_short and is_wary) or (person.birth and person.death)
    return bearing is Bearing.WHOLE and not is_in_doubt


def _is_rival(other: Compared, chosen: Compared) -> bool:
    """Whether the other candidate may be meant as well as the chosen one."""
    theirs, best = other.comparison, chosen.comparison
    is_namesake = theirs.link.bearing > Bearing.NONE or theirs.is_identified
    if not is_namesake and other.fetched.is_called_so:
        # 王陽明 means 王守仁 sooner than a bare record of that name.
        fits_better = _support(theirs) > _support(best)
        is_namesake = fits_better or other.fetched.standing >= chosen.fetched.standing
    if is_namesake:
        return not _is_ruled_out(theirs, best)
    # Someone of another name, whose dates fit, may be whom a slip of the pen meant.
    return theirs.is_told and theirs.bits > best.bits - _CLOSE


def _is_ruled_out(namesake: Comparison, chosen: Comparison) -> bool:
    """Whether a namesake is excluded, or falls short in something that bears the chosen one out."""
    if chosen.evidence_bits - max(namesake.evidence_bits, 0) >= _FAR_AHEAD:
        return True
    if _agrees(chosen, Topic.QUALIFIER) and not _agrees(namesake, Topic.QUALIFIER):
        return True
    was_there_then = _agrees(chosen, Topic.ACTIVE) and _agrees(chosen, Topic.WHEREABOUTS)
    if was_there_then and not _agrees(namesake, Topic.WHEREABOUTS):
        return True
    return any(
        finding is Finding.RULED_OUT or (finding is Finding.DIFFERS and _agrees(chosen, topic))
        for topic, finding in namesake.findings.items()
    )


def _agrees(pair: Comparison, topic: str) -> bool:
    return pair.finding(topic) >= (Finding.CLOSE if topic in _AT_BEST_CLOSE else Finding.AGREES)


def _agreements(pair: Comparison) -> int:
    return sum(finding > Finding.SILENT for finding in pair.findings.values())


def _support(pair: Comparison) -> tuple[float, int]:
    return pair.evidence_bits, _agreements(pair)
