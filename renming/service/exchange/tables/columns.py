"""A table's columns once they are judged, and how a row is read by them."""

from collections import defaultdict
from collections.abc import Iterator

from renming.indexer.characters import fold
from renming.message import Key, Message, listed
from renming.service.codes.genders import ISO_5218
from renming.service.exchange.rows import Notice
from renming.service.exchange.tables import cell_kinds, cells, misfits
from renming.service.exchange.tables.drafts import (
    PATERNAL,
    Filled,
    Habits,
    fields_from,
)
from renming.service.exchange.tables.fields import HOMES, LIFE, SCHEMES, TERMS, UNITS
from renming.service.exchange.tables.headers import APART, BY_ID, JOINED, SCHEME, Meanings
from renming.service.exchange.tables.judging import proofs
from renming.service.exchange.tables.judging.findings import ColumnFinding
from renming.service.exchange.tables.judging.id_columns import scheme_of
from renming.service.exchange.tables.judging.judge import judge
from renming.service.exchange.tables.judging.opening import is_on_its_side
from renming.service.exchange.tables.life_cells import dynasty_and_life
from renming.service.exchange.tables.mappings import map_options
from renming.service.exchange.tables.surnames import surname_in
from renming.service.exchange.tables.years import COLUMNS, DateCells, are_fractions
from renming.service.records.person import UNKNOWN

_REAL_NAMES = frozenset(("forename", each) for each in "無无缺")
# A row goes by the first of these that it has.
_NAMES = (
    ("name",),
    ("surname", "forename"),
    ("foreign_surname", "foreign_forename"),
    ("foreign_name",),
)
_REIGN = "在位"


class Columns:
    def __init__(
        self,
        headers: list[str],
        sample: list[list[str]],
        meanings: Meanings,
        *,
        public_notes: bool,
        keeps_rows: bool,
    ) -> None:
        self._sample = sample
        judged = judge(headers, sample, meanings, keeps_rows)
        self._found, self.joining, self.subjects = judged.columns, judged.joining, judged.subjects
        for each in self._found.holding("note") if public_notes else ():
            each.field = each.field if each.is_mapped else "public_note"
        self.explained = tuple(each.as_column() for each in self._found)
        self.questions = tuple(each.question for each in self._found if each.question)
        self.headers = [each.header for each in self._found]
        self.keys = [each.field or "" for each in self._found]
        self.heading = self._found.heading
        self.name_at = self.heading.at if self.heading else 0
        self.is_on_its_side = not keeps_rows and len(headers) > 2 and is_on_its_side(sample)
        entries = [each.at for each in self._found.holding("positions", "works", "education")]
        follow_name = self.heading and entries and self.heading.at < entries[0]
        self._entries_at = entries if follow_name else []
        self.has_continuations = not keeps_rows and any(map(self.continues, sample[1:]))
        self.own_scheme = ""
        if (id := self.joining.id) and id.field in ("own_id", "number"):
            self.own_scheme = scheme_of(id, self._found)
            self.keys[id.at] = SCHEME + self.own_scheme
        # The scheme of the ids by which rows may name each other.
        self.id_scheme = self.keys[judged.ids.at].removeprefix(SCHEME) if judged.ids else ""
        self.by_id = frozenset(each.at for each in self._found if BY_ID in each.qualifiers)

    @property
    def guessed(self) -> frozenset[str]:
        """The fields of a record that only guessed columns fill."""
        guesses = defaultdict(list)
        for each in self._found:
            for field in fields_from(self.keys[each.at]):
                guesses[field].append(each.is_guess)
        return frozenset(field for field, each in guesses.items() if all(each))

    def suggestions(self) -> Iterator[Notice]:
        noted = [each for each in self._found if each.suggested and each.contents.values]
        if maps := {each.name: each.suggested for each in noted}:
            yield Notice(
                Message(
                    "These look like facts, but nothing proves it, so they are kept as notes: "
                    "{headers}. Add {options} to take them.",
                    headers=listed(each.header for each in noted),
                    options=map_options(maps),
                )
            )

    def notices(self) -> Iterator[Notice]:
        filled = [each for each in self._found if each.contents.values]
        if guesses := [_as_guessed(each) for each in filled if each.is_guess]:
            yield Notice(Message("Guessed from the cells: {columns}.", columns=listed(guesses)))
        if self.heading and self.heading.lacks_surnames:
            yield Notice(
                Message(
                    "The names in “{header}” are kept whole, since no column has their surnames.",
                    header=self.heading.header,
                )
            )
        if self.joining.by_name and self.heading and JOINED not in self.heading.qualifiers:
            yield Notice(
                Message(
                    "Rows with the same name are taken for one person, unless their facts differ. "
                    "Add {options} to keep them apart.",
                    options=map_options(self.heading.with_qualifier(APART)),
                )
            )
        if noted := [each.header for each in filled if each.field == "note"]:
            yield Notice(
                Message("Columns kept as staff-only notes: {headers}.", headers=listed(noted)),
                is_on_keeping=True,
            )
        if unused := [each.header for each in filled if not each.field]:
            yield Notice(Message("Columns not used: {headers}.", headers=listed(unused)))
        if self.own_scheme and self.own_scheme not in SCHEMES and self.joining.id:
            yield Notice(
                Message(
                    "“{header}” is kept as an identifier of the scheme {scheme}. "
                    "To name another, map it to identifier:NAME.",
                    header=self.joining.id.header,
                    scheme=self.own_scheme,
                ),
                is_on_keeping=True,
            )

    def name_in(self, row: list[str]) -> str:
        return row[self.name_at] if self.name_at < len(row) else ""

    def filled(self, row: list[str]) -> Filled:
        keys = self.keys
        return {
            at: cell if cell.isalnum() else cells.with_rare_characters(cell).replace("\u00a0", " ")
            for at, cell in enumerate(row[: len(keys)])
            if cell and keys[at] and (not cells.is_nothing(cell) or (keys[at], cell) in _REAL_NAMES)
        }

    def person_id(self, row: list[str]) -> str:
        """What the rows of one person have in common. Empty if there is nothing."""
        if not (id := self.joining.id):
            return self._name_and_years(row)
        cell = cells.plain_number(row[id.at]) if id.at < len(row) else ""
        unknown = cell == "0" and self.keys[id.at] == "cbdb"
        return "" if unknown or cells.is_nothing(cell) or cells.is_rounded(cell) else cell

    def continues(self, row: list[str]) -> bool:
        """Whether it only adds to the row above: it is empty up to a post or a work."""
        entries = self._entries_at
        if not entries or any(row[: entries[0]]):
            return False
        return any(row[at] for at in entries if at < len(row))

    def ends_in_place(self, row: list[str]) -> bool:
        """Whether a row with a cell too many still has its place in the last column."""
        *others, last = self.keys
        is_place = last == "native_place" and cell_kinds.is_place(row[len(others)][:80])
        return is_place and not any(key in (*HOMES, *UNITS, "modern_place") for key in others[-1:])

    def repeats_a_person(self) -> bool:
        ids = list(filter(None, map(self.person_id, self._sample)))
        return len(set(ids)) < len(ids)

    def habits(self, in_republic_years: bool) -> Habits:
        """What the sample shows about all the rows, with the catalogue's calendar."""
        rows = [self._by_key(row) for row in self._sample]
        headed = {each.field or "" for each in self._found if "republic" in each.wording.ideas}
        named = {self.keys[at] for at in range(len(self.keys)) if at not in self.by_id}
        paternal = named.intersection(PATERNAL)
        kin = [
            not row[key].startswith(surname_in(row)) for row in rows for key in paternal & {*row}
        ]
        # 1 and 2 are as ISO 5218 has them, but 0 and 1 are used both ways round.
        is_iso = any(row.get("gender") == "2" for row in rows)
        # A dynasty's own years are the same in every row.
        lives = {dynasty_and_life(row["dynasty"]) for row in rows if "dynasty" in row}
        terms = self._found.holding(*TERMS)
        return Habits(
            DateCells(rows, COLUMNS if in_republic_years else headed),
            without_surname=frozenset(paternal if sum(kin) * 2 > len(kin) else ()),
            gender_numbers=ISO_5218 if is_iso else {},
            tests={each.at: test for each in self._found if (test := self._test_of(each))},
            by_id=self.by_id,
            fractions=frozenset(each.at for each in terms if are_fractions(each.contents.values)),
            has_chinese_names=not self.heading or self.heading.contents.has_chinese_names,
            lacks_surnames=bool(self.heading and self.heading.lacks_surnames),
            has_lives_in_dynasty=len(lives) > 2 * len({dynasty for dynasty, _ in lives}),
            untitled_post=self._found.post_in_header
            or (_REIGN if any(_REIGN in each.header for each in terms) else UNKNOWN),
        )

    def _test_of(self, column: ColumnFinding) -> misfits.CellTest | None:
        """What the owner has mapped is taken as it is."""
        field = column.field or ""
        if field not in misfits.TESTED or column.is_mapped or column.qualifiers:
            return None
        has_terms = field == "positions" and self._found.holding(*TERMS)
        is_worded = field in column.wording.fields() or column.wording.ideas == {"title"}
        is_unsaid = column.is_guess and not (has_terms or is_worded)
        is_strict = is_unsaid and proofs.show_in_part(column.contents, field)
        return misfits.CellTest(field, column.placeholders, is_strict)

    def _by_key(self, row: list[str]) -> dict[str, str]:
        return {self.keys[at]: cell for at, cell in self.filled(row).items()}

    def _name_and_years(self, row: list[str]) -> str:
        if not (self.joining.by_name or self.joining.by_name_and_years):
            return ""
        said = self._by_key(row)
        written = ("".join(said.get(key, "") for key in keys) for keys in _NAMES)
        name = cells.name_key(next(filter(None, written), ""))
        if self.joining.by_name or not name:
            return name
        years = [fold(said.get(key, "0")) for key in LIFE]
        return "/".join((name, *years)) if set(years) != {"0"} else ""


def _as_guessed(column: ColumnFinding) -> Message:
    return Message("{header} → {field}", header=column.header, field=Key(column.field))
