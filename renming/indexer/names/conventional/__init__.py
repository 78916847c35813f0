"""Names that follow no rule, such as 孔子 and Koxinga, each tied to one person."""

from renming.indexer.names.conventional.entries import ConventionalEntry, EntryFit
from renming.indexer.names.conventional.files import (
    ConventionalFileError,
    read_entries,
    shipped_table,
    tables_version,
)
from renming.indexer.names.conventional.table import ConventionalNames

__all__ = [
    "ConventionalEntry",
    "ConventionalFileError",
    "ConventionalNames",
    "EntryFit",
    "read_entries",
    "shipped_table",
    "tables_version",
]
