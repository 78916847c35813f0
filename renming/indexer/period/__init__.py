"""Names as English-language sources spelled them before pinyin.

The index holds only facts: how each character of a name is read. Every rule of spelling is applied
to the query, so a better rule needs no reindexing.

A query is cut into `words` and read as a surname and a forename (`parsing`). Each syllable gets its
`senses`: the sounds that it may stand for. `guessing` turns those into keys to look up in headings,
and `pairs` in other names. Throughout, a cost says how unlikely a spelling is, from 0 for the usual
one. A doubt is the part of a cost that comes from how the words were divided.
"""

from renming.indexer.period.guessing import guesses
from renming.indexer.period.keys import sound_keys, southern_pairs, tables_version
from renming.indexer.period.pairs import pair_guesses

__all__ = ["guesses", "pair_guesses", "sound_keys", "southern_pairs", "tables_version"]
