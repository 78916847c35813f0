"""Weighs two records against each other. Nothing here asks the store anything."""

from collections.abc import Iterable, Iterator

from renming.message import Message
from renming.service.codes.tables import CodeTables
from renming.service.comparisons import Candidate, Verdict
from renming.service.matching import lives, names, weights
from renming.service.matching.alternates import compare_alternates
from renming.service.matching.names import Likeness
from renming.service.matching.places import compare_places
from renming.service.matching.profile import Profile
from renming.service.matching.rarity import Bearers
from renming.service.matching.weights import Evidence
from renming.service.records.person import Record, summary

_ORDER = list(Verdict)


def ranked(
    ours: Profile, people: Iterable[tuple[int, Record]], bearers: Bearers, tables: CodeTables
) -> list[Candidate]:
    """Best first. Among equals, the order given stands."""
    weighed = (weigh(ours, id, Profile(record), bearers, tables) for id, record in people)
    return sorted(filter(None, weighed), key=lambda each: (_ORDER.index(each.verdict), -each.bits))


def likely(
    ours: Profile, people: Iterable[tuple[int, Record]], bearers: Bearers, tables: CodeTables
) -> list[Candidate]:
    in_question = [each for each in people if not _conflicting_schemes(ours, Profile(each[1]))]
    return [each for each in ranked(ours, in_question, bearers, tables) if each.is_likely]


def weigh(
    ours: Profile, id: int, theirs: Profile, bearers: Bearers, tables: CodeTables
) -> Candidate | None:
    """None for someone who is neither a namesake nor possibly the same person."""
    link = names.link_between(ours, theirs, bearers)
    personal = [*compare_alternates(ours, theirs, link, bearers), *_identifiers(ours, theirs)]
    dates = [*lives.compare_births(ours, theirs), *lives.compare_deaths(ours, theirs)]
    background = [*compare_places(ours.place, theirs.place), *lives.compare_degrees(ours, theirs)]
    if link.likeness is Likeness.KIN:  # brothers share a home, and may pass in one year
        background = [each for each in background if each.bits < 0]
    periods = list(lives.compare_periods(ours, theirs, tables))
    if ours.heading == theirs.heading and any(each.bits >= weights.LIKELY for each in personal):
        periods = list(map(_as_misfiled, periods))
    evidence = [
        *personal,
        *dates,
        *background,
        *periods,
        *names.caveats(ours, theirs, link, bearers),
    ]
    bits = link.evidence.bits + sum(each.bits for each in evidence)

    # Different names need two things in common, since like forenames draw the same 字.
    # Twins and classmates share a background, so that counts only beside a name.
    shared, same_dates, same_background = (
        sum(each.bits > weights.SHARED_TITLE for each in kind)
        for kind in (personal, dates, background)
    )
    a_slip = link.likeness is Likeness.SLIP
    agreements = shared + same_dates + bool(shared and (same_background or a_slip))
    identified = any(each.bits == weights.SAME_IDENTIFIER for each in personal)
    corroborated = link.likeness is Likeness.SAME or identified or agreements >= 2
    # Official ages excuse a discrepancy in the dates only where the heading is not in doubt too.
    doubted = ours.loose != theirs.loose and any(each.bits < 0 for each in dates)
    barred = not corroborated or (doubted and not identified) or _conflicting_schemes(ours, theirs)
    if ours.spelling == theirs.spelling and ours.fingerprint == theirs.fingerprint:
        evidence.append(Evidence(weights.LIKELY, Message("Nothing tells the two records apart.")))
        verdict, bits = Verdict.LIKELY, max(bits, 0) + weights.LIKELY
    elif bits >= weights.LIKELY and not barred:
        verdict = Verdict.LIKELY
    elif bits >= weights.POSSIBLE:
        verdict = Verdict.POSSIBLE
    elif link.likeness is Likeness.SAME:
        verdict = Verdict.NAMESAKE
    else:
        return None

    evidence.sort(key=lambda each: -abs(each.bits))
    reasons_for = [each.reason for each in evidence if each.bits > 0]
    against = [each.reason for each in evidence if each.bits <= 0]
    alike = link.likeness in (Likeness.SAME, Likeness.SLIP, Likeness.NEAR)
    (reasons_for if alike else against).insert(0, link.evidence.reason)
    return Candidate(summary(id, theirs.record), verdict, tuple(reasons_for), tuple(against), bits)


def _as_misfiled(period: Evidence) -> Evidence:
    """Where name and 字 both agree, another dynasty is more often a slip than a stranger."""
    is_dynasty = period.bits == weights.DISTANT_DYNASTY
    return period._replace(bits=weights.NEXT_DYNASTY) if is_dynasty else period


def _identifiers(ours: Profile, theirs: Profile) -> Iterator[Evidence]:
    for scheme in sorted(ours.identifiers.keys() & theirs.identifiers.keys()):
        a, b = ours.identifiers[scheme], theirs.identifiers[scheme]
        if a & b:
            reason = Message(
                "Both have the {scheme} identifier {value}.", scheme=scheme, value=min(a & b)
            )
            yield Evidence(weights.SAME_IDENTIFIER, reason)
        else:
            reason = Message(
                "The {scheme} identifiers differ: {ours} and {theirs}.",
                scheme=scheme,
                ours=min(a),
                theirs=min(b),
            )
            yield Evidence(weights.OTHER_IDENTIFIER, reason)


def _conflicting_schemes(ours: Profile, theirs: Profile) -> bool:
    """Another authority file holds them to be two people."""
    return any(
        values.isdisjoint(theirs.identifiers.get(scheme, values))
        for scheme, values in ours.identifiers.items()
    )
