"""Probes for a surname with only a title: 顏公, 朱子, 高太后. The lists are model-written."""

import re
from collections.abc import Iterator

from renming.indexer.characters import fold
from renming.indexer.names import ranking, titles
from renming.indexer.names.court_ranks import CourtRank
from renming.indexer.names.forms import FormRole
from renming.indexer.names.genders import Gender, of_gender
from renming.indexer.names.han_lookup import any_key
from renming.indexer.names.keys import KeyKind
from renming.indexer.names.ranking import Probe
from renming.indexer.probes import AllOf, AnyKey, NotContaining
from renming.indexer.splitting import is_chinese_or_japanese_surname
from renming.indexer.surname_lists import characters

# All of these are folded.
_RANKS = {
    CourtRank.EMPRESS: "(?:太皇太|皇太|[皇太王])?后",
    CourtRank.CONSORT: "皇?[贵淑贤德惠宸元太王]?妃|贵?嫔|昭[仪容媛]|婕妤|[贵才美]人",
    CourtRank.PRINCESS: "[公郡]主",
}
_OF_A_WOMAN = "太?(?:夫|[孺安恭宜淑])人|女[士史]|小姐|[太县郡]君|娘子|姑娘"
_OF_A_MAN = "夫?子|公|老?先生"  # though a learned woman is a 先生 too
_TITLED = re.compile(f"(.{{1,5}}?)({'|'.join((*_RANKS.values(), _OF_A_WOMAN, _OF_A_MAN))})")
_FAMILY = "氏"


def titled(text: str) -> Iterator[Probe]:
    """Everyone of the surname whom the title could fit. Those with a sign of it come first."""
    surname, title = _apart(text)
    if not title:
        if left := titles.without_honorifics(text):
            yield Probe(ranking.TITLED_SURNAME, FormRole.SURNAME, surnamed(*left))
        return
    bearers = surnamed(surname)
    if re.fullmatch(_OF_A_MAN, title):
        probes = _rulers_last(bearers)
        yield from probes if title.endswith("先生") else of_gender(Gender.MAN, probes)
    else:
        yield from of_gender(Gender.WOMAN, _rank_first(bearers, title))


def family(text: str) -> Iterator[Probe]:
    """Everyone of the surname before 氏, which is said of a wife and of an author alike."""
    if text.endswith(_FAMILY):
        yield Probe(ranking.TITLED_SURNAME, FormRole.SURNAME, surnamed(text[:-1]))


def is_titled_surname(text: str) -> bool:
    """Whether it is a usual surname with a title, and so is seldom meant as part of a name."""
    surname, title = _apart(text)
    return bool(title) and (
        surname in characters("common") or is_chinese_or_japanese_surname(surname)
    )


def surnamed(*surnames: str) -> AnyKey:
    return any_key([KeyKind.FOLDED], FormRole.SURNAME, map(fold, surnames))


def _apart(text: str) -> tuple[str, str]:
    """The surname and the title, folded. Both are empty if it ends in none of these titles."""
    # 後 ends forenames, and is no empress for folding as 后 does.
    found = _TITLED.fullmatch(fold(text))
    return (found[1], found[2]) if found and not text.endswith("後") else ("", "")


def _rulers_last(bearers: AnyKey) -> Iterator[Probe]:
    """An emperor is the best known of his surname, but nobody calls him 朱公."""
    subjects = AllOf((bearers, NotContaining("alternate_text", "皇帝")))
    yield Probe(ranking.TITLED_SURNAME, FormRole.SURNAME, subjects)
    yield Probe(ranking.TITLED_RULER, FormRole.SURNAME, bearers)


def _rank_first(bearers: AnyKey, title: str) -> Iterator[Probe]:
    yield Probe(ranking.TITLED_SURNAME, FormRole.SURNAME, bearers)
    if ranks := tuple(rank for rank, words in _RANKS.items() if re.fullmatch(words, title)):
        yield Probe(ranking.SURNAME_AND_RANK, FormRole.SURNAME, AllOf((bearers, AnyKey(ranks))))
