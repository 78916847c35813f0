"""Turns any file into numbered rows of cells, or numbered objects, whatever they describe."""

import io
import re
import shlex
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import AbstractContextManager, ExitStack, contextmanager
from dataclasses import dataclass, field, replace
from itertools import chain, filterfalse, islice
from typing import IO, Any, NamedTuple

from renming.message import Message
from renming.service.errors import UnreadableFileError
from renming.service.exchange.encodings import BAD_BYTE, decoded
from renming.service.exchange.json_documents import read_document
from renming.service.exchange.json_lines import read_json_lines
from renming.service.exchange.rows import BadRow, Layout, Notice, ReadOptions, Row
from renming.service.exchange.tables import fillers, ods, packages, workbook, xls
from renming.service.exchange.tables.cells import unguarded
from renming.service.exchange.tables.delimiters import tell_delimiter
from renming.service.exchange.tables.fillers import Filler, is_filler
from renming.service.exchange.tables.header_row import (
    Cells,
    HeaderClues,
    HeaderRow,
    HeaderTest,
    Lines,
    find_headers,
)
from renming.service.exchange.tables.limits import check_width
from renming.service.exchange.tables.nested.arrays import Array, arrays_in
from renming.service.exchange.tables.nested.flattening import Flattener
from renming.service.exchange.tables.text import bad_bytes, read_cells, read_lines, tell_encoding
from renming.service.exchange.tables.unpacking import SQLITE, ZIP, Content, seekable

SAMPLE = 500  # rows, by which the columns are judged
_OPENING = 50  # rows with text, among which the headers must be
_STATED_DELIMITER = re.compile(r'"?sep=([^\r\n"])"?[,;\t]*[\r\n]', re.IGNORECASE)
_XLS = b"\xd0\xcf\x11\xe0"
_JSON = re.compile(r'\s*(?:\{|\[\s*[\[\]{"])')
_GRAPH_EXPORT = re.compile(r'\{\s*"type":\s*"node",.*"labels":')  # of Neo4j
_MOST_NAMED = 20
ACCESS = Message("This is an Access database. Export its table as xlsx or CSV first.")
_FOREIGN: dict[bytes | tuple[bytes, ...], Message] = {
    b"%PDF-": Message("This is a PDF. Import the spreadsheet that it was made from."),
    (b"\x00\x01\x00\x00Standard Jet DB", b"\x00\x01\x00\x00Standard ACE DB"): ACCESS,
    SQLITE: Message("This is a SQLite database. Export its table as xlsx or CSV first."),
    (b"Rar!\x1a", b"7z\xbc\xaf", b"\xfd7zXZ", b"BZh91AY", b"\x28\xb5\x2f\xfd"): Message(
        "This is an archive. Unpack it first."
    ),
}


@dataclass(frozen=True)
class Table:
    layout: Layout  # without its columns
    headers: list[str]  # the best guess, if no row passed the test
    line: int  # of the headers
    rows: Lines  # trimmed; empty rows and repeated headers are fillers, if the clues keep any
    notices: list[Notice]

    @property
    def may_be_ragged(self) -> bool:
        """A sheet's headers may just end, but in a separated file a cell too many is damage."""
        return self.layout.format not in ("csv", "tsv")


@dataclass(frozen=True)
class Objects:
    layout: Layout
    rows: Iterator[Row | BadRow]
    notices: list[Notice] = field(default_factory=list)
    array: Array | None = None  # that has the rows, if the file is one document
    links: Sequence[Array] = ()  # between them


LinkTest = Callable[[Sequence[str]], bool]  # of headers


class _Choice(NamedTuple):
    """A sheet or an array, weighed."""

    name: str
    worth: float
    is_of_links: bool


@contextmanager
def open_source(
    content: Content,
    options: ReadOptions,
    clues: HeaderClues,
    are_links: LinkTest = lambda _: False,
) -> Iterator[Table | Objects]:
    """Of several sheets or arrays, one that `are_links` is the last to be chosen."""
    if not options.is_text:
        _refuse_foreign(content.head)
    if options.is_text or not content.head.startswith((_XLS, *ZIP)):
        yield _text_source(content, options, clues, are_links)
        return
    with ExitStack() as stack:
        stream = stack.enter_context(seekable(content)).stream
        size, format = stream.seek(0, io.SEEK_END), "xls"
        if content.head.startswith(ZIP):
            format = packages.checked_format(stream, size, options.largest_unpacked)
        stream.seek(0)
        sheets = stack.enter_context(_open_sheets(format, stream, size))
        yield _chosen_sheet(format, sheets, options.sheet, clues, are_links)


def _open_sheets(
    format: str, stream: IO[bytes], size: int
) -> AbstractContextManager[workbook.Sheets]:
    if format == "xlsx":
        from renming.service.exchange.tables import xlsx  # openpyxl is slow to import, and large

        return xlsx.open_sheets(stream, size)
    return (xls.open_sheets if format == "xls" else ods.open_sheets)(stream, size)


def _refuse_foreign(head: bytes) -> None:
    for signature, refusal in _FOREIGN.items():
        if head.startswith(signature):
            raise UnreadableFileError(refusal)


def _chosen_sheet(
    format: str, sheets: workbook.Sheets, wanted: str, clues: HeaderClues, are_links: LinkTest
) -> Table:
    names = tuple(sheets)
    _check_among(wanted, names)
    tables, choices = {}, []
    for name in [wanted] if wanted else sheets:
        layout = Layout(format, "row", sheet=name, sheets=names)
        table = _table(layout, fillers.with_gaps(sheets[name]), clues)
        opening = _opening(table.rows)
        tables[name] = replace(table, rows=chain(opening, table.rows))
        worth = _worth(table, opening, clues) if len(sheets) > 1 else 0
        choices.append(_Choice(name, worth, are_links(table.headers)))
    best = _best(choices)
    others = [each for each in choices if each.name != best and tables[each.name].headers]
    notices = [*_on_links(others), *tables[best].notices]
    if others:
        said = Message(
            "The sheet “{name}” was read. Sheets not read: {others}. Choose one with --sheet.",
            name=best,
            others=", ".join(each.name for each in others),
        )
        notices.insert(0, Notice(said))
    return replace(tables[best], notices=notices)


def _chosen_array(
    layout: Layout, found: list[Array], wanted: str, clues: HeaderClues, are_links: LinkTest
) -> Table | Objects:
    arrays = {each.path: each for each in found}
    if len(arrays) == 1:
        return _array_source(layout, found[0].entries, clues)
    _check_among(wanted, tuple(arrays))
    whole = [each for each in arrays.values() if not each.is_spare]
    choices = [_weighed(layout, each, clues, are_links) for each in whole]
    best = arrays[wanted or _best(choices)]
    source = _array_source(
        replace(layout, sheet=best.path, sheets=tuple(arrays)), best.entries, clues
    )
    others = [each for each in choices if each.name != best.path]
    # Beside a third array, links may be between its entries, unless their name says otherwise.
    links = [arrays[each.name] for each in others if each.is_of_links]
    links = [each for each in links if each.is_called_links or len(links) == len(others)]
    if isinstance(source, Objects) and not any(e.is_of_links and e not in others for e in choices):
        source = replace(source, array=best, links=links)
        others = [each for each in others if each.name not in {e.path for e in links}]
    if wanted or not others:
        return source
    said = Message(
        "The array “{name}” was read. Arrays not read: {others}. Choose one with --sheet.",
        name=best.path,
        others=", ".join(e.name for e in others[:_MOST_NAMED]) + "…" * bool(others[_MOST_NAMED:]),
    )
    return replace(source, notices=[Notice(said), *_on_links(others), *source.notices])


def _check_among(wanted: str, names: tuple[str, ...]) -> None:
    if not names or (wanted and wanted not in names):
        raise UnreadableFileError(
            Message(
                "There is no sheet “{name}”. The sheets are: {sheets}.",
                name=wanted,
                sheets=", ".join(names),
            )
        )


def _best(choices: list[_Choice]) -> str:
    """The first, unless it holds far less than another: it may be a scrap, or a page of notes."""
    choices = [each for each in choices if not each.is_of_links] or choices
    most = max(each.worth for each in choices)
    return next(each.name for each in choices if 2 * each.worth >= most)


def _on_links(unread: list[_Choice]) -> list[Notice]:
    return [on_unread_ties(each.name) for each in unread if each.is_of_links]


def on_unread_ties(name: str) -> Notice:
    said = Message(
        "“{name}” has a row a tie. Once the people are in, load it with renming ties import "
        "and {option}.",
        name=name,
        option=f"--sheet {shlex.quote(name)}",
    )
    return Notice(said)


def _weighed(layout: Layout, array: Array, clues: HeaderClues, are_links: LinkTest) -> _Choice:
    entries = array.entries[:_OPENING]
    if objects := [each for each in entries if isinstance(each, dict)]:
        headers, rows = Flattener().tabled(objects)
        table = Table(layout, headers, 1, enumerate(rows, start=1), [])
    else:
        table = _table(layout, enumerate(map(_entry_cells, entries), start=1), clues)
    worth = _worth(table, list(table.rows), clues) / (
        10 if clues.worth and array.is_unlikely else 1
    )
    return _Choice(array.path, worth, are_links(table.headers))


def _worth(table: Table, opening: list[Cells | BadRow], clues: HeaderClues) -> float:
    rows = [row[1] for row in opening if not (isinstance(row, BadRow) or is_filler(row))]
    worth = (
        clues.worth(table.headers, rows) if clues.worth else bool(clues.count_known(table.headers))
    )
    # Notes and legends may mention a header too, but further down.
    is_legend = table.line > 10 or (len(table.headers) < 2 and not clues.worth)
    return worth / (10 if is_legend else 1) + bool(table.headers) / 1000


def _json_source(
    lines: Iterator[str], encoding: str, wanted: str, clues: HeaderClues, are_links: LinkTest
) -> Table | Objects:
    opening: list[str] = []
    while sum(bool(each.strip()) for each in opening) < 2 and (line := next(lines, "")):
        opening.append(line)
    first, *others = (each.strip() for each in opening if each.strip())
    lines = chain(opening, lines)
    if others and clues.may_be_wrapped and _GRAPH_EXPORT.match(first):  # its links come last
        lines = chain(
            "[", ("," * bool(at) + e for at, e in enumerate(filter(str.strip, lines))), "]"
        )
    elif others and _is_a_line_of_many(first, opening[-1]):
        rows = read_json_lines(lines, encoding)
        return Objects(Layout("jsonl", encoding=encoding), map(_within_width, rows))
    document, layout = read_document(lines, encoding), Layout("json", "record", encoding)
    if clues.may_be_wrapped:
        return _chosen_array(layout, arrays_in(document), wanted, clues, are_links)
    return _array_source(layout, document if isinstance(document, list) else [document], clues)


def _is_a_line_of_many(first: str, second: str) -> bool:
    """A first line that is cut short is a bad row, unless it has opened an array that goes on."""
    goes_on = first[-1] in "[," and first.count("[") > first.count("]")
    return first[0] == "{" and (first[-1] == "}" or (second[0] == "{" and not goes_on))


def _array_source(layout: Layout, entries: list[Any], clues: HeaderClues) -> Table | Objects:
    if any(isinstance(each, dict) for each in entries):
        numbered = (Row(*each) for each in enumerate(entries, start=1))
        return Objects(layout, map(_within_width, numbered))
    return _table(layout, enumerate(map(_entry_cells, entries), start=1), clues)


def _within_width(row: Row | BadRow) -> Row | BadRow:
    """Each key of an object is a column, and so is each key of the objects nested in it."""
    if isinstance(row, Row) and isinstance(row.data, dict):
        objects, columns = [row.data], 0
        while objects:
            values = objects.pop().values()
            nested = [each for each in values if isinstance(each, dict) and each]
            objects += nested
            columns += len(values) - len(nested)
        check_width(row.line, columns)
    return row


def _entry_cells(entry: object) -> list[str]:
    """An entry is a row even if it is empty, and so has one cell at least."""
    cells = list(map(workbook.cell_text, entry if isinstance(entry, list) else [entry]))
    return cells if any(map(str.strip, cells)) else [""]


def _text_source(
    content: Content, options: ReadOptions, clues: HeaderClues, are_links: LinkTest
) -> Table | Objects:
    is_headers = clues.count_known
    encoding = tell_encoding(
        content.head, options.encoding, lambda text: tell_delimiter(text, _sound(is_headers))[1]
    )
    head = decoded(content.head, encoding, is_whole=False)
    lines = read_lines(content.stream, encoding)
    if _JSON.match(head):
        return _json_source(lines, encoding, options.sheet, clues, are_links)
    if re.match(r"\s*<(\?xml|!doctype|html|table)", head, re.IGNORECASE):
        raise UnreadableFileError(
            Message("This is a web page, or XML that is not MARC. Save it as xlsx or CSV.")
        )
    if declared := _STATED_DELIMITER.match(head):
        delimiter, lines = declared[1], chain(["\n"], islice(lines, 1, None))
    else:
        delimiter, _ = tell_delimiter(head, is_headers)
    layout = Layout("tsv" if delimiter == "\t" else "csv", encoding=encoding)
    spaced = bool(re.search(f'{re.escape(delimiter)} +"[^"]', head))
    rows = _unguarded(read_cells(lines, delimiter, spaced), encoding)
    return _table(layout, islice(rows, 1, None) if declared else rows, clues)


def _sound(is_headers: HeaderTest) -> HeaderTest:
    return lambda cells: BAD_BYTE not in "".join(cells) and is_headers(cells)


def _unguarded(rows: Lines, encoding: str) -> Lines:
    for row in rows:
        if isinstance(row, BadRow):
            yield row
        elif BAD_BYTE in (text := "".join(row[1])):
            yield BadRow(row[0], bad_bytes(encoding))
        else:
            yield (row[0], list(map(unguarded, row[1]))) if "'" in text else row


def _table(layout: Layout, raw: Iterable[Cells | BadRow], clues: HeaderClues) -> Table:
    rows = fillers.with_empty_rows_joined(raw)
    opening = _opening(rows)
    found = find_headers([_trimmed(row) for row in opening if not is_filler(row)], clues)
    below = (row for row in chain(opening, rows) if _line(row) >= found.first_below)
    body = _body(below, found, layout)
    kept = body if clues.keeps_fillers else filterfalse(is_filler, body)
    return Table(layout, found.headers, found.line, kept, found.notices)


def _opening(rows: Lines) -> list[Cells | BadRow]:
    """The first rows with text, and the fillers among them."""
    opening, with_text = [], 0
    for row in rows:
        opening.append(row)
        with_text += isinstance(row, BadRow) or bool(row[1])
        if with_text == _OPENING:
            break
    return opening


def _body(rows: Lines, found: HeaderRow, layout: Layout) -> Lines:
    width = len(found.headers)
    for row in rows:
        if isinstance(row, BadRow):
            yield row
        elif isinstance(empty := row[1], Filler):
            # A blank line is an empty cell in one column, but among several it is only spacing.
            if count := empty.rows - (empty.blank_lines if width > 1 else 0):
                yield row[0], Filler(rows=count)
        else:
            line, cells = row
            cells = _rejoined(cells, width) if layout.format == "csv" else cells
            cells = list(map(str.strip, cells))
            yield line, Filler(cells) if cells in found.repeated else cells


def _line(row: Cells | BadRow) -> int:
    return row.line if isinstance(row, BadRow) else row[0]


def _trimmed(row: Cells | BadRow) -> Cells | BadRow:
    return row if isinstance(row, BadRow) else (row[0], [cell.strip() for cell in row[1]])


def _rejoined(written: list[str], width: int) -> list[str]:
    """The space shows where an unquoted comma, as in Shen, Congwen, made a cell too many."""
    if len(written) <= width:
        return written
    cells = written[:1]
    for cell in written[1:]:
        cells.append(f"{cells.pop()},{cell}" if cell.startswith(" ") else cell)
    return cells if len(cells) == width else written
