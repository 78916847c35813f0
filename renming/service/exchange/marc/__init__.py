"""MARC 21 Authority, in and out."""

from renming.service.exchange.marc.fields import MarcOptions, Profile
from renming.service.exchange.marc.reading import is_marc, read_marc
from renming.service.exchange.marc.writing import as_marcxml, write_iso2709, write_marcxml

__all__ = [
    "MarcOptions",
    "Profile",
    "as_marcxml",
    "is_marc",
    "read_marc",
    "write_iso2709",
    "write_marcxml",
]
