"""Ranks a query's candidates, and says whether one may be linked unseen."""

from dataclasses import dataclass

from renming.indexer.characters import UNKNOWN, clean, fold
from renming.indexer.identifiers import AUTHORITIES
from renming.indexer.names import ranking
from renming.indexer.names.matches import explain
from renming.indexer.names.ranking import Lookup
from renming.service.codes.tables import CodeTables
from renming.service.matching.profile import Profile
from renming.service.reconciliation.clues import Clues
from renming.service.reconciliation.findings import Finding, findings_on
from renming.service.reconciliation.reconciling import Fetched, Pool

MATCH_SCORE = 100
_BEARER, _PART, _NEAR_MISS = 69, 45, 25  # then up to 5 for the spelling
_SPELLING_SCALE = 200
_MOST_FROM_CLUES = 25
# Points for each step of a finding. Few share a 字 or a year, and many a dynasty.
_POINTS = {"dynasty": 2, "place": 3} | dict.fromkeys(AUTHORITIES, 12)
_USUAL_POINTS = 5
_SHORT_NAME = 2
# Without the surname, these are no more a whole name than a forename is.
_PARTIAL_TYPES = frozenset({"字", "號", "改字", "改號", "小名", "室名", "謚", "封號", "廟號"})


@dataclass(frozen=True)
class Candidate:
    fetched: Fetched
    person: Profile
    findings: dict[str, Finding]

    @property
    def score(self) -> float:
        spelling = self.fetched.name_score
        is_true = spelling >= ranking.LEAST_TRUE_SCORE
        base = _BEARER if self.fetched.bears_name else _PART if is_true else _NEAR_MISS
        clues = sum(_POINTS.get(key, _USUAL_POINTS) * each for key, each in self.findings.items())
        bounded = max(-_MOST_FROM_CLUES, min(clues, _MOST_FROM_CLUES))
        return round(base + spelling / _SPELLING_SCALE + bounded, 3)

    @property
    def holds_identifier(self) -> bool:
        return any(self.findings.get(scheme) is Finding.AGREES for scheme in AUTHORITIES)

    @property
    def has_qualified_name(self) -> bool:
        return self.fetched.name_score >= ranking.FOLDED_QUALIFIED.floor


def ranked(pool: Pool, clues: Clues, tables: CodeTables) -> list[Candidate]:
    def weighed(fetched: Fetched) -> Candidate:
        person = Profile(fetched.record)
        return Candidate(fetched, person, findings_on(person, clues, tables) if clues else {})

    return sorted(map(weighed, pool.people), key=lambda each: -each.score)


def certain(
    name: str, lookup: Lookup, clues: Clues, pool: Pool, candidates: list[Candidate]
) -> Candidate | None:
    """The one bearer of the whole name whom nothing contradicts, if no namesake remains."""
    if clues.unreadable or UNKNOWN in clean(name):
        return None
    bearers = [each for each in candidates if each.fetched.bears_name]
    chosen = next((each for each in bearers if not _is_contradicted(each, name)), None)
    if chosen is None or not is_whole_name(chosen.fetched, lookup):
        return None
    if clues and _is_bare_coincidence(chosen):
        return None
    if holders := [each for each in candidates if each.holds_identifier]:
        if chosen not in holders:
            return None
        bearers = holders
    elif not pool.has_every_bearer:
        return None
    remains = any(not _is_ruled_out(each, chosen) for each in bearers if each is not chosen)
    return None if remains else chosen


def _is_contradicted(candidate: Candidate, name: str) -> bool:
    if any(finding < Finding.SILENT for finding in candidate.findings.values()):
        return True
    # 李氏(王凝妻) is not 李氏(趙明誠母).
    both_qualified = candidate.person.qualifier and any(bracket in name for bracket in "(（")
    return bool(both_qualified) and not candidate.has_qualified_name


def _is_bare_coincidence(candidate: Candidate) -> bool:
    """Too many bear any two characters to trust them when nothing else that was sent is found."""
    is_short = len(candidate.person.heading) <= _SHORT_NAME and not candidate.has_qualified_name
    return is_short and not any(candidate.findings.values())


def _is_ruled_out(namesake: Candidate, chosen: Candidate) -> bool:
    """A mere difference is enough where the chosen person agrees."""
    if chosen.has_qualified_name and not namesake.has_qualified_name:
        return True
    return any(
        finding is Finding.RULED_OUT
        or (finding is Finding.DIFFERS and chosen.findings.get(property) is Finding.AGREES)
        for property, finding in namesake.findings.items()
    )


def is_whole_name(fetched: Fetched, lookup: Lookup) -> bool:
    match = explain(lookup, fetched.name_score, fetched.record)
    if match.form != "alternate" or match.type not in _PARTIAL_TYPES:
        return True
    surname = Profile(fetched.record).surname
    return bool(surname) and fold(match.name).startswith(surname)
