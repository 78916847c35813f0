"""Columns are called what a spreadsheet calls them."""

from openpyxl.utils import get_column_letter

from renming.service.exchange.tables.column_letters import column_letters


def test_every_column_of_a_sheet_has_its_letters():
    numbers = range(1, 16_385)
    assert list(map(column_letters, numbers)) == list(map(get_column_letter, numbers))
