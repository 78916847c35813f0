"""From characters to pinyin syllables, and from a romanised name to the same syllables."""

from renming.indexer.romanisation.parsing import Parse, parse
from renming.indexer.romanisation.pronunciation import readings, tables_version
from renming.indexer.romanisation.syllables import SYLLABLES, rhymes, wade_giles

__all__ = ["SYLLABLES", "Parse", "parse", "readings", "rhymes", "tables_version", "wade_giles"]
