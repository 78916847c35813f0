"""Matches a whole list. Its rows are evidence on each other, so none is settled until all are read.

They wait in SQLite's nameless database, which keeps a few megabytes in memory and the rest in a
temporary file that goes when the process does.
"""

import pickle
import sqlite3
from collections.abc import Iterable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from itertools import islice
from typing import NamedTuple

from renming.engine.progress import Advance
from renming.indexer.names import allusions
from renming.indexer.names.lookup import look_up
from renming.message import Message
from renming.service.codes.tables import CodeTables
from renming.service.comparisons import Match, Matches, Outcome
from renming.service.matching import chances
from renming.service.matching.chances import Claim, Claims, Expectation
from renming.service.matching.fetching import Fetched, Shortlist, fetch
from renming.service.matching.judge import Comparison, compare
from renming.service.matching.keys import Sought
from renming.service.matching.names import Likeness
from renming.service.matching.profile import Profile
from renming.service.records.person import Record, summary
from renming.service.store.documents.index import Index

LIKELY, POSSIBLE = 0.9, 0.1  # the probability of the best candidate, and of all together
MOST_LISTED = 5

_BATCH, _MOST_WEIGHED, _MOST_LEARNT_FROM = 200, 40, 10_000
_LEAST_LISTED = 0.001  # unless they bear the name
_WORTH_SAYING = -1  # bits
_LONGEST_PLAIN_NAME = 3
_BEARING = (Likeness.SAME, Likeness.SOUND)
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

Weighed = list[tuple[Fetched, Comparison]]


class _Option(NamedTuple):
    """What is kept of a comparison."""

    match: Match  # with no probability yet
    bears_name: bool
    may_be_likely: bool
    is_repeat: bool


class ListMatching:
    """`weigh` every row, then `settle`, and then ask for each row's `matches`."""

    def __init__(self, index: Index, tables: CodeTables) -> None:
        self._index, self._tables = index, tables
        self.expected = Expectation()
        self.schemes: set[str] = set()  # of the candidates' identifiers
        self._scratch = sqlite3.connect("", check_same_thread=False)
        self._scratch.executescript(
            "CREATE TABLE rows (line INTEGER PRIMARY KEY, heading, content, claims, options);"
            "CREATE TABLE pulls (line, id, heading, content, pull);"
        )

    def weigh(self, rows: Iterable[tuple[int, Record]], advance: Advance = lambda _: None) -> None:
        """Each row has a number of its own."""
        for line, person, weighed in self.compared(rows):
            self.schemes.update(*(each.person.identifiers for each, _ in weighed))
            weighed.sort(key=lambda each: (-each[1].bits, -each[0].standing))
            options = [_option(*each) for each in weighed]
            kept = map(pickle.dumps, (chances.claims_of(person, weighed), options))
            row = (line, person.loose, person.fingerprint, *kept)
            self._scratch.execute("INSERT INTO rows VALUES (?, ?, ?, ?, ?)", row)
            advance(1)

    def compared(
        self, rows: Iterable[tuple[int, Record]]
    ) -> Iterator[tuple[int, Profile, Weighed]]:
        """The engine looks for one batch's candidates while the last one's are compared."""
        rest, waiting = iter(rows), None
        with ThreadPoolExecutor(1) as engine:
            while True:
                batch = {line: _sought(record) for line, record in islice(rest, _BATCH)}
                asked = engine.submit(fetch, self._index, list(batch.values()), self._tables)
                if waiting:
                    yield from self._compare(waiting[0], waiting[1].result())
                if not batch:
                    return
                waiting = (batch, asked)

    def settle(self) -> None:
        (count,) = self._scratch.execute("SELECT count(*) FROM rows").fetchone()
        step = count // _MOST_LEARNT_FROM + 1
        sample = islice(self._scratch.execute("SELECT claims FROM rows"), 0, None, step)
        self.expected = chances.learnt_from([pickle.loads(claims) for (claims,) in sample])
        self._scratch.executemany("INSERT INTO pulls VALUES (?, ?, ?, ?, ?)", self._pulls())
        self._scratch.executescript(_RIVALS)

    def __contains__(self, line: int) -> bool:
        return bool(self._scratch.execute("SELECT 1 FROM rows WHERE line = ?", [line]).fetchone())

    def rivalry(self, line: int) -> dict[int, float]:
        """By candidate, what the other rows' claims count against this row's, in bits."""
        found = self._scratch.execute("SELECT id, pulls FROM rivals WHERE line = ?", [line])
        return {id: chances.worth_of_rivals(pulls) for id, pulls in found}

    def matches(self, line: int) -> Matches:
        (row, options), rivalry = self._row(line), self.rivalry(line)
        bits = zip(row.each, chances.odds_in_bits(row, self.expected), strict=True)
        shares = chances.probabilities([each + rivalry.get(claim.id, 0) for claim, each in bits])
        ranked = sorted(zip(shares, row.each, options, strict=True), key=lambda each: -each[0])
        listed = [each for each in ranked if each[0] >= _LEAST_LISTED or each[2].bears_name]
        if not listed:
            return Matches()
        best, _, first = listed[0]
        if best >= LIKELY and first.may_be_likely:
            outcome = Outcome.LIKELY
        elif sum(shares) >= POSSIBLE or any(each.is_repeat for each in options):
            outcome = Outcome.POSSIBLE
        else:
            outcome = Outcome.NONE
        candidates = (
            self._explained(option.match, share, claim, rivalry.get(claim.id, 0))
            for share, claim, option in listed[:MOST_LISTED]
        )
        return Matches(outcome, tuple(candidates))

    def close(self) -> None:
        self._scratch.close()

    def _compare(
        self, batch: dict[int, Sought], found: Sequence[Shortlist]
    ) -> Iterator[tuple[int, Profile, Weighed]]:
        weighed = {
            line: self._weighed(batch[line].person, each)
            for line, each in zip(batch, found, strict=True)
        }
        unborne = {
            line: _looked_up(sought.person)
            for line, sought in batch.items()
            if not any(each.link.likeness in _BEARING for _, each in weighed[line])
            and _may_be_an_allusion(sought.person)
        }
        looked_up = fetch(self._index, list(unborne.values()), self._tables)
        for (line, sought), each in zip(unborne.items(), looked_up, strict=True):
            both = (*weighed[line], *self._weighed(sought.person, each))
            weighed[line] = list({pair[0].id: pair for pair in both}.values())
        return ((line, sought.person, weighed[line]) for line, sought in batch.items())

    def _weighed(self, person: Profile, found: Shortlist) -> Weighed:
        return [
            (each, compare(person, each.person, found.bearers, self._tables, each.is_called_so))
            for each in found.fetched
        ]

    def _pulls(self) -> Iterator[tuple[int, int, str | None, str, float]]:
        for line, heading, content, claims, options in self._scratch.execute("SELECT * FROM rows"):
            row: Claims = pickle.loads(claims)
            shares = chances.probabilities(chances.odds_in_bits(row, self.expected))
            for claim, share, option in zip(row.each, shares, pickle.loads(options), strict=True):
                if share >= _LEAST_LISTED:
                    named = heading if option.bears_name else None
                    yield line, claim.id, named, content, chances.pull(share)

    def _row(self, line: int) -> tuple[Claims, list[_Option]]:
        query = "SELECT claims, options FROM rows WHERE line = ?"
        claims, options = self._scratch.execute(query, [line]).fetchone()
        return pickle.loads(claims), pickle.loads(options)

    def _explained(self, match: Match, probability: float, claim: Claim, rivalry: float) -> Match:
        worth = self.expected.worth_of_silence
        more = [_SILENCES[topic] for topic in claim.silent if worth(topic) <= _WORTH_SAYING]
        if rivalry <= _WORTH_SAYING:
            more.insert(0, Message("Another row of the list may be this person."))
        against = (*match.reasons_against, *more)
        return replace(match, probability=probability, reasons_against=against)


def _sought(record: Record) -> Sought:
    return Sought(Profile(record), in_a_list=True, most=_MOST_WEIGHED)


def _may_be_an_allusion(person: Profile) -> bool:
    """A search of its own costs too much to spend on every plain name that is not held."""
    is_long = len(person.short or person.heading) > _LONGEST_PLAIN_NAME and not person.short
    return is_long or person.is_romanised or any(allusions.honoured(person.spelling))


def _looked_up(person: Profile) -> Sought:
    lookup = look_up(person.name, widely=True)
    return Sought(person, lookup=lookup, most=MOST_LISTED, most_bearers=MOST_LISTED)


def _option(fetched: Fetched, found: Comparison) -> _Option:
    """A romanised name or a plain slip needs one telling fact. Other names need the judge's two."""
    likeness = found.link.likeness
    is_told = likeness in (Likeness.SOUND, Likeness.SLIP) and any(
        each.is_telling for each in found.evidence
    )
    is_borne_out = found.is_corroborated or is_told or found.is_identified
    return _Option(
        Match(summary(fetched.id, fetched.person.record), 0, *found.reasons),
        likeness in _BEARING,
        is_borne_out and not found.is_contradicted,
        found.is_repeat,
    )
