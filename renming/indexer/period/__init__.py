"""Names as English-language sources spelled them before pinyin.

The index holds only facts: how each character of a name is read. Every rule of spelling is
applied to the query, so a better rule needs no reindexing.
"""

from renming.indexer.period.guessing import guesses
from renming.indexer.period.keys import sound_keys, tables_version

__all__ = ["guesses", "sound_keys", "tables_version"]
