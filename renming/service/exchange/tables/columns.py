"""Settles what each column holds, from its header and a sample of its cells."""

import hashlib
import re
from collections.abc import Iterator

from openpyxl.utils import get_column_letter

from renming.message import Message
from renming.service.exchange.rows import Notice
from renming.service.exchange.tables import cells
from renming.service.exchange.tables.drafts import PATERNAL, Filled, Habits, surname_in
from renming.service.exchange.tables.fields import NAME_TYPES, SCHEMES
from renming.service.exchange.tables.headers import NAMING, SCHEME, Meanings
from renming.service.exchange.tables.years import Years

_NAMED_ID = re.compile(r"id[\W_]+([a-z].{0,40})|([a-z].{0,40}?)[\W_]+id", re.IGNORECASE)
_DILA_ID = re.compile(r"A\d{6}")
_TYPE_HEADERS = ("type", "kind", "類型", "类型", "類別", "类别")
_REAL_NAMES = (("forename", "無"), ("forename", "无"))
_FINGERPRINTED_ROWS = 20


class Columns:
    def __init__(self, headers: list[str], sample: list[list[str]], meanings: Meanings) -> None:
        self._sample, self._meanings = sample, meanings
        # A column with no header is known by its letter.
        self.headers = [each or f"({get_column_letter(n)})" for n, each in enumerate(headers, 1)]
        self.keys = [meanings.field(header) for header in self.headers]
        self.notices: list[Notice] = []
        self._blank = [not header for header in headers]
        self._settle_names()
        self.id_at = self._settle_own_id()
        self.layout = tuple(zip(self.headers, self.keys, strict=True))
        if self.id_at is not None:
            self.keys[self.id_at] = self._own_scheme(self.id_at)
        else:
            self.id_at = self._shared_identifier()

    def filled(self, row: list[str]) -> Filled:
        return [
            (key, cells.with_rare_characters(cell).replace("\u00a0", " "))
            for key, cell in zip(self.keys, row, strict=False)
            if key and cell and (not cells.is_nothing(cell) or (key, cell) in _REAL_NAMES)
        ]

    def person_id(self, row: list[str]) -> str:
        cell = cells.plain_number(_cell(row, self.id_at)) if self.id_at is not None else ""
        unknown = cell == "0" and self.id_at is not None and self.keys[self.id_at] == "cbdb"
        return "" if unknown or cells.is_nothing(cell) or cells.is_rounded(cell) else cell

    def is_one_row_a_name(self) -> bool:
        ids = list(filter(None, map(self.person_id, self._sample)))
        return bool(ids) and ("name_type" in self.keys or len(set(ids)) < len(ids))

    def unused(self) -> list[str]:
        return [h for at, h in enumerate(self.headers) if not self.keys[at] and not self._blank[at]]

    def unheaded(self, row: list[str]) -> Iterator[str]:
        for header, key, blank, cell in zip(
            self.headers, self.keys, self._blank, row, strict=False
        ):
            if blank and cell and not key:
                yield header

    def habits(self) -> Habits:
        rows = [dict(self.filled(row)) for row in self._sample]
        dates = (row[end] for row in rows for end in ("birth", "death") if end in row)
        kin = [
            not row[key].startswith(surname_in(row))
            for row in rows
            for key in PATERNAL
            if key in row
        ]
        return Habits(Years(dates), frozenset(PATERNAL if sum(kin) * 2 > len(kin) else ()))

    def _values(self, at: int) -> list[str]:
        found = (_cell(row, at) for row in self._sample)
        return [cell for cell in found if cell and not cells.is_nothing(cell)]

    def _unexplained(self) -> list[int]:
        """The columns whose header is neither known nor in the user's mapping."""
        pairs = enumerate(zip(self.headers, self.keys, strict=True))
        return [at for at, (header, key) in pairs if not key and not self._meanings.mapped(header)]

    def _settle_names(self) -> None:
        """Of several name columns, the first in Han characters is the heading."""
        named = [at for at, key in enumerate(self.keys) if key == "name"]
        latin = {at: all(cell[0] < "\u2e80" for cell in self._values(at)) for at in named}
        for at in sorted(named, key=latin.__getitem__)[1:]:
            self.keys[at] = "foreign_name" if latin[at] else "alternate_names"
        for at in self._unexplained():
            kinds = {self._meanings.field(cell) for cell in self._values(at)}
            if self.headers[at].lower() in _TYPE_HEADERS and kinds & NAME_TYPES.keys():
                self.keys[at] = "name_type"

    def _settle_own_id(self) -> int | None:
        own = [at for at, key in enumerate(self.keys) if key == "own_id"]
        # Only the first column: further right, something_id is more likely a father's or a place's.
        if not own and 0 in self._unexplained() and _NAMED_ID.fullmatch(self.headers[0]):
            ids = self._values(0)
            own = [0] if len(set(ids)) == len(ids) else []
        if not own:
            return None
        # If there is a person id as well, a plain id only numbers the rows.
        best = max(own, key=lambda at: bool(re.search("(?i)person|人物", self.headers[at])))
        for at in own:
            self.keys[at] = "own_id" if at == best else ""
        return best

    def _own_scheme(self, at: int) -> str:
        """The identifier scheme for the file's own ids.

        Number 7 of this list is not number 7 of another, so the scheme must be this list's alone.
        """
        header, ids = self.headers[at], self._values(at)
        if "person" in header.lower() and ids and all(map(_DILA_ID.fullmatch, ids)):
            scheme = "dila"
        else:
            named = _NAMED_ID.fullmatch(header)
            stem = re.sub(r"[\W_]+", "-", (named[1] or named[2]).lower()) if named else "list"
            scheme = f"{stem}-{self._fingerprint(at)}"
        said = Message(
            "“{header}” is kept as an identifier of the scheme {scheme}. "
            "To name another, map it to identifier:NAME.",
            header=header,
            scheme=scheme,
        )
        self.notices.append(Notice(said))
        return SCHEME + scheme

    def _fingerprint(self, at: int) -> str:
        """A hash of the first ids and names, which survive the list's growing or being resaved."""
        digest = hashlib.sha256()
        for row in self._sample[:_FINGERPRINTED_ROWS]:
            names = [cell for key, cell in self.filled(row) if key in (*NAMING, "forename")]
            if names:
                digest.update(ascii([cells.plain_number(_cell(row, at)), *names]).encode())
        return digest.hexdigest()[:8]

    def _shared_identifier(self) -> int | None:
        """The identifier column, if any, by which several rows are names of one person."""
        for at, key in enumerate(self.keys):
            if key in SCHEMES or key.startswith(SCHEME):
                rows = [dict(self.filled(row)) for row in self._sample]
                pairs = {(row[key], row.get("name")) for row in rows if key in row}
                if "name_type" in self.keys or len(pairs) > len(dict(pairs)):
                    return at
        return None


def _cell(row: list[str], at: int) -> str:
    return row[at] if at < len(row) else ""
