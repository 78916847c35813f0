"""Weighs two profiles against each other. The verdict is the same whichever comes first."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property
from operator import attrgetter

from renming.indexer.facets import surname_key
from renming.message import Message
from renming.service.codes.genders import FEMALE
from renming.service.codes.tables import CodeTables
from renming.service.comparisons import Candidate, Verdict
from renming.service.matching import alternates, lives, names, places, weights
from renming.service.matching.evidence import Evidence, Finding, Topic
from renming.service.matching.names import Custom, Likeness, NameLink
from renming.service.matching.profile import Profile
from renming.service.matching.rarity import Bearers
from renming.service.records.person import summary

_ALIKE = (Likeness.SAME, Likeness.SLIP, Likeness.SOUND, Likeness.NEAR)
_FAMILY = (Likeness.BROTHERLY, Likeness.SURNAME)
_UNLIKE = (Likeness.SURNAME, Likeness.NONE)
_BITS, _FINDING = attrgetter("bits"), attrgetter("finding")


@dataclass(frozen=True)
class Comparison:
    """All that speaks for and against two profiles' being of one person."""

    theirs: Profile
    link: NameLink
    evidence: list[Evidence]  # all but the link
    bits: float
    is_contradicted: bool  # so that no weight of evidence makes it likely
    is_corroborated: bool  # by as much as it takes to believe that these two names are one
    is_identified: bool  # they share an identifier
    is_repeat: bool  # nothing tells the two records apart
    is_known_at_home: bool  # by a rare other name in the same county, with nothing against it
    shares_coined_name: bool  # a rare 筆名 or 室名

    @property
    def is_told(self) -> bool:
        """Whether something that few people have agrees, beside the name."""
        return any(each.is_telling for each in self.evidence)

    @property
    def verdict(self) -> Verdict | None:
        """The duplicate check's verdict, or None for someone who is not even a namesake."""
        if self.is_repeat or self.is_identified:
            return Verdict.LIKELY  # or the identifier is wrong, which someone should see too
        is_weighty = self.bits >= weights.LIKELY and self.is_told and self.is_corroborated
        if (is_weighty or self.is_known_at_home) and not self.is_contradicted:
            return Verdict.LIKELY
        is_namesake = self.link.likeness is Likeness.SAME
        if self.bits >= (weights.MORE_THAN_A_NAMESAKE if is_namesake else weights.POSSIBLE):
            return Verdict.POSSIBLE
        shares_a_name = is_namesake or self.link.is_ending or self.shares_coined_name
        return Verdict.NAMESAKE if shares_a_name else None

    @cached_property
    def findings(self) -> dict[str, Finding]:
        """The finding on each topic. Where two pieces disagree, the one against stands."""
        found: dict[str, Finding] = {}
        for each in self.evidence:
            if each.topic in found:
                worse, better = sorted((found[each.topic], each.finding))
                found[each.topic] = worse if worse < Finding.SILENT else better
            else:
                found[each.topic] = each.finding
        return found

    def finding(self, topic: str) -> Finding:
        return self.findings.get(topic, Finding.SILENT)

    @property
    def evidence_bits(self) -> float:
        """The weight of all the evidence but the name."""
        return sum(each.bits for each in self.evidence if each.topic != Topic.NAME)

    @property
    def reasons(self) -> tuple[tuple[Message, ...], tuple[Message, ...]]:
        """The reasons for and against, each with the name first and then the weightiest."""
        weightiest = sorted(self.evidence, key=lambda each: -abs(each.bits))
        reasons_for = [each.reason for each in weightiest if each.reason and each.bits > 0]
        against = [each.reason for each in weightiest if each.reason and each.bits <= 0]
        (reasons_for if self.link.likeness in _ALIKE else against).insert(0, self.link.reason)
        if self.is_repeat:
            reasons_for.insert(1, Message("Nothing tells the two records apart."))
        return tuple(reasons_for), tuple(against)

    def as_candidate(self, id: int) -> Candidate | None:
        if (verdict := self.verdict) is None:
            return None
        bits = max(self.bits, 0) + weights.DECISIVE if self.is_repeat else self.bits
        return Candidate(summary(id, self.theirs.record), verdict, *self.reasons, bits)


def compare(
    ours: Profile,
    theirs: Profile,
    bearers: Bearers,
    tables: CodeTables,
    looked_up: Custom = Custom.NO,
) -> Comparison:
    """The comparison of two profiles. `looked_up` is what a search for our name said of them.

    A guessed field may count against sameness, but never for it.
    """
    whole = _weighed(ours, theirs, bearers, tables, looked_up)
    if not (ours.guessed or theirs.guessed):
        return whole
    sure = _weighed(ours.vouched, theirs.vouched, bearers, tables, looked_up)
    counted = {(each.topic, each.reason) for each in sure.evidence if each.is_against}
    doubts = [
        each._replace(bits=min(each.bits, 0))
        for each in whole.evidence
        if each.is_against and (each.topic, each.reason) not in counted
    ]
    return replace(
        sure,
        theirs=theirs,
        evidence=sure.evidence + doubts,
        bits=sure.bits + sum(each.bits for each in doubts),
        is_contradicted=sure.is_contradicted or (whole.is_contradicted and not sure.is_identified),
        is_repeat=whole.is_repeat,
        is_known_at_home=sure.is_known_at_home and not is_opposed(doubts),
    )


def _weighed(
    ours: Profile, theirs: Profile, bearers: Bearers, tables: CodeTables, looked_up: Custom
) -> Comparison:
    link = names.link_between(ours, theirs, bearers, looked_up)
    identifiers = list(_compare_identifiers(ours, theirs))
    other_names, has_rare_name, has_coined_name = [], link.is_rare_other_name, False
    if ours.alternates and theirs.alternates:
        other_names = list(alternates.compare_alternates(ours, theirs, link, bearers))
        has_rare_name = has_rare_name or alternates.share_a_rare_name(ours, theirs, bearers)
        has_coined_name = alternates.share_a_coined_name(ours, theirs, bearers)
    dates, background, periods = [], [], []
    if not ours.circumstances.is_empty:  # for a bare name, theirs need not even be read
        dates = lives.compare_dates(ours, theirs)
        periods = lives.compare_periods(ours, theirs, tables)
        background = places.compare_homes(ours.circumstances.homes, theirs.circumstances.homes)
        background += places.compare_whereabouts(ours.circumstances.whereabouts, theirs.record)
    background += lives.compare_degrees(ours, theirs)
    # Brothers share a home, and may pass in one year.
    if link.likeness in _FAMILY and not has_rare_name:
        background = [each if each.bits < 0 else each.uncounted() for each in background]
    shared = other_names + identifiers
    is_strong = shared and any(each.bits >= weights.DECISIVE for each in shared)
    if ours.heading == theirs.heading and is_strong and lives.fit_one_life(ours, theirs):
        periods = list(map(_as_misfiled, periods))
    caveats = names.caveats(ours, theirs, link)
    genders = list(_compare_genders(ours, theirs))
    evidence = [*shared, *dates, *background, *periods, *genders, *caveats]

    # Sources often differ in a date, but that is forgiven only where the headings agree.
    is_doubted = ours.loose != theirs.loose and lives.differ(ours, theirs, dates)
    is_other_gender = Finding.RULED_OUT in map(_FINDING, genders)
    is_identified = Finding.AGREES in map(_FINDING, identifiers)
    return Comparison(
        theirs,
        link,
        evidence,
        bits=link.bits + sum(map(_BITS, evidence)),
        is_contradicted=not is_identified and (is_doubted or is_other_gender or bool(identifiers)),
        is_corroborated=_is_corroborated(link, other_names, dates, background),
        is_identified=is_identified,
        is_repeat=_is_copy(ours, theirs) and not is_other_gender,
        is_known_at_home=has_rare_name and _is_one_county(background) and not is_opposed(evidence),
        shares_coined_name=has_coined_name,
    )


def are_kept_apart(ours: Profile, theirs: Profile) -> bool:
    """Whether another authority file holds them to be two. Quicker to ask than `compare`."""
    shared = ours.identifiers.keys() & theirs.identifiers.keys()
    return bool(shared) and all(
        ours.identifiers[s].isdisjoint(theirs.identifiers[s]) for s in shared
    )


def is_opposed(evidence: list[Evidence]) -> bool:
    """Whether anything speaks against sameness, beyond what sources commonly differ in."""
    return any(each.bits < 0 and each.finding is not Finding.CLOSE for each in evidence)


def _is_one_county(background: list[Evidence]) -> bool:
    return any(each.topic == Topic.HOME and each.is_telling for each in background)


def _is_copy(ours: Profile, theirs: Profile) -> bool:
    """Whether two records say the same, in whichever script. 于 and 於 are two surnames."""
    if ours.heading != theirs.heading or ours.fingerprint != theirs.fingerprint:
        return False
    return surname_key(ours.spelling[:1]) == surname_key(theirs.spelling[:1])


def _is_corroborated(
    link: NameLink, other_names: list[Evidence], dates: list[Evidence], background: list[Evidence]
) -> bool:
    """Whether they go by one name, or have enough else in common to be one all the same.

    Different names need two things in common, since like forenames draw the same 字. Twins and
    classmates share a background, so that counts only beside an alternate name.
    `keys.Sought` fetches everyone who can pass this test.
    """
    if link.likeness is Likeness.SAME:
        return True
    shared, same_dates, same_background = (
        sum(each.is_telling for each in kind) for kind in (other_names, dates, background)
    )
    if not shared:
        return same_dates == 2 and link.likeness not in _UNLIKE
    return shared + same_dates > 1 or same_background > 0 or link.likeness is Likeness.SLIP


def _as_misfiled(period: Evidence) -> Evidence:
    """The evidence of another dynasty, weakened: where name and 字 agree, it is mostly a slip."""
    return period._replace(bits=max(period.bits, weights.NEXT_DYNASTY))


def _compare_genders(ours: Profile, theirs: Profile) -> Iterator[Evidence]:
    if ours.gender and theirs.gender and ours.gender != theirs.gender:
        reason = Message("The genders differ.")
        yield Evidence(Topic.GENDER, Finding.RULED_OUT, weights.OTHER_GENDER, reason)
    elif ours.gender == theirs.gender == FEMALE:
        yield Evidence(Topic.GENDER, Finding.AGREES, weights.BOTH_WOMEN, Message("Both are women."))


def _compare_identifiers(ours: Profile, theirs: Profile) -> Iterator[Evidence]:
    if ours.schemes.isdisjoint(theirs.schemes):
        return
    for scheme in sorted(ours.identifiers.keys() & theirs.identifiers.keys()):
        a, b, topic = (
            ours.identifiers[scheme],
            theirs.identifiers[scheme],
            Topic.IDENTIFIER.of(scheme),
        )
        if a & b:
            reason = Message(
                "Both have the {scheme} identifier {value}.", scheme=scheme, value=min(a & b)
            )
            yield Evidence(topic, Finding.AGREES, weights.SAME_IDENTIFIER, reason)
        else:
            reason = Message(
                "The {scheme} identifiers differ: {ours} and {theirs}.",
                scheme=scheme,
                ours=min(a),
                theirs=min(b),
            )
            yield Evidence(topic, Finding.RULED_OUT, weights.OTHER_IDENTIFIER, reason)
