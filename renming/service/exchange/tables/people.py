"""Turns the rows of a table into people."""

from collections.abc import Iterator
from contextlib import closing
from dataclasses import replace
from itertools import chain, islice

from renming.message import Key, Message, sentences
from renming.service.batches import batches, in_bursts
from renming.service.errors import UnreadableFileError
from renming.service.exchange.rows import (
    NO_EXPORT,
    BadRow,
    ImportQuestion,
    Notice,
    Read,
    ReadOptions,
    Row,
)
from renming.service.exchange.tables import grouping, housekeeping, kin_links
from renming.service.exchange.tables.columns import Columns
from renming.service.exchange.tables.drafting import Drafter
from renming.service.exchange.tables.export_columns import VIEWS
from renming.service.exchange.tables.header_row import Cells, Lines
from renming.service.exchange.tables.headers import Meanings
from renming.service.exchange.tables.judging.findings import letter
from renming.service.exchange.tables.mappings import map_options
from renming.service.exchange.tables.sifting import Sifted, Sifter, TidyRow
from renming.service.exchange.tables.sources import SAMPLE, Table
from renming.service.spool import Spool

MOST_JUDGED = 5000  # rows
_LARGEST_SAMPLE, _CELL = 2_000_000, 20  # characters, and what a cell counts besides its own


class UnclearColumnsError(UnreadableFileError):
    """A mapping, or better headers, would make the table readable."""

    def __init__(self, said: Message, question: ImportQuestion | None = None) -> None:
        super().__init__(said)
        self.question = question


def read_table(table: Table, meanings: Meanings, options: ReadOptions) -> Iterator[Read]:
    opening = _opening(table.rows)
    sample = [row[1] for row in opening if not isinstance(row, BadRow)]
    is_ragged = table.may_be_ragged or not any(table.headers)
    width = max(map(len, sample), default=0) if is_ragged and table.headers else 0
    is_export = "copy" in map(meanings.field, table.headers[-1:])
    headers = table.headers + [""] * (0 if is_export else width - len(table.headers))
    meanings = _with_our_own(meanings, table.headers, sample, options, is_export=is_export)
    keeps_rows = is_export or options.update or options.keep_numbers or options.is_a_list
    columns = Columns(
        headers, sample, meanings, public_notes=options.public_notes, keeps_rows=keeps_rows
    )
    tests_names = not keeps_rows and columns.heading is not None and columns.heading.field == "name"
    drafter = Drafter(columns, options, tests_names)
    unit = "record" if drafter.parts_rows else table.layout.unit
    yield replace(
        table.layout,
        unit=unit,
        columns=tuple((each.header, each.field) for each in columns.explained),
        explained=columns.explained,
        questions=() if options.update else columns.questions,
    )
    if not headers:
        yield from table.notices
        if not opening:
            yield Notice(Message("The file is empty."))
        yield from (row for row in opening if isinstance(row, BadRow))
        return
    meanings.check(columns.headers, map(letter, range(len(headers))))
    _check(columns, table, options)
    yield from columns.suggestions()
    yield from table.notices
    yield from columns.notices()
    sifter = Sifter(columns, is_ragged, options, tests_names)
    rows = in_bursts(sifter.read(islice(chain(opening, table.rows), options.most_rows)))
    guessed = frozenset() if options.is_a_list else columns.guessed
    people: Iterator[Read] = in_bursts(_joined(rows, drafter, columns, options, unit))
    if columns.by_id and not options.update:
        people = kin_links.linked(people, columns.id_scheme, has_serials=options.keep_numbers)
    for read in people:
        yield replace(read, guessed=guessed) if guessed and isinstance(read, Row) else read


def _opening(rows: Lines) -> list[Cells | BadRow]:
    """The rows by which the columns are judged. A narrow table can afford more of them."""
    opening, size = [], 0
    for row in rows:
        opening.append(row)
        size += 0 if isinstance(row, BadRow) else sum(_CELL + len(each) for each in row[1])
        if len(opening) >= MOST_JUDGED or (len(opening) >= SAMPLE and size >= _LARGEST_SAMPLE):
            break
    return opening


def _with_our_own(
    meanings: Meanings,
    headers: list[str],
    sample: list[list[str]],
    options: ReadOptions,
    *,
    is_export: bool,
) -> Meanings:
    """With the headers that renming itself writes, whose cells need prove nothing."""
    if sample and not any(headers):
        return meanings.by_letters({cell: letter(at) for at, cell in enumerate(sample[0]) if cell})
    if is_export or options.update:
        views = {view.header: key for key, view in VIEWS.items()}
        meanings = meanings.adding({each: views[each] for each in headers if each in views})
    if options.keep_numbers:
        return meanings.adding(housekeeping.found_among(headers, meanings))
    if is_export or options.update:
        return meanings.adding({name: key for key, name in housekeeping.HEADERS.items()})
    return meanings


def _joined(
    rows: Iterator[Sifted], drafter: Drafter, columns: Columns, options: ReadOptions, unit: str
) -> grouping.Joined:
    id, by_name, _ = columns.joining
    if options.update:
        return grouping.unjoined(drafter.read(rows))
    if options.keep_numbers or (columns.has_continuations and not by_name):
        return grouping.joined(drafter.read(rows), unit)
    if id and id.field == "number":  # which the sample never repeats, but may start again
        return grouping.numbered(drafter.read(rows), columns.own_scheme, id.header)
    if not (id or by_name or columns.repeats_a_person()):
        return grouping.unjoined(drafter.read(rows))
    if drafter.goes_by_person_id:
        return _joined_by_id(rows, drafter, columns, unit)
    return grouping.joined(drafter.read(rows), unit, by_name=by_name)


def _joined_by_id(
    rows: Iterator[Sifted], drafter: Drafter, columns: Columns, unit: str
) -> grouping.Joined:
    """Goes through the ids first. Unless they are scattered, nobody waits for the last draft."""
    by_name, total = columns.joining.by_name, 0
    failures: list[Exception] = []

    def readable() -> Iterator[Sifted]:
        try:
            yield from rows
        except (UnreadableFileError, OSError) as error:
            failures.append(error)

    def ids() -> Iterator[str]:
        nonlocal total
        for batch in batches(readable(), _characters_in):
            kept.append(batch)
            found = [columns.person_id(each.cells) for each in batch if isinstance(each, TidyRow)]
            total += len(found)
            yield from found

    with closing(Spool[list[Sifted]]()) as kept:
        are_together = grouping.stand_together(ids())
        drafted = drafter.read(chain.from_iterable(kept))
        if failures:  # anyone may lack a row, so only the faults so far are told
            yield from (each for each in drafted if not isinstance(each, tuple))
            raise failures[0]
        if are_together:
            yield from grouping.joined_as_they_come(drafted, total, unit, by_name=by_name)
        else:
            yield from grouping.joined(drafted, unit, by_name=by_name)


def _characters_in(row: Sifted) -> int:
    return sum(map(len, row.cells)) if isinstance(row, TidyRow) else 0


def _check(columns: Columns, table: Table, options: ReadOptions) -> None:
    if options.update and "serial" not in columns.keys:
        raise UnreadableFileError(NO_EXPORT)
    if options.keep_numbers and not {"serial", "record_number"}.intersection(columns.keys):
        raise UnreadableFileError(
            Message(
                "No column has the numbers to keep. Head it 記錄編號, or map it to {serial} or "
                "{number}.",
                serial=Key("serial"),
                number=Key("record_number"),
            )
        )
    if options.update:
        return
    if not columns.heading and (bad := [each for each in table.notices if each.line]):
        raise UnreadableFileError(  # it may have been the headers
            Message("Row {line}: {cause}", line=bad[0].line, cause=bad[0].text)
        )
    if columns.is_on_its_side:
        raise UnreadableFileError(
            Message("This table has a column a person. Transpose it, so that each has a row.")
        )
    if columns.questions:
        question = columns.questions[0]
        raise UnclearColumnsError(_with_answers(question), question)
    if not columns.heading:
        raise UnclearColumnsError(
            Message(
                "No column seems to hold names, and no header says so, such as 姓名 or name. "
                "Row {line} has: {headers}. Map one of them to name; if they look garbled, "
                "set --encoding.",
                line=table.line,
                headers=", ".join(header[:40] for header in columns.headers[:30]),
            )
        )


def _with_answers(question: ImportQuestion) -> Message:
    answers = (
        Message("Add {options} for: {answer}.", answer=e.text, options=map_options(e.mapping))
        for e in question.answers
    )
    return Message("{question} {answers}", question=question.text, answers=sentences(answers))
