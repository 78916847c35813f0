"""Reign dates and Western dates, each from the other."""

from renming.indexer.dates.converting import Conversion, Outcome, convert
from renming.indexer.dates.dated import Dated, Hints
from renming.indexer.dates.eras import tables_version
from renming.indexer.dates.tenures import tenure_years

__all__ = ["Conversion", "Dated", "Hints", "Outcome", "convert", "tables_version", "tenure_years"]
