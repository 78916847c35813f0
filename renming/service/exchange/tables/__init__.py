"""Spreadsheets: any file as rows of cells, rows as people, and people as a table."""

from renming.service.exchange.tables.fields import FIELDS
from renming.service.exchange.tables.writing import write_csv, write_xlsx

__all__ = ["FIELDS", "write_csv", "write_xlsx"]
