"""Three ever more forgiving forms of a name: as spelled, folded and loose."""

from renming.indexer.characters.caching import remembered
from renming.indexer.characters.cleaning import UNKNOWN, clean, has_han, is_han, is_plain_han
from renming.indexer.characters.descriptions import composed
from renming.indexer.characters.folding import fold, loosen, tables_version, variants

__all__ = [
    "UNKNOWN",
    "clean",
    "composed",
    "fold",
    "has_han",
    "is_han",
    "is_plain_han",
    "loosen",
    "remembered",
    "tables_version",
    "variants",
]
