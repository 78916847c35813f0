"""The engine's queries for one reading of what was typed, and how a hit fits its facts."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass, replace
from enum import StrEnum
from functools import cached_property, reduce
from operator import or_
from typing import NamedTuple, Self

from renming.indexer.names import ranking
from renming.indexer.names.forms import FormRole
from renming.indexer.names.lookup import look_up, true_matches
from renming.indexer.names.ranking import Lookup, Probe
from renming.indexer.probes import AnyValue
from renming.service.codes.tables import CodeTables
from renming.service.search.facts import LEAST_AGREEING, Fact, Test, fact_of
from renming.service.search.parts import Kind, Part, Reading
from renming.service.store.documents.clauses import (
    EVERYTHING,
    Query,
    all_of,
    best_of,
    meeting_any,
    none_of,
    worth,
)
from renming.service.store.documents.scores import Score, decoded, in_steps, scoring, scoring_true
from renming.service.store.selections import among

# Steps for a true match whom no fact contradicts: more than any name and facts score without them.
_FITS = 8
_DIFFERS = "differs"
_ONE_A_PERSON = (Kind.DYNASTY, Kind.COUNTRY, Kind.YEARS, Kind.DEGREE_YEAR)


class FactFit(StrEnum):
    AGREES = "agrees"
    UNKNOWN = "unknown"
    DIFFERS = "differs"


class FactFinding(NamedTuple):
    """Whether one record agrees with one fact of the query."""

    part: Part
    fit: FactFit
    kind: Kind  # what the fact is, in this record


@dataclass(frozen=True)
class Question:
    """A reading, with the look-up for its names and the tests for its facts."""

    reading: Reading
    lookup: Lookup
    facts: tuple[Fact, ...] = ()
    guesses: tuple[int, ...] | None = None  # with no true match, the few who are offered instead
    scores: tuple[float, ...] = ()  # theirs, which are costly to work out again
    is_makeshift: bool = False  # the guesses hold only for the facet values that are chosen now

    @classmethod
    def of(
        cls, reading: Reading, tables: CodeTables, *, widely: bool = False, near: bool = True
    ) -> Self:
        """The question for a reading. `near` asks for near misses too."""
        near = near and len(reading.subjects) == 1
        lookups = (
            _look_up(each, widely or reading.is_wide, near, tables) for each in reading.subjects
        )
        facts = tuple(fact_of(each, tables) for each in reading.facts)
        if not reading.subjects and any(each.kind is Kind.DEGREE for each in reading.facts):
            facts = tuple(map(_only_as_home, facts))
        return cls(reading, reduce(or_, lookups, Lookup()), facts)

    def offering(self, scores: Mapping[int, Score]) -> Self:
        """The question, narrowed to these near misses."""
        totals = tuple(each.total for each in scores.values())
        return replace(self, guesses=tuple(scores), scores=totals)

    @cached_property
    def counted(self) -> Query:
        """The filter for the total and facets. Near misses count only with no true match."""
        if self.guesses is not None:
            return among(self.guesses)
        if not self.reading.subjects:
            return all_of(fact.agreeing for fact in self.facts)
        named = meeting_any(self.lookup.true_probes)
        return all_of([named, none_of(self._differing)]) if self._differing else named

    @cached_property
    def scoring(self) -> Query:
        """The parts of a bool query. A fact's tests are named, so a hit lists those it passed."""
        filters = [] if self.reading.subjects and self.guesses is None else [self.counted]
        if self.guesses and not self.facts:
            each = (worth(s, among([id])) for id, s in zip(self.guesses, self.scores, strict=True))
            return {"filter": filters, "must": best_of(list(each)), "should": []}
        named = scoring(self.lookup) if self.reading.subjects else worth(0, EVERYTHING)
        if self.reading.subjects and self.facts:
            fitting = {
                "must": [scoring_true(self.lookup), in_steps(_FITS, none_of(self._differing))]
            }
            named = best_of([{"bool": fitting}, named])
        points = [self._points(at, fact) for at, fact in enumerate(self.facts)]
        return {"filter": filters, "must": named, "should": points}

    def judged(
        self, total: float, standing: int, passed: Collection[str]
    ) -> tuple[Score, list[FactFinding]]:
        """A hit's decoded score and its fit to each fact, given the tests that it passed."""
        best = [_best_passed(at, fact, passed) for at, fact in enumerate(self.facts)]
        findings = [
            FactFinding(fact.part, FactFit.AGREES, test.kind)
            if test and test.points >= LEAST_AGREEING
            else FactFinding(fact.part, _other_fit(at, passed), fact.part.kind)
            for at, (fact, test) in enumerate(zip(self.facts, best, strict=True))
        ]
        if self.reading.subjects[1:]:
            findings = _without_the_others(findings)
        added = sum(test.points for test in best if test)
        return decoded(total, self.lookup, standing, added), findings

    def is_true_match(self, score: Score) -> bool:
        """Whether the name is a true match, if one was asked for, and no fact contradicts it."""
        if not self.reading.subjects:
            return True
        return score.name.is_true and (score.steps == _FITS or not self.facts)

    @cached_property
    def _differing(self) -> list[Query]:
        """Filters for whom the facts rule out. Of two dynasties or lifetimes, either will do."""
        together: dict[Kind | int, list[Query]] = {}
        for at, fact in enumerate(self.facts):
            if fact.differing:
                group = fact.part.kind if fact.part.kind in _ONE_A_PERSON else at
                together.setdefault(group, []).append(fact.differing)
        return [each[0] if len(each) == 1 else all_of(each) for each in together.values()]

    @staticmethod
    def _points(at: int, fact: Fact) -> Query:
        tests = [_named(f"{at}/{n}", test.points, test.query) for n, test in enumerate(fact.tests)]
        differing = [_named(f"{at}/{_DIFFERS}", 0, fact.differing)] if fact.differing else []
        return best_of([*tests, *differing])


def _look_up(subject: Part, widely: bool, near: bool, tables: CodeTables) -> Lookup:
    if subject.kind is Kind.NAME:
        return (look_up if near else true_matches)(
            subject.text, widely=widely, table=tables.conventional
        )
    is_number = subject.kind is Kind.RECORD_NUMBER
    tier = ranking.RECORD_NUMBER if is_number else ranking.IDENTIFIER
    clause = AnyValue("record_number" if is_number else "identifiers", subject.values)
    return Lookup((Probe(tier, FormRole.HEADING, clause),))


def _only_as_home(fact: Fact) -> Fact:
    """The graduates of 浙江 are its natives, and not those who served there."""
    if fact.part.kind is not Kind.PLACE:
        return fact
    return fact._replace(tests=[each for each in fact.tests if each.kind is Kind.PLACE])


def _named(name: str, points: int, query: Query) -> Query:
    return {"constant_score": {"filter": query, "boost": points, "_name": name}}


def _best_passed(at: int, fact: Fact, passed: Collection[str]) -> Test | None:
    tests = (test for n, test in enumerate(fact.tests) if f"{at}/{n}" in passed)
    return max(tests, key=lambda test: test.points, default=None)


def _without_the_others(findings: list[FactFinding]) -> list[FactFinding]:
    """The findings, less those meant for another name: 宋 for 李白 in `(唐)李白 (宋)蘇軾`."""
    met = {each.part.kind for each in findings if each.fit is FactFit.AGREES}.intersection(
        _ONE_A_PERSON
    )
    return [each for each in findings if each.fit is FactFit.AGREES or each.part.kind not in met]


def _other_fit(at: int, passed: Collection[str]) -> FactFit:
    return FactFit.DIFFERS if f"{at}/{_DIFFERS}" in passed else FactFit.UNKNOWN
