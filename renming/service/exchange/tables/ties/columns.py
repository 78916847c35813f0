"""Settles what each column of a table of ties holds: by the mapping, its header, and its cells."""

import re
from collections.abc import Iterator, Mapping, Sequence

from renming.indexer.characters import has_han
from renming.indexer.identifiers import SCHEMES
from renming.message import Message, listed
from renming.service.codes.tables import CodeTables
from renming.service.errors import UnreadableFileError
from renming.service.exchange.rows import Notice
from renming.service.exchange.tables.judging.contents import MOST
from renming.service.exchange.tables.judging.findings import ColumnFinding, Findings, letter
from renming.service.exchange.tables.ties import headers as tie_headers
from renming.service.exchange.tables.ties.fields import (
    CODES_HEADER,
    ENDS,
    EXPORTED,
    FIELDS,
    end_of,
    scheme_in,
    with_scheme,
)
from renming.service.exchange.tables.ties.headers import Pairing, ideas, is_known
from renming.service.exchange.tables.ties.words import read_sentence

LONGEST_WORD = 40  # of a relation

_NAMED_SO = Message("The header names this field.")
_BY_CELLS = Message("The header’s words suggest it, and the cells fit.")
_DIRECTED = re.compile("(?:un)?directed|mutual|[有无無]向", re.IGNORECASE)
_TAG = re.compile("PER|PERSON|[Pp]erson|人物")
_NUMBER = re.compile(r"[-\d.,]+")
# Each field, the ideas that a header must have for it, and those that it may have besides.
_RULES = (
    ("inverse", "inverse", "relation type"),
    ("start", "from", "year relation other"),
    ("end", "to", "year relation other"),
    ("start", "first year", "relation other"),
    ("end", "last year", "relation other"),
    ("years", "year", "relation other"),
    ("url", "url", "citation source"),
    ("shelfmark", "shelfmark", "citation source"),
    ("volume", "volume", "citation source"),
    ("pages", "pages", "citation source"),
    ("citation", "citation", "source title name han"),
    ("citation", "source", "title name han"),
    ("citation", "title", "han"),
    ("note", "note", "relation han"),
    ("note", "description", "relation han"),
)
_OF_A_RELATION = frozenset({"relation", "type", "kind"})
_BESIDE_A_RELATION = _OF_A_RELATION | {
    "name",
    "other",
    "person",
    "han",
    "latin",
    "description",
    "code",
}


class TieColumns:
    """A table's columns, each with its field."""

    def __init__(
        self,
        headers: Sequence[str],
        sample: Sequence[Sequence[str]],
        mapping: Mapping[str, str],
        tables: CodeTables,
    ) -> None:
        self._found, self._tables = Findings.of(headers, sample), tables
        self._take_mapped(mapping)
        for each in self._open() if CODES_HEADER in headers else ():
            if (field := EXPORTED.get(each.header)) == "":
                each.take("", Message("It is only for the export’s reader."))
            elif field:
                self._offer(each, field, _NAMED_SO)
        self.pairing = self._take_ends(headers)
        for each in self._open():
            self._take_by_cells(each)
        self._take_relations()
        for each in self._open():
            self._take_by_header(each)
        self.explained = tuple(each.as_column() for each in self._found)
        self.keys = [each.field for each in self.explained]
        self.headers = [each.header for each in self.explained]

    @property
    def has_both_ends(self) -> bool:
        return set(ENDS) <= set(map(end_of, self.keys))

    @property
    def is_export(self) -> bool:
        """Whether renming wrote the table, so that its cells are taken as they stand."""
        return "codes" in self.keys

    def is_assumed(self, field: str) -> bool:
        """Whether nothing but custom says whom the words of that column describe."""
        return any(each.is_guess for each in self._found.holding(field))

    def notices(self) -> Iterator[Notice]:
        # A column that is empty in the sample may be filled further down.
        if unused := [each.header for each in self._found if not each.field]:
            yield Notice(Message("Columns not used: {headers}.", headers=listed(unused)))
        for each in self._found.holding("relation", "inverse", "sentence"):
            if each.contents.values and not each.is_guess:
                yield Notice(_on_direction(each))
        if (self.pairing.relation or self.pairing.inverse) and self.has_both_ends:
            yield Notice(Message("The headers say what the two people are to each other."))

    def _open(self) -> list[ColumnFinding]:
        return [each for each in self._found if each.field is None]

    def _take_mapped(self, mapping: Mapping[str, str]) -> None:
        for each in self._found:
            field = mapping.get(letter(each.at), mapping.get(each.header))
            if field is None:
                continue
            if field and field not in FIELDS and not scheme_in(field):
                raise UnreadableFileError(
                    Message(
                        "The mapping names “{field}”, which is no field. The fields are: {detail}.",
                        field=field,
                        detail=", ".join(FIELDS),
                    )
                )
            if field not in ("", "note") and (other := self._found.first(field)):
                raise UnreadableFileError(
                    Message(
                        "“{one}” and “{other}” are mapped to one field. Choose one of them.",
                        one=other.header,
                        other=each.header,
                    )
                )
            each.take(field, Message("The mapping says so."))
            each.is_mapped = True

    def _take_ends(self, headers: Sequence[str]) -> Pairing:
        # From and To are no people if the mapping has given the ends to other columns.
        mapped = [each for each in self._found if end_of(each.field or "")]
        ends = tie_headers.find_ends(headers)
        theirs = {*ends.first, *ends.second} if ends else set()
        if not ends or (mapped[1:] and theirs.isdisjoint(each.at for each in mapped)):
            return Pairing("", "")
        sides = [[self._found[at] for at in side] for side in (ends.first, ends.second)]
        is_swapped = any(end_of(each.field or "") == ENDS[1] for each in sides[0])
        for end, columns in zip(ENDS[::-1] if is_swapped else ENDS, sides, strict=True):
            self._take_end(end, [each for each in columns if each.field is None])
        pairing = ends.pairing
        return Pairing("", "", pairing.inverse, pairing.relation) if is_swapped else pairing

    def _take_end(self, end: str, columns: list[ColumnFinding]) -> None:
        """An end has one column of ids, one of names and one of serials, at most."""
        for each in [each for each in columns if _is_a_tag(each, columns)]:
            each.take("", Message("It has only one or two values, which are nobody’s name."))
            columns.remove(each)
        for each in sorted(columns, key=lambda each: -each.contents.share(has_han)):
            field = _field_of_end(end, each)
            is_an_id = field not in (f"{end}_name", f"{end}_serial")
            has_ids = any(_is_id_of(end, other.field or "") for other in self._found)
            if field == end and (has_ids or len(columns) > 1) and _has_no_digits(each):
                has_names = self._found.holding(f"{end}_name") or any(
                    "name" in ideas(other.header) for other in columns
                )
                field, is_an_id = (end, True) if has_names else (f"{end}_name", False)
            if self._found.holding(field) or (is_an_id and has_ids):
                each.take("", Message("Another column says who this is."))
            else:
                each.take(field, _NAMED_SO)

    def _take_by_cells(self, column: ColumnFinding) -> None:
        contents, said = column.contents, ideas(column.header)
        if not contents.values:
            if said == {"description"}:  # its sentences may begin further down
                self._offer(column, "sentence", _BY_CELLS)
            return
        sentences = contents.share(lambda cell: read_sentence(cell, self._tables))
        if contents.share(_DIRECTED.fullmatch) == 1:
            self._offer(column, "directed", _BY_CELLS)
        elif sentences >= MOST or (sentences and said == {"description"}):
            self._offer(column, "sentence", Message("Its cells say who is what to whom."))
        elif said and all(re.fullmatch(r"https?://\S+", cell) for cell in contents.values):
            self._offer(column, "url", _BY_CELLS)

    def _take_relations(self) -> None:
        """Of several columns, the one in Chinese that tells the most relations apart."""
        mapped = [each for each in self._found.holding("relation", "inverse") if each.is_mapped]
        candidates = (each for each in self._found if each.field is None or each in mapped)
        fitting = sorted(filter(_may_hold_relations, candidates), key=_aptness, reverse=True)
        if mapped:
            if fitting[:1] == mapped and fitting[1:]:  # the mapping only settles the direction
                self._offer(fitting[1], "broad_relation", _BY_CELLS)
            return
        has_inverse = any("inverse" in ideas(each.header) for each in self._open())
        for field, each in zip(("relation", "broad_relation"), fitting, strict=False):
            if self.pairing.says_whose or has_inverse:
                self._offer(each, field, _NAMED_SO)
            elif not self._found.holding(field):
                each.take(field, _BY_CELLS, guess=True)

    def _take_by_header(self, column: ColumnFinding) -> None:
        said = ideas(column.header) if is_known(column.header) else frozenset()
        for field, needed, allowed in _RULES:
            if set(needed.split()) <= said <= {*needed.split(), *allowed.split()}:
                is_a_key = field == "citation" and column.contents.share(_NUMBER.fullmatch) == 1
                if not is_a_key:
                    self._offer(column, field, _NAMED_SO)
                break
        if column.field is None:
            column.take("", Message("A tie has no field for it. It can be kept as a note."))

    def _offer(self, column: ColumnFinding, field: str, why: Message) -> None:
        """Gives the column the field, unless another has it."""
        if field == "note" or not self._found.holding(field):
            column.take(field, why)


def _on_direction(column: ColumnFinding) -> Message:
    header = column.header
    if column.field == "sentence":
        return Message(
            "Who is what to whom is read from the sentences in “{header}”.", header=header
        )
    if column.field == "inverse":
        return Message(
            "“{header}” is read as what the first person is to the second.", header=header
        )
    return Message("“{header}” is read as what the second person is to the first.", header=header)


def _field_of_end(end: str, column: ColumnFinding) -> str:
    said = ideas(column.header)
    if "serial" in said:
        return f"{end}_serial"
    if schemes := said.intersection(SCHEMES):
        return with_scheme(end, min(schemes))
    if "id" in said:
        return f"{end}_id"
    return f"{end}_name" if said & {"name", "han", "latin"} else end


def _is_id_of(end: str, field: str) -> bool:
    return field in (end, f"{end}_id") or (end_of(field) == end and bool(scheme_in(field)))


def _is_a_tag(column: ColumnFinding, of_its_end: Sequence[ColumnFinding]) -> bool:
    """Whether it only says what sort of thing the end is, as PER does beside each name."""
    values = set(column.contents.values)
    if not (0 < len(values) <= 2 and "name" in ideas(column.header) and of_its_end[1:]):
        return False
    most = max(len(set(each.contents.values)) for each in of_its_end)
    return most > 2 * len(values) or all(map(_TAG.fullmatch, values))


def _has_no_digits(column: ColumnFinding) -> bool:
    return not any(re.search("[0-9]", cell) for cell in column.contents.values)


def _may_hold_relations(column: ColumnFinding) -> bool:
    said = ideas(column.header) if is_known(column.header) else frozenset()
    # Gephi calls it a label, and ECharts a value.
    is_label = said == {"name"} or (said == {"number"} and bool(column.contents.values))
    is_worded = bool(said & _OF_A_RELATION) or {"other", "description"} <= said  # c_assoc_desc
    if not (is_label or (is_worded and said <= _BESIDE_A_RELATION)):
        return False
    return _is_words(column) or not column.contents.values


def _is_words(column: ColumnFinding) -> bool:
    share = column.contents.share(lambda c: len(c) <= LONGEST_WORD and not _NUMBER.fullmatch(c))
    return share >= MOST


def _aptness(column: ColumnFinding) -> tuple[bool, bool, bool, int, bool]:
    said, contents = ideas(column.header), column.contents
    is_in_chinese = contents.share(has_han) >= MOST
    variety = len(set(contents.values))
    return bool(variety), is_in_chinese, said != {"name"}, variety, "type" not in said
