"""The page of search help. An example is shown only where it finds whom it should."""

import time
from collections.abc import Iterator
from functools import lru_cache
from itertools import islice
from typing import NamedTuple

from flask import Blueprint, render_template
from flask_babel import lazy_gettext as _

from renming.indexer.characters import fold
from renming.service.holdings import Holding
from renming.service.search.request import SearchRequest
from renming.service.search.service import Search
from renming.web.context import catalogue
from renming.web.pages.common.offers import holds

blueprint = Blueprint("help", __name__)

_MOST_EXAMPLES = 3
_KEPT_SECONDS = 600


class Tip(NamedTuple):
    says: object
    # Queries to choose from, each with the person who must come first, or else empty for anybody.
    examples: dict[str, str]
    needs: Holding | None = None


_NAMES = (
    Tip(_("Traditional or simplified characters"), {"蘇軾": "蘇軾", "曾国藩": "曾國藩"}),
    Tip(
        _("A courtesy name, art name or title"),
        {"蘇東坡": "蘇軾", "介甫": "王安石", "曾文正公": "曾國藩"},
    ),
    Tip(
        _("The name that someone is famous by"),
        {"孔子": "孔丘", "Confucius": "孔丘", "Sun Yat-sen": "孫文", "Koxinga": "鄭成功"},
    ),
    Tip(
        _("Pinyin, Wade-Giles or Tongyong pinyin"),
        {"Wang Anshi": "王安石", "Tseng Kuo-fan": "曾國藩", "Jhang Jyujheng": "張居正"},
    ),
    Tip(
        _("As a library or a Western book has it"),
        {"Su, Shi, 1037-1101": "蘇軾", "Viceroy Li Hung-chang": "李鴻章", "Mr. Yen Fu": "嚴復"},
    ),
    Tip(_("Put ? for a character that you cannot read"), {"曾?藩": "曾國藩", "歐陽?": "歐陽修"}),
    Tip(
        _("Spell a character that you cannot type by its parts"),
        {"向子⿰言垔": "向子諲", "蘇⿰車式": "蘇軾", "胡⿺辶啇": "胡適"},
    ),
    Tip(
        _("Several people at once"), {"蘇軾 蘇轍": "", "Su, Shi and Su, Zhe": "", "胡適 梁啟超": ""}
    ),
    Tip(
        _("An identifier from another database"),
        {"cbdb:3767": "蘇軾", "Q36020": "蘇軾"},
        Holding.IDENTIFIERS,
    ),
)
_NAMESAKES = (
    Tip(
        _("A dynasty"),
        {"王維 唐": "王維", "Li Bai Tang": "李白", "陳誠 明": "陳誠"},
        Holding.DYNASTIES,
    ),
    Tip(
        _("A native place"),
        {"于成龍 山西": "于成龍", "Zeng Guofan Hunan": "曾國藩"},
        Holding.NATIVE_PLACES,
    ),
    Tip(
        _("A year of their life"),
        {"王安石 1021": "王安石", "曾國藩 咸豐二年": "曾國藩"},
        Holding.BIRTHS,
    ),
    Tip(_("A post that they held"), {"曾國藩 兩江總督": "曾國藩"}, Holding.POSTS),
    Tip(_("A work that they wrote"), {"司馬光《資治通鑑》": "司馬光"}, Holding.WORKS),
)
_GROUPS = (
    Tip(
        _("The people of a place and a time"),
        {"四川 宋代": "", "Hunan Qing": ""},
        Holding.PROVINCES,
    ),
    Tip(
        _("The graduates of a year"),
        {"嘉祐二年進士": "", "1057 jinshi": ""},
        Holding.DEGREE_YEARS,
    ),
    Tip(_("The holders of a post"), {"兩江總督": ""}, Holding.POSTS),
)
_SECTIONS = (
    (_("Type any name"), _NAMES),
    (_("Add what you know, to tell namesakes apart"), _NAMESAKES),
    (_("Leave out the name, to find a group"), _GROUPS),
)


@blueprint.get("/help")
def index() -> str:
    edition = (catalogue.records.count(), time.monotonic() // _KEPT_SECONDS)
    sections = [
        (title, [(tip.says, _examples(tip, edition)) for tip in tips if _is_of_use(tip)])
        for title, tips in _SECTIONS
    ]
    return render_template("search/help.html", sections=sections)


def _is_of_use(tip: Tip) -> bool:
    return not tip.needs or holds(tip.needs)


def _examples(tip: Tip, edition: object) -> list[tuple[str, str]]:
    def working() -> Iterator[tuple[str, str]]:
        for query, person in tip.examples.items():
            first = _first_found(catalogue.search, query, edition)
            if first and fold(person) in ("", fold(first)):
                yield query, person and first

    return list(islice(working(), _MOST_EXAMPLES))


@lru_cache(maxsize=128)
def _first_found(search: Search, query: str, _edition: object) -> str:
    """The heading of the first true match, if any. It is kept until the edition changes."""
    answer = search.search(SearchRequest(q=query, size=1))
    is_found = answer["hits"] and not answer["near_misses_only"]
    return str(answer["hits"][0]["name"]) if is_found else ""
