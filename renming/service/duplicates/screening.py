"""The duplicate check for a file: against the catalogue, and against its own earlier rows."""

import pickle
from array import array
from bisect import bisect_left
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import chain
from typing import NamedTuple

from renming.indexer.document import search_fields, search_fields_of
from renming.service.batches import in_lists
from renming.service.codes.tables import CodeTables
from renming.service.comparisons import Candidate
from renming.service.crew import Crew
from renming.service.duplicates.service import Duplicates, likely_among
from renming.service.matching.candidates import ListRow
from renming.service.matching.fetching import Fetched, Shortlist
from renming.service.matching.keys import Keys, Sought
from renming.service.matching.newcomers import Newcomers
from renming.service.matching.profile import Profile
from renming.service.store.documents.index import Source

_ROWS_A_TASK = 125  # so that a thousand are shared evenly by two, four or eight processes


class Original(NamedTuple):
    """Whom a row duplicates."""

    candidate: Candidate  # until they are saved, their id is the negative of their line
    line: int | None  # if they are from this file


class Screened(NamedTuple):
    """A batch's rows, by line."""

    originals: dict[int, Original]
    new: dict[int, Source]  # the search fields, which need not be made again to save them


class _Checked(NamedTuple):
    """A row's verdict against the catalogue alone, and what it takes to check it again."""

    likely: Candidate | None
    anchors: Keys
    search_fields: Source  # only if it duplicates nobody
    ids: list[int]  # of its candidates
    shortlist: bytes  # their records and fingerprints, and the counts; few rows need it unpickled


@dataclass(frozen=True)
class _CatalogueCheck:
    duplicates: Duplicates
    tables: CodeTables

    def __call__(self, rows: list[ListRow]) -> list[_Checked]:
        wanted = [Sought(_profile(each)) for each in rows]
        pairs = list(zip(wanted, self.duplicates.fetch(wanted, self.tables), strict=True))
        likely = [_likeliest(sought.person, found, self.tables) for sought, found in pairs]
        new = [row.record for row, each in zip(rows, likely, strict=True) if not each]
        fields = iter(search_fields_of(new))
        return [
            _checked(*pair, each, {} if each else next(fields))
            for pair, each in zip(pairs, likely, strict=True)
        ]


def _checked(
    sought: Sought, found: Shortlist, likely: Candidate | None, fields: Source
) -> _Checked:
    people = [(each.person.record, each.person.fingerprint) for each in found.fetched]
    ids = [each.id for each in found.fetched]
    return _Checked(likely, sought.anchors, fields, ids, pickle.dumps((people, found.bearers)))


class Screening:
    """The crew checks rows against the catalogue. One that an earlier row touches is redone."""

    def __init__(self, duplicates: Duplicates, crew: Crew) -> None:
        self._duplicates, self._crew = duplicates, crew
        self._unsaved = Newcomers()
        self._serials, self._lines = array("q"), array("q")
        self._guessed = frozenset[str]()  # in any row so far

    def screened(self, batch: Sequence[ListRow], tables: CodeTables) -> Screened:
        """Those of the rows that duplicate nobody count from now on."""
        self._unsaved.set_aside()  # whoever is left of the last batch, as in a dry run
        work, tasks = _CatalogueCheck(self._duplicates, tables), in_lists(batch, _ROWS_A_TASK)
        checks, found = chain.from_iterable(self._crew.map(work, tasks)), Screened({}, {})
        for row, checked in zip(batch, checks, strict=True):
            if likely := self._with_earlier_rows(row, checked, tables):
                found.originals[row.line] = Original(likely, self._line_of(likely.id))
            else:
                found.new[row.line] = fields = checked.search_fields or search_fields(row.record)
                self._unsaved.add(row.line, row.record, fields)
                self._guessed |= row.guessed
        return found

    def saved(self, serials_by_line: dict[int, int]) -> None:
        """Notes that everyone so far has been saved, and can now be found in the catalogue."""
        self._lines.extend(serials_by_line)
        self._serials.extend(serials_by_line.values())
        self._unsaved.forget_the_latest()

    def saved_before(self, serials_by_line: dict[int, int]) -> None:
        """Notes the rows of this file that were saved by an import which was cut off."""
        for line, serial in serials_by_line.items():
            at = bisect_left(self._serials, serial)
            self._serials.insert(at, serial)
            self._lines.insert(at, line)

    def close(self) -> None:
        self._unsaved.close()

    def _with_earlier_rows(
        self, row: ListRow, checked: _Checked, tables: CodeTables
    ) -> Candidate | None:
        """Earlier rows add candidates and namesakes, and those that are saved may hold guesses."""
        has_guesses = self._guessed and any(map(self._line_of, checked.ids))
        if not (has_guesses or self._unsaved.hold_any(checked.anchors)):
            return checked.likely
        people, bearers = pickle.loads(checked.shortlist)
        fetched = [
            Fetched(id, Profile(record, None, fingerprint))
            for id, (record, fingerprint) in zip(checked.ids, people, strict=True)
        ]
        sought = Sought(_profile(row))
        found = self._unsaved.added_to(Shortlist(fetched, bearers), sought)
        marked = Shortlist(list(map(self._with_guesses, found.fetched)), found.bearers)
        return _likeliest(sought.person, marked, tables)

    def _with_guesses(self, found: Fetched) -> Fetched:
        """The candidate, with the guesses marked again if they are one of this file's rows."""
        if not (self._guessed and self._line_of(found.id)):
            return found
        record, fingerprint = found.person.record, found.person.fingerprint
        return found._replace(person=Profile(record, None, fingerprint, self._guessed))

    def _line_of(self, id: int) -> int | None:
        if id < 0:
            return -id
        at = bisect_left(self._serials, id)
        return self._lines[at] if at < len(self._serials) and self._serials[at] == id else None


def _profile(row: ListRow) -> Profile:
    return Profile(row.record, guessed=row.guessed)


def _likeliest(person: Profile, found: Shortlist, tables: CodeTables) -> Candidate | None:
    return next(iter(likely_among(person, found, tables)), None)
