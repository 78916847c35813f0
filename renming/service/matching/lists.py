"""Matches a whole list. Its rows are evidence on each other, so none is settled until all are read.

They wait in SQLite's nameless database, which keeps a few megabytes in memory and the rest in a
temporary file that goes when the process does.
"""

import pickle
from collections import deque
from collections.abc import Iterable, Iterator
from concurrent.futures import Future
from dataclasses import replace
from functools import partial
from typing import NamedTuple

from renming.engine.progress import Advance
from renming.indexer.fact_keys import fingerprint_key
from renming.message import Message
from renming.service.batches import in_lists
from renming.service.codes.tables import CodeTables
from renming.service.comparisons import Match, Matches, Outcome
from renming.service.crew import Crew
from renming.service.matching import candidates, chances, unseen
from renming.service.matching.candidates import ListRow
from renming.service.matching.chances import Expectation
from renming.service.matching.claims import Claim
from renming.service.matching.fetching import Fetched
from renming.service.matching.judge import Comparison
from renming.service.matching.population import Population
from renming.service.matching.profile import Profile
from renming.service.records.person import summary
from renming.service.spool import scratch_database
from renming.service.store.documents.index import Index

POSSIBLE = 0.1  # the least probability of all the candidates together
MOST_LISTED = 5

_MOST_LEARNT_FROM = 10_000
_MOST_KEPT = 8  # of a row's candidates, with their reasons
_LEAST_LISTED = 0.001  # unless they bear the name
_WORTH_SAYING = -1  # bits
_SILENCES = {
    "birth": Message("The record gives no birth."),
    "death": Message("The record gives no death."),
    "home": Message("The record gives no native place."),
    "alternate": Message("The record gives no other name."),
}
# Someone may be listed twice word for word, or once by each of two names. Such rows are no rivals.
_RIVALS = """
    CREATE TABLE rivals AS SELECT line, id,
        CASE WHEN heading IS NULL THEN sum(pull) OVER (PARTITION BY id)
            ELSE sum(pull) OVER (PARTITION BY id, heading) END
        - sum(pull) OVER (PARTITION BY id, content) AS pulls
    FROM pulls;
    CREATE INDEX by_line ON rivals (line);
"""


class _Option(NamedTuple):
    """What is kept of a comparison."""

    match: Match  # with no probability yet
    is_eligible: bool  # to be linked unseen
    must_be_seen: bool  # whatever the odds: they share an identifier, or nothing tells them apart


class _WeighedBatch(NamedTuple):
    rows: list[tuple[object, ...]]  # of the scratch table
    schemes: set[str]


class ListMatching:
    """The matches of one list. `weigh` every row, `settle`, and then ask for `matches`."""

    def __init__(self, index: Index, tables: CodeTables, crew: Crew) -> None:
        self._crew, self._work = crew, partial(_weighed, index, tables)
        self._begun = deque[Future[_WeighedBatch]]()
        self.expected = Expectation(Population.of(index, tables))
        self.schemes: set[str] = set()  # of the candidates' identifiers
        self._scratch = scratch_database()
        self._scratch.executescript(
            "CREATE TABLE rows (line INTEGER PRIMARY KEY, lot, heading, content, claims, options);"
            "CREATE TABLE pulls (line, id, heading, content, pull);"
        )

    def has_room(self) -> bool:
        """Whether another process is free to `begin` on a batch, while this one reads on."""
        while self._begun and self._begun[0].done():
            self._keep(self._begun.popleft().result())
        return self._crew.gather() and len(self._begun) <= self._crew.size

    def begin(self, batch: list[ListRow]) -> None:
        self._begun.append(self._crew.submit(self._work, batch))

    def weigh(self, rows: Iterable[ListRow], advance: Advance = lambda _: None) -> None:
        """Fetches and compares the candidates of all the rows that have not been begun."""
        for batch in self._crew.map(self._work, in_lists(rows, candidates.BATCH)):
            self._keep(batch)
            advance(len(batch.rows))
        while self._begun:
            self._keep(self._begun.popleft().result())

    def settle(self) -> None:
        # A lot is a hash of the row as written, so the sample is fair, and stays the same whatever
        # the order of the rows or the tables that fold them.
        query = "SELECT claims FROM rows ORDER BY lot LIMIT ?"
        sample = self._scratch.execute(query, [_MOST_LEARNT_FROM])
        rows = [pickle.loads(claims) for (claims,) in sample]
        self.expected = chances.learnt_from(rows, self.expected.catalogue)
        self._scratch.executemany("INSERT INTO pulls VALUES (?, ?, ?, ?, ?)", self._pulls())
        self._scratch.executescript(_RIVALS)

    def __contains__(self, line: int) -> bool:
        return bool(self._scratch.execute("SELECT 1 FROM rows WHERE line = ?", [line]).fetchone())

    def matches(self, line: int) -> Matches:
        (row, options), rivalry = self._row(line), self._rivalry(line)
        bits = zip(row, chances.odds_in_bits(row, self.expected), strict=True)
        shares = chances.probabilities([each + rivalry.get(claim.id, 0) for claim, each in bits])
        ranked = sorted(zip(shares, row, options, strict=False), key=lambda each: -each[0])
        listed = [
            (share, claim, option)
            for share, claim, option in ranked
            if share >= _LEAST_LISTED or claim.is_called_so or option.must_be_seen
        ]
        if not listed:
            return Matches()
        best, _, first = listed[0]
        if first.is_eligible and best >= unseen.SURE:
            outcome = Outcome.LIKELY
        elif sum(shares) >= POSSIBLE or any(each.must_be_seen for each in options):
            outcome = Outcome.POSSIBLE
        else:
            outcome = Outcome.NONE
        explained = (
            self._explained(option.match, share, claim, rivalry.get(claim.id, 0))
            for share, claim, option in listed[:MOST_LISTED]
        )
        return Matches(outcome, tuple(explained))

    def close(self) -> None:
        self._scratch.close()

    def _keep(self, batch: _WeighedBatch) -> None:
        self._scratch.executemany("INSERT INTO rows VALUES (?, ?, ?, ?, ?, ?)", batch.rows)
        self.schemes |= batch.schemes

    def _pulls(self) -> Iterator[tuple[int, int, str | None, str, float]]:
        query = "SELECT line, heading, content, claims FROM rows"
        for line, heading, content, claims in self._scratch.execute(query):
            row: list[Claim] = pickle.loads(claims)
            shares = chances.probabilities(chances.odds_in_bits(row, self.expected))
            for claim, share in zip(row, shares, strict=True):
                if share >= _LEAST_LISTED:
                    named = heading if claim.is_called_so else None
                    yield line, claim.id, named, content, chances.pull(share)

    def _row(self, line: int) -> tuple[list[Claim], list[_Option]]:
        query = "SELECT claims, options FROM rows WHERE line = ?"
        claims, options = self._scratch.execute(query, [line]).fetchone()
        return pickle.loads(claims), pickle.loads(options)

    def _rivalry(self, line: int) -> dict[int, float]:
        """By candidate, what the other rows' claims count against this row's, in bits."""
        found = self._scratch.execute("SELECT id, pulls FROM rivals WHERE line = ?", [line])
        return {id: chances.worth_of_rivals(pulls) for id, pulls in found}

    def _explained(self, match: Match, probability: float, claim: Claim, rivalry: float) -> Match:
        worth = self.expected.worth_of_silence
        more = [_SILENCES[topic] for topic in claim.shape.silent if worth(topic) <= _WORTH_SAYING]
        if rivalry <= _WORTH_SAYING:
            more.insert(0, Message("Another row of the list may be this person."))
        against = (*match.reasons_against, *more)
        return replace(match, probability=probability, reasons_against=against)


def _weighed(index: Index, tables: CodeTables, batch: list[ListRow]) -> _WeighedBatch:
    rows = candidates.weighed(index, batch, tables)
    best = [row.candidates[:_MOST_KEPT] for row in rows]
    options = [
        [_option(row.person, *each) for each in found]
        for row, found in zip(rows, best, strict=True)
    ]
    people = [row.person for row in rows]
    columns = (
        [row.line for row in rows],
        [fingerprint_key(each.record, folded=False) for each in people],
        [each.loose for each in people],
        [f"{each.fingerprint}{each.circumstances.active}" for each in people],
        [pickle.dumps(row.claims) for row in rows],
        list(map(pickle.dumps, options)),
    )
    schemes = {scheme for found in best for each in found for scheme in each.fetched.person.schemes}
    return _WeighedBatch(list(zip(*columns, strict=True)), schemes)


def _option(person: Profile, fetched: Fetched, found: Comparison) -> _Option:
    return _Option(
        Match(summary(fetched.id, fetched.person.record), 0, *found.reasons),
        unseen.is_eligible(person, found),
        found.is_repeat or found.is_identified,
    )
