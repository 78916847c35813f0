"""The sheets of an xlsx workbook, as numbered rows of text."""

import warnings
from collections.abc import Iterator
from contextlib import closing, contextmanager
from typing import IO, Any

from openpyxl.reader.excel import ExcelReader

from renming.service.exchange.tables.header_row import Cells
from renming.service.exchange.tables.limits import (
    MOST_ROWS,
    CellAllowance,
    check_sheets,
    too_repetitive,
)
from renming.service.exchange.tables.workbook import Sheets, cell_text, reporting_damage

# openpyxl steps through every row that a sheet leaves out. Some programs do write a sheet's very
# last row, so a workbook may have a number of such sheets.
_MOST_ROWS_LEFT_OUT = 20 * MOST_ROWS

# openpyxl warns of styles and extensions that saving would lose, but nothing is saved here.
warnings.filterwarnings("ignore", category=UserWarning, module=r"openpyxl\.")


@contextmanager
def open_sheets(stream: IO[bytes], size: int) -> Iterator[Sheets]:
    with reporting_damage():
        reader = _XlsxReader(stream, size)
        reader.read()
    with closing(reader.wb) as book:
        sheets = sorted(book.worksheets, key=lambda sheet: sheet.sheet_state != "visible")
        yield {sheet.title: reader.rows(sheet) for sheet in sheets}


class _XlsxReader(ExcelReader):
    """What `openpyxl.load_workbook` uses, held to the limits."""

    def __init__(self, stream: IO[bytes], size: int) -> None:
        super().__init__(stream, read_only=True, data_only=True, keep_links=False)
        self._allowance, self._rows_left_out = CellAllowance(size), 0

    def read_worksheets(self) -> None:
        parts = [relation.target for _, relation in self.parser.find_sheets()]
        check_sheets(parts)
        if len(set(parts)) < len(parts):  # that part would be parsed again for each sheet
            raise too_repetitive(max(parts, key=parts.count))
        super().read_worksheets()

    def rows(self, sheet: Any) -> Iterator[Cells]:
        with reporting_damage():
            sheet.reset_dimensions()  # some programs state them wrongly
            for number, values in enumerate(sheet.iter_rows(values_only=True), start=1):
                if number > MOST_ROWS:
                    raise ValueError("more rows than a sheet can have")
                if not values:
                    self._rows_left_out += 1
                    if self._rows_left_out > _MOST_ROWS_LEFT_OUT:
                        raise too_repetitive(sheet.title)
                elif values.count(None) == len(values):
                    self._allowance.count_empty_cells(sheet.title, len(values))
                else:
                    cells = list(map(cell_text, values))
                    self._allowance.count_row(sheet.title, cells)
                    yield number, cells
