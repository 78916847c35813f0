"""A woman's rank at court, by which she is sought with her surname: Empress Gao, Consort Yang."""

import re
from enum import StrEnum

from renming.indexer.characters import fold
from renming.indexer.names.forms import Names
from renming.indexer.names.genders import Gender
from renming.indexer.names.long_titles import is_empress
from renming.record import Record


class CourtRank(StrEnum):
    """The value is the rank's key."""

    EMPRESS = "&后"
    CONSORT = "&妃"
    PRINCESS = "&主"


# How a name, a post or the note in a heading ends, folded: 文德皇后, 趙構賢妃, 宋英宗后.
_ENDINGS = {
    CourtRank.EMPRESS: re.compile(".后$"),
    CourtRank.CONSORT: re.compile(".(?:[妃嫔]|昭[仪容媛]|婕妤|[贵才美]人)$"),
    CourtRank.PRINCESS: re.compile("(?:[公郡县翁]主|帝姬|格格)$"),
}
# In running text, only these are sure to be ranks.
_IN_NOTES = {
    CourtRank.EMPRESS: re.compile("[皇太]后"),
    CourtRank.CONSORT: re.compile("[贵淑德贤皇太]妃"),
    CourtRank.PRINCESS: re.compile("公主"),
}


def court_ranks(record: Record, names: Names) -> set[CourtRank]:
    """The ranks that the record points to, unless it is a man's."""
    if record.get("gender") == Gender.MAN:
        return set()
    called = [names.heading.spelling, names.heading.qualifier]
    called += (each.bare for each in names.alternates)
    called += (each["title"] for each in record.get("positions", ()))
    folded = list(map(fold, called))
    ranks = {rank for rank, ending in _ENDINGS.items() if any(map(ending.search, folded))}
    if record.get("gender") != Gender.WOMAN:
        return ranks
    for note in record.get("notes", ()):
        if note.get("public"):
            text = fold(note["text"])
            ranks.update(rank for rank, word in _IN_NOTES.items() if word.search(text))
    if not ranks and is_empress(names, is_a_woman=True):
        ranks.add(CourtRank.EMPRESS)
    return ranks
